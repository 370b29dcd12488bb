using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// Trimming many rows ends in dozens of steps that each swap a few of them. Only rows near the threshold can swap, so
/// those steps are taken on that band alone, with the rows well inside it reduced to their triangle. Steps on the whole
/// data come between and at the end, so the result is a true optimum.
/// </summary>
internal static class TrimmingBand
{
    public const int LeastRows = 32_768;

    private const int MostRounds = 12;

    /// <summary>The share of the rows on each side of the threshold that may swap.</summary>
    private const double HalfWidth = 0.012;

    public static bool Suits(Objective objective, Controls controls) =>
        objective is { IsSingle: true, Blocks.Length: 1, RowCount: >= LeastRows }
        && objective.Terms[0].Loss.Keep is > 2 * HalfWidth and < 1 - (2 * HalfWidth)
        && controls.Solver.IsStandard;

    public static Stop Run(Descent descent)
    {
        (Controls controls, Minimizer loop) = (descent.Controls, descent.Minimizer);
        for (int round = 0, steps = 0; ; round++)
        {
            Stop stop = descent.Minimize(
                controls.Tolerance, limit: round < MostRounds ? descent.Iterations + steps : int.MaxValue);
            if (stop.Reason != StopReason.IterationLimit || descent.Iterations >= controls.MaxIterations)
            {
                return stop;
            }

            // The triangle is a linear model, which holds only for short steps.
            steps = 1;
            if (loop.ModelCostChange < 1e-3 * descent.Cost && Reduced(descent.Objective, descent.Point) is { } band)
            {
                var inner = new Minimizer(band, controls.Inner(0, 200));
                inner.Run(band, descent.Point, controls.Tolerance);
                descent.MoveTo(inner.Current.Point, inner.Current.Cost);
                descent.CountStep(loop.Current.RelativeStep(loop.Newton));
                steps = 0;
            }
        }
    }

    /// <summary>Null where ties at the edges of the band leave its rows in doubt.</summary>
    private static Objective? Reduced(Objective objective, double[] point)
    {
        Term term = objective.Terms[0];
        int half = (int)(HalfWidth * term.Count);
        using Lease<double> squares = objective.Squares(term, point);
        (double low, _, int inside) = Selection.At(squares.Span, term.Kept - half);
        double high = Selection.At(squares.Span, term.Kept + half).Value;
        int[] swapping = Scans.Rows(squares.Span, low, high);
        if (inside == 0 || inside + swapping.Length <= term.Kept)
        {
            return null;
        }

        ResidualBlock block = term.Blocks[0];
        double[] triangle = objective.Under(Loss.Trimmed((double)inside / term.Count)).Linearize(point).Triangles[0];
        int width = point.Length + 1;
        ReadOnlyMemory<double>[] columns =
        [
            .. Enumerable.Range(0, width).Select(j => triangle.Where((_, k) => k % width == j).ToArray()),
        ];
        Loss share = Loss.Trimmed((double)(term.Kept - inside) / swapping.Length);
        return new(
            objective.Space,
            [
                new(term.Model, [block with { Rows = block.Rows.Gather(swapping) }], share),
                new(TriangleKernel.Around(point.At(block.Map)), [block with { Rows = new(columns, width) }], Loss.L2()),
            ],
            1);
    }

    /// <summary>Reads the rows of a triangle [R z] as data, and gives R(p − origin) + z.</summary>
    private sealed class TriangleKernel(double[] origin) : Kernel(origin.Length, origin.Length + 1, 1, origin.Length, 0)
    {
        public static ResidualModel Around(double[] origin) =>
            new("Triangle", new string[origin.Length], ["z"], new string[origin.Length], new TriangleKernel(origin));

        public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
        {
            for (int j = 0; j < origin.Length; j++)
            {
                invariants[j] = parameters[j] - origin[j];
            }
        }

        public override void Evaluate<T>(in Block<T> block) => Run(in block, 1);

        public override void Differentiate<T>(in Block<T> block) => Run(in block, ColumnCount);

        private void Run<T>(in Block<T> block, int width)
            where T : unmanaged, ILanes<T>
        {
            for (int i = 0; i < block.Count; i++)
            {
                T sum = block.Column(origin.Length)[i];
                for (int j = 0; j < origin.Length; j++)
                {
                    sum += block.Column(j)[i] * block.Invariants[j];
                    block.Output[(i * width) + Math.Min(j, width - 1)] = block.Column(j)[i];
                }

                block.Output[(i * width) + width - 1] = sum;
            }
        }
    }
}
