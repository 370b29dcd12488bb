using System.Numerics;

namespace ModelDsl.Catalog;

/// <summary>The Bessel functions of order 0 and 1 for plain numbers. See <see cref="Scalar"/>.</summary>
internal static class Bessel
{
    private const double EulerGamma = 0.5772156649015329;

    /// <summary>Below this the power series do not cancel, and above it Hankel's integral converges fast.</summary>
    private const double Far = 1.5;

    public static double J(int order, double x) =>
        Math.Abs(x) < Far ? Series(order, x, -1).Plain : (x < 0 && order == 1 ? -1 : 1) * Wave(order, Math.Abs(x)).Real;

    public static double Y(int order, double x) =>
        x < Far ? SecondKind(order, x, -1, 2 / Math.PI) : Wave(order, x).Imaginary;

    public static double I(int order, double x) => Series(order, Math.Max(-800, Math.Min(x, 800)), 1).Plain;

    public static double K(int order, double x) =>
        x < Far ? SecondKind(order, x, 1, order == 0 ? -1 : 1)
        : x > 800 ? 0
        : Hankel(order, 0.5 / x).Real * Math.Sqrt(Math.PI / 2 / x) * Math.Exp(-x);

    /// <summary>
    /// The k-th term of J or I is (x/2)^(2k + order) over k!(k + order)!, alternating for J. In Y and K, each is
    /// multiplied by log x and this number.
    /// </summary>
    public static double LogShift(int order, int k)
    {
        double shift = EulerGamma - Math.Log(2) - (0.5 * order / (k + 1));
        for (int j = 1; j <= k; j++)
        {
            shift -= 1.0 / j;
        }

        return shift;
    }

    private static double SecondKind(int order, double x, int sign, double scale)
    {
        if (x <= 0)
        {
            return x < 0 ? double.NaN : sign * double.PositiveInfinity;
        }

        var (plain, shifted) = Series(order, x, sign);
        return (scale * ((plain * Math.Log(x)) + shifted)) + (order * sign * scale / x);
    }

    private static (double Plain, double Shifted) Series(int order, double x, int sign)
    {
        double term = order == 0 && !double.IsNaN(x) ? 1 : x / 2, plain = term, shifted = term * LogShift(order, 0);
        for (int k = 1; Math.Abs(term) > 1e-18 * Math.Abs(plain); k++)
        {
            term *= sign * x / (2 * k) * (x / (2 * (k + order)));
            plain += term;
            shifted += x < Far ? term * LogShift(order, k) : 0;
        }

        return (plain, shifted);
    }

    /// <summary>J + iY.</summary>
    private static Complex Wave(int order, double x) => double.IsInfinity(x) ? 0
        : Hankel(order, new(0, 0.5 / x)) * new Complex(Math.Cos(x), Math.Sin(x)) * new Complex(1 - (2 * order), -1)
            * (1 / Math.Sqrt(Math.PI) / Math.Sqrt(x));

    /// <summary>∫ exp(-s²) s²ⁿ (1 + cs²)^(n - ½) ds / Γ(n + ½) for the order n, by the trapezoidal rule.</summary>
    private static Complex Hankel(int order, Complex c)
    {
        const double Step = 0.1875;
        Complex sum = 0;
        for (double s = 35 * Step; s >= 0; s -= Step)
        {
            var root = Complex.Sqrt(1 + (c * (s * s)));
            sum += (s == 0 ? 1 : 2) * Math.Exp(-s * s) * (order == 0 ? 1 / root : 2 * s * s * root);
        }

        return sum * (Step / Math.Sqrt(Math.PI));
    }
}
