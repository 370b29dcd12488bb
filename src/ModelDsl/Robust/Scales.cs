using ModelDsl.Losses;
using ModelDsl.Passes;
using ModelDsl.Statistics;

namespace ModelDsl.Robust;

/// <summary>Estimates of the noise from squared residuals, each equal to σ for normal noise.</summary>
internal static class Scales
{
    /// <summary>With this k, the mean of Tukey's loss over normal noise is half its maximum.</summary>
    private const double HalfBreakdown = 1.54764;

    /// <summary>Tukey's loss as the S-estimate uses it.</summary>
    public static Shape SShape { get; } = new Shape<Tukey>(default, HalfBreakdown);

    /// <summary>
    /// median ‖r‖ / √(median of χ²). A loss that keeps less than half the rows expects most to be wrong, so the
    /// last row that it keeps stands in for the median.
    /// </summary>
    public static double Median(ReadOnlySpan<double> squares, int equations, double keep = 1) =>
        Selection.RootQuantile(squares, Math.Min(0.5, keep) * (squares.Length - 1)) / Quantiles.ChiMedian(equations);

    /// <summary>
    /// The s that solves Σρ₀(‖r‖/s) = (n − p)/2, where ρ₀ is <see cref="SShape"/> with a maximum of 1.
    /// </summary>
    /// <param name="squares">‖r‖² of each row.</param>
    /// <param name="equations">The residuals in a row.</param>
    /// <param name="fitted">p, in rows.</param>
    /// <param name="guess">Where to start; not positive to start from the median.</param>
    /// <param name="threads">The most threads to use.</param>
    public static double MEstimate(
        ReadOnlyMemory<double> squares, int equations, double fitted, double guess, int threads)
    {
        double unit = Quantiles.ChiMedian(equations) / Quantiles.ChiMedian(1);
        double target = HalfBreakdown * HalfBreakdown / 6 * Math.Max(1, squares.Length - fitted) / 2;
        double scale = unit * (guess > 0 ? guess : Median(squares.Span, equations));
        if (!(scale > 0))
        {
            // Over half the rows are exact. That makes s zero, unless the others are more than (n − p)/2.
            scale = Math.Sqrt(Selection.At(squares.Span, squares.Length - 1).Value);
        }

        (double low, double high) = (0, double.PositiveInfinity);
        for (int round = 0; round < 100 && scale is > 1e-150 and < double.PositiveInfinity; round++)
        {
            // Newton's method in log s, where the derivative of Σρ is −Σwu².
            Moments sums = Engine.Widest.Moments(SShape, scale, squares, default, threads);
            double step = (sums.Cost - target) / Math.Max(sums.Spread, 1e-300);
            (low, high) = step > 0 ? (scale, high) : (low, scale);
            double next = scale * Math.Exp(Math.Clamp(step, -2 - round, 2 + round));
            if (Math.Abs(step) < 1e-7)
            {
                return next / unit;
            }

            scale = next > low && next < high ? next : Math.Sqrt(low) * Math.Sqrt(high);
        }

        return scale <= 1e-150 ? 0 : scale / unit;
    }
}
