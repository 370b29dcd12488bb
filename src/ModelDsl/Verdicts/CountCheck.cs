using ModelDsl.Evaluation;
using ModelDsl.NoiseModels;
using ModelDsl.Objectives;

namespace ModelDsl.Verdicts;

/// <summary>Examines whether counts are as their distribution has them.</summary>
internal static class CountCheck
{
    private const int MostRows = 4096;

    /// <summary>The ratio of the variances from which errors are a fifth too small.</summary>
    private const double LeastRatio = 1.45;

    /// <summary>In standard deviations of Pearson's χ².</summary>
    private const double BeyondChance = 3.5;

    /// <summary>The most that one row adds to that, since one stray count says little of the others.</summary>
    private const double LargestSquare = 50;

    public static IEnumerable<FitWarning> Run(Objective objective, Term term, double[] point)
    {
        for (int e = 0; term.Model is LikelihoodModel model && e < model.Equations; e++)
        {
            if (model.Distributions[e] is not Counts counts)
            {
                continue;
            }

            (double rows, double squares, double capped, double variance, bool touches) = (0, 0, 0, 0, false);
            var random = new SplitMix(0);
            foreach ((Rows all, int[] map) in term.Blocks)
            {
                Rows sample = all.Without(model.Gaps[e]).Sample(
                    Math.Max(16, MostRows / term.Blocks.Length), ref random);
                ArgumentRows arguments = model.Arguments(sample, point.At(map), e);
                ReadOnlySpan<double> observed = model.ObservedOf(sample, e);
                for (int i = 0; i < sample.Count; i++)
                {
                    (double mean, double most, double own) =
                        (counts.Mean(arguments[i]), counts.Most(arguments[i]), counts.Variance(arguments[i]));
                    touches |= mean < 0 || mean > most;

                    // One trial cannot vary by more than it must, and a row that is nearly always empty shows nothing.
                    if (most > 1 && own > 0.05)
                    {
                        double square = Math.Pow(observed[i] - mean, 2) / own;
                        (rows, squares, capped) =
                            (rows + 1, squares + square, capped + Math.Min(square, LargestSquare));
                        variance += 2 + (1 / own) - (6 / most);
                    }
                }
            }

            double freedom = rows * (1 - (objective.FittedShare(term) / term.Count / model.Equations));
            model.IsExplicit(e, out int column);
            if (touches)
            {
                yield return Warnings.EmptyEdge(model.ColumnName(column));
            }

            if (!term.Loss.IsRobust && freedom >= 1 && capped > LeastRatio * freedom
                && capped - freedom > BeyondChance * Math.Sqrt(variance * freedom / rows))
            {
                yield return Warnings.Overdispersed(model.ColumnName(column), squares / freedom);
            }
        }
    }
}
