using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Robust;
using ModelDsl.Solvers;

namespace ModelDsl.Fitting;

/// <summary>Takes a start to the optimum under any loss, through the stages that the loss needs.</summary>
internal sealed class Estimator(Objective objective, FitOptions options)
{
    private const int SampleRows = 8192;

    private readonly Minimizer _loop = new(objective, options);

    /// <summary>The options for a fit that serves another: the standard solver, and no word to the caller.</summary>
    public static FitOptions Inner(FitOptions options, double tolerance, int iterations) => options with
    {
        Solver = Solver.LevenbergMarquardt(),
        Hessian = Hessian.Auto,
        Tolerance = Math.Max(tolerance, options.Tolerance),
        MaxIterations = iterations,
        OnIteration = null,
        Progress = null,
    };

    /// <summary>The whole method: on large data a sample goes first, and trimming losses try random subsets.</summary>
    public Solution Solve(double[] start)
    {
        if (options.MaxIterations == 0)
        {
            return Refine(start);
        }

        Solution solution = SettleOnSample(start) is { } near ? Refine(near, near: true) : Refine(Resistant(start));
        return solution.IsDeficient && !solution.Stop.IsFinal ? WithoutCancellation(solution) : solution;
    }

    /// <summary>Goes to the nearest optimum.</summary>
    public Solution Refine(ReadOnlySpan<double> start, bool near = false)
    {
        _loop.Iterations = 0;
        start.CopyTo(_loop.Current.Point);
        var scales = new ScaleIteration(_loop);
        Stop stop = TrimmingBand.Suits(objective, options) ? TrimmingBand.Run(_loop, near) : FirstStage(scales, near);
        if (!stop.IsFinal && Has(LossKind.MM))
        {
            scales.EndSEstimate();
            stop = scales.Settle(options.Tolerance, near);
        }

        if (!stop.IsFinal && Has(LossKind.Absolute))
        {
            stop = LeastAbsolute.Finish(_loop, scales, near);
        }

        double[]? obstacle = stop.Converged || _loop.Trial.IsFinite ? null : [.. _loop.Trial.Point];
        if (stop.Reason == StopReason.NoDescent && obstacle is null)
        {
            stop = Corners.Finish(_loop, stop);
        }

        StepSolver steps = _loop.Steps;
        return new(objective, _loop.Current, stop, _loop.Iterations, steps.IsDeficient, obstacle, steps.Factorization);
    }

    /// <summary>Only the first stage of <c>mm</c>. It leaves the S-scale in the term.</summary>
    public double[] SEstimate(ReadOnlySpan<double> start)
    {
        _loop.Iterations = 0;
        start.CopyTo(_loop.Current.Point);
        FirstStage(new(_loop), near: false);
        return _loop.Current.Point;
    }

    /// <summary>
    /// A dependent parameter stays at its start, and the others cancel it. For x³ of a timestamp that costs all the
    /// digits, so the linear parameters get a second start from zero.
    /// </summary>
    private Solution WithoutCancellation(Solution solution)
    {
        double[] start =
            [.. solution.Point.Select((value, j) => objective.Linear[j] ? objective.Space.Clamp(j, 0) : value)];
        if (solution.At.Rounding < 1e-9 * solution.At.Misfit || start.AsSpan().SequenceEqual(solution.Point))
        {
            return solution;
        }

        Solution again = new Estimator(objective.Copy(), options with { OnIteration = null }).Refine(start);
        bool cleaner = again.Stop.Converged
            && again.At.Rounding < 0.01 * solution.At.Rounding
            && again.Objective.Linearize(solution.Point).Cost > again.Cost - solution.At.CostNoise;
        return cleaner ? again with { Iterations = solution.Iterations + again.Iterations } : solution;
    }

    private Stop FirstStage(ScaleIteration scales, bool near)
    {
        foreach (Term term in objective.Terms)
        {
            term.Shape = term.Loss.Kind switch
            {
                LossKind.MM => Scales.SShape,
                LossKind.Absolute => LeastAbsolute.Smoothed(near ? 0.01 : 1),
                _ => term.Loss.Shape,
            };
        }

        // The S-scale is stationary at its optimum, so 1e-6 on the parameters gives it to the last digits.
        double tolerance = Has(LossKind.Absolute) ? 1e-3 : Has(LossKind.MM) ? 1e-6 : 0;
        return scales.Settle(Math.Max(tolerance, options.Tolerance), near);
    }

    private bool Has(LossKind kind) => Array.Exists(objective.Terms, term => term.Loss.Kind == kind);

    /// <summary>A start that wrong rows have not captured, for the losses that cannot get away from them.</summary>
    private double[] Resistant(double[] start)
    {
        if (!Has(LossKind.MM) && !Has(LossKind.Trimmed))
        {
            return start;
        }

        bool subsets = objective.Slices.Length == 1 && (options.Search != Search.Off || Has(LossKind.MM));
        return subsets ? SubsetSearch.Best(objective, start, options)
            : objective.Slices.Length == 1 ? SubsetSearch.LeastSquares(objective, start, options)
            : start;
    }

    /// <summary>
    /// From the optimum of a sample, the whole data needs two or three passes. Null if there is little data, or if the
    /// sample cannot stand for it.
    /// </summary>
    private double[]? SettleOnSample(double[] start)
    {
        if (objective.RowCount < 4L * SampleRows * objective.Slices.Length || !options.Solver.IsStandard)
        {
            return null;
        }

        Objective sample = objective.Sample(SampleRows, options.Seed);
        if (!IsRepresentative(sample.Under(Loss.L2()), start))
        {
            return null;
        }

        Solution solution = new Estimator(sample, Inner(options, 1e-4, options.MaxIterations)).Solve(start);
        return solution.Stop.Converged && (!solution.IsDeficient || IsDeficient(sample, start)) ? solution.Point : null;
    }

    /// <summary>
    /// A parameter that rests on a few rows, as a narrow peak's do, looks different in a thinner sample.
    /// </summary>
    private bool IsRepresentative(Objective sample, double[] start)
    {
        double[] dense = sample.Linearize(start).Norms;
        double[] thin = sample.Sample(SampleRows / 8, options.Seed).Linearize(start).Norms;
        for (int j = 0; j < dense.Length; j++)
        {
            if (objective.Space.Free[j] && !(dense[j] < 1.5 * thin[j] && thin[j] < 1.5 * dense[j]))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsDeficient(Objective sample, double[] point)
    {
        var steps = new StepSolver(sample);
        steps.Newton(sample.Under(Loss.L2()).Linearize(point), new double[point.Length]);
        return steps.IsDeficient;
    }
}
