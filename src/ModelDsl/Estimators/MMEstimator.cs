using ModelDsl.Evaluation;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>Yohai's MM-estimate: an S-estimate for start and scale, then Tukey's loss at that scale.</summary>
internal sealed class MMEstimator : MEstimator
{
    /// <summary>With this k, the mean of Tukey's loss over normal noise is half its maximum.</summary>
    private const double HalfBreakdown = 1.54764;

    private static readonly LossFunction SLoss = new LossFunction<Tukey>(default, HalfBreakdown);

    public override bool IsResistant => true;

    /// <summary>The S-scale is stationary at its optimum, so this accuracy gives it to the last digits.</summary>
    public override double FirstTolerance => 1e-6;

    public override double[] Start(Objective objective, double[] start, Controls controls)
    {
        var search = new SubsetSearch(objective, controls);
        if (LaneSubsets.Suits(search)
            && new LaneSubsets(search, SLoss, Target(search.Sample.RowCount, search.Size)).Best(start) is { } best)
        {
            return best;
        }

        var refitter = new Refitter(search.Sample, controls.Inner(1e-5, 100));
        return search.Best(
            start,
            0.5 + ((search.Size + 1) / 2.0 / search.Sample.RowCount),
            refitter.FirstStage,
            solution => solution.At.IsFinite ? Score(solution) : double.NaN);
    }

    public override Term Begin(Term term, Descent descent) => term with { Rho = SLoss, Adapts = true };

    public override Stop Finish(Descent descent, Stop stop)
    {
        descent.Restage(term => Of(term.Loss) == this
            ? term with { Rho = term.Loss.Rho, Scale = term.FixedScale ?? term.Scale, Adapts = false }
            : term);
        return ScaleIteration.Settle(descent, descent.Controls.Tolerance, descent.StartedNear);
    }

    public override Loss Last(Loss loss) => Loss.Tukey();

    /// <summary>The s that solves Σρ₀(‖r‖/s) = (n − p)/2, where ρ₀ is the S-loss with a maximum of 1.</summary>
    public override double Scale(Term term, ReadOnlyMemory<double> squares, double fitted, double guess, int threads)
    {
        int equations = term.Equations;
        double unit = Quantiles.ChiMedian(equations) / Quantiles.ChiMedian(1);
        double target = Target(squares.Length, fitted / equations);
        double scale = unit * (guess > 0 ? guess : MedianScale(term, squares.Span));
        if (!(scale > 0))
        {
            // Over half the rows are exact. That makes s zero, unless the others are more than (n − p)/2.
            scale = Math.Sqrt(Selection.At(squares.Span, squares.Length - 1).Value);
        }

        (double low, double high) = (0, double.PositiveInfinity);
        for (int round = 0; round < 100 && scale is > 1e-150 and < double.PositiveInfinity; round++)
        {
            // Newton's method in log s, where the derivative of Σρ is −Σwu².
            Moments sums = Evaluator.Widest.Moments(SLoss, scale, squares, default, threads);
            double step = (sums.Cost - target) / Math.Max(sums.Spread, 1e-300);
            (low, high) = step > 0 ? (scale, high) : (low, scale);
            double next = scale * Math.Exp(Math.Clamp(step, -2 - round, 2 + round));
            if (Math.Abs(step) < 1e-7)
            {
                return next / unit;
            }

            scale = next > low && next < high ? next : Math.Sqrt(low) * Math.Sqrt(high);
        }

        return scale <= 1e-150 ? 0 : scale / unit;
    }

    private static double Target(int rows, double fitted) =>
        HalfBreakdown * HalfBreakdown / 6 * Math.Max(1, rows - fitted) / 2;

    /// <summary>The S-scale. At the least one, the fit that is near more of the rows is the better.</summary>
    private static double Score(Solution solution)
    {
        Term term = solution.Objective.Terms[0];
        if (term.Scale > term.LeastScale)
        {
            return term.Scale;
        }

        using Lease<double> squares = solution.Objective.Squares(term, solution.Point);
        double cost = Evaluator.Widest.Moments(SLoss, term.Scale, squares.Memory, default, 1).Cost;
        return term.Scale * cost / (HalfBreakdown * HalfBreakdown / 12 * term.Count);
    }
}
