namespace ModelDsl.Catalog;

/// <summary>
/// The functions that .NET Standard lacks, for constants, the calculator and reasoning about a formula. The compiler
/// that hosts the generator cannot load the solver's vector code, and these few lines spare it a numerical library.
/// </summary>
internal static class Scalar
{
    private const double Ln2 = 0.6931471805599453, RootPi = 1.772453850905516, RootTwoPi = 2.5066282746310007;

    /// <summary>From here on, the asymptotic series of the gamma family are exact to the last digit.</summary>
    public const double Asymptotic = 15;

    /// <summary>The Bernoulli numbers B₂, B₄ and so on.</summary>
    private static readonly double[] Bernoulli =
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6];

    public static double Sign(double x) => x > 0 ? 1 : x < 0 ? -1 : x;

    public static double Round(double x) => Math.Abs(x % 1) == 0.5 ? x + (x % 1) : Math.Round(x);

    public static double Mod(double x, double y)
    {
        double rest = x % y;
        return rest == 0 ? 0 * Sign(y) : rest < 0 == y < 0 ? rest : rest + y;
    }

    /// <summary>IEEE's rules for a base of ±1 and an exponent of 0, which .NET Framework does not follow.</summary>
    public static double Pow(double x, double y) =>
        y == 0 || x == 1 || (x == -1 && double.IsInfinity(y)) ? 1 : Math.Pow(x, y);

    public static double Expm1(double x)
    {
        // Dividing by the logarithm of the rounded exponential cancels its rounding error.
        double e = Math.Exp(x);
        return e == 1 ? x : Math.Abs(x) < 1 ? (e - 1) * x / Math.Log(e) : e - 1;
    }

    public static double Log1p(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Abs(x) < 1 ? Math.Log(sum) * (x / (sum - 1)) : Math.Log(sum);
    }

    public static double Log2(double x)
    {
        double log = Math.Log(x) / Ln2, whole = Math.Round(log);
        return Math.Pow(2, whole) == x ? whole : log;
    }

    public static double Cbrt(double x)
    {
        double root = Sign(x) * Math.Pow(Math.Abs(x), 1.0 / 3);
        return x == 0 || double.IsInfinity(x) ? x : root - ((root - (x / (root * root))) / 3);
    }

    public static double Hypot(double x, double y)
    {
        if (double.IsInfinity(x) || double.IsInfinity(y))
        {
            return double.PositiveInfinity;
        }

        double larger = Math.Max(Math.Abs(x), Math.Abs(y));
        double scale = Math.Pow(2, larger > 1e150 ? -600 : larger < 1e-150 ? 600 : 0);
        (x, y) = (x * scale, y * scale);
        return Math.Sqrt((x * x) + (y * y)) / scale;
    }

    public static double Asinh(double x) => Sign(x) * (Math.Abs(x) > 1e9
        ? Math.Log(Math.Abs(x)) + Ln2
        : Log1p(Math.Abs(x) + (x * x / (1 + Math.Sqrt(1 + (x * x))))));

    public static double Acosh(double x) =>
        x < 1 ? double.NaN : x > 1e9 ? Math.Log(x) + Ln2 : Log1p(x - 1 + Math.Sqrt((x - 1) * (x + 1)));

    public static double Atanh(double x) => Sign(x) * 0.5 * Log1p(2 * Math.Abs(x) / (1 - Math.Abs(x)));

    public static double Sech(double x) => 2 * Math.Exp(-Math.Abs(x)) / (1 + Math.Exp(-2 * Math.Abs(x)));

    public static double Sigmoid(double x) => x < 0 ? Math.Exp(x) / (1 + Math.Exp(x)) : 1 / (1 + Math.Exp(-x));

    public static double Softplus(double x) => Math.Max(x, 0) + Log1p(Math.Exp(-Math.Abs(x)));

    public static double LogCosh(double x) =>
        Math.Abs(x) < 20 ? Log1p(2 * Math.Pow(Math.Sinh(x / 2), 2)) : Math.Abs(x) - Ln2;

    public static double Sinc(double x) => x == 0 ? 1 : Math.Sin(x) / x;

    public static double SincSlope(double x) => Math.Abs(x) < 1 ? SincSeries(x, 1) : (Math.Cos(x) - Sinc(x)) / x;

    public static double SincCurvature(double x) =>
        Math.Abs(x) < 1 ? SincSeries(x, 2) : -Sinc(x) - (2 * SincSlope(x) / x);

    public static double Erf(double x)
    {
        if (!(Math.Abs(x) < 1))
        {
            return Sign(x) * (1 - Erfc(Math.Abs(x)));
        }

        // 2/√π · Σ (-x²)ⁿ x / (n! (2n + 1)), from its smallest term.
        double sum = 0;
        for (int n = 20; n >= 0; n--)
        {
            sum = (1.0 / ((2 * n) + 1)) - (sum * x * x / (n + 1));
        }

        return 2 / RootPi * x * sum;
    }

    public static double Erfc(double x)
    {
        if (x < 1 || x > 28)
        {
            return x > 28 ? 0 : 1 - Erf(x);
        }

        // The square of the short head is exact, so the exponent loses no digits.
        double head = (float)x;
        return Math.Exp((head - x) * (head + x)) / ErfcxReciprocal(x) * Math.Exp(-head * head);
    }

    public static double Erfcx(double x) => x < 1 ? Math.Exp(x * x) * Erfc(x) : 1 / ErfcxReciprocal(x);

    public static double Normcdf(double x)
    {
        double scaled = -x / Math.Sqrt(2), head = (float)x;
        return scaled is > 1 and < 28
            ? Math.Exp((head - x) * (head + x) / 2) / ErfcxReciprocal(scaled) / 2 * Math.Exp(-head * head / 2)
            : Erfc(scaled) / 2;
    }

    public static double Gamma(double x)
    {
        bool whole = x == Math.Floor(x);
        if (x <= 0 || x > 172)
        {
            return x == 0 ? 1 / x
                : x > 0 ? double.PositiveInfinity
                : whole ? double.NaN
                : -Math.PI / (x * SinPi(x)) / Gamma(-x);
        }

        double product = 1;
        if (x * 2 == Math.Floor(x * 2) && x < 30)
        {
            for (; x > 1; x--)
            {
                product *= x - 1;
            }

            return whole ? product : product * RootPi;
        }

        // What the shift rounds off is put back through the slope of log Γ, which is near log x.
        int steps = x < Asymptotic ? (int)Math.Ceiling(Asymptotic - x) : 0;
        for (int i = 0; i < steps; i++)
        {
            product *= x + i;
        }

        double far = x + steps, lost = x - (far - steps), half = Math.Pow(far, (far - 0.5) / 2);
        return half * Math.Exp(-far) * half * RootTwoPi * Math.Exp(Stirling(far) + (lost * Math.Log(far))) / product;
    }

    public static double Lgamma(double x) => x switch
    {
        _ when double.IsInfinity(x) || (x <= 0 && x == Math.Floor(x)) => double.PositiveInfinity,
        > -1e-17 and < 1e-17 => -Math.Log(Math.Abs(x)),
        > -100 and < 100 => Math.Log(Math.Abs(Gamma(x))),
        < 0 => Math.Log(Math.PI / Math.Abs(x * SinPi(x))) - Lgamma(-x),
        _ => ((x - 0.5) * (Math.Log(x) - 1)) - 0.5 + Math.Log(RootTwoPi) + Stirling(x),
    };

    public static double Digamma(double x) => x switch
    {
        < 0 => Digamma(1 - x) - (Math.PI / Math.Tan(Math.PI * (x - Math.Round(x)))),
        < Asymptotic => Digamma(x + 1) - (1 / x),
        _ => Math.Log(x) - (0.5 / x) - Series(x, n => n),
    };

    public static double Trigamma(double x) => x switch
    {
        < 0 => Math.Pow(Math.PI / SinPi(x), 2) - Trigamma(1 - x),
        < Asymptotic => Trigamma(x + 1) + (1 / (x * x)),
        _ => (1 + (0.5 / x) + Series(x, _ => 1)) / x,
    };

    /// <summary>What log Γ(x) has beyond (x - ½) log x - x + ½ log 2π.</summary>
    public static double Stirling(double x) => x > 1e100 ? 0 : x * Series(x, n => n * (n - 1));

    /// <summary>Σ Bₙ / (divisor(n) xⁿ) over the even n.</summary>
    public static double Series(double x, Func<int, int> divisor)
    {
        double sum = 0;
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            sum = (sum + (Bernoulli[k - 1] / divisor(2 * k))) / (x * x);
        }

        return sum;
    }

    /// <summary>Laplace's continued fraction, for x ≥ 1.</summary>
    private static double ErfcxReciprocal(double x)
    {
        double fraction = x;
        for (int n = 300; n > 0; n--)
        {
            fraction = x + (n / 2.0 / fraction);
        }

        return RootPi * fraction;
    }

    private static double SinPi(double x) =>
        Math.Sin(Math.PI * (x - Math.Round(x))) * (Math.Round(x) % 2 == 0 ? 1 : -1);

    /// <summary>The first or second derivative of Σ (-1)ᵏ x²ᵏ / (2k + 1)!.</summary>
    private static double SincSeries(double x, int order)
    {
        double sum = 0, term = -1.0 / 6;
        for (int n = 2; n < 24; n += 2)
        {
            sum += term * n * (order == 1 ? x : n - 1);
            term *= -x * x / ((n + 2) * (n + 3));
        }

        return sum;
    }
}
