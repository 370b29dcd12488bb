namespace ModelDsl.Models;

/// <summary>
/// What a kernel that integrates or iterates needs to know beyond the rows at hand. Any sample of some rows keeps
/// theirs.
/// </summary>
/// <param name="Record">The columns of all rows, from which signals are read; null for the rows at hand.</param>
/// <param name="Accuracy">The relative error that a step of an integration may make.</param>
/// <param name="Cancellation">Ends an integration, as if it had failed.</param>
internal sealed record Course(ReadOnlyMemory<double>[]? Record, double Accuracy, CancellationToken Cancellation)
{
    /// <summary>
    /// Beyond the first a step costs much and adds nothing; beyond the second the fit itself would suffer.
    /// </summary>
    public const double Finest = 1e-9, Coarsest = 1e-5;

    /// <summary>The share of a step's allowed error by which a trajectory jitters as the parameters change.</summary>
    public const double Noise = 0.03;

    public static Course Default { get; } = new(null, Finest, default);

    /// <summary>The steps that a trajectory may take, besides ten for each row of a signal.</summary>
    public int Steps { get; init; } = 1_000_000;

    /// <summary>Told why a value cannot be had.</summary>
    public Action<FormattableString>? OnTrouble { get; init; }

    /// <summary>The rows of the record by trajectory and time, once they are known.</summary>
    public int[]? Order { get; set; }

    /// <summary>A step's estimated error is that of a result of lower order than the one which is kept.</summary>
    public static double AccuracyFor(double tolerance) => Math.Clamp(2 * tolerance, Finest, Coarsest);
}
