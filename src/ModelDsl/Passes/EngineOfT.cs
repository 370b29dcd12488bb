using System.Runtime.CompilerServices;
using ModelDsl.Batches;
using ModelDsl.Losses;
using ModelDsl.Models;
using ModelDsl.Vectors;

namespace ModelDsl.Passes;

/// <summary>The passes at one vector width.</summary>
internal sealed unsafe class Engine<T> : Engine
    where T : unmanaged, ILanes<T>
{
    public override void Outputs(
        Kernel kernel, Rows rows, ReadOnlySpan<double> parameters, bool derivatives, Span<double> outputs)
    {
        using var sweep = new Sweep<T>(kernel, rows, parameters, 0, rows.Count, derivatives);
        int stride = kernel.OutputCount * sweep.Width;
        int lanes = T.Count;
        while (sweep.Next())
        {
            for (int i = 0, at = sweep.Start * stride; i < sweep.Count; i++)
            {
                double* from = (double*)(sweep.Output + (i / lanes * stride)) + (i % lanes);
                for (int k = 0; k < stride; k++)
                {
                    outputs[at++] = from[k * lanes];
                }
            }
        }
    }

    public override void FitLanes(LaneBatch batch, int start, int end) => LaneSolver<T>.Fit(batch, start, end);

    protected override double Reduce(Pass pass, int start, int end, Span<double> matrix)
    {
        using var sweep = new Sweep<T>(pass.Kernel, pass.Rows, pass.Parameters, start, end, derivatives: true);
        (int width, int equations) = (pass.Width, pass.Kernel.OutputCount);
        bool triangular = pass.Reduction == Reduction.Triangular;
        bool weighted = pass.Shape is not null || !pass.Mask.IsEmpty;
        int copySize = weighted && !triangular ? (sweep.Capacity * equations * width) + Tiles.Slack : 0;
        int sumsSize = triangular ? width : Tiles.Size(width);
        using var arena = new Arena<T>(copySize + sumsSize + (3 * sweep.Capacity));
        T* copy = arena.Take(copySize);
        T* sums = arena.Take(sumsSize);
        var block = new Weighed<T>(arena.Take(3 * sweep.Capacity), sweep.Capacity);
        new Span<T>(sums, sumsSize).Clear();
        matrix.Clear();
        double cost = 0;
        while (sweep.Next())
        {
            sweep.Whiten();
            int rows = sweep.Vectors * equations;
            if (weighted)
            {
                cost += Weigh(pass, in sweep, block);
            }

            if (triangular)
            {
                if (weighted)
                {
                    block.ScaleByRoots(sweep.Output, sweep.Vectors, equations * width);
                }

                Reflections.Add(sweep.Output, rows, pass.Free, matrix, new(sums, width));
            }
            else if (!weighted)
            {
                Tiles.Add(sweep.Output, sweep.Output, rows, width, sums);
            }
            else
            {
                bool curved = pass.Reduction == Reduction.Curved;
                block.Multiply(sweep.Output, copy, sweep.Vectors, equations, width, curved && equations == 1);
                Tiles.Add(sweep.Output, copy, rows, width, sums);
                if (curved && equations > 1)
                {
                    block.AlongResidual(sweep.Output, copy, sweep.Vectors, equations, width);
                    Tiles.Add(sweep.Output, copy, sweep.Vectors, width, sums);
                }
            }
        }

        if (triangular)
        {
            Reflections.Unscale(matrix, new(sums, width));
        }
        else
        {
            Tiles.Collect(sums, width, matrix);
        }

        return pass.Shape is not null ? cost : (triangular ? Reflections.LastSquares(matrix, width) : matrix[^1]) / 2;
    }

    protected override void Squares(Pass pass, int start, int end, Span<double> squares)
    {
        using var sweep = new Sweep<T>(pass.Kernel, pass.Rows, pass.Parameters, start, end, derivatives: false);
        while (sweep.Next())
        {
            sweep.Whiten();
            sweep.Squares(sweep.Output);
            new Span<double>(sweep.Output, sweep.Count).CopyTo(squares[sweep.Start..]);
        }
    }

    protected override Moments Moments(Shape shape, double scale, ReadOnlySpan<double> squares, Span<double> weights)
    {
        const int Capacity = 64;
        using var arena = new Arena<T>(3 * Capacity);
        var block = new Weighed<T>(arena.Take(3 * Capacity), Capacity);
        Moments total = default;
        for (int start = 0; start < squares.Length; start += Capacity * T.Count)
        {
            int count = Math.Min(Capacity * T.Count, squares.Length - start);
            int vectors = Load(squares.Slice(start, count), block.Squares);
            double cost = shape.Weigh(block, vectors, scale);
            new Span<double>(block.Weights, vectors * T.Count)[count..].Clear();
            new Span<double>(block.Curvatures, vectors * T.Count)[count..].Clear();
            total += Sum(block, vectors, cost, scale);
            if (!weights.IsEmpty)
            {
                new Span<double>(block.Weights, count).CopyTo(weights[start..]);
            }
        }

        return total;
    }

    private static double Weigh(Pass pass, in Sweep<T> sweep, Weighed<T> block)
    {
        if (pass.Shape is null)
        {
            Load(pass.Mask.Span.Slice(sweep.Start, sweep.Count), block.Weights);
            return 0;
        }

        sweep.Squares(block.Squares);
        return pass.Shape.Weigh(block, sweep.Vectors, pass.Scale) * pass.Scale * pass.Scale;
    }

    /// <summary>Copies values into whole vectors, padded with zeros, and returns how many that makes.</summary>
    private static int Load(ReadOnlySpan<double> values, T* target)
    {
        int vectors = (values.Length + T.Count - 1) / T.Count;
        target[vectors - 1] = default;
        values.CopyTo(new Span<double>(target, values.Length));
        return vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Moments Sum(Weighed<T> block, int vectors, double cost, double scale)
    {
        T weight = 0.0, spread = 0.0, slope = 0.0, curvature = 0.0, curvatureSquared = 0.0;
        for (int i = 0; i < vectors; i++)
        {
            T w = block.Weights[i];
            T h = block.Curvatures[i];
            T weighted = T.Chain(w, block.Squares[i]);
            weight += w;
            spread += weighted;
            slope = T.MultiplyAdd(w, weighted, slope);
            curvature += h;
            curvatureSquared = T.MultiplyAdd(h, h, curvatureSquared);
        }

        double unit = scale * scale;
        return new(
            cost, T.Sum(weight), T.Sum(spread) / unit, T.Sum(slope) / unit, T.Sum(curvature), T.Sum(curvatureSquared));
    }
}
