using System.Runtime.CompilerServices;

namespace ModelDsl.Numerics;

/// <summary>
/// A streaming QR decomposition: Householder reflections fold each block into a triangle R. Every column is held in
/// units of its largest entry so far, so that no square overflows, even where derivatives are near 1e200.
/// </summary>
internal static unsafe class StreamingQR
{
    /// <summary>Destroys the block. The units start as zeros and carry over to the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<T>(T* block, int rows, bool[] free, Span<double> triangle, Span<double> units)
        where T : unmanaged, ILanes<T>
    {
        int width = units.Length;
        int size = rows * width;
        for (int j = 0; j < width; j++)
        {
            T* column = block + j;
            T largest = 0.0;
            for (int i = 0; i < size; i += width)
            {
                largest = T.MaxNative(largest, T.Abs(column[i]));
            }

            bool used = j == width - 1 || free[j];
            T inverse = used ? Rescale(T.Sum(largest), triangle, units, j) : 0.0;
            for (int i = 0; i < size; i += width)
            {
                column[i] = used ? column[i] * inverse : inverse;
            }
        }

        for (int j = 0; j < width; j++)
        {
            T* column = block + j;
            double below = Dot(column, column, size, width);
            if (below < 1e-280)
            {
                continue;
            }

            Span<double> top = triangle.Slice(j * width, width);
            double norm = Math.CopySign(Math.Sqrt((top[j] * top[j]) + below), top[j]);
            double head = top[j] + norm;
            top[j] = -norm;
            for (int k = j + 1; k < width; k++)
            {
                T* other = block + k;
                double share = ((head * top[k]) + Dot(column, other, size, width)) / (norm * head);
                top[k] -= share * head;
                T factor = -share;
                for (int i = 0; i < size; i += width)
                {
                    other[i] = T.MultiplyAdd(column[i], factor, other[i]);
                }
            }
        }
    }

    public static void Unscale(Span<double> triangle, ReadOnlySpan<double> units)
    {
        for (int i = 0; i < units.Length; i++)
        {
            for (int j = i; j < units.Length; j++)
            {
                triangle[(i * units.Length) + j] *= units[j];
            }
        }
    }

    /// <summary>Folds one triangle into another by Givens rotations, and destroys it.</summary>
    public static void Merge(Span<double> triangle, Span<double> other, int width)
    {
        for (int i = 0; i < width; i++)
        {
            Span<double> row = other.Slice(i * width, width);
            for (int j = i; j < width; j++)
            {
                if (row[j] == 0)
                {
                    continue;
                }

                Span<double> top = triangle.Slice(j * width, width);
                double length = double.Hypot(top[j], row[j]);
                (double cosine, double sine) = (top[j] / length, row[j] / length);
                for (int k = j; k < width; k++)
                {
                    (top[k], row[k]) = ((cosine * top[k]) + (sine * row[k]), (cosine * row[k]) - (sine * top[k]));
                }
            }
        }
    }

    /// <summary>The squared length of the last column, which is that of the residual.</summary>
    public static double LastSquares(ReadOnlySpan<double> triangle, int width)
    {
        double sum = 0;
        for (int at = width - 1; at < width * width; at += width)
        {
            sum += triangle[at] * triangle[at];
        }

        return sum;
    }

    /// <summary>Raises a column's unit, a power of two, to cover a new size. Returns the unit's inverse.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Rescale(double size, Span<double> triangle, Span<double> units, int column)
    {
        double unit = Math.ScaleB(1, Math.Clamp(Math.ILogB(size), -1000, 1000));
        if (unit > units[column])
        {
            for (int i = 0; i <= column; i++)
            {
                triangle[(i * units.Length) + column] *= units[column] / unit;
            }

            units[column] = unit;
        }

        return 1 / units[column];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot<T>(T* a, T* b, int size, int stride)
        where T : unmanaged, ILanes<T>
    {
        T even = 0.0, odd = 0.0;
        int i = 0;
        for (; i + stride < size; i += 2 * stride)
        {
            even = T.MultiplyAdd(a[i], b[i], even);
            odd = T.MultiplyAdd(a[i + stride], b[i + stride], odd);
        }

        return T.Sum((i < size ? T.MultiplyAdd(a[i], b[i], even) : even) + odd);
    }
}
