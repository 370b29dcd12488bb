using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// The one loop of all solvers. It can be run again and again, on an objective at any of its stages, and no run
/// allocates anything of its own. Others may read its state, and only it writes that.
/// </summary>
internal sealed class Minimizer(Objective objective, Controls controls)
{
    /// <summary>The cosine between residuals and Jacobian columns below which a stall is an optimum.</summary>
    private const double FlatGradient = 1e-5;

    /// <summary>A predicted fall counts as progress if it is below this share of the least one so far.</summary>
    private const double Progress = 0.9;

    /// <summary>A step that gains less than this share of the cost is near the optimum.</summary>
    private const double NearGain = 0.05;

    /// <summary>A solve of the linear parameters must gain this share to be worth its pass.</summary>
    private const double LeastLinearGain = 0.01;

    private const double Cancelled = 1e-12;

    private readonly StepRule _rule = controls.Solver.CreateRule(objective.Space.Count);
    private readonly double[] _best = new double[objective.Space.Count];
    private readonly double[] _step = new double[objective.Space.Count];
    private readonly CurvatureSwitch _curvature = new(controls.Hessian);
    private readonly Coarsening _coarsening = new();
    private Linearization? _spare;
    private int _limit;

    private Folds Folds => field ??= new(Steps.Stiffness);

    public Objective Objective { get; private set; } = objective;

    public StepSolver Steps { get; } = new(objective);

    /// <summary>After a run, the point reached. The rest of it may be from one tiny step earlier.</summary>
    public Linearization Current { get; private set; } = new(objective);

    public Linearization Trial { get; private set; } = new(objective);

    /// <summary>The step to the minimum of the quadratic model at the current point.</summary>
    public double[] Newton { get; } = new double[objective.Space.Count];

    /// <summary>The fall that the quadratic model predicts for that step.</summary>
    public double ModelCostChange { get; private set; }

    /// <summary>The fall that it predicted for the step last tried.</summary>
    public double Predicted { get; private set; }

    public int Iterations { get; private set; }

    /// <param name="stage">The objective that it was made for, or another stage of that.</param>
    /// <param name="start">Within the bounds. It is moved to where the constraints hold.</param>
    /// <param name="tolerance">The relative accuracy to reach.</param>
    /// <param name="near">Whether the start is known to lie near the optimum.</param>
    /// <param name="taken">The steps that earlier runs have taken, which count against the limit.</param>
    /// <param name="limit">A count at which to end, if that comes before the limit of the controls.</param>
    public Stop Run(
        Objective stage, double[] start, double tolerance, bool near = false, int taken = 0, int limit = int.MaxValue)
    {
        (Objective, Iterations, _limit) = (stage, taken, Math.Min(limit, controls.MaxIterations));
        start.CopyTo(Current.Point, 0);
        _rule.Restart();
        _curvature.Restart(near);
        Folds.Forget();
        bool isFeasible = Steps.Confinement?.Enter(Current.Point) ?? true;
        Current.Coarseness = _coarsening.Restart(stage, !near && _limit > taken && controls.Solver.IsStandard);
        Objective.Linearize(Current, _curvature.IsOn);
        if (!Current.IsFinite)
        {
            Sharpen(0);
        }

        Current.Cost = isFeasible ? Current.Cost : double.PositiveInfinity;
        if (!Current.IsFinite)
        {
            return new(StopReason.NotFinite);
        }

        (double leastCost, double leastFall, double lastFall) = (double.PositiveInfinity, double.PositiveInfinity, 0);
        for (int idle = 0; ;)
        {
            if (Current.Cost <= leastCost && Current.Coarseness == 0)
            {
                leastCost = Current.Cost;
                Current.Point.CopyTo(_best, 0);
            }

            SolveNewton();
            Convergence<Lanes1> test = TestConvergence(tolerance, lastFall);
            bool hasArrived = Lanes1.Sum(test.HasArrived) > 0;
            if ((hasArrived && Current.Coarseness > 0) || Coarsening.Hides(Current, ModelCostChange))
            {
                if (!Sharpen(hasArrived ? 0 : _coarsening.After(Current, ModelCostChange)))
                {
                    return new(StopReason.NotFinite);
                }

                continue;
            }

            if (hasArrived)
            {
                return Arrive(test, tolerance);
            }

            idle = ModelCostChange < Progress * leastFall ? 0 : idle;
            leastFall = idle == 0 ? ModelCostChange : leastFall;
            lastFall = ModelCostChange;
            if (Advance(ref idle) is { } stop)
            {
                if (stop.Reason != StopReason.Cancelled && !Sharpen(0))
                {
                    return new(StopReason.NotFinite);
                }

                if (Current.Cost > leastCost + Current.CostNoise)
                {
                    _best.CopyTo(Current.Point, 0);
                    Objective.Linearize(Current);
                }

                return stop;
            }

            lastFall = _rule.TookNewton ? lastFall : 0;
        }
    }

    /// <summary>Cuts a step to the bounds, evaluates it, and returns how far the cost falls.</summary>
    /// <remarks>It must keep the constraints. Any prefactors take their part of it in their logarithms.</remarks>
    public double TryStep(double[] step, Prefactors? prefactors = null)
    {
        Move(Current, step, Trial.Point);
        for (int j = 0; j < step.Length; j++)
        {
            step[j] = Trial.Point[j] - Current.Point[j];
        }

        Predicted = Current.Predict(step) + Leak();
        if (prefactors is not null)
        {
            prefactors.Bend(Objective.Space, Current.Point, Trial.Point);
            Steps.Confinement?.Region.Restore(Trial.Point);
        }

        Trial.Coarseness = _coarsening.After(Current, Predicted);
        Objective.Linearize(Trial, _curvature.IsOn);
        return Fall();
    }

    /// <summary>Tries to lower the cost by the linear parameters alone.</summary>
    public bool TryLinear(bool[] linear)
    {
        Steps.Partial(Current, linear, _step);
        if (!(Current.Predict(_step) > LeastLinearGain * Current.Cost))
        {
            return false;
        }

        TryStep(_step);
        return Project(linear) > 0;
    }

    /// <summary>Solves the linear parameters again at the trial point, and returns the fall in cost.</summary>
    public double Project(bool[] linear)
    {
        // One solve gains 16 digits at most, and an amplitude may be wrong by hundreds: so it restarts from zero.
        for (int round = 0; round < 3 && Trial.IsFinite; round++)
        {
            Steps.Partial(Trial, linear, _step);
            double fall = Trial.Predict(_step);
            if (!(fall > (round == 0 ? LeastLinearGain * Predicted : 0.5 * Trial.Cost))
                || (Trial.Cost * (1 - 1e-9)) - fall > Current.Cost && !Objective.Terms[0].Loss.IsRobust)
            {
                break;
            }

            _spare ??= new(Objective);
            Move(Trial, _step, _spare.Point);
            _spare.Coarseness = Trial.Coarseness;
            Objective.Linearize(_spare);
            if (!(_spare.Cost < Trial.Cost))
            {
                break;
            }

            (Trial, _spare) = (_spare, Trial);
        }

        return Fall();
    }

    /// <summary>Evaluates a coarse current point more finely. Returns whether it is finite.</summary>
    private bool Sharpen(double coarseness)
    {
        if (coarseness == 0)
        {
            _coarsening.End();
        }

        if (Current.Coarseness > 0)
        {
            Current.Coarseness = coarseness;
            Objective.Linearize(Current, Current.Curved);
        }

        return Current.IsFinite;
    }

    private void SolveNewton()
    {
        Steps.Newton(Current, Newton);
        ModelCostChange = Current.Predict(Newton);
    }

    private Convergence<Lanes1> TestConvergence(double tolerance, double lastFall)
    {
        double reach = 0;
        for (int j = 0; j < Newton.Length; j++)
        {
            reach += Math.Abs(Newton[j]) * Current.Norms[j];
        }

        return new(
            Current.RelativeStep(Newton), reach, ModelCostChange, lastFall, Current.Cost, Current.ResidualNorm,
            Current.Rounding, tolerance);
    }

    /// <summary>Takes the last step without evaluating it.</summary>
    private Stop Arrive(Convergence<Lanes1> test, double tolerance)
    {
        double step = Current.RelativeStep(Newton);
        if (Lanes1.Sum(test.IsSafe) > 0)
        {
            Move(Current, Newton, Current.Point);
            Current.Cost = Math.Max(0, Current.Cost - ModelCostChange);
        }

        if (Iterations == 0 && _limit > 0)
        {
            // From a start that is as good as the optimum, this is the one step of the fit.
            Count(0, step);
        }

        return Lanes1.Sum(test.IsSmall) > 0
            ? new(StopReason.SmallStep, Lanes1.Sum(test.Error), tolerance)
            : new(StopReason.Rounding);
    }

    private void Count(double damping, double relativeStep)
    {
        Iterations++;
        controls.OnIteration?.Invoke(new(Iterations, Current.Cost, damping, relativeStep, [.. Current.Point]));
    }

    /// <summary>Makes attempts until one is accepted. Returns why not, if none is.</summary>
    private Stop? Advance(ref int idle)
    {
        while (true)
        {
            if (controls.IsCancelled)
            {
                return new(StopReason.Cancelled);
            }

            if (Iterations >= _limit)
            {
                return new(StopReason.IterationLimit, Current.RelativeStep(Newton), _limit);
            }

            if (idle > _rule.Patience)
            {
                return Rest();
            }

            Attempt attempt = _rule.Try(this);
            bool measurable = Math.Abs(Predicted) > Current.CostNoise || Current.Cost - Trial.Cost > Current.CostNoise;
            idle = !measurable ? idle + 1 : attempt == Attempt.Accepted ? 0 : idle;
            if (controls.Solver.IsStandard && Folds.Discover(Objective, Current, Trial))
            {
                _rule.Restart();
                SolveNewton();
                idle = 0;
            }
            else if (attempt == Attempt.Accepted)
            {
                Accept();
                return null;
            }
            else if (Current.Coarseness > 0 && !(Current.Cost - Trial.Cost < -Current.CostNoise && Trial.IsFinite))
            {
                // The coarse integration may be to blame.
                if (!Sharpen(0))
                {
                    return new(StopReason.NotFinite);
                }

                _rule.Restart();
                SolveNewton();
            }
            else if (Current.Curved && measurable)
            {
                _curvature.Failed();
                _rule.Restart();
                Objective.Linearize(Current);
                SolveNewton();
            }
            else if (attempt == Attempt.Exhausted)
            {
                return _rule.Failure ?? Rest();
            }
        }
    }

    private void Accept()
    {
        for (int j = 0; j < _step.Length; j++)
        {
            _step[j] = Trial.Point[j] - Current.Point[j];
        }

        double step = controls.OnIteration is null ? 0 : Current.RelativeStep(_step);
        _curvature.Stepped(Trial.Curved, near: ModelCostChange < NearGain * Current.Cost);
        Folds.Release(Current, Trial);
        (Current, Trial) = (Trial, Current);
        Count(_rule.Damping, step);
    }

    /// <summary>Judges a point that cannot be left.</summary>
    private Stop Rest()
    {
        if (Math.Abs(ModelCostChange) <= 100 * Current.CostNoise)
        {
            return new(StopReason.Rounding);
        }

        (double cosine, double[]? slopes) = (0, Steps.Confinement?.Slopes(Current));
        for (int j = 0; j < _step.Length; j++)
        {
            if ((slopes is not null || !Current.IsBlocked(j)) && Current.Norms[j] > 0)
            {
                double slope = (slopes ?? Current.Gradient)[j];
                cosine = Math.Max(cosine, Math.Abs(slope) / Current.Norms[j] / Current.ResidualNorm);
            }
        }

        return new(cosine <= FlatGradient ? StopReason.FlatGradient : StopReason.NoDescent, cosine, FlatGradient);
    }

    /// <summary>
    /// Costs tell points apart to about 8 digits only. Closer than that, the fall is the integral of the gradient along
    /// the step, by the trapezoid rule, which is good to the last digits of the parameters.
    /// </summary>
    private double Fall()
    {
        double leak = Leak(), fall = Current.Cost - Trial.Cost + leak;
        if (!(Math.Abs(fall) <= Current.CostNoise))
        {
            return fall;
        }

        double integral = leak;
        for (int j = 0; j < _step.Length; j++)
        {
            integral -= (Current.Gradient[j] + Trial.Gradient[j]) / 2 * (Trial.Point[j] - Current.Point[j]);
        }

        return Math.Abs(integral) <= 2 * Current.CostNoise ? integral : fall;
    }

    private double Leak() => Steps.Confinement?.Leak(Steps.Active!.Multipliers, Current.Point, Trial.Point) ?? 0;

    /// <summary>Adds a step. One that was cut to a bound or a constraint lands on it exactly.</summary>
    private void Move(Linearization from, double[] step, double[] to)
    {
        ParameterSpace space = Objective.Space;
        for (int j = 0; j < step.Length; j++)
        {
            // What is left of a value that its step cancels is rounding, and would only shrink and never vanish.
            double value = from.Point[j], sum = value + step[j];
            to[j] = step[j] <= space.Lower[j] - value ? space.Lower[j]
                : step[j] >= space.Upper[j] - value ? space.Upper[j]
                : space.Clamp(j, Math.Abs(sum) < Cancelled * Math.Abs(step[j]) ? 0 : sum);
        }

        Steps.Confinement?.Region.Restore(to);
    }
}
