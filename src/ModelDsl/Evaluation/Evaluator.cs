using System.Runtime.Intrinsics;
using ModelDsl.Losses;

namespace ModelDsl.Evaluation;

/// <summary>Work that is written once for every vector width.</summary>
internal interface IVectorWork
{
    void Run<T>(int start, int end)
        where T : unmanaged, ILanes<T>;
}

/// <summary>All work that runs for each row. It is the one place where the vector width is chosen.</summary>
internal abstract class Evaluator
{
    public static Evaluator Widest { get; } =
        Vector512.IsHardwareAccelerated ? new Evaluator<Lanes512>()
        : Vector256.IsHardwareAccelerated ? new Evaluator<Lanes256>()
        : Vector128.IsHardwareAccelerated ? new Evaluator<Lanes128>()
        : new Evaluator<Lanes1>();

    /// <summary>Reduces the rows to a square matrix, of which it writes the upper triangle.</summary>
    /// <returns>scale² · Σρ(u).</returns>
    public double Reduce(Pass pass, double[] matrix, int threads)
    {
        Chunks chunks = pass.Chunks;
        return chunks.Count == 1 ? Reduce(pass, 0, pass.Rows.Count, matrix) : Reduce(pass, chunks, matrix, threads);
    }

    /// <summary>Writes each row's ‖r/σ‖².</summary>
    public void Squares(Pass pass, Memory<double> squares, int threads)
    {
        Chunks chunks = pass.Chunks;
        if (chunks.Count == 1)
        {
            Squares(pass, 0, pass.Rows.Count, squares.Span);
        }
        else
        {
            Squares(pass, chunks, squares, threads);
        }
    }

    /// <summary>Sums a loss and its derivatives over squared residuals, and writes any weights asked for.</summary>
    public Moments Moments(
        LossFunction rho, double scale, ReadOnlyMemory<double> squares, Memory<double> weights, int threads)
    {
        var chunks = new Chunks(squares.Length);
        var parts = new Moments[chunks.Count];
        Workers.For(chunks.Count, threads, c =>
        {
            (int start, int end) = chunks[c];
            parts[c] = Moments(rho, scale, squares.Span[start..end], weights.IsEmpty ? [] : weights.Span[start..end]);
        });
        Moments total = default;
        foreach (Moments part in parts)
        {
            total += part;
        }

        return total;
    }

    /// <summary>A kernel's outputs, row by row and equation by equation, each after any derivatives.</summary>
    public double[] Outputs(Kernel kernel, Rows rows, ReadOnlySpan<double> parameters, bool derivatives)
    {
        int width = derivatives ? kernel.ParameterCount + 1 : 1;
        var outputs = new double[checked(rows.Count * kernel.OutputCount * width)];
        Outputs(kernel, rows, parameters, derivatives, outputs);
        return outputs;
    }

    public abstract void Outputs(
        Kernel kernel, Rows rows, ReadOnlySpan<double> parameters, bool derivatives, Span<double> outputs);

    /// <summary>Runs other work on a range of items, at this width.</summary>
    public abstract void Run(IVectorWork work, int start, int end);

    protected abstract double Reduce(Pass pass, int start, int end, Span<double> matrix);

    protected abstract void Squares(Pass pass, int start, int end, Span<double> squares);

    protected abstract Moments Moments(
        LossFunction rho, double scale, ReadOnlySpan<double> squares, Span<double> weights);

    private void Squares(Pass pass, Chunks chunks, Memory<double> squares, int threads) =>
        Workers.For(chunks.Count, threads, c => Squares(pass, chunks[c].Start, chunks[c].End, squares.Span));

    private double Reduce(Pass pass, Chunks chunks, double[] matrix, int threads)
    {
        int width = pass.Width;
        int size = width * width;
        var parts = new double[chunks.Count * size];
        var costs = new double[chunks.Count];
        Workers.For(
            chunks.Count,
            threads,
            c => costs[c] = Reduce(pass, chunks[c].Start, chunks[c].End, parts.AsSpan(c * size, size)));
        Array.Clear(matrix);
        double cost = 0;
        for (int c = 0; c < chunks.Count; c++)
        {
            cost += costs[c];
            Span<double> part = parts.AsSpan(c * size, size);
            if (pass.Reduction == Reduction.Triangular)
            {
                StreamingQR.Merge(matrix, part, width);
                continue;
            }

            for (int k = 0; k < size; k++)
            {
                matrix[k] += part[k];
            }
        }

        return cost;
    }
}
