using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Fitting;
using ModelDsl.Storage;
using ModelDsl.Verdicts;

namespace ModelDsl;

/// <summary>
/// The best point that a fit found, and how far to trust it. A figure that has no meaning for this fit is NaN.
/// Rows count from 0.
/// </summary>
public class FitResult
{
    internal FitResult(Model? model, Outcome outcome) => (Model, Outcome) = (model, outcome);

    /// <summary>Why the fit ended.</summary>
    public FitStatus Status => Summary.Stop.Status;

    /// <summary>Whether it ended at an optimum. Read <see cref="Warnings"/> too.</summary>
    public bool Converged => Status == FitStatus.Converged;

    /// <summary>Why the fit ended, in words.</summary>
    public string Message => Summary.Stop.Describe();

    /// <summary>Reasons not to take the result at face value.</summary>
    public IReadOnlyList<FitWarning> Warnings => Summary.Warnings;

    /// <summary>The fitted values by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters => Estimates.ToDictionary(e => e.Name, e => e.Value);

    /// <summary>The fitted values in the model's order, as <see cref="Model.Residuals"/> takes them.</summary>
    public ReadOnlySpan<double> Values => Outcome.Values;

    /// <summary>The standard errors by name: 0 for a fixed parameter, NaN for an undetermined one.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors =>
        Estimates.ToDictionary(e => e.Name, e => e.StandardError);

    /// <summary>Each parameter with its error and interval, in the model's order.</summary>
    public IReadOnlyList<Estimate> Estimates => Outcome.Estimates();

    /// <summary>Each <c>derive</c> value with its error and interval.</summary>
    public IReadOnlyList<Estimate> Derived => Outcome.Derived();

    /// <summary>The covariance of the parameters, in their order. Each call makes a new array.</summary>
    public double[,] Covariance => Outcome.Uncertainty.Covariance();

    /// <summary>The correlation of the parameters, in their order. Each call makes a new array.</summary>
    public double[,] Correlation => Outcome.Uncertainty.Correlation();

    /// <summary>The number of data rows, without those of weight 0.</summary>
    public int Rows => Summary.Rows;

    /// <summary>The residuals that count, less the parameters that they determine.</summary>
    public int DegreesOfFreedom => Summary.DegreesOfFreedom;

    /// <summary>The sum over all rows of the squared residuals, each divided by its sigma.</summary>
    public double Rss => Outcome.Rss;

    /// <summary>What was minimised: scale² · Σρ(u), and the priors. Under least squares it is half the RSS.</summary>
    public double Cost => Outcome.Cost;

    /// <summary>The size of an ordinary residual; under least squares, √(RSS / degrees of freedom).</summary>
    public double Scale => Outcome.Scale;

    /// <summary>The loss that was used.</summary>
    public Loss Loss => Summary.Loss;

    /// <summary>The number of steps on the whole data.</summary>
    public int Iterations => Outcome.Iterations;

    /// <summary>The rows whose residual is over three times the scale. Least squares lists none.</summary>
    public IReadOnlyList<int> Outliers => Summary.Outliers;

    /// <summary>
    /// The final weight ρ′(u)/u that the loss gives each row. Under least squares it is 1; if left out, 0.
    /// </summary>
    public IReadOnlyList<double> Weights => Summary.Weights ?? new RowWeights(null, 0, Rows);

    /// <summary>The share of the variance that is explained, for least squares on one equation <c>y = …</c>.</summary>
    public double RSquared => Outcome.RSquared;

    /// <summary>χ² for each degree of freedom, for least squares with sigmas.</summary>
    public double ReducedChiSquared => Outcome.ReducedChiSquared;

    /// <summary>Akaike's criterion, corrected for few rows; for plain least squares. Lower is better.</summary>
    public double Aicc => Outcome.Aicc;

    /// <summary>The Bayesian information criterion, for least squares without priors. Lower is better.</summary>
    public double Bic => Outcome.Bic;

    /// <summary>For a model with <c>~</c>: the deviance of counts, or −2 log L under a normal distribution.</summary>
    public double Deviance => Outcome.Deviance;

    /// <summary>
    /// With all its constants. NaN under a robust loss, priors, fixed weights or errors in the inputs.
    /// </summary>
    public double LogLikelihood => Outcome.LogLikelihood;

    /// <summary>Predicts from this fit, forward and inverse.</summary>
    /// <exception cref="InvalidOperationException">The result is not that of one model.</exception>
    public Predictor Predictor => field ??= Model is { } model
        ? new(model, new(
            [.. Values], Outcome.Uncertainty, Summary.Freedom, Outcome.Noise)
        { Noises = Summary.Noise?.Curves })
        : throw new InvalidOperationException("This result joins several terms or groups: predict from one of them.");

    /// <summary>Null where the result joins several terms or groups.</summary>
    internal Model? Model { get; }

    internal Outcome Outcome { get; }

    private Summary Summary => Outcome.Summary;

    /// <summary>A parameter or a derived value, by name.</summary>
    public Estimate this[string name] =>
        Estimates.FirstOrDefault(estimate => estimate.Name == name)
        ?? Derived.FirstOrDefault(estimate => estimate.Name == name)
        ?? throw new KeyNotFoundException($"The fit has no parameter or derived value named \"{name}\".");

    /// <summary>The result as <c>modeldsl fit --json</c> prints it, where rows count from 1.</summary>
    public string ToJson() => new ResultWriter().Write(Outcome);

    /// <summary>The status, the estimates and the warnings, a line each.</summary>
    public override string ToString() =>
        string.Join(Environment.NewLine, [$"{Status}: {Message}", .. Estimates, .. Derived, .. Warnings]);
}

/// <summary>The result of a generated model, with typed parameters.</summary>
/// <typeparam name="TParameters">The model's record of parameters.</typeparam>
public sealed class FitResult<TParameters> : FitResult
{
    internal FitResult(CompiledModel<TParameters> model, Outcome outcome)
        : base(model, outcome)
    {
    }

    /// <summary>The fitted values.</summary>
    public new TParameters Parameters => Typed.Read(Outcome.Values);

    /// <summary>The standard errors: 0 for a fixed parameter, NaN for one that the data do not determine.</summary>
    public new TParameters StandardErrors => Typed.Read(Outcome.Uncertainty.StandardErrors());

    private CompiledModel<TParameters> Typed => (CompiledModel<TParameters>)Model!;
}
