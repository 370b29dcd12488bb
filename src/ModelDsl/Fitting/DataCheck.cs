using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Passes;

namespace ModelDsl.Fitting;

/// <summary>Reads the data once before a fit: refuses values that cannot be used, and measures the observed.</summary>
internal static class DataCheck
{
    /// <summary>Below this many values, compiling the vector loop would take longer than the scan.</summary>
    private const int VectorFrom = 4096;

    /// <returns>
    /// The weighted sum of squares of the observed around its mean, for one explicit equation; else NaN.
    /// </returns>
    public static double Run(Model model, Rows rows, int threads)
    {
        int observed = model.Equations == 1 && model.IsExplicit(0, out int column) ? column : -1;
        double total = double.NaN;
        for (int c = 0; c < model.ColumnCount && rows.Count > 0; c++)
        {
            double squares = Column(rows.Columns[c], model.ColumnName(c), threads);
            total = c == observed ? squares : total;
        }

        if (rows.Weighting == Weighting.None)
        {
            return total;
        }

        Positive(rows.Columns[^1].Span, rows.Weighting);
        return observed < 0 || rows.Count == 0
            ? total
            : WeightedSquares(rows.Columns[observed].Span, rows.Columns[^1].Span, rows.Weighting == Weighting.Sigma);
    }

    /// <summary>Refuses a value that is not finite, and returns the sum of squares around the mean.</summary>
    public static double Column(ReadOnlyMemory<double> values, string name, int threads)
    {
        var chunks = new Chunks(values.Length);
        var parts = new double[2 * chunks.Count];
        Workers.For(chunks.Count, threads, c =>
            (parts[2 * c], parts[(2 * c) + 1]) = Sums(values.Span[chunks[c].Start..chunks[c].End], values.Span[0]));
        (double sum, double squares) = (0, 0);
        for (int c = 0; c < chunks.Count; c++)
        {
            (sum, squares) = (sum + parts[2 * c], squares + parts[(2 * c) + 1]);
        }

        for (int i = 0; !double.IsFinite(sum) && i < values.Length; i++)
        {
            if (!double.IsFinite(values.Span[i]))
            {
                throw Refusal.Of($"{name}[{i}] is {values.Span[i]}, but the data must be finite. Leave that row out.");
            }
        }

        return squares - (sum * sum / values.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Positive(ReadOnlySpan<double> values, Weighting weighting)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is not (> 0 and < double.PositiveInfinity))
            {
                string name = weighting == Weighting.Sigma ? "sigma" : "weights";
                throw Refusal.Of(
                    $"{name}[{i}] is {values[i]}, but must be positive and finite. To ignore a row, leave it out.");
            }
        }
    }

    private static (double Sum, double Squares) Sums(ReadOnlySpan<double> values, double origin)
    {
        (double sum, double squares) = (0, 0);
        int done = values.Length < VectorFrom ? 0 : VectorSums(values, origin, out sum, out squares);
        foreach (double value in values[done..])
        {
            sum += value - origin;
            squares += (value - origin) * (value - origin);
        }

        return (sum, squares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int VectorSums(ReadOnlySpan<double> values, double origin, out double sum, out double squares)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> shift = new(origin), first = default, second = default;
        int i = 0;
        for (; i + 1 < vectors.Length; i += 2)
        {
            Vector<double> a = vectors[i] - shift, b = vectors[i + 1] - shift;
            first += a + b;
            second += (a * a) + (b * b);
        }

        (sum, squares) = (Vector.Sum(first), Vector.Sum(second));
        return i * Vector<double>.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WeightedSquares(ReadOnlySpan<double> values, ReadOnlySpan<double> spread, bool isSigma)
    {
        (double total, double sum, double squares) = (0, 0, 0);
        for (int i = 0; i < values.Length; i++)
        {
            double weight = isSigma ? 1 / (spread[i] * spread[i]) : spread[i];
            double offset = values[i] - values[0];
            total += weight;
            sum += weight * offset;
            squares += weight * offset * offset;
        }

        return squares - (sum / total * sum);
    }
}
