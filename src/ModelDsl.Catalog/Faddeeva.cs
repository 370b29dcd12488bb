using System.Numerics;

namespace ModelDsl.Catalog;

/// <summary>
/// w(z) = exp(-z²) erfc(-iz) for plain numbers z = x + iy with y ≥ 0, by the trapezoidal rule that its vector code
/// uses near the axis.
/// </summary>
internal static class Faddeeva
{
    public static Complex Value(double x, double y) => Integral(x, y, slope: false);

    public static Complex Slope(double x, double y) => Integral(x, y, slope: true);

    /// <summary>
    /// A Voigt profile over its Lorentzian, for a small p = σ²/r² and s = γ²/r², where r² = x² + γ². These are the
    /// first four terms of Σ (2n - 1)!! pⁿ U₂ₙ(x/r), with Chebyshev's U.
    /// </summary>
    public static double VoigtWing(double p, double s) =>
        1 + p * (3 - 4 * s + p * (15 - s * (60 - 48 * s) + p * (105 - s * (840 - s * (1680 - 960 * s)))));

    private static Complex Integral(double x, double y, bool slope)
    {
        double quarters = Math.Round(4 * x);
        Complex z = new(x, y), sum = 0;
        for (double t = quarters % 2 == 0 ? 6.75 : 6.5; t >= 0; t -= 0.5)
        {
            sum += Math.Exp(-t * t) * (slope ? -2 * t * t : t == 0 ? z / 2 : z) / ((z * z) - (t * t));
        }

        Complex residue = y < 2 * Math.PI && Math.Abs(x) < 28
            ? 2 * Complex.Exp(-z * z) / (1 + Complex.Exp(4 * Math.PI * new Complex(y, (quarters / 4) - x)))
            : 0;
        return (new Complex(0, 1 / Math.PI) * sum) + (slope ? -2 * z * residue : residue);
    }
}
