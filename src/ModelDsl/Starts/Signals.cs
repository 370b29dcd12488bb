namespace ModelDsl.Starts;

/// <summary>Measures of a series of values, and filters for values in the order of their input.</summary>
internal static class Signals
{
    /// <summary>The least and the greatest of the values that are finite.</summary>
    public static (double Least, double Greatest) Extremes(ReadOnlySpan<double> values)
    {
        (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            if (!(value >= least && value <= greatest) && double.IsFinite(value))
            {
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
            }
        }

        return (least, greatest);
    }

    /// <summary>
    /// The indices of the keys from least to greatest, by a stable merge sort. The runtime would have to compile its
    /// own sort for doubles at every start of the command, which takes longer than a whole search.
    /// </summary>
    public static int[] Order(ReadOnlySpan<double> keys)
    {
        (int[] order, int[] merged) = (new int[keys.Length], new int[keys.Length]);
        bool isRising = true;
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = i;
            isRising &= i == 0 || keys[i] >= keys[i - 1];
        }

        for (int run = 1; !isRising && run < order.Length; run *= 2)
        {
            for (int from = 0; from < order.Length; from += 2 * run)
            {
                (int middle, int end) = (Math.Min(from + run, order.Length), Math.Min(from + (2 * run), order.Length));
                for (int k = from, a = from, b = middle; k < end; k++)
                {
                    merged[k] = a == middle || (b < end && keys[order[b]] < keys[order[a]]) ? order[b++] : order[a++];
                }
            }

            (order, merged) = (merged, order);
        }

        return order;
    }

    /// <summary>The value of a given rank among the sizes; what is not finite counts as the largest.</summary>
    public static double SizeAt(ReadOnlySpan<double> values, int rank)
    {
        var sizes = new double[values.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = double.IsFinite(values[i]) ? Math.Abs(values[i]) : double.PositiveInfinity;
        }

        return Selection.Partition(sizes, Math.Min(rank, sizes.Length - 1));
    }

    /// <summary>Subtracts the median, and sets what is not finite to 0.</summary>
    public static double[] Centred(double[] values)
    {
        double[] centred = Array.ConvertAll(values, static value => double.IsFinite(value) ? value : 0);
        double median = Selection.Partition([.. centred], centred.Length / 2);
        for (int i = 0; i < centred.Length; i++)
        {
            centred[i] -= median;
        }

        return centred;
    }

    /// <summary>Fades out the values far beyond the bulk, by the influence function of Cauchy's loss.</summary>
    public static double[] Tamed(double[] values)
    {
        double limit = 3 * SizeAt(values, (int)(0.4 * values.Length));
        return limit > 0 ? Array.ConvertAll(values, value => value / (1 + (value / limit * (value / limit)))) : values;
    }

    /// <summary>
    /// The middle of the shortest half of each window. Unlike a running median, it stays on the curve when many of the
    /// values are wrong to one side.
    /// </summary>
    public static double[] RunningMode(double[] values, int reach)
    {
        int width = Math.Min(values.Length, (2 * reach) + 1);
        int half = width / 2;
        var modes = new double[values.Length];
        var window = new double[width];
        for (int i = 0; i < modes.Length; i++)
        {
            for (int k = 0, from = Math.Clamp(i - reach, 0, values.Length - width); k < width; k++)
            {
                int place = k;
                for (; place > 0 && window[place - 1] > values[from + k]; place--)
                {
                    window[place] = window[place - 1];
                }

                window[place] = values[from + k];
            }

            int best = 0;
            for (int k = 1; k + half < width; k++)
            {
                best = window[k + half] - window[k] < window[best + half] - window[best] ? k : best;
            }

            modes[i] = window[best + (half / 2)];
        }

        return modes;
    }

    /// <summary>The mean of each value and its neighbours.</summary>
    public static double[] RunningMean(double[] values, int reach)
    {
        var totals = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
        {
            totals[i + 1] = totals[i] + values[i];
        }

        var means = new double[values.Length];
        for (int i = 0; i < means.Length; i++)
        {
            means[i] =
                (totals[Math.Min(values.Length, i + reach + 1)] - totals[Math.Max(0, i - reach)]) / ((2 * reach) + 1);
        }

        return means;
    }

    /// <summary>
    /// By how many standard deviations neighbours agree more than they would in noise. Neighbours are single values,
    /// then sums of 4, of 16 and so on, which bring out a weak and slow pattern.
    /// </summary>
    public static double Pattern(double[] values)
    {
        double size = SizeAt(values, values.Length - 1);
        double mean = 0;
        foreach (double value in values)
        {
            mean += value / size / values.Length;
        }

        double[] blocks = Array.ConvertAll(values, value => (value / size) - mean);
        double most = 0;
        for (int count = blocks.Length; count >= 8; count /= 4)
        {
            double products = 0, squares = 0;
            for (int i = 0; i < count; i++)
            {
                (products, squares) =
                    (products + (i > 0 ? blocks[i] * blocks[i - 1] : 0), squares + (blocks[i] * blocks[i]));
            }

            most = Math.Sqrt(count) * products / squares is var z && z > most ? z : most;
            for (int i = 0; i < count / 4; i++)
            {
                blocks[i] = blocks[4 * i] + blocks[(4 * i) + 1] + blocks[(4 * i) + 2] + blocks[(4 * i) + 3];
            }
        }

        return most;
    }
}
