using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Evaluation;
using ModelDsl.NoiseModels;
using ModelDsl.Objectives;

namespace ModelDsl.Fitting;

/// <summary>What one reading of some rows shows.</summary>
/// <param name="Ranges">The least and the greatest value of each of the model's columns.</param>
/// <param name="Weight">The sum of the rows' weights.</param>
/// <param name="Mean">The weighted mean of the observed, for one explicit equation; else NaN.</param>
/// <param name="Squares">The weighted sum of squares around that.</param>
internal sealed record DataSummary(Interval[] Ranges, double Weight, double Mean, double Squares)
{
    /// <summary>The root mean square of the rows' sigmas, or of 1/√weight.</summary>
    public double TypicalSigma { get; init; } = 1;

    /// <summary>The sum of squares of several blocks around their common mean.</summary>
    public static double TotalSquares(DataSummary[] blocks)
    {
        (double weight, double mean, double squares) = (0, 0, 0);
        foreach (DataSummary block in blocks)
        {
            double share = block.Weight / (weight + block.Weight), gap = block.Mean - mean;
            squares += block.Squares + (weight == 0 ? 0 : weight * share * gap * gap);
            (weight, mean) = (weight + block.Weight, mean + (share * gap));
        }

        return squares;
    }
}

/// <summary>Reads the data once before a fit: refuses values that cannot be used, and measures the rest.</summary>
internal static class DataCheck
{
    /// <summary>Below this many values, compiling the vector loop would take longer than the scan.</summary>
    private const int VectorFrom = 4096;

    public static DataSummary Run(ResidualModel model, ResidualBlock block, int threads)
    {
        Rows rows = block.Rows;
        int observed = model.Equations == 1 && model.IsExplicit(0, out int column) && rows.Count > 0 ? column : -1;
        var summary = new DataSummary(new Interval[model.ColumnCount], rows.Count, double.NaN, double.NaN);
        for (int c = 0; c < model.ColumnCount && rows.Count > 0; c++)
        {
            Rows present = model.MayLack(c) ? rows.Without([c]) : rows;
            Sums sums = present.Count == 0
                ? new(0, 0, double.NaN, double.NaN)
                : Column(present.Columns[c], model.ColumnName(c), present == rows ? block.Origins : null, threads);
            summary.Ranges[c] = new(sums.Least, sums.Greatest);
            summary = c == observed ? Centred(summary, rows.Columns[c].Span[0], sums.Sum, sums.Squares) : summary;
        }

        if (model.Kernel.Dynamics is { Start: var start } && summary.Ranges[0].Lower < start && rows.Count > 0)
        {
            int early = rows.Columns[0].Span.IndexOf(summary.Ranges[0].Lower);
            throw Refusal.At(
                block.Origins?[early] ?? early,
                $"{model.Inputs[0]} is {summary.Ranges[0].Lower}, which is before the states start at {start}. Leave the row out, or start them earlier with 'at'.");
        }

        // A noise model has checked its own spreads, and is one of the observed as they are.
        if (rows.Weighting == Weighting.None || model is NoiseModel)
        {
            return summary;
        }

        summary = summary with { TypicalSigma = Spread(rows.Columns[^1].Span, rows.Weighting, block.Origins) };
        return observed < 0
            ? summary
            : Weighted(summary, rows.Columns[observed].Span, rows.Columns[^1].Span, rows.Weighting == Weighting.Sigma);
    }

    /// <summary>Refuses sigmas or weights that cannot be, and returns the typical sigma.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Spread(ReadOnlySpan<double> values, Weighting weighting, int[]? origins = null)
    {
        (double variances, bool isSigma) = (0, weighting == Weighting.Sigma);
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is not (>= 0 and < double.PositiveInfinity) || (isSigma && values[i] == 0))
            {
                throw isSigma
                    ? Refusal.Of(
                        $"sigma[{i}] is {values[i]}, but must be positive and finite. To ignore a row, leave it out.")
                    : Refusal.Of($"weights[{origins?[i] ?? i}] is {values[i]}, but must be finite and not negative.");
            }

            variances += isSigma ? values[i] * values[i] : 1 / values[i];
        }

        return Math.Sqrt(variances / values.Length);
    }

    private static Sums Column(ReadOnlyMemory<double> values, string name, int[]? origins, int threads)
    {
        var chunks = new Chunks(values.Length);
        var parts = new Sums[chunks.Count];
        Workers.For(
            chunks.Count, threads, c => parts[c] = Scan(values.Span[chunks[c].Start..chunks[c].End], values.Span[0]));
        for (int c = 1; c < chunks.Count; c++)
        {
            parts[0] += parts[c];
        }

        for (int i = 0; !double.IsFinite(parts[0].Sum) && i < values.Length; i++)
        {
            if (!double.IsFinite(values.Span[i]))
            {
                throw Refusal.Of(
                    $"{name}[{origins?[i] ?? i}] is {values.Span[i]}, but the data must be finite. Leave that row out.");
            }
        }

        return parts[0];
    }

    private static Sums Scan(ReadOnlySpan<double> values, double origin)
    {
        (Sums sums, int done) =
            values.Length < VectorFrom ? (new(0, 0, origin, origin), 0) : ScanVectors(values, origin);
        foreach (double value in values[done..])
        {
            sums += new Sums(value - origin, (value - origin) * (value - origin), value, value);
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Sums Sums, int Done) ScanVectors(ReadOnlySpan<double> values, double origin)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> shift = new(origin), first = default, second = default, least = shift, greatest = shift;
        int i = 0;
        for (; i + 1 < vectors.Length; i += 2)
        {
            Vector<double> a = vectors[i] - shift, b = vectors[i + 1] - shift;
            (first, second) = (first + (a + b), second + ((a * a) + (b * b)));
            least = Vector.MinNative(least, Vector.MinNative(vectors[i], vectors[i + 1]));
            greatest = Vector.MaxNative(greatest, Vector.MaxNative(vectors[i], vectors[i + 1]));
        }

        var sums = new Sums(Vector.Sum(first), Vector.Sum(second), origin, origin);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            sums += new Sums(0, 0, least[lane], greatest[lane]);
        }

        return (sums, i * Vector<double>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static DataSummary Weighted(
        DataSummary summary, ReadOnlySpan<double> values, ReadOnlySpan<double> spread, bool isSigma)
    {
        // The second pass starts from the mean: the first row may be far off, and count for nothing.
        for (int pass = 0; pass < 2; pass++)
        {
            (double origin, double total, double sum, double squares) = (pass * summary.Mean, 0, 0, 0);
            for (int i = 0; i < values.Length; i++)
            {
                double weight = isSigma ? 1 / (spread[i] * spread[i]) : spread[i], offset = values[i] - origin;
                (total, sum, squares) = (total + weight, sum + (weight * offset), squares + (weight * offset * offset));
            }

            summary = Centred(summary with { Weight = total }, origin, sum, squares);
        }

        return summary;
    }

    private static DataSummary Centred(DataSummary summary, double origin, double sum, double squares) =>
        summary with { Mean = origin + (sum / summary.Weight), Squares = squares - (sum / summary.Weight * sum) };

    /// <summary>The sums are of distances from the first value.</summary>
    private readonly record struct Sums(double Sum, double Squares, double Least, double Greatest)
    {
        public static Sums operator +(Sums a, Sums b) => new(
            a.Sum + b.Sum, a.Squares + b.Squares, Math.Min(a.Least, b.Least), Math.Max(a.Greatest, b.Greatest));
    }
}
