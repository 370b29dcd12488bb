using ModelDsl.Estimators;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Inference;

/// <summary>
/// Finds one end of a profile interval: where τ = √(2·rise in cost/dispersion) reaches Student's t, as one parameter
/// is moved and the others are fitted again. For a linear model τ is the distance in standard errors.
/// </summary>
internal sealed class Profile
{
    /// <summary>Each at most quadruples the distance, so an open end is followed over many decades.</summary>
    private const int MostExpansions = 16;

    private readonly Assessment _assessment;
    private readonly Refitter _refitter;
    private readonly int _parameter;
    private readonly double _best;
    private readonly double _cost;
    private double[] _inside;

    private Profile(Assessment assessment, Controls controls, int parameter)
    {
        Objective objective = assessment.Solution.Objective;
        (_assessment, _parameter, _inside) = (assessment, parameter, assessment.Solution.Point);
        _refitter = Refitter.Frozen(objective, objective.Space.Holding(parameter), controls.Inner(1e-8, 200));
        (_best, _cost) = (_inside[parameter], _refitter.Refine(_inside).Cost);
    }

    public static Interval[] Intervals(Assessment assessment, Controls controls, double level)
    {
        Objective objective = assessment.Solution.Objective;
        double[] errors = assessment.StandardErrors();
        double quantile = Quantiles.TwoSided(level, assessment.Freedom);
        var ends = new double[2 * errors.Length];
        Workers.For(ends.Length, objective.Threads, End, controls.Progress);
        return [.. errors.Select((_, j) => new Interval(ends[2 * j], ends[(2 * j) + 1]))];

        void End(int end)
        {
            (int j, int side) = (end / 2, end % 2 == 0 ? -1 : 1);
            double bound = side < 0 ? objective.Space.Least[j] : objective.Space.Most[j];
            double found = errors[j] > 0 && !controls.IsCancelled
                ? new Profile(assessment, controls, j).Find(side * quantile * errors[j], quantile, bound)
                : double.NaN;
            ends[end] = controls.IsCancelled ? double.NaN : found;
        }
    }

    /// <summary>Returns the bound, which may be infinite, if τ stays below the quantile all the way.</summary>
    private double Find(double wald, double quantile, double bound)
    {
        Solution solution = _assessment.Solution;
        if (!(_assessment.Dispersion > 1e3 * solution.At.CostNoise))
        {
            // On exact data the cost is all rounding, and the interval far too short to be anything but Wald's.
            return _best + wald;
        }

        // Distances are in units of Wald's. Where that dwarfs the value itself, the first steps are shorter.
        double room = (bound - _best) / wald;
        double first = Math.Abs(wald) > 4 * Math.Abs(_best) && _best != 0
            ? Math.Max(1e-6, Math.Abs(_best / wald) / 2)
            : 1;
        (double near, double nearExcess, double far) = (0, -quantile, Math.Min(first, room));
        double farExcess;
        for (int round = 0; (farExcess = Excess(far == room ? bound : _best + (far * wald), quantile)) < 0; round++)
        {
            if (far >= room || round == MostExpansions + (first < 1 ? 10 : 0))
            {
                return bound;
            }

            (near, nearExcess) = (far, farExcess);
            far = Math.Min(room, far * Math.Min(4, 1.1 * quantile / (farExcess + quantile)));
        }

        // The Illinois variant of false position; bisection where the model is not finite at the far end.
        double middle = far;
        for (int round = 0, last = 0; round < 60 && far - near > 1e-9 * far; round++)
        {
            middle = double.IsFinite(farExcess)
                ? near + ((far - near) * nearExcess / (nearExcess - farExcess))
                : (near + far) / 2;
            double excess = Excess(_best + (middle * wald), quantile);
            if (Math.Abs(excess) < 1e-8)
            {
                break;
            }

            if (excess < 0)
            {
                farExcess /= last < 0 ? 2 : 1;
                (near, nearExcess, last) = (middle, excess, -1);
            }
            else
            {
                nearExcess /= last > 0 ? 2 : 1;
                (far, farExcess, last) = (middle, excess, 1);
            }
        }

        return _best + (middle * wald);
    }

    /// <summary>τ less the quantile.</summary>
    private double Excess(double value, double quantile)
    {
        double[] start = [.. _inside];
        start[_parameter] = value;
        Solution solution = _refitter.Refine(start);
        double excess = Math.Sqrt(2 * Math.Max(0, solution.Cost - _cost) / _assessment.Dispersion) - quantile;
        _inside = excess < 0 ? solution.Point : _inside;
        return double.IsNaN(excess) ? double.PositiveInfinity : excess;
    }
}
