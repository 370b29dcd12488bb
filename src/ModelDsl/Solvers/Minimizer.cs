using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// The one loop of all solvers. It minimises an objective in its present state: scales stay as they are. It can be
/// run again and again, and no run allocates anything of its own.
/// </summary>
internal sealed class Minimizer(Objective objective, FitOptions options)
{
    /// <summary>The error left by a step, as a share of it, however fast the steps before it shrank.</summary>
    public const double LeastError = 0.05;

    /// <summary>
    /// The cosine between residuals and Jacobian columns at which a point that cannot be left is an optimum.
    /// </summary>
    private const double FlatGradient = 1e-5;

    private readonly StepRule _rule = options.Solver.CreateRule();
    private readonly double[] _best = new double[objective.Space.Count];
    private readonly CurvatureSwitch _curvature = new(options.Hessian);
    private Linearization? _spare;

    public Objective Objective => objective;

    public FitOptions Options => options;

    public StepSolver Steps { get; } = new(objective);

    /// <summary>After a run, the point reached. The rest of it may be from one tiny step earlier.</summary>
    public Linearization Current { get; private set; } = new(objective);

    public Linearization Trial { get; private set; } = new(objective);

    /// <summary>The step to the minimum of the quadratic model at the current point.</summary>
    public double[] Newton { get; } = new double[objective.Space.Count];

    public double NewtonFall { get; private set; }

    /// <summary>The step that a rule wants tried.</summary>
    public double[] Step { get; } = new double[objective.Space.Count];

    /// <summary>The fall that the quadratic model predicted for the step last tried.</summary>
    public double Predicted { get; private set; }

    /// <summary>Counts the steps of all runs against the limit of the options.</summary>
    public int Iterations { get; set; }

    /// <summary>The count at which a run ends. A stage that may be cut short lowers it for a while.</summary>
    public int Limit { get; set; } = options.MaxIterations;

    /// <param name="start">Within the bounds.</param>
    /// <param name="tolerance">The relative accuracy to reach.</param>
    /// <param name="near">Whether the start is known to lie near the optimum.</param>
    public Stop Run(ReadOnlySpan<double> start, double tolerance, bool near = false)
    {
        start.CopyTo(Current.Point);
        _rule.Restart();
        _curvature.Restart(near);
        objective.Linearize(Current, _curvature.IsOn);
        if (!Current.IsFinite)
        {
            return new(StopReason.NotFinite);
        }

        (double leastCost, double leastFall, double lastFall) = (double.PositiveInfinity, double.PositiveInfinity, 0);
        for (int idle = 0; ;)
        {
            if (Current.Cost <= leastCost)
            {
                leastCost = Current.Cost;
                Current.Point.CopyTo(_best, 0);
            }

            Steps.Newton(Current, Newton);
            NewtonFall = Current.Predict(Newton);
            if (Arrive(tolerance, lastFall) is { } arrival)
            {
                return arrival;
            }

            idle = NewtonFall < 0.9 * leastFall ? 0 : idle;
            leastFall = idle == 0 ? NewtonFall : leastFall;
            lastFall = NewtonFall;
            if (Advance(ref idle) is { } stop)
            {
                if (Current.Cost > leastCost + Current.CostNoise)
                {
                    _best.CopyTo(Current.Point, 0);
                    objective.Linearize(Current);
                }

                return stop;
            }

            lastFall = _rule.TookNewton ? lastFall : 0;
        }
    }

    public void ScaleNewton(double multiple)
    {
        for (int j = 0; j < Step.Length; j++)
        {
            Step[j] = multiple * Newton[j];
        }
    }

    /// <summary>
    /// Evaluates <see cref="Step"/>, after cutting it to the bounds, and returns how far the cost falls.
    /// </summary>
    public double TryStep()
    {
        Move(Current, Step, Trial.Point);
        for (int j = 0; j < Step.Length; j++)
        {
            Step[j] = Trial.Point[j] - Current.Point[j];
        }

        Predicted = Current.Predict(Step);
        objective.Linearize(Trial, _curvature.IsOn);
        return Fall();
    }

    /// <summary>Tries to lower the cost by the linear parameters alone.</summary>
    public bool TryLinear(bool[] linear)
    {
        Steps.Partial(Current, linear, Step);
        if (!(Current.Predict(Step) > 0.01 * Current.Cost))
        {
            return false;
        }

        TryStep();
        return Project(linear) > 0;
    }

    /// <summary>
    /// Solves the linear parameters again at the trial point, and returns how far the cost now falls.
    /// </summary>
    public double Project(bool[] linear)
    {
        // One solve gains 16 digits at most, and an amplitude may be wrong by hundreds: so it restarts from zero.
        for (int round = 0; round < 3 && Trial.IsFinite; round++)
        {
            Steps.Partial(Trial, linear, Step);
            double fall = Trial.Predict(Step);
            if (!(fall > (round == 0 ? 0.01 * Predicted : 0.5 * Trial.Cost))
                || (Trial.Cost * (1 - 1e-9)) - fall > Current.Cost && objective.Terms[0].Loss == Loss.L2())
            {
                break;
            }

            _spare ??= new(objective);
            Move(Trial, Step, _spare.Point);
            for (int j = 0; j < Step.Length; j++)
            {
                bool cancelled = Math.Abs(_spare.Point[j]) < 1e-12 * Math.Abs(Step[j]);
                _spare.Point[j] = cancelled ? objective.Space.Clamp(j, 0) : _spare.Point[j];
            }

            objective.Linearize(_spare);
            if (!(_spare.Cost < Trial.Cost))
            {
                break;
            }

            (Trial, _spare) = (_spare, Trial);
        }

        return Fall();
    }

    /// <summary>
    /// The largest change of a parameter, relative to its size or, for one near zero, to what the noise lets it vary.
    /// </summary>
    public double RelativeStep(double[] step)
    {
        double noise = Current.Misfit / Math.Sqrt(objective.ResidualCount);
        double largest = 0;
        for (int j = 0; j < step.Length; j++)
        {
            if (step[j] != 0)
            {
                largest = Math.Max(
                    largest, Math.Abs(step[j]) / Math.Max(Math.Abs(Current.Point[j]), noise / Current.Norms[j]));
            }
        }

        return largest;
    }

    /// <summary>Counts a step to the current point, and tells the caller of it.</summary>
    public void Count(double damping, double relativeStep)
    {
        Iterations++;
        options.OnIteration?.Invoke(new(Iterations, Current.Cost, damping, relativeStep, [.. Current.Point]));
    }

    /// <summary>Tests for convergence, and then takes the last step without evaluating it.</summary>
    /// <param name="tolerance">The relative accuracy to reach.</param>
    /// <param name="lastFall">The fall predicted for the last step if that was a Newton step, else 0.</param>
    private Stop? Arrive(double tolerance, double lastFall)
    {
        double step = RelativeStep(Newton);
        double reach = 0;
        for (int j = 0; j < Newton.Length; j++)
        {
            reach += Math.Abs(Newton[j]) * Current.Norms[j];
        }

        // If steps shrink by a factor κ, the error after this one is κ/(1 − κ) of it; 4 is a margin.
        double rate = Math.Sqrt(NewtonFall / lastFall);
        double error = step * (rate < 0.96 ? Math.Max(LeastError, 4 * rate / (1 - rate)) : 1);
        bool safe = step < 1e-9 || step * reach < 1e-3 * Current.Misfit;
        bool small = safe && error <= tolerance && Math.Abs(NewtonFall) <= tolerance * Current.Cost;
        if (!small && !(NewtonFall >= 0 && NewtonFall <= Current.Rounding * Current.Rounding / 2))
        {
            return null;
        }

        if (safe)
        {
            Move(Current, Newton, Current.Point);
            Current.Cost = Math.Max(0, Current.Cost - NewtonFall);
        }

        if (Iterations == 0 && Limit > 0)
        {
            // From a start that is as good as the optimum, this is the one step of the fit.
            Count(0, step);
        }

        return small ? new(StopReason.SmallStep, error, tolerance) : new(StopReason.Rounding);
    }

    /// <summary>Makes attempts until one is accepted. Returns why not, if none is.</summary>
    private Stop? Advance(ref int idle)
    {
        while (true)
        {
            if (options.CancellationToken.IsCancellationRequested)
            {
                return new(StopReason.Cancelled);
            }

            if (Iterations >= Limit)
            {
                return new(StopReason.IterationLimit, RelativeStep(Newton), Limit);
            }

            if (idle > _rule.Patience)
            {
                return Rest();
            }

            Attempt attempt = _rule.Try(this);
            bool measurable = Math.Abs(Predicted) > Current.CostNoise || Current.Cost - Trial.Cost > Current.CostNoise;
            idle = !measurable ? idle + 1 : attempt == Attempt.Accepted ? 0 : idle;
            if (attempt == Attempt.Accepted)
            {
                Accept();
                return null;
            }

            if (Current.Curved && measurable)
            {
                _curvature.Failed();
                _rule.Restart();
                objective.Linearize(Current);
                Steps.Newton(Current, Newton);
                NewtonFall = Current.Predict(Newton);
            }
            else if (attempt == Attempt.Exhausted)
            {
                return _rule.Failure ?? Rest();
            }
        }
    }

    private void Accept()
    {
        for (int j = 0; j < Step.Length; j++)
        {
            Step[j] = Trial.Point[j] - Current.Point[j];
        }

        double step = options.OnIteration is null ? 0 : RelativeStep(Step);
        _curvature.Stepped(Trial.Curved, near: NewtonFall < 0.05 * Current.Cost);
        (Current, Trial) = (Trial, Current);
        Count(_rule.Damping, step);
    }

    /// <summary>Judges a point that cannot be left.</summary>
    private Stop Rest()
    {
        if (Math.Abs(NewtonFall) <= 100 * Current.CostNoise)
        {
            return new(StopReason.Rounding);
        }

        double cosine = 0;
        for (int j = 0; j < Step.Length; j++)
        {
            if (!Steps.IsBlocked(Current, j) && Current.Norms[j] > 0)
            {
                cosine = Math.Max(cosine, Math.Abs(Current.Gradient[j]) / Current.Norms[j] / Current.Misfit);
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
        double fall = Current.Cost - Trial.Cost;
        if (!(Math.Abs(fall) <= Current.CostNoise))
        {
            return fall;
        }

        double integral = 0;
        for (int j = 0; j < Step.Length; j++)
        {
            integral -= (Current.Gradient[j] + Trial.Gradient[j]) / 2 * (Trial.Point[j] - Current.Point[j]);
        }

        return Math.Abs(integral) <= 2 * Current.CostNoise ? integral : fall;
    }

    /// <summary>Adds a step. One that was cut to a bound lands on it exactly, whatever the rounding.</summary>
    private void Move(Linearization from, double[] step, double[] to)
    {
        ParameterSpace space = objective.Space;
        for (int j = 0; j < step.Length; j++)
        {
            double value = from.Point[j];
            to[j] = step[j] <= space.Lower[j] - value ? space.Lower[j]
                : step[j] >= space.Upper[j] - value ? space.Upper[j]
                : space.Clamp(j, value + step[j]);
        }
    }
}
