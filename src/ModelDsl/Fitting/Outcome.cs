using ModelDsl.Evaluation;
using ModelDsl.Inference;
using ModelDsl.Objectives;

namespace ModelDsl.Fitting;

/// <summary>
/// The content of a result. The fits of a batch share one summary and one array of numbers, so that each costs a
/// single small object.
/// </summary>
/// <remarks>From the offset come the figures below, the values, then the covariance factor row by row.</remarks>
internal readonly struct Outcome(Summary summary, double[] numbers, int offset, int iterations)
{
    public const int ValuesAt = 5;

    public Summary Summary => summary;

    public int Iterations => iterations;

    public double Rss => numbers[offset];

    public double Cost => numbers[offset + 1];

    public double Scale => numbers[offset + 2];

    public double Noise => numbers[offset + 3];

    public double TotalSquares => numbers[offset + 4];

    public ReadOnlySpan<double> Values => numbers.AsSpan(offset + ValuesAt, Count);

    public Uncertainty Uncertainty =>
        new(numbers.AsMemory(offset + ValuesAt + Count, Count * summary.Columns), Count, summary.Rank);

    public double RSquared => TotalSquares > 0 && summary.Noise is null ? 1 - (Rss / TotalSquares) : double.NaN;

    public double ReducedChiSquared =>
        IsNoiseKnown && summary.DegreesOfFreedom > 0 ? Rss / summary.DegreesOfFreedom : double.NaN;

    public double Aicc => summary.Residuals > Estimated + 1
        ? Misfit + (2 * Estimated * summary.Residuals / (summary.Residuals - Estimated - 1))
        : double.NaN;

    public double Bic => Misfit + (Estimated * Math.Log(summary.Residuals));

    /// <summary>NaN where it would rest on a column of sigmas or weights, or on distances.</summary>
    public double LogLikelihood => -(Misfit + Shift) / 2;

    /// <summary>That of counts; under a normal distribution, −2 log L.</summary>
    public double Deviance => summary.Model?.Likelihood is not { } model || double.IsNaN(Misfit) ? double.NaN
        : model.AreAllCounts ? Rss
        : Misfit;

    /// <summary>
    /// Whether its AICc and BIC hold all of −2 log L, and not only what models of one noise differ in.
    /// </summary>
    public bool IsComplete => summary.Noise is { Normalization: not double.NaN };

    /// <summary>What they lack of that.</summary>
    public double Shift => IsComplete ? 0
        : summary.Method.Weighting == Weighting.None ? summary.Residuals * (1 + Math.Log(Math.Tau))
        : double.NaN;

    private int Count => summary.Space.Count;

    private bool IsNoiseKnown => summary.Likelihood == Likelihood.KnownNoise;

    /// <summary>The parameters, and the noise level unless sigmas state it.</summary>
    private double Estimated => summary.Residuals - summary.DegreesOfFreedom + (IsNoiseKnown ? 0 : 1);

    /// <summary>−2 log L, less the <see cref="Shift"/>.</summary>
    private double Misfit => summary.Likelihood == Likelihood.None ? double.NaN
        : (IsNoiseKnown ? Rss : summary.Residuals * Math.Log(Rss / summary.Residuals))
            + (IsComplete ? summary.Noise!.Normalization + (IsNoiseKnown ? 0 : summary.Residuals) : 0);

    public static int Size(int parameters, int columns) => ValuesAt + (parameters * (1 + columns));

    /// <summary>Made when they are asked for, which in most fits of a batch they never are.</summary>
    public Estimate[] Estimates()
    {
        ParameterSpace space = summary.Space;
        var estimates = new Estimate[Count];
        for (int j = 0; j < estimates.Length; j++)
        {
            (double value, double error) = (Values[j], Uncertainty.StandardError(j));
            Interval interval = !space.Free[j] ? new(value, value)
                : Choose(summary.Intervals?[j], value, error).Within(space.Least[j], space.Most[j]);
            estimates[j] = new(space.Names[j], value, error, interval, !space.Free[j]);
        }

        return estimates;
    }

    public Estimate[] Derived()
    {
        if (summary.Model is not { Derived: { } kernel } model)
        {
            return [];
        }

        double[] outputs = Evaluator.Widest.Outputs(kernel, new([], 1), Values, derivatives: true);
        var estimates = new Estimate[kernel.OutputCount];
        for (int d = 0; d < estimates.Length; d++)
        {
            ReadOnlySpan<double> row = outputs.AsSpan(d * (Count + 1), Count + 1);
            double error = Uncertainty.StandardError(row[..^1]);
            Interval interval = Choose(summary.DerivedIntervals?[d], row[^1], error);
            estimates[d] = new(model.DerivedNames[d], row[^1], error, interval, isFixed: false);
        }

        return estimates;
    }

    /// <summary>The interval that came with the fit, else Wald's; none for what the data do not determine.</summary>
    private Interval Choose(Interval? computed, double value, double error) => double.IsNaN(error)
        ? Interval.Unknown
        : computed ?? new(value - (summary.Quantile * error), value + (summary.Quantile * error));
}
