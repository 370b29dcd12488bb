using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>Alternates between fitting at given scales and estimating them, until they agree.</summary>
internal static class ScaleIteration
{
    private const int MostRounds = 150;

    /// <summary>From this round on the scale cycles between two sets of outliers, so its moves are halved.</summary>
    private const int UndampedRounds = 70;

    /// <summary>Relative changes of a scale below which it is nearly settled, and may stay unsettled.</summary>
    private const double SmallChange = 0.1, HarmlessChange = 1e-3;

    /// <summary>The least scale: that of rounding error. Exact data has this one in place of 0.</summary>
    public static double Floor(
        Objective objective, Term term, Linearization? at, ReadOnlySpan<double> squares, double scale)
    {
        double rounding = at is not null && objective.IsSingle
            ? at.Rounding / Math.Sqrt(term.Count * term.Multiplicity)
            : 0;
        double floor = 4 * Math.Max(term.Rounding, double.IsFinite(rounding) ? rounding : 0);

        // Where nothing is rounded, it is still high enough that no u² overflows.
        return Math.Max(scale, floor) > 1e-100 ? floor
            : Math.Max(1e-150, 1e-50 * Math.Sqrt(Selection.At(squares, squares.Length - 1).Value));
    }

    /// <summary>Goes on from the descent's point, until the count of its steps reaches a limit.</summary>
    public static Stop Settle(Descent descent, double tolerance, bool near, int limit = int.MaxValue)
    {
        descent.Restage(term => descent.Objective.AtScale(term, term.Scale));
        int adapting = descent.Objective.Terms.Count(term => term.Adapts);

        // A change of the scale by a share c moves the parameters by about c standard errors.
        double enough = Math.Min(SmallChange, 100 * tolerance);
        (double lastUsed, double lastMeasured, double reached) = (0, 0, double.PositiveInfinity);
        Stop stop = default;
        for (int round = 0; adapting > 0; round++)
        {
            Term[] terms = descent.Objective.Terms;
            double[] measured = Array.ConvertAll(terms, term => term.Adapts ? Measure(descent, term) : term.Scale);
            double change = terms.Select((term, t) => Change(descent, term, measured[t])).Max();
            if (!double.IsFinite(change + measured.Sum()))
            {
                break;
            }

            bool settled = round > 0 && change <= enough;
            if (settled || round == MostRounds)
            {
                stop = reached > tolerance ? descent.Minimize(tolerance, true, limit) : stop;
                return settled || change < HarmlessChange ? stop : new(StopReason.UnsettledScale, change);
            }

            // A lone scale that is nearly settled goes to where the secant says it will.
            int lone = Array.FindIndex(terms, term => term.Adapts), next = 0;
            double slope = (measured[lone] - lastMeasured) / (terms[lone].Scale - lastUsed);
            bool isSteady = adapting == 1 && round > 1 && change < SmallChange && slope is > -3 and < 0.99;
            double stride = round >= UndampedRounds ? Math.ScaleB(1, (UndampedRounds - round - 5) / 5)
                : isSteady ? Math.Min(8, 1 / (1 - slope))
                : 1;
            (lastUsed, lastMeasured) = (terms[lone].Scale, measured[lone]);
            descent.Restage(term => descent.Objective.AtScale(
                term, stride == 1 ? measured[next++] : term.Scale + (stride * (measured[next++] - term.Scale))));
            reached = Math.Max(tolerance, Math.Min(1e-4, 1e-3 * change * change));
            stop = descent.Minimize(reached, near || (round > 0 && change < SmallChange), limit);
            if (stop.IsFinal)
            {
                return stop;
            }
        }

        return descent.Minimize(tolerance, near, limit);
    }

    private static double Measure(Descent descent, Term term)
    {
        (Objective objective, bool isFitted) = (descent.Objective, !double.IsNaN(descent.Cost));
        using Lease<double> squares = objective.Squares(term, descent.Point);
        double fitted = objective.FittedShare(term) / term.Multiplicity;
        double scale =
            Estimator.Of(term.Loss).Scale(term, squares.Memory, fitted, isFitted ? term.Scale : 0, objective.Threads);
        scale = term.Loss.IsRobust ? Math.Max(scale, term.LeastScale) : scale;
        return Math.Max(
            scale, Floor(objective, term, isFitted ? descent.Minimizer.Current : null, squares.Span, scale));
    }

    private static double Change(Descent descent, Term term, double measured)
    {
        double rows = descent.Objective.RowCount * term.Factor * term.Multiplicity;
        double rounding = 3 * descent.Minimizer.Current.Rounding / Math.Sqrt(rows);
        double difference = Math.Abs(measured - term.Scale);
        return double.IsNaN(descent.Cost) ? 1 : difference <= rounding ? 0 : difference / term.Scale;
    }
}
