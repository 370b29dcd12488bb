namespace ModelDsl.Numerics;

/// <summary>Operations on the upper triangle [R z] of one block, stored row by row in a square.</summary>
internal static class Triangle
{
    /// <summary>
    /// The normal equations lose as many digits as their least pivot, scaled to the diagonal, has leading zeros. Down
    /// to this, enough are left for steps and for standard errors.
    /// </summary>
    public const double LeastPivot = 1e-7;

    /// <summary>Cholesky's factorisation in place. It fails unless the matrix is safely positive definite.</summary>
    public static bool FromNormalEquations(double[] matrix, bool[] free)
    {
        int width = free.Length + 1;
        for (int i = 0; i < width; i++)
        {
            Span<double> row = matrix.AsSpan(i * width, width);
            if (i < free.Length && !free[i])
            {
                row.Clear();
                continue;
            }

            double diagonal = row[i];
            for (int k = 0; k < i; k++)
            {
                ReadOnlySpan<double> above = matrix.AsSpan(k * width, width);
                for (int j = i; j < width; j++)
                {
                    row[j] -= above[i] * above[j];
                }
            }

            if (i == free.Length)
            {
                row[i] = Math.Sqrt(Math.Max(0, row[i]));
                break;
            }

            if (!(diagonal is > 1e-280 and < 1e280 && row[i] > LeastPivot * diagonal))
            {
                return false;
            }

            double inverse = 1 / Math.Sqrt(row[i]);
            for (int j = i; j < width; j++)
            {
                row[j] = j == free.Length || free[j] ? row[j] * inverse : 0;
            }
        }

        return true;
    }

    /// <summary>Whether the normal equations would have done as well as the QR decomposition that made it.</summary>
    public static bool IsWellConditioned(double[] triangle, bool[] free)
    {
        int width = free.Length + 1;
        for (int j = 0; j < free.Length; j++)
        {
            double norm = ColumnNorm(triangle, width, j);
            if (free[j] && !(norm is > 1e-130 and < 1e130 && Math.Abs(triangle[(j * width) + j]) > 1e-3 * norm))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Folds one more row in by Givens rotations, which use the row up.</summary>
    public static void AddRow(double[] triangle, double[] row)
    {
        for (int i = 0; i < row.Length - 1; i++)
        {
            if (row[i] == 0)
            {
                continue;
            }

            Span<double> top = triangle.AsSpan(i * row.Length, row.Length);
            double length = double.Hypot(top[i], row[i]), cosine = top[i] / length, sine = row[i] / length;
            for (int j = i; j < row.Length; j++)
            {
                (top[j], row[j]) = ((cosine * top[j]) + (sine * row[j]), (cosine * row[j]) - (sine * top[j]));
            }
        }
    }

    public static double ColumnNorm(double[] triangle, int width, int column) =>
        Arithmetic.Norm(triangle.AsSpan(column, (column * width) + 1), width);
}
