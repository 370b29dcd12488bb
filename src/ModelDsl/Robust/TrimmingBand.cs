using ModelDsl.Fitting;
using ModelDsl.Losses;
using ModelDsl.Models;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Solvers;

namespace ModelDsl.Robust;

/// <summary>
/// Trimming many rows ends in dozens of steps that each swap a few of them. Only rows near the threshold can swap, so
/// those steps are taken on that band alone, with the rows well inside it reduced to their triangle. Steps on the whole
/// data come between and at the end, so the result is a true optimum.
/// </summary>
internal static class TrimmingBand
{
    private const int LeastRows = 32_768;
    private const int Thinning = 10;
    private const int MostRounds = 12;

    /// <summary>The share of the rows on each side of the threshold that may swap.</summary>
    private const double HalfWidth = 0.012;

    public static bool Suits(Objective objective, FitOptions options) =>
        objective is { IsSingle: true, Slices.Length: 1, RowCount: >= LeastRows }
        && objective.Terms[0].Loss.Keep is > 2 * HalfWidth and < 1 - (2 * HalfWidth)
        && options.Solver.IsStandard;

    /// <param name="loop">Runs from its current point.</param>
    /// <param name="near">Whether that is the optimum of a small sample, which shows that samples serve.</param>
    public static Stop Run(Minimizer loop, bool near)
    {
        FitOptions options = loop.Options;
        if (near && loop.Objective.RowCount >= Thinning * LeastRows)
        {
            // A sample's optimum is near enough for the first band to hold all rows that still swap.
            Objective sample = loop.Objective.Sample(loop.Objective.RowCount / Thinning, options.Seed);
            var thin = new Minimizer(sample, Estimator.Inner(options, 1e-4, 100));
            loop.Current.Point.CopyTo(thin.Current.Point, 0);
            if (Run(thin, near).Converged && !thin.Steps.IsDeficient)
            {
                thin.Current.Point.CopyTo(loop.Current.Point, 0);
            }
        }

        for (int round = 0, steps = 0; ; round++)
        {
            int limit = round < MostRounds ? loop.Iterations + steps : int.MaxValue;
            loop.Limit = Math.Min(options.MaxIterations, limit);
            Stop stop = loop.Run(loop.Current.Point, options.Tolerance);
            loop.Limit = options.MaxIterations;
            if (stop.Reason != StopReason.IterationLimit || loop.Iterations >= loop.Limit)
            {
                return stop;
            }

            // The triangle is a linear model, which holds only for short steps.
            double[] point = loop.Current.Point;
            steps = 1;
            if (loop.NewtonFall < 1e-3 * loop.Current.Cost && Reduced(loop.Objective, point) is { } band)
            {
                var inner = new Minimizer(band, Estimator.Inner(options, 0, 200));
                inner.Run(point, options.Tolerance);
                inner.Current.Point.CopyTo(point, 0);
                loop.Current.Cost = inner.Current.Cost;
                loop.Count(0, loop.RelativeStep(loop.Newton));
                steps = 0;
            }
        }
    }

    /// <summary>Null where ties at the edges of the band leave its rows in doubt.</summary>
    private static Objective? Reduced(Objective objective, double[] point)
    {
        Term term = objective.Terms[0];
        int half = (int)(HalfWidth * term.Count);
        double[] squares = objective.Squares(term, point);
        (double low, _, int inside) = Selection.At(squares, term.Kept - half);
        double high = Selection.At(squares, term.Kept + half).Value;
        int[] swapping = Scans.Rows(squares, low, high);
        if (inside == 0 || inside + swapping.Length <= term.Kept)
        {
            return null;
        }

        Slice slice = term.Slices[0];
        Objective core = objective.Under(Loss.Trimmed((double)inside / term.Count));
        core.Terms[0].RowValues = squares;
        double[] triangle = core.Linearize(point).Triangles[0];
        int width = point.Length + 1;
        ReadOnlyMemory<double>[] columns =
        [
            .. Enumerable.Range(0, width).Select(j => triangle.Where((_, k) => k % width == j).ToArray()),
        ];
        Loss share = Loss.Trimmed((double)(term.Kept - inside) / swapping.Length);
        return new(
            objective.Space,
            [
                new(term.Model, [slice with { Rows = slice.Rows.Gather(swapping) }], share, null),
                new(TriangleKernel.Around(point), [slice with { Rows = new(columns, width) }], Loss.L2(), null),
            ],
            1);
    }

    /// <summary>Reads the rows of a triangle [R z] as data, and gives R(p − origin) + z.</summary>
    private sealed class TriangleKernel(double[] origin) : Kernel(origin.Length, origin.Length + 1, 1, origin.Length, 0)
    {
        public static Model Around(double[] origin) => new(new ModelDefinition
        {
            Name = "Triangle",
            Inputs = new string[origin.Length],
            Observed = ["z"],
            Parameters = Array.ConvertAll(origin, _ => new ParameterDefinition("")),
            Residuals = new TriangleKernel([.. origin]),
        });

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
            where T : unmanaged, Vectors.ILanes<T>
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
