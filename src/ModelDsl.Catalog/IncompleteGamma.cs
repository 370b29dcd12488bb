namespace ModelDsl.Catalog;

/// <summary>The regularised lower incomplete gamma function P(a, x) for plain numbers.</summary>
internal static class IncompleteGamma
{
    public static double Value(double a, double x) => Of(a, x, seriesBelow: 30).Value;

    /// <summary>The derivative by a. That of the series would cancel in the upper tail.</summary>
    public static double Slope(double a, double x) => Of(a, x, seriesBelow: 1).Slope;

    private static (double Value, double Slope) Of(double a, double x, double seriesBelow)
    {
        if (!(a >= 0 && x >= 0) || (a == x && (x == 0 || double.IsInfinity(x))))
        {
            return (double.NaN, double.NaN);
        }

        var (factor, logSlope) = Factor(a, x);
        if (!(factor > 0))
        {
            return (x < a ? 0 : 1, 0);
        }

        bool isSeries = x < Math.Max(seriesBelow, a / 2);
        var (ratio, slope) = isSeries ? Series(a, x) : Integral(a, x);
        (double tail, double tailSlope) = (factor * ratio, factor * ((ratio * logSlope) + slope));
        return isSeries || x < a ? (a == 0 ? 1 : Math.Min(tail, 1), tailSlope) : (1 - tail, -tailSlope);
    }

    /// <summary>E = x^a e^-x / Γ(a + 1), and the derivative of its logarithm by a.</summary>
    private static (double Factor, double LogSlope) Factor(double a, double x)
    {
        if (a < Scalar.Asymptotic)
        {
            return (
                x == 0 ? 0 : Math.Pow(x, a) * Math.Exp(-x) / (a < 1e-20 ? 1 : a * Scalar.Gamma(a)),
                Math.Log(x) - Scalar.Digamma(a + 1));
        }

        // With x = a·e^s, the exponent is -a(e^s - 1 - s).
        double s = x < a / 2 ? Math.Log(x / a) : Scalar.Log1p((x - a) / a);
        return (
            Math.Exp((-a * Bend(s)) - Scalar.Stirling(a)) / Math.Sqrt(2 * Math.PI) / Math.Sqrt(a),
            s - (0.5 / a) + Scalar.Series(a, n => n));
    }

    /// <summary>P/E = Σ xⁿ / ((a + 1)…(a + n)), and its derivative by a.</summary>
    private static (double Ratio, double Slope) Series(double a, double x)
    {
        double sum = 1, slope = 0, term = 1, harmonic = 0;
        for (int n = 1; term > 1e-18 * sum; n++)
        {
            (term, harmonic) = (term * x / (a + n), harmonic + (1 / (a + n)));
            (sum, slope) = (sum + term, slope - (term * harmonic));
        }

        return (sum, slope);
    }

    /// <summary>The tail over E as a·∫ exp(as - x(e^s - 1)) ds, in even steps of t for s ∝ exp(t - e^-t).</summary>
    private static (double Ratio, double Slope) Integral(double a, double x)
    {
        const double Step = 1.0 / 16;
        double unit = (x < a ? -1 : 1) / (Math.Abs(x - a) + Math.Sqrt(x)), sum = 0, moment = 0;
        for (double t = -3.75; t < 5; t += Step)
        {
            double squeeze = Math.Exp(-t), s = unit * Math.Exp(t - squeeze);
            double term = Math.Exp(((a - x) * s) - (x * Bend(s))) * Math.Abs(s) * (1 + squeeze) * Step;
            (sum, moment) = (sum + term, moment + (a * term * s));
        }

        return (a * sum, sum + moment);
    }

    /// <summary>e^s - 1 - s.</summary>
    private static double Bend(double s)
    {
        if (!(Math.Abs(s) < 1))
        {
            return Math.Exp(s) - 1 - s;
        }

        double sum = 0;
        for (int n = 19; n > 1; n--)
        {
            sum = (sum + 1) * s / n;
        }

        return sum * s;
    }
}
