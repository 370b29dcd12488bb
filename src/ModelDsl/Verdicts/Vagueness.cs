using ModelDsl.Estimators;
using ModelDsl.Inference;
using ModelDsl.Objectives;

namespace ModelDsl.Verdicts;

/// <summary>
/// Finds parameters whose standard error dwarfs their value, and not merely because that is near zero.
/// </summary>
internal static class Vagueness
{
    /// <summary>An error of this many times the value leaves even the sign open.</summary>
    public const double Vague = 2;

    /// <summary>
    /// An error of this many times the value is looked into, even if no other parameter is the cause.
    /// </summary>
    public const double Huge = 1e3;

    /// <summary>How many times larger the others must make an error than it would be with them fixed.</summary>
    public const double Inflated = 100;

    /// <summary>The multiple of the noise by which a value must move the curve, so as not to be near zero.</summary>
    private const double Weighty = 10;

    private const int MostProbes = 12;

    public static string[] Find(Assessment assessment)
    {
        (View view, Solution solution, double deviation) =
            (assessment.Overview, assessment.Solution, assessment.Deviation);
        var names = new List<string>();
        (bool matters, int probes) = (false, 0);
        for (int i = 0; i < view.Parameters.Length; i++)
        {
            int j = view.Parameters[i];
            (double size, double norm) = (Math.Abs(solution.Point[j]), Effect(solution, j));
            double error = deviation * view.Uncertainty.StandardError(i);
            bool mimics = error > Vague * size && error * norm > Inflated * deviation;
            bool bends = error > Huge * size && probes++ < MostProbes && BendsWithin(solution, j, error);
            matters |= bends || (mimics && size * norm > Weighty * deviation);
            names.AddRange(mimics || bends ? [view.Space.Names[i]] : []);
        }

        return matters ? [.. names] : [];
    }

    /// <summary>The length of a parameter's column, with those of the parameters that equalities move too.</summary>
    private static double Effect(Solution solution, int j)
    {
        (ParameterSpace space, Linearization at) = (solution.Objective.Space, solution.At);
        if (space.Constraints is [] || !(at.Norms[j] > 0))
        {
            return at.Norms[j];
        }

        (double[] units, var step) = (Face.UnitsOf(at.Norms), new double[space.Count]);
        (step[j], units[j]) = (units[j], 0);
        Face.OfEqualities(space, units).Extend(step);

        // The slope cancels between a step and its opposite, which leaves the curvature.
        double curvature = -at.Predict(step) - at.Predict(Array.ConvertAll(step, change => -change));
        return at.Norms[j] * Math.Sqrt(Math.Max(0, curvature));
    }

    /// <summary>Whether the cost one standard error away is nothing like that of a straight model.</summary>
    private static bool BendsWithin(Solution solution, int j, double error)
    {
        if (solution.Objective.Linear[j] || !(error * solution.At.Norms[j] > 1e3 * solution.At.Rounding))
        {
            return false;
        }

        Objective plain = solution.Objective.Under(Loss.L2());
        (double[] point, Linearization at) = ([.. solution.Point], plain.Linearize(solution.Point));
        var step = new double[point.Length];
        step[j] = plain.Space.Clamp(j, point[j] + (point[j] < plain.Space.Upper[j] ? error : -error)) - point[j];
        point[j] = plain.Space.Clamp(j, point[j] + step[j]);
        double rise = plain.Linearize(point).Cost - at.Cost - (at.Gradient[j] * step[j]);
        return rise / (Math.Pow(step[j] * at.Norms[j], 2) / 2) is not (> 0.1 and < 10);
    }
}
