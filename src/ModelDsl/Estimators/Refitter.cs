using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>Fits an objective from one start after another, through the stages that its losses need.</summary>
internal sealed class Refitter(Objective objective, Controls controls)
{
    /// <summary>The size of a fit that only shows where a start leads.</summary>
    private const int TrialRows = 2000, TrialSteps = 60;

    private readonly Minimizer _minimizer = new(objective, controls);
    private readonly Estimator _leader = Estimator.Of(objective.Terms[0].Loss);
    private readonly Estimator[] _estimators =
        Array.FindAll(Estimator.All, own => Array.Exists(objective.Terms, term => Estimator.Of(term.Loss) == own));

    /// <summary>One on a single thread whose scales no longer adapt, so that its costs can be compared.</summary>
    public static Refitter Frozen(Objective objective, ParameterSpace space, Controls controls) => new(
        new(space, Array.ConvertAll(objective.Terms, t => t.Under(Estimator.Of(t.Loss).Last(t.Loss), t.Scale)), 1),
        controls);

    /// <summary>The whole method: on large data a sample goes first, and resistant losses pick a start.</summary>
    public Solution Solve(double[] start)
    {
        if (controls.MaxIterations == 0)
        {
            return Refine(start);
        }

        Solution solution = StagedSampling.Approach(objective, start, controls) is { } near
            ? Refine(near, near: true)
            : Refine(objective.Blocks.Length == 1 ? Resistant(start) : start);
        return solution.IsDeficient && !solution.Stop.IsFinal ? WithoutCancellation(solution) : solution;
    }

    /// <summary>Goes to the nearest optimum.</summary>
    public Solution Refine(double[] start, bool near = false)
    {
        var descent = new Descent(_minimizer, objective, controls, start, near);
        Stop stop = Descend(descent);
        foreach (Estimator estimator in _estimators)
        {
            stop = stop.IsFinal ? stop : estimator.Finish(descent, stop);
        }

        double[]? obstacle = stop.Converged || _minimizer.Trial.IsFinite ? null : [.. _minimizer.Trial.Point];
        bool isStuck = stop.Reason == StopReason.NoDescent && obstacle is null;
        return descent.End(isStuck ? Valleys.Finish(descent, Corners.Finish(descent, stop)) : stop, obstacle);
    }

    /// <summary>Goes to the nearest optimum of the first stage.</summary>
    public Solution FirstStage(double[] start)
    {
        var descent = new Descent(_minimizer, objective, controls, start, near: false);
        return descent.End(Descend(descent));
    }

    /// <summary>
    /// The start that the loss picks. It goes by the size of the residuals, so for an implicit equation it may pick a
    /// collapse, and the given start stands if that leads closer to the data.
    /// </summary>
    private double[] Resistant(double[] start)
    {
        double[] picked = _leader.Start(objective, start, controls);
        if (picked == start || !Yardstick.IsNeeded(objective))
        {
            return picked;
        }

        var trial = new Refitter(objective.Sample(TrialRows, controls.Seed), controls.Inner(1e-4, TrialSteps));
        return Closeness.Prefers(objective, trial.Refine(picked).Point, trial.Refine(start).Point) == false
            ? start
            : picked;
    }

    private Stop Descend(Descent descent)
    {
        descent.Restage(term => Estimator.Of(term.Loss).Begin(term, descent));
        return _leader.Descend(descent, Math.Max(controls.Tolerance, _estimators.Max(own => own.FirstTolerance)));
    }

    /// <summary>
    /// A dependent parameter stays at its start, and the others cancel it. For x³ of a timestamp that costs all the
    /// digits, so the linear parameters get a second start from zero.
    /// </summary>
    private Solution WithoutCancellation(Solution solution)
    {
        double[] start =
            [.. solution.Point.Select((value, j) => objective.Linear[j] ? objective.Space.Clamp(j, 0) : value)];
        if (solution.At.Rounding < 1e-9 * solution.At.ResidualNorm || start.AsSpan().SequenceEqual(solution.Point))
        {
            return solution;
        }

        Solution again = new Refitter(objective.Copy(), controls.Quiet()).Refine(start);
        bool cleaner = again.Stop.Converged
            && again.At.Rounding < 0.01 * solution.At.Rounding
            && again.Objective.Linearize(solution.Point).Cost > again.Cost - solution.At.CostNoise;
        return cleaner ? again with { Iterations = solution.Iterations + again.Iterations } : solution;
    }
}
