using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Solvers;

namespace ModelDsl.Robust;

/// <summary>
/// Alternates between fitting at given scales and estimating them from the residuals, until they agree.
/// </summary>
internal sealed class ScaleIteration(Minimizer loop)
{
    private const int MostRounds = 150;

    /// <summary>
    /// After this many rounds the scale is cycling between two sets of outliers, so its moves are halved.
    /// </summary>
    private const int UndampedRounds = 70;

    private readonly Objective _objective = loop.Objective;
    private bool _fitted;
    private bool _sEstimated;

    /// <summary>Set once the scale of a lone <c>l1</c> term, which only sizes its smoothing, is good enough.</summary>
    public bool HoldAbsolute { get; set; }

    /// <summary>The least scale: that of rounding error. Exact data has this one in place of 0.</summary>
    public static double Floor(
        Objective objective, Term term, Linearization? at, ReadOnlySpan<double> squares, double scale)
    {
        double rounding = at is not null && objective.IsSingle
            ? at.Rounding / Math.Sqrt(term.Count * term.Multiplicity)
            : 0;
        double floor = 4 * Math.Max(objective.Resolution(term), double.IsFinite(rounding) ? rounding : 0);

        // Where nothing is rounded, it is still high enough that no u² overflows.
        return Math.Max(scale, floor) > 1e-100 ? floor
            : Math.Max(1e-150, 1e-50 * Math.Sqrt(Selection.At(squares, squares.Length - 1).Value));
    }

    /// <summary>Goes from the S-estimate of <c>mm</c> to its last stage, at a scale that no longer moves.</summary>
    public void EndSEstimate()
    {
        _sEstimated = true;
        foreach (Term term in _objective.Terms)
        {
            if (term.Loss.Kind == LossKind.MM)
            {
                term.Shape = term.Loss.Shape;
                Set(term, term.FixedScale ?? term.Scale);
            }
        }
    }

    /// <summary>Runs from the loop's current point.</summary>
    public Stop Settle(double tolerance, bool near)
    {
        Term[] adaptive = Array.FindAll(_objective.Terms, Adapts);
        foreach (Term term in _objective.Terms)
        {
            Set(term, term.Scale);
        }

        if (adaptive.Length == 0)
        {
            return Run(tolerance, near);
        }

        // A change of the scale by a share c moves the parameters by about c standard errors.
        double enough = Math.Min(0.1, 100 * tolerance);
        (double lastUsed, double lastMeasured, double reached) = (0, 0, double.PositiveInfinity);
        Stop stop = default;
        for (int round = 0; ; round++)
        {
            double[] measured = Array.ConvertAll(adaptive, Measure);
            double change = 0;
            for (int t = 0; t < adaptive.Length; t++)
            {
                double rounding = 3 * loop.Current.Rounding / Math.Sqrt(
                    _objective.RowCount * adaptive[t].Factor * adaptive[t].Multiplicity);
                double difference = Math.Abs(measured[t] - adaptive[t].Scale);
                change = Math.Max(change, !_fitted ? 1 : difference <= rounding ? 0 : difference / adaptive[t].Scale);
            }

            if (!double.IsFinite(change + measured[0]))
            {
                return Run(tolerance, near);
            }

            bool settled = round > 0 && change <= enough;
            if (settled || round == MostRounds)
            {
                stop = reached > tolerance ? Run(tolerance, near: true) : stop;
                return settled || change < 1e-3 ? stop : new(StopReason.UnsettledScale, change);
            }

            for (int t = 0; t < adaptive.Length; t++)
            {
                double used = adaptive[t].Scale;
                double slope = (measured[t] - lastMeasured) / (used - lastUsed);
                double stride = round >= UndampedRounds ? Math.ScaleB(1, (UndampedRounds - round - 5) / 5)
                    : adaptive.Length == 1 && round > 1 && change < 0.1 && slope is > -3 and < 0.99
                        ? Math.Min(8, 1 / (1 - slope))
                    : 1;
                (lastUsed, lastMeasured) = (used, measured[t]);
                Set(adaptive[t], stride == 1 ? measured[t] : used + (stride * (measured[t] - used)));
            }

            reached = Math.Max(tolerance, Math.Min(1e-4, 1e-3 * change * change));
            stop = Run(reached, near || (round > 0 && change < 0.1));
            if (stop.IsFinal)
            {
                return stop;
            }
        }
    }

    private Stop Run(double tolerance, bool near)
    {
        _fitted = true;
        return loop.Run(loop.Current.Point, tolerance, near);
    }

    private bool Adapts(Term term) => term.Loss.Kind switch
    {
        LossKind.MM => !_sEstimated,
        LossKind.Absolute when _objective.IsSingle => !HoldAbsolute,
        LossKind.Smooth or LossKind.Absolute => term.FixedScale is null,
        _ => term.FixedScale is null && !_objective.IsSingle && !term.HasSigma,
    };

    private void Set(Term term, double scale) =>
        (term.Scale, term.Factor) = (scale, _objective.IsSingle || term.HasSigma ? 1 : 1 / (scale * scale));

    private double Measure(Term term)
    {
        double[] squares = _objective.Squares(term, loop.Current.Point);
        int equations = term.Model.Equations;
        double fitted = _objective.FittedShare(term) / term.Multiplicity;
        double scale = term.Loss.Kind switch
        {
            LossKind.Squares => Math.Sqrt(Scans.Sum(squares) / Math.Max(1, (term.Count * equations) - fitted)),
            LossKind.MM =>
                Scales.MEstimate(squares, equations, fitted / equations, _fitted ? term.Scale : 0, _objective.Threads),
            _ => Scales.Median(squares, equations, term.Loss.Keep),
        };
        return Math.Max(scale, Floor(_objective, term, _fitted ? loop.Current : null, squares, scale));
    }
}
