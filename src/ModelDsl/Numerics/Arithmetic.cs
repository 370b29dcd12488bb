namespace ModelDsl.Numerics;

/// <summary>Short vectors of doubles.</summary>
internal static class Arithmetic
{
    public const double Epsilon = 2.220446049250313e-16;

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The length of every <paramref name="stride"/>-th value, even where its square is no double.</summary>
    public static double Norm(ReadOnlySpan<double> values, int stride = 1)
    {
        double squares = 0, norm = 0;
        for (int i = 0; i < values.Length; i += stride)
        {
            squares += values[i] * values[i];
        }

        bool isSafe = squares is > 1e-280 and < 1e280;
        for (int i = 0; !isSafe && i < values.Length; i += stride)
        {
            norm = double.Hypot(norm, values[i]);
        }

        return isSafe ? Math.Sqrt(squares) : norm;
    }

    /// <summary>The values at some indices.</summary>
    public static T[] At<T>(this T[] values, int[] indices)
    {
        var chosen = new T[indices.Length];
        for (int i = 0; i < chosen.Length; i++)
        {
            chosen[i] = values[indices[i]];
        }

        return chosen;
    }

    /// <summary>0, 1, 2 and so on.</summary>
    public static int[] Indices(int count)
    {
        var indices = new int[count];
        for (int i = 0; i < count; i++)
        {
            indices[i] = i;
        }

        return indices;
    }
}
