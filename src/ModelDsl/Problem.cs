using ModelDsl.Fitting;

namespace ModelDsl;

/// <summary>One maximum a posteriori fit of several terms and priors, which share parameters by name.</summary>
public sealed class Problem
{
    private readonly List<(Model Model, ModelData Data)> _terms = [];
    private readonly List<PriorDefinition> _priors = [];

    /// <summary>Adds a model with its own data. The columns are read when the problem is fitted, not copied.</summary>
    /// <param name="model">The model, whose own priors come with it.</param>
    /// <param name="columns">Its inputs, then its observed.</param>
    /// <param name="loss">Null means that of the options, else the model's own, else least squares.</param>
    /// <param name="scale">Null means that of the options, else the model's own, else automatic.</param>
    /// <param name="sigma">Each row's absolute standard deviation. Without it, the term's noise is estimated.</param>
    /// <param name="weights">Each row's relative weight.</param>
    /// <returns>This problem.</returns>
    public Problem Add(
        Model model,
        IReadOnlyList<ReadOnlyMemory<double>> columns,
        Loss? loss = null,
        Scale? scale = null,
        ReadOnlyMemory<double> sigma = default,
        ReadOnlyMemory<double> weights = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(columns);
        _terms.Add((model, new(model.Definition, columns, sigma, weights, loss, scale)));
        return this;
    }

    /// <summary>Adds a normal prior on a parameter. No robust loss acts on it.</summary>
    /// <returns>This problem.</returns>
    public Problem AddPrior(string parameter, double mean, double sigma)
    {
        ArgumentNullException.ThrowIfNull(parameter);
        _priors.Add(new(parameter, mean, sigma));
        return this;
    }

    /// <summary>Fits all terms together.</summary>
    /// <exception cref="ArgumentException">The data or the options cannot be used; the message says why.</exception>
    public ProblemResult Fit(FitOptions? options = null)
    {
        options ??= FitOptions.Default;
        if (_terms.Count == 0 || options.HasNoise)
        {
            throw _terms.Count == 0
                ? Refusal.Of($"The problem has no term. Add a model with its data.")
                : Refusal.Of($"In a problem, sigmas and weights are given with each term, not in the options.");
        }

        Report report = Pipeline.Fit([.. _terms.Select(term => term.Data)], _priors, [], options);
        FitResult[] terms = [.. _terms.Select((term, t) => new FitResult(term.Model, report.Part(t, 0)))];
        return new(_terms is [var only] ? only.Model : null, report.Whole(), terms);
    }
}
