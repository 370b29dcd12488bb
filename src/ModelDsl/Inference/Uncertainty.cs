using static ModelDsl.Numerics.Arithmetic;

namespace ModelDsl.Inference;

/// <summary>
/// A covariance as a factor L, a row for each parameter. The first <paramref name="rank"/> columns give the covariance
/// LLᵀ. The others are directions in which the data say nothing, made so long that a quantity which really depends on
/// one has more of it than of the rest, while rounding error alone has less.
/// </summary>
internal readonly struct Uncertainty(ReadOnlyMemory<double> factor, int count, int rank)
{
    public int Rank => rank;

    public int Columns => count == 0 ? 0 : factor.Length / count;

    public static Uncertainty Restore(double[,] factor, int count, int rank)
    {
        ArgumentNullException.ThrowIfNull(factor);
        int columns = factor.GetLength(1);
        if (factor.GetLength(0) != count || rank < 0 || rank > columns)
        {
            throw Refusal.Of($"A covariance factor of {factor.GetLength(0)} by {columns} with rank {rank} does not suit {count} parameters.");
        }

        return new(factor.Cast<double>().ToArray(), count, rank);
    }

    public ReadOnlySpan<double> Row(int parameter) => factor.Span.Slice(parameter * Columns, Columns);

    public double StandardError(int parameter) => Length(Row(parameter));

    public double[] StandardErrors() => Array.ConvertAll(Indices(count), StandardError);

    /// <summary>The standard error of a quantity with this gradient, by the delta method.</summary>
    public double StandardError(ReadOnlySpan<double> gradient)
    {
        Span<double> row = Columns <= 256 ? stackalloc double[Columns] : new double[Columns];
        Project(gradient, row);
        return Length(row);
    }

    /// <summary>Writes Lᵀg, whose length is the standard error of a quantity with the gradient g.</summary>
    public void Project(ReadOnlySpan<double> gradient, Span<double> result)
    {
        result.Clear();
        for (int j = 0; j < count; j++)
        {
            ReadOnlySpan<double> own = Row(j);
            for (int c = 0; c < result.Length; c++)
            {
                // A fixed parameter has zeros here, and its derivative need not exist.
                result[c] += own[c] == 0 ? 0 : own[c] * gradient[j];
            }
        }
    }

    /// <summary>The uncertainty L·M·Lᵀ, for a symmetric M of the rank's size that has no negative direction.</summary>
    public Uncertainty Around(double[,] middle)
    {
        var root = new double[rank, rank];
        double[] product = factor.ToArray();
        for (int c = 0; c < rank; c++)
        {
            for (int r = c; r < rank; r++)
            {
                double sum = middle[r, c];
                for (int k = 0; k < c; k++)
                {
                    sum -= root[r, k] * root[c, k];
                }

                root[r, c] = r == c ? Math.Sqrt(Math.Max(0, sum)) : root[c, c] > 0 ? sum / root[c, c] : 0;
            }

            for (int j = 0; j < count; j++)
            {
                product[(j * Columns) + c] = 0;
                for (int r = c; r < rank; r++)
                {
                    product[(j * Columns) + c] += Row(j)[r] * root[r, c];
                }
            }
        }

        return new(product, count, rank);
    }

    /// <summary>Whether a parameter moves along one of the blind directions.</summary>
    public bool IsBlind(int parameter, int column) => Math.Abs(Row(parameter)[column]) > Norm(Row(parameter)[..rank]);

    public double[,] Correlation()
    {
        double[] errors = StandardErrors();
        var correlation = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double sum = errors[i] > 0 && errors[j] > 0 ? 0 : double.NaN;
                for (int c = 0; c < rank; c++)
                {
                    sum += Row(i)[c] / errors[i] * (Row(j)[c] / errors[j]);
                }

                correlation[i, j] = correlation[j, i] = i == j && sum > 0 ? 1 : Math.Clamp(sum, -1, 1);
            }
        }

        return correlation;
    }

    public double[,] Covariance()
    {
        double[] errors = StandardErrors();
        double[,] covariance = Correlation();
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                covariance[i, j] = errors[i] == 0 || errors[j] == 0 ? 0 : covariance[i, j] * (errors[i] * errors[j]);
            }
        }

        return covariance;
    }

    public double[,] Factor()
    {
        var copy = new double[count, Columns];
        Buffer.BlockCopy(factor.ToArray(), 0, copy, 0, factor.Length * sizeof(double));
        return copy;
    }

    public void CopyTo(Span<double> target, double multiple)
    {
        for (int k = 0; k < factor.Length; k++)
        {
            target[k] = factor.Span[k] == 0 ? 0 : factor.Span[k] * multiple;
        }
    }

    private double Length(ReadOnlySpan<double> row)
    {
        double length = Norm(row[..rank]);
        return Norm(row[rank..]) <= length ? length : double.NaN;
    }
}
