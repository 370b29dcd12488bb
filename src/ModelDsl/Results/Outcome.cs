using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Statistics;

namespace ModelDsl.Results;

/// <summary>
/// The content of a <see cref="FitResult"/>. The fits of a batch share one summary and one array of numbers, so that
/// each costs a single small object.
/// </summary>
/// <param name="summary">All but the numbers.</param>
/// <param name="numbers">From the offset: the fields below, the values, then the covariance factor row by row.</param>
/// <param name="offset">Where this fit's numbers begin.</param>
/// <param name="iterations">The steps taken.</param>
internal readonly struct Outcome(Summary summary, double[] numbers, int offset, int iterations)
{
    public const int RssAt = 0;
    public const int CostAt = 1;
    public const int ScaleAt = 2;
    public const int NoiseAt = 3;
    public const int TotalSquaresAt = 4;
    public const int ValuesAt = 5;

    public Summary Summary => summary;

    public int Iterations => iterations;

    public double Rss => numbers[offset + RssAt];

    public double Cost => numbers[offset + CostAt];

    public double Scale => numbers[offset + ScaleAt];

    public double Noise => numbers[offset + NoiseAt];

    public double TotalSquares => numbers[offset + TotalSquaresAt];

    public ReadOnlySpan<double> Values => numbers.AsSpan(offset + ValuesAt, Count);

    public Uncertainty Uncertainty =>
        new(numbers.AsMemory(offset + ValuesAt + Count, Count * summary.Columns), Count, summary.Rank);

    private int Count => summary.Space.Count;

    public Outcome With(Summary other) => new(other, numbers, offset, iterations);

    public static int Size(int parameters, int columns) => ValuesAt + (parameters * (1 + columns));
}

/// <summary>Whether a fit has a likelihood, which information criteria need.</summary>
internal enum Likelihood
{
    None,
    EstimatedNoise,
    KnownNoise,
}

/// <summary>What a result holds apart from its numbers.</summary>
internal sealed record Summary
{
    private double _quantile;

    /// <summary>Null where the result joins several terms or groups.</summary>
    public required Model? Model { get; init; }

    public required ParameterSpace Space { get; init; }

    public required Stop Stop { get; init; }

    public required Loss Loss { get; init; }

    public required int Rows { get; init; }

    public required double Level { get; init; }

    /// <summary>The columns of the covariance factor.</summary>
    public required int Columns { get; init; }

    /// <summary>How many of those are directions that the data determine.</summary>
    public required int Rank { get; init; }

    /// <summary>The residuals that count.</summary>
    public int Residuals { get; init; }

    public int DegreesOfFreedom { get; init; }

    /// <summary>The degrees of freedom of Student's t: infinite when the noise is known.</summary>
    public double Freedom { get; init; }

    /// <summary>The multiple of a standard error that makes a Wald interval.</summary>
    public double Quantile => _quantile == 0 ? _quantile = Quantiles.TwoSided(Level, Freedom) : _quantile;

    public Likelihood Likelihood { get; init; }

    public FitWarning[] Warnings { get; init; } = [];

    public int[] Outliers { get; init; } = [];

    /// <summary>Null when all are 1.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>Null for Wald intervals, which are made when they are asked for.</summary>
    public Interval[]? Intervals { get; init; }

    /// <inheritdoc cref="Intervals"/>
    public Interval[]? DerivedIntervals { get; init; }
}

/// <summary>The weights of least squares, which need no memory.</summary>
internal sealed class UnitWeights(int count) : IReadOnlyList<double>
{
    public int Count => count;

    public double this[int index] =>
        (uint)index < (uint)count ? 1 : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<double> GetEnumerator() => Enumerable.Repeat(1.0, count).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}
