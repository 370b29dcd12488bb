using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// Far from the optimum, an integration need only be good beside the next step, and takes a fraction of the time. This
/// chooses how coarse each one is. After any trouble, all are as fine as the fit asks.
/// </summary>
internal sealed class Coarsening
{
    private const double Coarsest = 1e-3;

    /// <summary>The error allowed after a step, as a share of what that step changes the curve by.</summary>
    private const double Share = 0.3;

    /// <summary>Within this factor of the fit's own accuracy, a coarse integration saves too little.</summary>
    private const double LeastSaving = 8;

    /// <summary>The multiple of the integration's noise below which a step means nothing.</summary>
    private const double Margin = 5;

    private double _finest, _ceiling;

    /// <summary>Begins a run, and returns the coarseness of its first point.</summary>
    public double Restart(Objective objective, bool isFar) =>
        _ceiling = isFar && (_finest = objective.Accuracy) is > 0 and < Course.Coarsest ? Coarsest : 0;

    public void End() => _ceiling = 0;

    /// <summary>Whether a point is too coarse to show a step that is predicted to lower the cost by so much.</summary>
    public static bool Hides(Linearization at, double fall) =>
        at.Coarseness > 0 && !(Math.Sqrt(2 * fall) > Margin * at.Rounding);

    /// <summary>The coarseness for the end of such a step.</summary>
    public double After(Linearization at, double fall)
    {
        double wanted = _ceiling == 0 ? 0 : Math.Min(_ceiling, Share * Math.Sqrt(2 * fall) / at.Magnitude);
        return _ceiling = wanted > LeastSaving * _finest ? wanted : 0;
    }
}
