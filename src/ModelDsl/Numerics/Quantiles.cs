using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ModelDsl.Numerics;

/// <summary>The points of the distributions that intervals, scales and outliers rest on.</summary>
internal static class Quantiles
{
    /// <summary>The last answer for each remainder of the freedom. Many small fits ask for the same few.</summary>
    private static readonly Answer?[] Answers = new Answer?[256];

    /// <summary>The t within which Student's distribution has this much probability.</summary>
    public static double TwoSided(double level, double freedom)
    {
        ref Answer? slot = ref Answers[freedom is > 0 and < 1e9 ? (int)freedom % Answers.Length : 0];
        return slot is { } known && known.Level == level && known.Freedom == freedom
            ? known.Value
            : (slot = new(level, freedom, Student(level, freedom))).Value;
    }

    private static double Student(double level, double freedom)
    {
        if (!(freedom > 0))
        {
            return double.NaN;
        }

        double z = Math.Sqrt(2) * SpecialFunctions.ErfcInv(1 - level);
        if (freedom > 2000)
        {
            // Fisher's expansion. The incomplete beta function converges poorly here.
            double s = z * z;
            return z * (1 + (((s + 1) / 4) + (((((5 * s) + 16) * s) + 3) / 96 / freedom)) / freedom);
        }

        // Newton's method on a concave function, from the left of its root, cannot overshoot.
        double t = z;
        for (int round = 0; round < 200; round++)
        {
            double tails = SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (t * t)));
            double step = (tails - (1 - level)) / (2 * StudentT.PDF(0, 1, freedom, t));
            t += step;
            if (step <= 1e-9 * t)
            {
                break;
            }
        }

        return t;
    }

    /// <summary>The median length of a vector of standard normal values.</summary>
    public static double ChiMedian(int equations) => equations == 1 ? 0.6744897501960817 : Chi(0.5, equations);

    /// <summary>The length that such a vector exceeds as rarely as one normal value exceeds 3.</summary>
    public static double OutlierLimit(int equations) => equations == 1 ? 3 : Chi(0.9973002039367398, equations);

    /// <summary>
    /// E[z²; ‖z‖ within the share that is kept] for one coordinate z of a standard normal vector. It is both the
    /// curvature and the variance of the gradient of trimmed least squares, and so its efficiency.
    /// </summary>
    public static double TrimmedEfficiency(double keep, int equations) => keep >= 1
        ? 1
        : SpecialFunctions.GammaLowerRegularized((equations / 2.0) + 1, Math.Pow(Chi(keep, equations), 2) / 2);

    public static double NormalTail(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;

    private static double Chi(double probability, int equations) =>
        Math.Sqrt(2 * SpecialFunctions.GammaLowerRegularizedInv(equations / 2.0, probability));

    private sealed record Answer(double Level, double Freedom, double Value);
}
