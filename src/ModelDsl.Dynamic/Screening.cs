using ModelDsl.Numerics;

namespace ModelDsl.Dynamic;

/// <summary>What came of one model of the library.</summary>
/// <param name="Model">The model.</param>
/// <param name="Fit">Null if it does not apply to the data.</param>
/// <param name="Flaw">Why the fit is not to be ranked, as the code of a warning; null for a sound one.</param>
internal sealed record Trial(Model Model, FitResult? Fit = null, string? Flaw = null);

/// <summary>Fits each model of the library that applies to some data, and tells the sound fits from the rest.</summary>
internal sealed class Screening
{
    /// <summary>The flaw of an exact fit that has more parameters than another exact one.</summary>
    public const string Redundant = "redundant";

    public const string Simplest = "Constant";

    /// <summary>A fit that leaves less than this share of the variance leaves only rounding errors.</summary>
    private const double Rounding = 1e-24;

    /// <summary>
    /// The warnings that speak against a curve. The others speak of the noise, and would hold for the true curve too.
    /// </summary>
    private static readonly string[] Serious =
    [
        "not_finite", "out_of_range", "unbounded", "not_converged", "unidentifiable", "at_bound", "flat_fit",
        "residual_pattern",
    ];

    private readonly ReadOnlyMemory<double>[] _columns;
    private readonly FitOptions _options;
    private readonly FitResult _level;

    /// <param name="columns">x and y.</param>
    /// <param name="options">Settings for every fit.</param>
    public Screening(ReadOnlyMemory<double>[] columns, FitOptions options)
    {
        RequireMeaning(options);
        (_columns, _options) = (columns, options with { OnIteration = null, Progress = null });

        // The simplest fit refuses what all would refuse, and tells which rows count.
        _level = ModelLibrary.Get(Simplest).Fit(columns, _options);
        if (!HasRowsFor(_level.Model!))
        {
            throw Refusal.Of($"Ranking models needs at least 4 rows, not {_level.Rows}.");
        }

        bool callsUser = options.Spreads.Values.Any(spread => spread.CallsUser);
        int threads = options.Threads ?? (callsUser ? 1 : Environment.ProcessorCount);
        var trials = new Trial[ModelLibrary.Names.Count];
        _options = _options with { Threads = Math.Max(1, threads / trials.Length) };
        Workers.For(
            trials.Length, threads, i => trials[i] = Try(ModelLibrary.Get(ModelLibrary.Names[i])), options.Progress);
        options.CancellationToken.ThrowIfCancellationRequested();

        // Between exact fits, AICc would compare rounding errors.
        int fewest = trials.Where(IsExact).Min(trial => (int?)trial.Model.Parameters.Count) ?? 0;
        Trials = Array.ConvertAll(trials, trial =>
            IsExact(trial) && trial.Model.Parameters.Count > fewest ? trial with { Flaw = Redundant } : trial);
    }

    /// <summary>One for each model, in the library's order.</summary>
    public Trial[] Trials { get; }

    public FitResult[] Sound => [.. Trials.Where(IsSound).Select(trial => trial.Fit!)];

    private static bool IsSound(Trial trial) => trial is { Fit: not null, Flaw: null };

    private static bool IsExact(Trial trial) =>
        IsSound(trial) && trial.Fit!.Rss <= Rounding * trial.Fit.Outcome.TotalSquares;

    private static void RequireMeaning(FitOptions options)
    {
        FormattableString? refusal = options switch
        {
            { Loss: { IsRobust: true } loss } =>
                $"AICc needs least squares, not the loss {loss}. Leave the wrong rows out, or give them a weight of 0.",
            { Start.Count: > 0 } or { Fixed.Count: > 0 } or { Bounds.Count: > 0 } =>
                $"Each model has parameters of its own, so none can be given a start, a fixed value or bounds.",
            { Search: Search.Off } => $"The library's models have no starts, so the search cannot be off.",
            _ => (FormattableString?)null,
        };
        if (refusal is not null)
        {
            throw Refusal.Of(refusal);
        }
    }

    private Trial Try(Model model)
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        if (!HasRowsFor(model) || !IsDefined(model))
        {
            return new(model);
        }

        FitResult fit = model.Fit(_columns, _options with { Effort = 0, MaxIterations = 50 });
        string? flaw = Array.Find(Serious, code => fit.Warnings.Any(warning => warning.Code == code));
        return new(model, fit, flaw ?? (fit.Converged ? null : "not_converged"));
    }

    /// <summary>AICc needs a row for each parameter, one for the noise, and two more.</summary>
    private bool HasRowsFor(Model model) => _level.Rows >= model.Parameters.Count + 3;

    /// <summary>
    /// Whether the formula is finite for each sign that x takes, 0 among them. Parameters make up for the unit of x, so
    /// any ordinary numbers will do that are no whole powers and meet at no pole.
    /// </summary>
    private bool IsDefined(Model model)
    {
        Interval range = _level.Outcome.Summary.Ranges[0];
        double[] x = [0.6 * Math.Sign(range.Lower), 0.6 * Math.Sign(range.Upper), 0];
        x[2] = range is { Lower: < 0, Upper: > 0 } ? 0 : x[0];
        double[] parameters =
            [.. model.Definition.Parameters.Select((p, j) => Math.Clamp(0.71 + (0.04 * j), p.Lower, p.Upper))];
        return Array.TrueForAll(model.Residuals([x, new double[x.Length]], parameters), double.IsFinite);
    }
}
