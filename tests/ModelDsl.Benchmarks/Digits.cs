namespace ModelDsl.Benchmarks;

internal static class Digits
{
    /// <summary>NIST certifies no more than this many.</summary>
    private const double Most = 11;

    /// <summary>-log₁₀ of the largest relative difference, from 0 to 11.</summary>
    public static double Shared(IReadOnlyList<double> values, IReadOnlyList<double> reference)
    {
        double digits = values.Zip(reference, (value, exact) => -Math.Log10(Math.Abs((value - exact) / exact))).Min();
        return values.Count != reference.Count || double.IsNaN(digits) ? 0 : Math.Clamp(digits, 0, Most);
    }

    /// <summary>The parameters of each fit, laid end to end; NaN for a fit that did not converge.</summary>
    public static double[] Values(params FitResult[] fits) =>
        [.. fits.SelectMany(fit => fit.Estimates.Select(estimate => fit.Converged ? estimate.Value : double.NaN))];
}
