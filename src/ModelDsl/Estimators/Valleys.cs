using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// A valley can level out where the formula degenerates, as that of a·sin(w·x) does towards w = 0. The Newton step
/// then goes far along it, and the damping chokes all parameters alike. Holding the one that the step changes most
/// lets the others reach the floor, where the gradient shows whether anything is left to gain.
/// </summary>
internal static class Valleys
{
    private const int MostRounds = 4;

    public static Stop Finish(Descent descent, Stop stop)
    {
        for (int round = 0; round < MostRounds && stop.Reason == StopReason.NoDescent; round++)
        {
            double before = descent.Cost;
            if (Loosest(descent) is not { } held)
            {
                break;
            }

            descent.MinimizeWithin(descent.Objective.Space.Holding(held));
            stop = descent.Minimize(descent.Controls.Tolerance);
            if (before - descent.Cost <= descent.Minimizer.Current.CostNoise)
            {
                break;
            }
        }

        return stop;
    }

    /// <summary>The non-linear parameter that the Newton step changes most, if by more than its own size.</summary>
    private static int? Loosest(Descent descent)
    {
        int? loosest = null;
        double most = 1;
        for (int j = 0; j < descent.Point.Length; j++)
        {
            double change = Math.Abs(descent.Minimizer.Newton[j] / descent.Point[j]);
            if (!descent.Objective.Linear[j] && change > most)
            {
                (loosest, most) = (j, change);
            }
        }

        return loosest;
    }
}
