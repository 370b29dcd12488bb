using System.Runtime.CompilerServices;
using ModelDsl.Losses;

namespace ModelDsl.Evaluation;

/// <summary>The passes at one vector width.</summary>
internal sealed unsafe class Evaluator<T> : Evaluator
    where T : unmanaged, ILanes<T>
{
    public override void Outputs(
        Kernel kernel, Rows rows, ReadOnlySpan<double> parameters, bool derivatives, Span<double> outputs)
    {
        using var runner = new KernelRunner<T>(kernel, rows, parameters, 0, rows.Count, derivatives);
        int stride = kernel.OutputCount * runner.Width;
        int lanes = T.Count;
        while (runner.Next())
        {
            for (int i = 0, at = runner.Start * stride; i < runner.Count; i++)
            {
                double* from = (double*)(runner.Output + (i / lanes * stride)) + (i % lanes);
                for (int k = 0; k < stride; k++)
                {
                    outputs[at++] = from[k * lanes];
                }
            }
        }
    }

    public override void Run(IVectorWork work, int start, int end) => work.Run<T>(start, end);

    protected override double Reduce(Pass pass, int start, int end, Span<double> matrix)
    {
        Kernel kernel = pass.Scoring ?? pass.Kernel;
        using var runner = new KernelRunner<T>(kernel, pass.Rows, pass.Parameters, start, end, derivatives: true);
        (int width, int equations) = (pass.Width, kernel.OutputCount);
        bool triangular = pass.Reduction == Reduction.Triangular;
        bool weighted = pass.Rho is not null || !pass.Mask.IsEmpty;
        int[]? few = weighted || triangular ? null : pass.FewColumns;
        int copySize = weighted && !triangular ? (runner.Capacity * equations * width) + NormalEquations.Slack : 0;
        int sumsSize = triangular ? width : NormalEquations.Size(width);
        using var arena = new Arena<T>(copySize + sumsSize + (3 * runner.Capacity));
        T* copy = arena.Take(copySize);
        T* sums = arena.Take(sumsSize);
        var block = new LossBlock<T>(arena.Take(3 * runner.Capacity), runner.Capacity);
        new Span<T>(sums, sumsSize).Clear();
        matrix.Clear();
        double cost = 0;
        while (runner.Next())
        {
            runner.Whiten();
            int rows = runner.Vectors * equations;
            cost += weighted ? Weigh(pass, in runner, block) : pass.Scoring is null ? 0 : runner.Cost();

            if (triangular)
            {
                if (weighted)
                {
                    block.ScaleByRoots(runner.Output, runner.Vectors, equations * width);
                }

                StreamingQR.Add(runner.Output, rows, pass.Free, matrix, new(sums, width));
            }
            else if (few is not null)
            {
                NormalEquations.Add(Pack(runner.Output, rows, width, few), runner.Output, rows, few.Length, sums);
            }
            else if (!weighted)
            {
                NormalEquations.Add(runner.Output, runner.Output, rows, width, sums);
            }
            else
            {
                bool curved = pass.Reduction == Reduction.Curved;
                block.Multiply(runner.Output, copy, runner.Vectors, equations, width, curved && equations == 1);
                NormalEquations.Add(runner.Output, copy, rows, width, sums);
                if (curved && equations > 1)
                {
                    block.AlongResidual(runner.Output, copy, runner.Vectors, equations, width);
                    NormalEquations.Add(runner.Output, copy, runner.Vectors, width, sums);
                }
            }
        }

        if (triangular)
        {
            StreamingQR.Unscale(matrix, new(sums, width));
        }
        else
        {
            NormalEquations.Collect(sums, few?.Length ?? width, matrix);
            Unpack(matrix, width, few ?? []);
        }

        return pass.Rho is not null || pass.Scoring is not null ? cost
            : (triangular ? StreamingQR.LastSquares(matrix, width) : matrix[^1]) / 2;
    }

    protected override void Squares(Pass pass, int start, int end, Span<double> squares)
    {
        using var runner = new KernelRunner<T>(pass.Kernel, pass.Rows, pass.Parameters, start, end, derivatives: false);
        while (runner.Next())
        {
            runner.Whiten();
            runner.Squares(runner.Output);
            new Span<double>(runner.Output, runner.Count).CopyTo(squares[runner.Start..]);
        }
    }

    protected override Moments Moments(
        LossFunction rho, double scale, ReadOnlySpan<double> squares, Span<double> weights)
    {
        const int Capacity = 64;
        using var arena = new Arena<T>(3 * Capacity);
        var block = new LossBlock<T>(arena.Take(3 * Capacity), Capacity);
        Moments total = default;
        for (int start = 0; start < squares.Length; start += Capacity * T.Count)
        {
            int count = Math.Min(Capacity * T.Count, squares.Length - start);
            int vectors = Load(squares.Slice(start, count), block.Squares);
            double cost = rho.Weigh(block, vectors, scale);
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

    /// <summary>Drops all other columns, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T* Pack(T* block, int rows, int width, int[] columns)
    {
        for (T* from = block, to = block; rows > 0; rows--, from += width)
        {
            foreach (int column in columns)
            {
                *to++ = from[column];
            }
        }

        return block;
    }

    /// <summary>Spreads the triangle of those columns over the whole matrix, in place.</summary>
    private static void Unpack(Span<double> matrix, int width, int[] columns)
    {
        for (int i = columns.Length - 1; i >= 0; i--)
        {
            for (int j = columns.Length - 1; j >= i; j--)
            {
                double entry = matrix[(i * columns.Length) + j];
                matrix[(i * columns.Length) + j] = 0;
                matrix[(columns[i] * width) + columns[j]] = entry;
            }
        }
    }

    private static double Weigh(Pass pass, in KernelRunner<T> runner, LossBlock<T> block)
    {
        if (pass.Rho is null)
        {
            Load(pass.Mask.Span.Slice(runner.Start, runner.Count), block.Weights);
            return 0;
        }

        runner.Squares(block.Squares);
        return pass.Rho.Weigh(block, runner.Vectors, pass.Scale) * pass.Scale * pass.Scale;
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
    private static Moments Sum(LossBlock<T> block, int vectors, double cost, double scale)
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
