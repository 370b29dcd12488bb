namespace ModelDsl.Solvers;

internal enum Attempt
{
    Accepted,
    Rejected,

    /// <summary>Rejected, and the rule has nothing else to offer.</summary>
    Exhausted,
}

/// <summary>The part in which solvers differ: which step to try next.</summary>
internal abstract class StepRule(int parameters)
{
    /// <summary>What a trace shows for the last step.</summary>
    public double Damping { get; protected set; }

    /// <summary>Whether the last step was the Newton step as it stands.</summary>
    public bool TookNewton { get; protected set; }

    /// <summary>How many attempts without measurable progress end the fit.</summary>
    public virtual int Patience => 4;

    /// <summary>Why the fit ends when the rule is exhausted, if the rule knows better than the loop.</summary>
    public virtual Stop? Failure => null;

    /// <summary>Called before a run, and when the quadratic model at the current point is replaced.</summary>
    public virtual void Restart()
    {
    }

    /// <summary>Tries a step from the current point. If it is accepted, the loop moves to the trial point.</summary>
    public abstract Attempt Try(Minimizer loop);

    /// <summary>A step must achieve this share of what was predicted for it.</summary>
    protected const double LeastGain = 1e-4;

    protected double[] Step { get; } = new double[parameters];

    protected void ScaleNewton(Minimizer loop, double multiple)
    {
        for (int j = 0; j < Step.Length; j++)
        {
            Step[j] = multiple * loop.Newton[j];
        }

        if (multiple > 1)
        {
            loop.Steps.Confinement?.Project(loop.Current.Point, Step, loop.Current.Norms);
        }
    }
}

/// <summary>Marquardt's schedule: λ/ν first at each new point, then λ, λν, λν² and so on.</summary>
internal sealed class MarquardtSchedule(int parameters, double lambda, double nu) : StepRule(parameters)
{
    private double _next = lambda / nu;

    public override int Patience => 100;

    public override Attempt Try(Minimizer loop)
    {
        Damping = _next;
        loop.Steps.Damped(loop.Current, Damping, loop.Current.Norms, Step);
        bool lower = loop.TryStep(Step) > 0;
        _next = lower ? Math.Max(Damping / nu, 1e-40) : Damping * nu;
        return lower ? Attempt.Accepted : _next < 1e30 ? Attempt.Rejected : Attempt.Exhausted;
    }
}

/// <summary>Gauss-Newton: the whole step, then half of it, and so on.</summary>
internal sealed class Backtracking(int parameters) : StepRule(parameters)
{
    private double _length = 1;

    public override void Restart() => _length = 1;

    public override Attempt Try(Minimizer loop)
    {
        (Damping, TookNewton) = (_length, _length == 1);
        ScaleNewton(loop, _length);
        double fall = loop.TryStep(Step);
        bool accepted = fall > 0 && fall > LeastGain * loop.Predicted;
        _length = accepted ? 1 : _length / 2;
        return accepted ? Attempt.Accepted : _length > 1e-30 ? Attempt.Rejected : Attempt.Exhausted;
    }
}
