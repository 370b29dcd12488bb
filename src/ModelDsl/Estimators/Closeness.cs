using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Estimators;

/// <summary>Compares fits of implicit equations by their residuals, each in its own <see cref="Yardstick"/>.</summary>
internal static class Closeness
{
    private const int SampleRows = 2000;

    /// <summary>Distances whose logarithms differ by less than this belong to one optimum.</summary>
    private const double Tie = 1e-3;

    /// <summary>The standard errors of a distance by which a challenger must be closer.</summary>
    private const double Margin = 2;

    /// <summary>
    /// Whether a challenger lies closer to the data than the holder. Null leaves it to their costs: no equation is
    /// implicit, or the challenger is no further away, yet not closer by more than chance.
    /// </summary>
    public static bool? Prefers(Objective objective, double[] challenger, double[] holder)
    {
        if (!Yardstick.IsNeeded(objective))
        {
            return null;
        }

        Objective sample = objective.Sample(SampleRows, seed: 0);
        double gain = LogDistance(sample, holder) - LogDistance(sample, challenger);
        return gain > Margin / Math.Sqrt(2 * sample.RowCount) ? true : gain < -Tie ? false : null;
    }

    /// <summary>The mean over the rows of the logarithm of their block's relative residual.</summary>
    private static double LogDistance(Objective objective, double[] point)
    {
        Linearization at = objective.Linearize(point);
        if (!at.IsFinite)
        {
            return double.PositiveInfinity;
        }

        // Residuals that have collapsed into rounding error can be exactly zero.
        double share = at.Rounding / Math.Sqrt(objective.RowCount);
        double total = 0;
        foreach (Term term in objective.Terms)
        {
            double rounding = share / Math.Sqrt(term.Factor * term.Multiplicity);
            using Lease<double> squares = objective.Squares(term, point);
            for (int b = 0; b < term.Blocks.Length; b++)
            {
                (Rows rows, int[] map) = term.Blocks[b];
                Span<double> own = squares.Span[term.RowsOf(b)];
                double square = term.Loss.IsRobust
                    ? Selection.Partition(own, (int)(Math.Min(0.5, term.Loss.Keep) * own.Length))
                    : Scans.Sum(own) / own.Length;
                double unit = Yardstick.Of(term.Model, rows)?.At(point.At(map)) ?? 1;
                total += rows.Count * Math.Log((Math.Sqrt(square) + rounding) / unit);
            }
        }

        return double.IsNaN(total) ? double.PositiveInfinity : total / objective.RowCount;
    }
}
