using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>p ← p − rate·∇cost, cut off at the bounds and the constraints.</summary>
internal sealed class FixedRateDescent(int parameters, double rate) : StepRule(parameters)
{
    private bool _rose;

    public override int Patience => 5000;

    public override Stop? Failure => _rose ? new(StopReason.RateTooLarge, Limit: rate) : null;

    public override Attempt Try(Minimizer loop)
    {
        Damping = rate;
        for (int j = 0; j < Step.Length; j++)
        {
            Step[j] = -rate * loop.Current.Gradient[j];
        }

        loop.Steps.Confinement?.Project(loop.Current.Point, Step, metric: null);
        double fall = loop.TryStep(Step);
        _rose = fall < -loop.Current.CostNoise;
        return _rose || fall == 0 ? Attempt.Exhausted : Attempt.Accepted;
    }
}

/// <summary>
/// Descent along the gradient in scaled parameters. The rate is the inverse of the curvature that the last step met
/// (Barzilai and Borwein), and a step need only beat the worst of the last few costs (Grippo, Lampariello and Lucidi).
/// </summary>
internal sealed class BarzilaiBorwein(int parameters) : StepRule(parameters)
{
    /// <summary>How far each of the last costs lies above the current one.</summary>
    private readonly double[] _recent = new double[10];
    private double _rate = 0.1;
    private int _count;

    public override int Patience => 5000;

    public override void Restart() => Array.Clear(_recent);

    public override Attempt Try(Minimizer loop)
    {
        (Linearization from, Linearization to, double[] step) = (loop.Current, loop.Trial, Step);
        Damping = _rate;
        for (int j = 0; j < step.Length; j++)
        {
            step[j] = from.Norms[j] > 0 ? -_rate * from.Gradient[j] / from.Norms[j] / from.Norms[j] : 0;
        }

        loop.Steps.Confinement?.Project(from.Point, step, from.Norms);
        double fall = loop.TryStep(Step);
        (double slope, double length, double bend) = (0, 0, 0);
        for (int j = 0; j < step.Length; j++)
        {
            slope -= from.Gradient[j] * step[j];
            length += step[j] * from.Norms[j] * (step[j] * from.Norms[j]);
            bend += step[j] * (to.Gradient[j] - from.Gradient[j]);
        }

        if (!(fall + _recent.Max() > LeastGain * slope) || length == 0)
        {
            _rate /= 4;
            return length > 0 && _rate > 1e-30 ? Attempt.Rejected : Attempt.Exhausted;
        }

        _recent[_count++ % _recent.Length] = 0;
        for (int i = 0; i < _recent.Length; i++)
        {
            _recent[i] += fall;
        }

        _rate = bend > 0 ? length / bend : 2 * _rate;
        return Attempt.Accepted;
    }
}
