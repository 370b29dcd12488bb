using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ModelDsl.Language.Tests.Support;

/// <summary>Special functions from Math.NET, which leaves their edges open, or straight from a definition.</summary>
internal static class Reference
{
    private const double Step = 3.0 / 32;

    public static double Erfcx(double x) => x > 5
        ? Enumerable.Range(-30, 61).Sum(k => Math.Exp(-k * k / 16.0) / (x + (k * k / 16.0 / x))) / 4 / Math.PI
        : Math.Exp(x * x) * SpecialFunctions.Erfc(x);

    /// <summary>By bisection.</summary>
    public static double Lambertw(double x)
    {
        if (!(x >= -1 / Math.E) || x == 0 || double.IsInfinity(x))
        {
            return x >= 0 ? x : double.NaN;
        }

        (double low, double high) = x < 0 ? (Math.Max(-1, 3 * x), x) : (x / (1 + x), Math.Min(x, 710));
        for (int step = 0; step < 70; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = middle * Math.Exp(middle) < x ? (middle, high) : (low, middle);
        }

        return high;
    }

    public static double Gammainc(double a, double x) =>
        !(a >= 0 && x >= 0) || (a == x && (x == 0 || double.IsInfinity(x))) ? double.NaN
        : x == 0 || double.IsInfinity(a) ? 0
        : a == 0 || double.IsInfinity(x) ? 1
        : x < 1e-10 ? Math.Pow(x, a) / SpecialFunctions.Gamma(a + 1) * (1 - (a * x / (a + 1)))
        : SpecialFunctions.GammaLowerRegularized(a, x);

    public static double BesselJ(int n, double x) => double.IsNaN(x) ? x
        : x < 0 ? (1 - (2 * n)) * BesselJ(n, -x)
        : x > 1e6 ? Wave(x, (2 * n) + 1)
        : SpecialFunctions.BesselJ(n, x);

    public static double BesselY(int n, double x) => !(x >= 0) ? double.NaN
        : x == 0 ? double.NegativeInfinity
        : x > 1e6 ? Wave(x, (2 * n) + 3)
        : SpecialFunctions.BesselY(n, x);

    public static double BesselI(int n, double x) => double.IsNaN(x) ? x
        : x < 0 ? (1 - (2 * n)) * BesselI(n, -x)
        : x > 714 ? double.PositiveInfinity
        : SpecialFunctions.BesselIScaled(n, x) * Math.Exp(x / 2) * Math.Exp(x / 2);

    public static double BesselK(int n, double x) => !(x >= 0) ? double.NaN
        : x == 0 ? double.PositiveInfinity
        : x > 750 ? 0
        : SpecialFunctions.BesselKScaled(n, x) * Math.Exp(-x);

    public static double Gaussian(double d, double sigma) => Normal.PDF(0, Math.Abs(sigma), d);

    public static double Lorentzian(double d, double hwhm) => Cauchy.PDF(0, Math.Abs(hwhm), d);

    public static double PseudoVoigt(double d, double hwhm, double eta) =>
        (eta * Lorentzian(d, hwhm)) + ((1 - eta) * Gaussian(d, hwhm / Math.Sqrt(2 * Math.Log(2))));

    /// <summary>The convolution by the trapezoidal rule, for widths from 0.6 to 1.4.</summary>
    public static double Voigt(double d, double sigma, double hwhm) =>
        Enumerable.Range(-140, 281).Select(k => k * Step).Sum(t => Gaussian(t, sigma) * Lorentzian(d - t, hwhm)) * Step;

    public static double Emg(double d, double sigma, double tau)
    {
        double score = d * Math.Sign(tau) / Math.Abs(sigma), ratio = Math.Abs(sigma / tau);
        double z = (ratio - score) / Math.Sqrt(2);
        return (z < 0 ? Math.Exp(ratio * ((ratio / 2) - score)) * SpecialFunctions.Erfc(z)
            : Math.Exp(-score * score / 2) * Erfcx(z)) / Math.Abs(2 * tau);
    }

    /// <summary>The leading term for a large x, whose phase lags by some eighths of a turn.</summary>
    private static double Wave(double x, int eighths) =>
        double.IsInfinity(x) ? 0 : Math.Sqrt(2 / Math.PI / x) * Math.Cos(x - (eighths * Math.PI / 4));
}
