using System.Runtime.CompilerServices;
using ModelDsl.Evaluation;
using ModelDsl.Losses;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// The <see cref="MEstimator"/> of a convex loss, for the fits of a <see cref="LaneMinimizer{T, TRow}"/>. It starts
/// near the optimum of least squares, and takes one Newton step for each estimate of the scale.
/// </summary>
internal sealed unsafe class LaneMEstimator<T, TRow>(
    LaneMinimizer<T, TRow> minimizer, LossFunction rho, double? fixedScale)
    where T : unmanaged, ILanes<T>
    where TRow : unmanaged, ILanes<TRow>
{
    private readonly LaneRows<T, TRow> _rows = minimizer.Rows;

    public T Scale { get; private set; }

    /// <summary>scale² · Σρ(u).</summary>
    public T Cost { get; private set; }

    public T Rss { get; private set; }

    /// <summary>The root of what (JᵀJ)⁻¹ is multiplied by.</summary>
    public T Deviation { get; private set; }

    /// <summary>
    /// Returns 1 in each lane that converges. The rows then have their squares and weights at the optimum, and the
    /// system is that of JᵀJ.
    /// </summary>
    /// <param name="alive">1 in the lanes that are worth a try.</param>
    /// <param name="tolerance">The relative accuracy to reach.</param>
    /// <param name="passes">The most passes after the first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Run(T alive, double tolerance, int passes)
    {
        LaneSystem<T> system = minimizer.System;
        T scale = fixedScale ?? T.Sqrt((system.Squares - system.Fall) / _rows.Count), measured = scale, used = scale;
        T lastFall = 0.0, done = 0.0, ended = 1.0 - alive, caution = 0.25, isSettled = 1.0;
        for (int pass = 0; ; pass++)
        {
            _rows.Differentiate(minimizer.Point);
            _rows.Square();
            if (fixedScale is null)
            {
                (T before, measured) =
                    (measured, _rows.Median(scale * Quantiles.ChiMedian(1)) / Quantiles.ChiMedian(1));
                T change = measured - scale, slope = (measured - before) / (scale - used);
                isSettled = T.IfLessOrEqual(T.Abs(change), scale * Math.Min(0.1, 100 * tolerance), 1.0, 0.0);

                // A scale that is nearly settled goes to where the secant says it will.
                T stride = pass < 2 ? 1.0 : T.IfLess(T.Abs(slope + 0.5), 1.3, 1.0 / (1.0 - slope), 1.0);
                stride = T.IfLess(T.Abs(change), scale * 0.1, stride, 1.0);
                used = scale;
                scale = T.IfLess(0.0, ended + isSettled, scale, T.MultiplyAdd(stride, change, scale));
            }

            _rows.Weigh(rho, scale);
            _rows.Temper(caution);
            _rows.Reduce(weighs: true);
            done = T.IfLess(0.0, ended, done, minimizer.Propose(lastFall, tolerance) * isSettled);
            ended = T.IfLess(system.Fall, double.PositiveInfinity, T.MaxNative(ended, done), 1.0);
            if (T.LessMask(ended, 1.0) == 0 || pass >= passes)
            {
                break;
            }

            minimizer.Move(ended, 1.0);
            minimizer.Iterations += 1.0 - ended;

            // After a step of several standard errors, the loss's own curvature is not yet to be trusted.
            caution = T.IfLess(0.0, ended, caution, T.MinNative(1.0, system.Fall * 0.05 / (scale * scale)));
            lastFall = T.IfLess(0.0, ended, lastFall, system.Fall);
        }

        minimizer.Move(0.0, 1.0);
        _rows.Shift(minimizer.Free, system.Step);
        Assess(Scale = scale);
        return done;
    }

    /// <summary>By the formula of <see cref="MEstimator"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assess(T scale)
    {
        _rows.Square();
        Cost = _rows.Weigh(rho, scale) * scale * scale;
        _rows.Reduce(weighs: false);
        minimizer.System.Solve(holds: false);
        Rss = minimizer.System.Squares;
        T slopes = 0.0, curvature = 0.0, curvatures = 0.0, n = _rows.Count, fitted = minimizer.Free.Length;
        T* weights = _rows.Weights, squares = _rows.Squares, bends = _rows.Curvatures, precision = _rows.Precision;
        for (int i = 0, length = _rows.Length; i < length; i++)
        {
            T bend = T.IfLess(0.0, precision[i], bends[i], 0.0);
            slopes = T.MultiplyAdd(weights[i] * weights[i], squares[i], slopes);
            (curvature, curvatures) = (curvature + bend, T.MultiplyAdd(bend, bend, curvatures));
        }

        T mean = curvature / n, k = 1.0 + (fitted / n * ((curvatures / n / (mean * mean)) - 1.0));
        Deviation = k / mean * T.Sqrt(slopes / (n - fitted));
    }
}
