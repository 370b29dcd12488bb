using ModelDsl.Evaluation;
using ModelDsl.Inference;
using ModelDsl.Objectives;

namespace ModelDsl.Verdicts;

/// <summary>
/// Looks for residuals that follow their neighbours along an input, by von Neumann's ratio of successive differences.
/// A pattern must be both strong and beyond chance: noise passes for one in about 20,000 fits.
/// </summary>
internal static class ResidualPattern
{
    /// <summary>In medians: where residuals are clipped, and where under a robust loss they are dropped.</summary>
    public const double Clipped = 6, Dropped = 4.5;

    private const int MostRows = 1024;
    private const int MostInputs = 8;

    /// <summary>The correlation between neighbours that makes a pattern among this many rows.</summary>
    public static T Threshold<T>(T rows)
        where T : unmanaged, ILanes<T> => T.MaxNative(0.4, Lanes.Tanh(3.9 / T.Sqrt(rows)));

    public static FitWarning? Find(Assessment assessment, int t, int s)
    {
        Objective objective = assessment.Solution.Objective;
        (Term term, ResidualBlock block) = (objective.Terms[t], objective.Terms[t].Blocks[s]);
        var random = new SplitMix(0);
        Rows rows = block.Rows.Sample(MostRows, ref random);
        if (rows.Count < 8)
        {
            return null;
        }

        Span<double> room = stackalloc double[rows.Count];
        ReadOnlySpan<double> outputs = assessment.Residuals(t, s, rows);
        bool robust = term.Loss.IsRobust;

        // Data computed from a formula and printed with ten digits or more are exact, for this purpose.
        double exact = Math.Max(
            1e5 * term.Rounding,
            30 * assessment.Solution.At.Rounding / Math.Sqrt(objective.RowCount * term.Factor));
        for (int e = 0; e < term.Model.Equations; e++)
        {
            Rows own = rows.Without(term.Model.Gaps[e]);
            Span<double> residuals = room[..own.Count];
            for (int i = 0, k = 0; i < rows.Count; i++)
            {
                if (own == rows || !rows.Lacks(i, term.Model.Gaps[e]))
                {
                    residuals[k++] = outputs[(i * term.Model.Equations) + e] * rows.Precision(i);
                }
            }

            if (own.Count < 8 || !Tame(residuals, robust, exact))
            {
                continue;
            }

            for (int c = 0; c < Math.Min(term.Model.Inputs.Count, MostInputs); c++)
            {
                if (Correlation(InOrder(own.Columns[c].Span, residuals, ref random), robust) is { } correlation)
                {
                    return Warnings.ResidualPattern(term.Model.Inputs[c], correlation);
                }
            }
        }

        return null;
    }

    public static bool IsRising(ReadOnlySpan<double> keys)
    {
        int i = 1;
        while (i < keys.Length && keys[i] > keys[i - 1])
        {
            i++;
        }

        return i >= keys.Length;
    }

    /// <summary>Sorts values by their keys. Ties are shuffled, as replicates may be sorted by size.</summary>
    public static ReadOnlySpan<double> InOrder(
        ReadOnlySpan<double> keys, ReadOnlySpan<double> values, scoped ref SplitMix random)
    {
        if (IsRising(keys))
        {
            return values;
        }

        (double[] sorted, double[] copy) = (keys.ToArray(), [.. values]);
        for (int i = 1; i < copy.Length; i++)
        {
            int other = random.Below(i + 1);
            (sorted[i], sorted[other], copy[i], copy[other]) = (sorted[other], sorted[i], copy[other], copy[i]);
        }

        Array.Sort(sorted, copy);
        return copy;
    }

    /// <summary>
    /// Puts residuals in units of their median, and clips the far ones; under a robust loss it drops them, as NaN,
    /// since a run of wrong rows is no fault of the model. Returns false if they are only rounding error.
    /// </summary>
    private static bool Tame(Span<double> residuals, bool robust, double exact)
    {
        Span<double> sizes = stackalloc double[residuals.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Math.Abs(residuals[i]);
        }

        double median = Selection.Partition(sizes, sizes.Length / 2);
        if (!(median > exact))
        {
            return false;
        }

        foreach (ref double residual in residuals)
        {
            residual /= median;
            residual = robust && Math.Abs(residual) > Dropped ? double.NaN : Math.Clamp(residual, -Clipped, Clipped);
        }

        return true;
    }

    private static double? Correlation(ReadOnlySpan<double> ordered, bool centre)
    {
        double[] kept = centre ? Array.FindAll(ordered.ToArray(), double.IsFinite) : [];
        ReadOnlySpan<double> residuals = centre ? kept : ordered;
        double mean = centre ? kept.Average() : 0;
        (double squares, double differences, double products, double productSquares) = (0, 0, 0, 0);
        for (int i = 0; i < residuals.Length; i++)
        {
            double now = residuals[i] - mean;
            double before = i == 0 ? 0 : residuals[i - 1] - mean;
            squares += now * now;
            differences += i == 0 ? 0 : (now - before) * (now - before);
            products += now * before;
            productSquares += now * before * now * before;
        }

        // The second test holds where the noise varies along the input, and a few rows carry all of the first.
        double correlation = 1 - (differences / (2 * squares));
        return correlation > Lanes1.First(Threshold<Lanes1>(residuals.Length))
            && products > Math.Min(3.5, 0.5 * Math.Sqrt(residuals.Length)) * Math.Sqrt(productSquares)
            ? correlation
            : null;
    }
}
