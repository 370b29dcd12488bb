using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Numerics;

/// <summary>Order statistics in linear time, without disturbing the values. None of them may be NaN.</summary>
internal static class Selection
{
    /// <summary>From this many values, a sample narrows the field first.</summary>
    private const int Many = 16_384;

    /// <summary>The values that sorting would put at a rank and after it; and how many are less.</summary>
    public static (double Value, double Next, int Less) At(ReadOnlySpan<double> values, int rank)
    {
        if (values.Length >= Many)
        {
            using var band = new Lease<double>(values.Length / 4);
            if (Narrow(values, rank, band.Span, out int below) is >= 0 and int count)
            {
                return Within(band.Span[..count], rank, below, isLast: false);
            }
        }

        using var copy = new Lease<double>(values.Length);
        values.CopyTo(copy.Span);
        return Within(copy.Span, rank, 0, rank == values.Length - 1);
    }

    private static (double Value, double Next, int Less) Within(Span<double> band, int rank, int below, bool isLast)
    {
        double value = Partition(band, rank - below);
        double next = isLast ? value : double.PositiveInfinity;
        foreach (double later in band[(rank - below + 1)..])
        {
            next = later < next ? later : next;
        }

        foreach (double earlier in band[..(rank - below)])
        {
            below += earlier < value ? 1 : 0;
        }

        return (value, next, below);
    }

    /// <summary>The square root of a quantile of squares, interpolated between neighbours.</summary>
    public static double RootQuantile(ReadOnlySpan<double> squares, double position)
    {
        (double value, double next, _) = At(squares, (int)position);
        double share = position - (int)position;
        return share == 0 ? Math.Sqrt(value) : (Math.Sqrt(value) * (1 - share)) + (Math.Sqrt(next) * share);
    }

    /// <summary>Replaces the least values with 1 and the others with 0. Ties go to earlier rows.</summary>
    public static void MarkLeast(Span<double> values, int keep)
    {
        (double limit, double next, int less) = At(values, keep - 1);
        int done = next > limit && values.Length >= 256 ? MarkUpTo(values, limit) : 0;
        int ties = keep - less;
        foreach (ref double value in values[done..])
        {
            value = value < limit || (value == limit && ties-- > 0) ? 1 : 0;
        }
    }

    /// <summary>Hoare's selection: puts the value of that rank in its place, with none greater before it.</summary>
    public static double Partition(Span<double> values, int rank)
    {
        var random = new SplitMix(0);
        for (int low = 0, high = values.Length; high - low > 1;)
        {
            double pivot = values[low + random.Below(high - low)];
            int less = MoveBelow(values, low, high, pivot);
            if (rank < less)
            {
                high = less;
                continue;
            }

            // A pivot that is the least value would not shrink the range, so its ties are moved too.
            low = less > low ? less
                : double.IsFinite(pivot) ? MoveBelow(values, low, high, Math.BitIncrement(pivot))
                : high;
            if (low > rank)
            {
                break;
            }
        }

        return values[rank];
    }

    /// <summary>Lomuto's partition, without a branch on the data.</summary>
    private static int MoveBelow(Span<double> values, int low, int high, double pivot)
    {
        for (int i = low; i < high; i++)
        {
            double value = values[i];
            values[i] = values[low];
            values[low] = value;
            low += value < pivot ? 1 : 0;
        }

        return low;
    }

    /// <summary>
    /// Floyd and Rivest's idea: a sample brackets the rank, and one scan collects what lies in the bracket. Returns how
    /// many values that is, or −1 if the bracket missed or ties flooded it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Narrow(ReadOnlySpan<double> values, int rank, Span<double> band, out int below)
    {
        var random = new SplitMix(1);
        int size = Math.Clamp(values.Length / 32, 1024, 8192);
        Span<double> sample = band[..size];
        int stretch = values.Length / size;
        for (int i = 0; i < size; i++)
        {
            sample[i] = values[(int)((long)i * values.Length / size) + random.Below(stretch)];
        }

        int middle = (int)((long)rank * size / values.Length);

        // Three and a half standard deviations of the sample's rank.
        int margin = (int)(1.75 * Math.Sqrt(size));
        double high = middle + margin < size ? Partition(sample, middle + margin) : double.PositiveInfinity;
        double low = middle >= margin ? Partition(sample, middle - margin) : double.NegativeInfinity;
        (Vector<double> lows, Vector<double> highs, Vector<long> under) = (new(low), new(high), default);
        int count = 0;
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector<long> isBelow = Vector.LessThan(vectors[i], lows);
            under -= isBelow;
            if (Vector.AndNot(Vector.LessThanOrEqual(vectors[i], highs), isBelow) != Vector<long>.Zero)
            {
                if (count + (2 * Vector<double>.Count) > band.Length)
                {
                    below = 0;
                    return -1;
                }

                foreach (double value in values.Slice(i * Vector<double>.Count, Vector<double>.Count))
                {
                    band[count] = value;
                    count += (value >= low ? 1 : 0) & (value <= high ? 1 : 0);
                }
            }
        }

        below = (int)Vector.Sum(under);
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
        {
            below += value < low ? 1 : 0;
            band[count] = value;
            count += value >= low && value <= high ? 1 : 0;
        }

        return below <= rank && rank + 1 < below + count ? count : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MarkUpTo(Span<double> values, double limit)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var limits = new Vector<double>(limit);
        foreach (ref Vector<double> vector in vectors)
        {
            vector = Vector.ConditionalSelect(
                Vector.LessThanOrEqual(vector, limits), Vector<double>.One, Vector<double>.Zero);
        }

        return vectors.Length * Vector<double>.Count;
    }
}
