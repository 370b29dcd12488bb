using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// A formula can turn back in a parameter, as exp(−(s·x)²) does at s = 0. If the data ask for more than it can give,
/// the optimum lies on that fold. There the Jacobian column vanishes though the cost bends sharply, so Newton steps
/// are wild, and the damping that tames them chokes the other parameters. This measures the missing curvature.
/// </summary>
/// <param name="stiffness">Receives the root of that curvature for each parameter, or 0 away from a fold.</param>
internal sealed class Folds(double[] stiffness)
{
    /// <summary>How many times more than the Jacobian can explain a gradient must turn, to be worth a look.</summary>
    private const double LeastTurn = 10;

    /// <summary>A failed step of this many times its parameter is worth one too.</summary>
    private const double WildStep = 100;

    /// <summary>How closely a column and its gradient must be proportional to the distance from the fold.</summary>
    private const double Slack = 0.1;

    /// <summary>Steps stop short of the fold, on which the parameter would have no column at all.</summary>
    private const double Caution = 1.25;

    private Linearization? _halfway;

    public void Forget() => Array.Clear(stiffness);

    /// <summary>Lets go of the parameters that a step has taken away from their folds.</summary>
    public void Release(Linearization from, Linearization to)
    {
        for (int j = 0; j < stiffness.Length; j++)
        {
            stiffness[j] = to.Norms[j] > from.Norms[j] ? 0 : stiffness[j];
        }
    }

    /// <summary>Returns whether a trial has leapt over a fold that was not known.</summary>
    public bool Discover(Objective objective, Linearization from, Linearization to)
    {
        double reach = 0;
        for (int j = 0; j < stiffness.Length; j++)
        {
            reach += Math.Abs(to.Point[j] - from.Point[j]) * from.Norms[j];
        }

        bool found = false;
        for (int j = 0; j < stiffness.Length; j++)
        {
            if (stiffness[j] == 0 && !objective.Linear[j]
                && Suspect(from, to, j, reach) is > 0 and < double.PositiveInfinity and var curvature
                && HalvesHalfway(objective, from, j, curvature))
            {
                stiffness[j] = Math.Sqrt(Caution * curvature);
                found = true;
            }
        }

        return found;
    }

    /// <summary>The curvature of the fold that a trial suggests in a parameter, or 0.</summary>
    private static double Suspect(Linearization from, Linearization to, int j, double reach)
    {
        double step = to.Point[j] - from.Point[j];
        if (!(to.Cost < from.Cost) && Math.Abs(step) > WildStep * Math.Abs(from.Point[j]))
        {
            // Such a trial lands too far away to measure anything, but most folds lie at zero.
            return from.Gradient[j] / from.Point[j];
        }

        double turn = to.Gradient[j] - from.Gradient[j];
        bool isMirrored = to.IsFinite && IsNear(-to.Gradient[j] / from.Gradient[j], to.Norms[j] / from.Norms[j]);
        return isMirrored && Math.Abs(turn) > LeastTurn * reach * from.Norms[j] ? turn / step : 0;
    }

    private static bool IsNear(double value, double expected) => Math.Abs(value - expected) < Slack * expected;

    /// <summary>A corner, or the edge of a plateau, also turns a gradient round, but not in proportion.</summary>
    private bool HalvesHalfway(Objective objective, Linearization from, int j, double curvature)
    {
        _halfway ??= new(objective);
        from.Point.CopyTo(_halfway.Point, 0);
        _halfway.Point[j] = objective.Space.Clamp(j, from.Point[j] - (from.Gradient[j] / curvature / 2));
        objective.Linearize(_halfway, from.Curved);
        return _halfway.IsFinite
            && IsNear(_halfway.Gradient[j] / from.Gradient[j], 0.5) && IsNear(_halfway.Norms[j] / from.Norms[j], 0.5);
    }
}
