using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Inference;
using ModelDsl.NoiseModels;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>How a fit's rows were weighted, and its intervals found.</summary>
internal readonly record struct Method(Weighting Weighting, IntervalMethod Interval, double Level);

/// <summary>What a result holds of its noise model.</summary>
/// <param name="Normalization">What −2 log L holds beside the sum of squares; NaN if that is not known.</param>
/// <param name="Curves">The noise of a new measurement, for each equation.</param>
internal sealed record NoiseSummary(double Normalization, NoiseCurve[] Curves);

/// <summary>What a result holds apart from its numbers.</summary>
/// <remarks>It has no model where it joins several terms or groups. Columns and rank are the factor's.</remarks>
internal sealed record Summary(
    ModelDefinition? Model, Method Method, ParameterSpace Space, Stop Stop, Loss Loss, int Rows, int Columns, int Rank)
{
    /// <summary>The span of each column. The curves of a batch may have only that of their input.</summary>
    public Interval[] Ranges { get; init; } = [];

    /// <summary>The residuals that count.</summary>
    public int Residuals { get; init; }

    public int DegreesOfFreedom { get; init; }

    /// <inheritdoc cref="Assessment.Freedom"/>
    public double Freedom { get; init; }

    /// <summary>The multiple of a standard error that makes a Wald interval.</summary>
    public double Quantile => field == 0 ? field = Quantiles.TwoSided(Method.Level, Freedom) : field;

    public Likelihood Likelihood { get; init; }

    /// <summary>Null for even noise, or one column of sigmas or weights.</summary>
    public NoiseSummary? Noise { get; init; }

    public FitWarning[] Warnings { get; init; } = [];

    public int[] Outliers { get; init; } = [];

    /// <summary>Null when all are 1.</summary>
    public RowWeights? Weights { get; init; }

    /// <summary>Null for Wald intervals, which are made when they are asked for.</summary>
    public Interval[]? Intervals { get; init; }

    /// <inheritdoc cref="Intervals"/>
    public Interval[]? DerivedIntervals { get; init; }
}
