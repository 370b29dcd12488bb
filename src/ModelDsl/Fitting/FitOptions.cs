using ModelDsl.Fitting;
using ModelDsl.Inference;
using ModelDsl.Solvers;
using ModelDsl.Starts;

namespace ModelDsl;

/// <summary>Settings for a fit. None is needed; those that are given override the model's own.</summary>
public sealed record FitOptions
{
    private readonly ByName<double> _start = new(new Dictionary<string, double>());
    private readonly ByName<double> _fixed = new(new Dictionary<string, double>());
    private readonly ByName<(double, double)> _bounds = new(new Dictionary<string, (double, double)>());
    private readonly ByName<Spread> _spreads = new(new Dictionary<string, Spread>());

    /// <summary>The defaults.</summary>
    public FitOptions()
    {
    }

    /// <summary>A copy made by <c>with</c> has dictionaries of its own.</summary>
    private FitOptions(FitOptions other)
    {
        (_start, _fixed, _bounds) = (other._start.Copy(), other._fixed.Copy(), other._bounds.Copy());
        (_spreads, Constraints) = (other._spreads.Copy(), other.Constraints);
        (Sigma, Weights, Loss, Scale, Hessian) = (other.Sigma, other.Weights, other.Loss, other.Scale, other.Hessian);
        (Solver, MaxIterations, Tolerance) = (other.Solver, other.MaxIterations, other.Tolerance);
        (Search, Seed, LooksFurther, Effort) = (other.Search, other.Seed, other.LooksFurther, other.Effort);
        (Interval, Level, BootstrapSamples) = (other.Interval, other.Level, other.BootstrapSamples);
        (Threads, CancellationToken) = (other.Threads, other.CancellationToken);
        (OnIteration, Progress, CommonSigma) = (other.OnIteration, other.Progress, other.CommonSigma);
    }

    internal static FitOptions Default { get; } = new();

    /// <summary>Start values by parameter name. The others are searched for.</summary>
    public IDictionary<string, double> Start { get => _start.Values; init => _start = new(value, nameof(Start)); }

    /// <summary>Parameters to hold at a value.</summary>
    public IDictionary<string, double> Fixed { get => _fixed.Values; init => _fixed = new(value, nameof(Fixed)); }

    /// <summary>Limits by parameter name. Either end may be infinite.</summary>
    public IDictionary<string, (double Lower, double Upper)> Bounds
    {
        get => _bounds.Values;
        init => _bounds = new(value, nameof(Bounds));
    }

    /// <summary>Linear equalities and inequalities of the parameters. They add to the model's own.</summary>
    public IReadOnlyList<Constraint> Constraints
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Constraints));
    } = [];

    /// <summary>Each row's standard deviation. It is absolute: errors are not rescaled by the residuals.</summary>
    public ReadOnlyMemory<double> Sigma { get; init; }

    /// <summary>One standard deviation for all rows, in place of <see cref="Sigma"/>. It is absolute too.</summary>
    public double? CommonSigma { get; init; }

    /// <summary>Each row's relative weight, as 1/variance: errors are rescaled. 0 leaves the row out.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>
    /// Sigmas or weights by data name. One on an input makes the fit orthogonal. The name "" stands, as
    /// <see cref="Sigma"/> and <see cref="Weights"/> do, for the residual of every equation that has none of its own.
    /// </summary>
    public IDictionary<string, Spread> Spreads
    {
        get => _spreads.Values;
        init => _spreads = new(value, nameof(Spreads));
    }

    /// <summary>What a residual costs. Null means the model's own loss, else least squares.</summary>
    public Loss? Loss { get; init; }

    /// <summary>The size of an ordinary residual. Null means the model's own, else <see cref="Scale.Auto"/>.</summary>
    public Scale? Scale { get; init; }

    /// <summary>How the curvature of a robust loss enters a step.</summary>
    public Hessian Hessian { get; init; }

    /// <summary>How steps are proposed.</summary>
    public Solver Solver { get; init; } = Solver.LevenbergMarquardt();

    /// <summary>The most steps to take from one start.</summary>
    public int MaxIterations { get; init; } = 2000;

    /// <summary>The relative accuracy of the parameters at which to stop.</summary>
    public double Tolerance { get; init; } = 1e-11;

    /// <summary>When to search for start values.</summary>
    public Search Search { get; init; }

    /// <summary>Seeds the search and the bootstrap. One seed gives one answer.</summary>
    public int Seed { get; init; }

    /// <summary>How intervals are found.</summary>
    public IntervalMethod Interval { get; init; }

    /// <summary>The confidence level of intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The number of refits for <see cref="IntervalMethod.Bootstrap"/>.</summary>
    public int BootstrapSamples { get; init; } = 2000;

    /// <summary>
    /// The most threads to use; the result does not depend on it. Null means all cores, or one for a model or loss
    /// written in C#, which might not be safe to call from several.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>Ends the fit early, with <see cref="FitStatus.Cancelled"/> and the best point so far.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Called after each step on the whole data. Separate fits of curves or groups do not call it.</summary>
    public Action<Iteration>? OnIteration { get; init; }

    /// <summary>Told, from any thread, what share of a batch, of the groups or of the intervals is done.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether a sound fit from given starts is followed by a search, to warn of a better optimum.</summary>
    internal bool LooksFurther { get; init; }

    /// <summary>Scales the rounds that the search tries in vain before it ends.</summary>
    internal double Effort { get; init; } = 1;

    /// <summary>Whether sigmas or weights are given, in any of their forms.</summary>
    internal bool HasNoise => !SigmaOf(1).IsEmpty || !Weights.IsEmpty || Spreads.Count > 0;

    /// <summary>The sigmas of so many rows, however they were given.</summary>
    internal ReadOnlyMemory<double> SigmaOf(int rows) => CommonSigma is not { } sigma ? Sigma
        : Sigma.IsEmpty ? Enumerable.Repeat(Refusal.Positive(sigma, "The common sigma"), rows).ToArray()
        : throw Refusal.Of($"Give Sigma or CommonSigma, not both.");

    internal Controls Checked()
    {
        ArgumentNullException.ThrowIfNull(Solver);
        Refusal.Level(Level);
        return this switch
        {
            { Tolerance: not (>= 0 and < 1) } =>
                throw Refusal.Of($"The tolerance must be at least 0 and below 1, but is {Tolerance}."),
            { MaxIterations: < 0 } => throw Refusal.Of($"The iteration limit cannot be {MaxIterations}."),
            { Threads: < 1 } => throw Refusal.Of($"At least one thread is needed, not {Threads}."),
            { BootstrapSamples: < 20 } =>
                throw Refusal.Of($"A bootstrap needs at least 20 samples, not {BootstrapSamples}."),
            _ => new(
                Solver, Hessian, Tolerance, MaxIterations, Search != Search.Off, Seed, OnIteration, Progress,
                CancellationToken, Effort),
        };
    }
}

/// <summary>The size of an ordinary residual, against which a robust loss judges each row.</summary>
public readonly record struct Scale
{
    private Scale(double value) => Value = value;

    /// <summary>Estimated from the median residual, again and again until it settles.</summary>
    public static Scale Auto => default;

    internal double? Value { get; }

    /// <summary>A fixed scale, in the units of the residual after division by its sigma.</summary>
    public static implicit operator Scale(double value) => new(Refusal.Positive(value, "The scale"));

    /// <summary>"auto", or the number.</summary>
    public override string ToString() => Value?.ToString(System.Globalization.CultureInfo.InvariantCulture) ?? "auto";
}

/// <summary>When to search for start values.</summary>
public enum Search
{
    /// <summary>For parameters that have no start, and for all if the fit from the given starts fails.</summary>
    Auto,

    /// <summary>Never. A missing start is 1.</summary>
    Off,

    /// <summary>For all parameters. Given starts compete with what the search finds.</summary>
    Always,
}

/// <summary>How intervals are found.</summary>
public enum IntervalMethod
{
    /// <summary>The value plus and minus a multiple of its standard error.</summary>
    Wald,

    /// <summary>Where the cost, with the other parameters fitted again, has risen significantly.</summary>
    Profile,

    /// <summary>Percentiles of fits to resampled data.</summary>
    Bootstrap,

    /// <summary>Wald's, from errors that allow each row a noise of its own size (HC3).</summary>
    Sandwich,

    /// <summary>
    /// Wald's, from errors that allow the noise of each row to follow that of the row before (AR(1)).
    /// </summary>
    Serial,
}
