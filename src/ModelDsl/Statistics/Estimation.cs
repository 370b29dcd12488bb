using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Results;

namespace ModelDsl.Statistics;

/// <summary>Makes a result's estimates when they are asked for, which most fits of a batch never are.</summary>
internal static class Estimation
{
    public static Estimate[] Parameters(Outcome outcome)
    {
        (Summary summary, ParameterSpace space) = (outcome.Summary, outcome.Summary.Space);
        var estimates = new Estimate[space.Count];
        for (int j = 0; j < estimates.Length; j++)
        {
            (double value, double error) = (outcome.Values[j], outcome.Uncertainty.StandardError(j));
            Interval interval = !space.Free[j] ? new(value, value)
                : Choose(summary, summary.Intervals?[j], value, error).Within(space.Lower[j], space.Upper[j]);
            estimates[j] = new(space.Names[j], value, error, interval, !space.Free[j]);
        }

        return estimates;
    }

    public static Estimate[] Derived(Outcome outcome)
    {
        Summary summary = outcome.Summary;
        if (summary.Model?.Definition is not { Derived: { } kernel } definition)
        {
            return [];
        }

        int width = kernel.ParameterCount + 1;
        double[] outputs = Engine.Widest.Outputs(kernel, new([], 1), outcome.Values, derivatives: true);
        var estimates = new Estimate[kernel.OutputCount];
        for (int d = 0; d < estimates.Length; d++)
        {
            ReadOnlySpan<double> row = outputs.AsSpan(d * width, width);
            double error = outcome.Uncertainty.StandardError(row[..^1]);
            Interval interval = Choose(summary, summary.DerivedIntervals?[d], row[^1], error);
            estimates[d] = new(definition.DerivedNames[d], row[^1], error, interval, isFixed: false);
        }

        return estimates;
    }

    /// <summary>
    /// The interval that was computed with the fit, else Wald's; none for what the data do not determine.
    /// </summary>
    private static Interval Choose(Summary summary, Interval? computed, double value, double error) =>
        double.IsNaN(error) ? Interval.Unknown
        : computed ?? new(value - (summary.Quantile * error), value + (summary.Quantile * error));
}

/// <summary>
/// Information criteria, as −2 log L plus a penalty, less the constants that all models of the same data share.
/// </summary>
internal static class Criteria
{
    public static double Aicc(Outcome outcome)
    {
        (double n, double k) = (outcome.Summary.Residuals, Estimated(outcome.Summary));
        return n > k + 1 ? Deviance(outcome) + (2 * k * n / (n - k - 1)) : double.NaN;
    }

    public static double Bic(Outcome outcome) =>
        Deviance(outcome) + (Estimated(outcome.Summary) * Math.Log(outcome.Summary.Residuals));

    /// <summary>The parameters, and the noise level unless sigmas state it.</summary>
    private static int Estimated(Summary summary) =>
        summary.Residuals - summary.DegreesOfFreedom + (summary.Likelihood == Likelihood.KnownNoise ? 0 : 1);

    private static double Deviance(Outcome outcome) => outcome.Summary.Likelihood switch
    {
        Likelihood.KnownNoise => outcome.Rss,
        Likelihood.EstimatedNoise => outcome.Summary.Residuals * Math.Log(outcome.Rss / outcome.Summary.Residuals),
        _ => double.NaN,
    };
}
