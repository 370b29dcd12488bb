using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// Finds the parameters that travel by factors, as the A of exp(−A·exp(−E/x)) does when E moves. Their valley is
/// straight in log A, and so bent in A that a straight step can follow it for a few percent only. Along it the curve
/// stays as it is, and so does A·∂r/∂A: the parameter's Jacobian column shrinks as the parameter grows. That shows
/// without a formula.
/// </summary>
internal sealed class Prefactors(int parameters)
{
    /// <summary>The steps in a row that must show it.</summary>
    private const int Evidence = 3;

    /// <summary>By how much log(A·‖∂r/∂A‖) may change in a step, as a share of the change in log A.</summary>
    private const double MostDrift = 0.25;

    /// <summary>The largest change of log A in one step, which keeps A finite.</summary>
    private const double LongestStep = 50;

    private readonly int[] _streaks = new int[parameters];

    public bool Has(int j) => _streaks[j] >= Evidence;

    public void Forget() => Array.Clear(_streaks);

    /// <summary>Learns from a step that was accepted. Parameters that are solved for need no help.</summary>
    public void Observe(Linearization from, Linearization to, bool[]? solved)
    {
        for (int j = 0; j < _streaks.Length; j++)
        {
            double growth = to.Point[j] / from.Point[j];
            double drift = Math.Log(growth * to.Norms[j] / from.Norms[j]);
            bool shows = solved?[j] != true && Math.Abs(drift) < MostDrift * Math.Abs(Math.Log(growth));
            _streaks[j] = shows ? _streaks[j] + 1 : 0;
        }
    }

    /// <summary>Moves the end of a straight step to where the same step in the logarithms ends.</summary>
    public void Bend(ParameterSpace space, double[] from, double[] to)
    {
        for (int j = 0; j < to.Length; j++)
        {
            // A step that was cut to a bound must land on it, but no logarithm reaches a bound of zero.
            if (Has(j) && (to[j] == 0 || !space.AtBound(j, to[j])))
            {
                double change = Math.Clamp((to[j] - from[j]) / from[j], -LongestStep, LongestStep);
                to[j] = space.Clamp(j, from[j] * Math.Exp(change));
            }
        }
    }
}
