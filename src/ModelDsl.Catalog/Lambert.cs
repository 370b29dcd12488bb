namespace ModelDsl.Catalog;

/// <summary>The principal branch of Lambert's W for plain numbers, by Newton's method.</summary>
internal static class Lambert
{
    /// <summary>The double nearest to -1/e. It lies just below, and counts as the end of the domain.</summary>
    public const double BranchPoint = -0.36787944117144233;

    private const int Steps = 6;

    public static double W(double x)
    {
        if (x < -0.25)
        {
            return x == BranchPoint ? -1 : AboveBranchPoint(Math.E * (x - BranchPoint - 1.2428753672788363e-17)) - 1;
        }

        return x == 0 || double.IsInfinity(x) ? x : Solve(Scalar.Log1p(x), w => Math.Log(x / w));
    }

    /// <summary>W(c·e^u), where the product may overflow.</summary>
    public static double OfExponential(double c, double u)
    {
        double x = c == 0 && !double.IsNaN(u) ? c : c * Math.Exp(u / 2) * Math.Exp(u / 2), log = Math.Log(c) + u;
        return !double.IsPositiveInfinity(x) ? W(x) : double.IsInfinity(log) ? log : Solve(log, w => log - Math.Log(w));
    }

    /// <summary>Solves w = log(x/w).</summary>
    private static double Solve(double w, Func<double, double> logRatio)
    {
        for (int step = 0; step < Steps; step++)
        {
            w += w / (1 + w) * (logRatio(w) - w);
        }

        return w;
    }

    /// <summary>Solves 1 + (d - 1)e^d = gap for d = W + 1. Summed as Σ (n - 1) dⁿ/n!, that does not cancel.</summary>
    private static double AboveBranchPoint(double gap)
    {
        double d = Math.Sqrt(2 * gap);
        for (int step = 0; step < Steps; step++)
        {
            double sum = 0;
            for (int n = 20; n > 0; n--)
            {
                sum = (sum + (n - 1)) * d / n;
            }

            d -= (sum - gap) / (d * Math.Exp(d));
        }

        return d;
    }
}
