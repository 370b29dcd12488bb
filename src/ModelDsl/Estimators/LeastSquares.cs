using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>Minimises Σ‖r‖². Its scale matters only beside other terms or priors.</summary>
internal sealed class LeastSquares : Estimator
{
    /// <summary>The least-squares optimum of some rows, roughly, whatever their loss.</summary>
    public static double[] Pilot(Objective objective, double[] start, Controls controls) =>
        new Refitter(objective.Under(Loss.L2()), controls.Inner(1e-6, 200)).Refine(start).Point;

    public override Term Begin(Term term, Descent descent) =>
        term with { Adapts = term.FixedScale is null && !descent.Objective.IsSingle && !term.IsAbsolute };

    public override double Scale(Term term, ReadOnlyMemory<double> squares, double fitted, double guess, int threads) =>
        Math.Sqrt(Scans.Sum(squares.Span) / Math.Max(1, term.Cells(term.Count) - fitted));

    public override TermNoise Assess(Solution solution, Term term, double fitted)
    {
        double[] rss = [Math.Max(0, 2 * solution.Cost)];
        if (!solution.Objective.IsSingle || term.Blocks.Length > 1 || !term.Model.CostIsSquares)
        {
            using Lease<double> squares = solution.Objective.Squares(term, solution.Point);
            rss = TermNoise.ByBlock(term, squares.Memory, rows => Scans.Sum(rows.Span));
        }

        double freedom = term.Cells(term.Count) - fitted;
        double scale = freedom > 0 ? Math.Sqrt(rss.Sum() / freedom) : double.NaN;
        double deviation = term.HasSigma ? 1 : solution.Objective.IsSingle ? scale : term.Scale;
        double variance = deviation * deviation;
        return new(rss, Array.ConvertAll(rss, sum => sum / 2), variance, variance) { Scale = scale };
    }
}
