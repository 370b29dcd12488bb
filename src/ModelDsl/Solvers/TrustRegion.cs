using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// Levenberg-Marquardt as Moré framed it: λ is whatever keeps the scaled step ‖Dδ‖ within a radius, and the gain ratio
/// steers the radius. Linear parameters are not damped, and are solved again after a step that disappoints. That is
/// variable projection, which straightens the curved valleys that an amplitude and a rate make together.
/// </summary>
internal sealed class TrustRegion(int parameters) : StepRule(parameters)
{
    /// <summary>Gain ratios above which the radius grows, and below which it shrinks.</summary>
    private const double GoodGain = 0.75, PoorGain = 0.25;

    /// <summary>Relative steps from which a start counts as far off, and from which a sign may change.</summary>
    private const double LongStep = 0.5, CrossingStep = 0.9;

    /// <summary>Shares of the cost: a smaller fall is not worth a projection, and is in the final approach.</summary>
    private const double ProjectedFall = 1e-4, SteadyFall = 1e-3;

    /// <summary>The first radius as a share of the scaled parameters, and how closely steps meet a radius.</summary>
    private const double FirstRadius = 0.3, Shortest = 0.8, Longest = 1.1;

    /// <summary>The rejections in a row after which linear parameters are damped too, and it gives up.</summary>
    private const int ProjectedRejections = 12, MostRejections = 40;

    /// <summary>More steps than an ordinary fit takes.</summary>
    private const int CreepingSteps = 50;

    private readonly double[] _metric = new double[parameters];
    private readonly Prefactors _prefactors = new(parameters);
    private bool[]? _linear;
    private double _radius;
    private double _lambda;

    /// <summary>The multiple of the Newton step to take.</summary>
    private double _stretch = 1;

    private int _rejections;

    public override void Restart() => (_radius, _stretch, _rejections) = (0, 1, 0);

    public override Attempt Try(Minimizer loop)
    {
        if (_radius == 0)
        {
            Begin(loop);
            if (_linear is not null && loop.Current.RelativeStep(loop.Newton) > LongStep && loop.Iterations == 0
                && loop.TryLinear(_linear))
            {
                (_radius, Damping, TookNewton) = (0, 0, false);
                return Attempt.Accepted;
            }
        }

        double length = Propose(loop);
        for (int round = 0; round < 8 && JumpsPole(loop); round++)
        {
            _radius = length / 2;
            length = Propose(loop);
        }

        double fall = loop.TryStep(Step, Damping > 0 ? _prefactors : null);
        double predicted = loop.Predicted;

        // Many damped steps are no final approach, however little they gain: they creep along a bent valley.
        bool creeps = Damping > 0 && loop.Iterations >= CreepingSteps;
        double worthwhile = creeps ? loop.Current.CostNoise : ProjectedFall * loop.Current.Cost;
        if (_linear is not null && fall < GoodGain * predicted && predicted > worthwhile)
        {
            fall = loop.Project(_linear);
        }

        double gain = predicted > 0 ? fall / predicted : -1;
        Stretch(loop, fall);
        _radius = Damping == 0 && gain > PoorGain ? Math.Max(2 * length, _radius)
            : gain > GoodGain ? 2 * length
            : gain > PoorGain ? _radius
            : length * (gain > -1 ? 0.5 : 0.25);
        if (gain > LeastGain)
        {
            _rejections = 0;
            FollowPrefactors(loop);
            return Attempt.Accepted;
        }

        return ++_rejections < MostRejections && _radius > 0 ? Attempt.Rejected : Attempt.Exhausted;
    }

    /// <summary>The metric keeps the longest column so far: for a prefactor, that of its logarithm.</summary>
    private void FollowPrefactors(Minimizer loop)
    {
        _prefactors.Observe(loop.Current, loop.Trial, _linear);
        for (int j = 0; j < _metric.Length; j++)
        {
            _metric[j] *= _prefactors.Has(j) ? loop.Current.Point[j] / loop.Trial.Point[j] : 1;
        }
    }

    private bool JumpsPole(Minimizer loop) =>
        loop.Current.RelativeStep(Step) > CrossingStep && Poles.AreCrossed(loop.Objective, loop.Current.Point, Step);

    private void Begin(Minimizer loop)
    {
        bool[] linear = loop.Objective.Linear;
        int count = linear.AsSpan().Count(true);
        _linear = count > 0 && count < loop.Objective.Space.FreeCount ? linear : null;
        Array.Clear(_metric);
        _prefactors.Forget();
        _radius = double.PositiveInfinity;
    }

    /// <summary>Writes the step, and returns its scaled length.</summary>
    private double Propose(Minimizer loop)
    {
        Linearization at = loop.Current;
        if (_linear is not null && (Length(loop.Newton) == 0 && _rejections > 0 || _rejections == ProjectedRejections))
        {
            // Damping the others alone has not helped, as where a bound stops a linear parameter.
            (_linear, _radius) = (null, at.ResidualNorm / 4);
        }

        for (int j = 0; j < _metric.Length; j++)
        {
            _metric[j] = _linear is not null && _linear[j] ? 0 : Math.Max(_metric[j], at.Norms[j]);
        }

        double full = Length(loop.Newton);
        if (double.IsPositiveInfinity(_radius))
        {
            _radius = Length(at.Point) is > 0 and var own && own > 1e-6 * full
                ? FirstRadius * own
                : Math.Min(full, at.ResidualNorm);
        }

        if (full <= _radius || _radius == 0)
        {
            (Damping, TookNewton) = (0, _stretch == 1);
            ScaleNewton(loop, _stretch);
            return full > 0 ? full * Math.Min(1, _stretch) : Math.Max(_radius, at.ResidualNorm);
        }

        double length = FindDamping(loop, full);
        (Damping, TookNewton) = (_lambda, false);
        return length;
    }

    /// <summary>1/‖Dδ‖ is nearly linear in λ, so a secant through λ = 0 is close; bisection guards it.</summary>
    private double FindDamping(Minimizer loop, double full)
    {
        double low = 0;
        double high = Math.Min(1e250, 2 * Math.Max(loop.ModelCostChange, loop.Current.Cost) / _radius / _radius);
        _lambda = _lambda > 0 && _lambda < high ? _lambda : high * 1e-3;
        for (int round = 0; ; round++)
        {
            loop.Steps.Damped(loop.Current, _lambda, _metric, Step);
            double length = Length(Step);
            if ((length > Shortest * _radius && length < Longest * _radius) || round == 20)
            {
                return Math.Min(length, Longest * _radius);
            }

            (low, high) = length > _radius ? (_lambda, high) : (low, _lambda);
            double secant = _lambda * ((1 / _radius) - (1 / full)) / ((1 / length) - (1 / full));
            _lambda = round % 3 != 2 && secant > low && secant < high ? secant
                : low > 0 ? Math.Sqrt(low) * Math.Sqrt(high)
                : high * 1e-3;
        }
    }

    /// <summary>
    /// Near the optimum, large residuals or reweighting make each Newton step fall short, or overshoot, by a steady
    /// factor. A parabola through the last step measures it, and the next step makes up for it.
    /// </summary>
    private void Stretch(Minimizer loop, double fall)
    {
        double bend = ((2 * loop.ModelCostChange * _stretch) - fall) / (_stretch * _stretch);
        double best = bend > 0 ? loop.ModelCostChange / bend : 2 * _stretch;
        bool steady = Damping == 0 && fall > 0 && loop.ModelCostChange < SteadyFall * loop.Current.Cost;
        _stretch = steady && Math.Abs(best - 1) > 0.15 ? Math.Clamp(best, 0.3, 10) : 1;
    }

    private double Length(double[] step)
    {
        double sum = 0;
        for (int j = 0; j < step.Length; j++)
        {
            double scaled = _metric[j] * step[j];
            sum += scaled * scaled;
        }

        return Math.Sqrt(sum);
    }
}
