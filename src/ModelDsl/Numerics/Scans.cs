using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ModelDsl.Numerics;

/// <summary>Single scans over squared residuals.</summary>
internal static class Scans
{
    public static double Sum(ReadOnlySpan<double> values) => SumBelow(values, double.PositiveInfinity).Sum;

    /// <summary>The sum and the number of the values below a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Sum, int Count) SumBelow(ReadOnlySpan<double> values, double limit)
    {
        (Vector<double> sums, Vector<long> counts, Vector<double> limits) = (default, default, new(limit));
        foreach (Vector<double> vector in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            Vector<long> below = Vector.LessThan(vector, limits);
            sums += vector & Vector.AsVectorDouble(below);
            counts -= below;
        }

        (double sum, int count) = (Vector.Sum(sums), (int)Vector.Sum(counts));
        foreach (double value in Rest(values))
        {
            (sum, count) = value < limit ? (sum + value, count + 1) : (sum, count);
        }

        return (sum, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfRoots(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default;
        foreach (Vector<double> vector in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            sums += Vector.SquareRoot(vector);
        }

        double sum = Vector.Sum(sums);
        foreach (double value in Rest(values))
        {
            sum += Math.Sqrt(value);
        }

        return sum;
    }

    /// <summary>The indices of the values between two limits, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Rows(ReadOnlySpan<double> values, double low, double high)
    {
        int upTo = double.IsFinite(high) ? SumBelow(values, Math.BitIncrement(high)).Count : values.Length;
        int[] rows = GC.AllocateUninitializedArray<int>(upTo - (low > 0 ? SumBelow(values, low).Count : 0));
        (Vector256<double> lows, Vector256<double> highs) = (Vector256.Create(low), Vector256.Create(high));
        (int count, int start) = (0, 0);

        // A mask for 64 rows at a time avoids a branch on each row, which no processor could predict.
        for (; start + 64 <= values.Length; start += 64)
        {
            var vectors = MemoryMarshal.Cast<double, Vector256<double>>(values.Slice(start, 64));
            ulong mask = 0;
            for (int i = 0; i < vectors.Length; i++)
            {
                var within = Vector256.LessThanOrEqual(lows, vectors[i]) & Vector256.LessThanOrEqual(vectors[i], highs);
                mask |= (ulong)within.ExtractMostSignificantBits() << (4 * i);
            }

            for (; mask != 0; mask &= mask - 1)
            {
                rows[count++] = start + BitOperations.TrailingZeroCount(mask);
            }
        }

        for (; start < values.Length; start++)
        {
            if (values[start] >= low && values[start] <= high)
            {
                rows[count++] = start;
            }
        }

        return rows;
    }

    private static ReadOnlySpan<double> Rest(ReadOnlySpan<double> values) =>
        values[^(values.Length % Vector<double>.Count)..];

    /// <summary>The index of the first value below zero, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstNegative(ReadOnlySpan<double> values)
    {
        // As whole numbers, the bits of −0 are the least of all, and those of other negative values follow.
        return MemoryMarshal.Cast<double, long>(values)
            .IndexOfAnyInRange(long.MinValue + 1, BitConverter.DoubleToInt64Bits(double.NegativeInfinity));
    }

    /// <summary>The index of the first value that is not between two positive ones, or −1.</summary>
    public static int FirstOutside(ReadOnlySpan<double> values, double low, double high) =>
        MemoryMarshal.Cast<double, long>(values)
            .IndexOfAnyExceptInRange(BitConverter.DoubleToInt64Bits(low), BitConverter.DoubleToInt64Bits(high));
}
