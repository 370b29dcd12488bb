using ModelDsl.NoiseModels;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>Takes sigmas or weights that follow the fit to their fixed point.</summary>
internal static class Reweighting
{
    private const int MostRounds = 200;

    public static Solution Settle(Solution solution, Controls controls)
    {
        if (!Array.Exists(solution.Objective.Terms, static term => term.Model is SpreadModel { FollowsFit: true }))
        {
            return solution;
        }

        (double[] at, double share, double size) = ([.. solution.Point], 1, double.PositiveInfinity);
        (double[] last, int iterations) = (new double[at.Length], solution.Iterations);
        for (int round = 0; round < MostRounds && !solution.Stop.IsFinal; round++)
        {
            Objective objective = At(solution.Objective, at, out bool isValid);
            solution = new Refitter(objective, controls.Quiet()).Refine(solution.Point, near: round > 0);
            solution = solution with { Iterations = iterations += solution.Iterations };
            double[] step = [.. solution.Point.Zip(at, (to, from) => to - from)];
            (double before, size) = (size, solution.At.RelativeStep(step));
            if (size <= 10 * controls.Tolerance || (size >= before && size < 1e-7))
            {
                return isValid ? solution : solution with { Stop = new(StopReason.BadWeights) };
            }

            // Steps that swing to and fro are shortened.
            double turn = step.Select((change, j) => change * last[j] * Math.Pow(solution.At.Norms[j], 2)).Sum();
            share = turn < 0 && size > before / 2 ? share / 2 : Math.Min(1, share * 1.1);
            (at, last) = ([.. at.Zip(step, (from, change) => from + (share * change))], step);
        }

        return solution.Stop.IsFinal ? solution : solution with { Stop = new(StopReason.UnsettledWeights, size) };
    }

    private static Objective At(Objective objective, double[] point, out bool isValid)
    {
        bool valid = true;
        Term[] terms = Array.ConvertAll(objective.Terms, term =>
            (term.Model is SpreadModel model ? term.On(Array.ConvertAll(term.Blocks, b => Reweighted(model, b))) : term)
                .Under(term.Loss, term.FixedScale));
        isValid = valid;
        return new(objective.Space, terms, objective.Threads);

        ResidualBlock Reweighted(SpreadModel model, ResidualBlock block)
        {
            (var rows, int invalid) = model.Reweighted(block.Rows, point.At(block.Map));
            valid &= invalid < 0;
            return block with { Rows = rows };
        }
    }
}
