using System.Runtime.CompilerServices;
using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>How far the lanes got with a curve.</summary>
internal enum Standing : byte
{
    /// <summary>Its optimum is in doubt.</summary>
    Doubtful,

    /// <summary>Its optimum is sound, but only the <see cref="Pipeline"/> can report it.</summary>
    Solved,

    /// <summary>Its result is that of the <see cref="Pipeline"/>.</summary>
    Settled,
}

/// <summary>Where the starts of some curves come from, and so how much their optimum must prove.</summary>
internal enum Origin
{
    /// <summary>
    /// Given for this very curve. If a step fails, the trust region is to find the optimum that is meant.
    /// </summary>
    Own,

    /// <summary>Given for all curves of a batch.</summary>
    Common,

    /// <summary>The optimum of a similar curve.</summary>
    Borrowed,
}

/// <summary>
/// Solves, judges and reports the curves that give no trouble, at a fraction of the <see cref="Pipeline"/>'s fixed
/// cost. Whatever might earn a warning or a second search is left to that, by a margin.
/// </summary>
internal sealed unsafe class LaneFit<T, TRow> : IDisposable
    where T : unmanaged, ILanes<T>
    where TRow : unmanaged, ILanes<TRow>
{
    private const int MostPasses = 30, MostHalvings = 8;

    /// <summary>The multiple of the mean size that normal noise exceeds once in 600,000 rows.</summary>
    private const double Spike = 6;

    /// <summary>
    /// The standard errors that an amplitude must stand from 0, for its shape not to be one of noise.
    /// </summary>
    private const double Clear = 6;

    private readonly LanePlan _plan;
    private readonly LaneRows<T, TRow> _rows;
    private readonly LaneCurves<T, TRow> _curves;
    private readonly LaneMinimizer<T, TRow> _minimizer;
    private readonly LaneMEstimator<T, TRow>? _robust;
    private readonly T* _numbers, _start;
    private readonly CommonPass<T, TRow>? _common;
    private readonly Origin _origin;

    /// <summary>
    /// A bit for each lane: its standing, whether its noise is plain, and whether it met the tolerance.
    /// </summary>
    private uint _solved, _settled, _plain, _small;

    /// <param name="plan">What the curves have in common.</param>
    /// <param name="rows">The most that one has.</param>
    /// <param name="origin">Where their starts come from.</param>
    /// <param name="areAlike">Whether all have one input.</param>
    public LaneFit(LanePlan plan, int rows, Origin origin, bool areAlike = false)
    {
        int count = plan.Space.Count, room = LaneMinimizer<T, TRow>.Size(count) + plan.Stride + count;
        bool isCommon =
            areAlike && origin == Origin.Common && plan.Weighting == Weighting.None && T.Count == TRow.Count;
        room += isCommon ? CommonPass<T, TRow>.Size(count + 1, rows) : 0;
        (_plan, _origin, _rows) = (plan, origin, new(plan.Model.Kernel, rows, room));
        _common = isCommon ? new(_rows, count + 1, rows) : null;
        (_curves, _minimizer) = (new(_rows, plan.Weighting), new(_rows, plan.Space, plan.Free));
        _robust = plan.Rho is null ? null : new(_minimizer, plan.Rho, plan.Scale);
        _numbers = _rows.Take(plan.Stride);
        _start = _rows.Take(count);
        for (int j = 0; j < count; j++)
        {
            _start[j] = plan.Setup.Start.Point[j];
        }
    }

    private T* Values => _numbers + Outcome.ValuesAt;

    public void SetStart(int lane, int parameter, double value) => ((double*)(_start + parameter))[lane] = value;

    /// <summary>Fits a curve in each lane, or in the first few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<Curve> curves)
    {
        (Controls controls, int count) = (_plan.Setup.Controls, _plan.Space.Count);
        _curves.Load(curves);
        new Span<T>(_start, count).CopyTo(new(_minimizer.Point, count));
        (_minimizer.Level, _minimizer.Iterations) = (_curves.Level, 0.0);
        if (_origin == Origin.Borrowed)
        {
            _minimizer.SolveLinear(_plan.Linear);
        }

        int passes = Math.Min(MostPasses, controls.MaxIterations), halvings = _origin == Origin.Own ? 0 : MostHalvings;
        double tolerance = _robust is null ? Math.Min(controls.Tolerance, 1e-3) : 0.01;
        T solved = _minimizer.Run(tolerance, passes, halvings, _common);
        solved = _robust?.Run(solved, controls.Tolerance, passes) ?? solved;
        solved = T.IfLessOrEqual(_minimizer.Iterations, controls.MaxIterations, solved, 0.0);
        _small = T.LessMask(0.0, _minimizer.IsSmall);
        T deviation = Report();
        solved *= JudgeParameters(deviation);
        _solved = T.LessMask(0.0, solved * JudgeResiduals());
        for (int lane = 0; lane < curves.Length; lane++)
        {
            _solved &= double.IsNaN(_curves.RangeOf(lane).Lower) ? ~(1u << lane) : ~0u;
            _settled &= _robust is not null && Resolution.MayShow(curves[lane].Y.Span) ? ~(1u << lane) : ~0u;
        }
    }

    public Standing StandingOf(int lane) =>
        ((_solved >> lane) & 1) == 0 ? Standing.Doubtful
        : ((_settled >> lane) & 1) == 0 ? Standing.Solved
        : Standing.Settled;

    public Interval RangeOf(int lane) => _curves.RangeOf(lane);

    /// <summary>Writes the numbers of a lane's <see cref="Outcome"/>, and returns how it ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Ending Store(int lane, Span<double> numbers)
    {
        double* from = (double*)_numbers + lane;
        for (int k = 0; k < numbers.Length; k++, from += T.Count)
        {
            numbers[k] = *from;
        }

        (int lower, int upper) = (0, 0);
        foreach (int j in _plan.Free)
        {
            lower |= numbers[Outcome.ValuesAt + j] <= _plan.Space.Lower[j] ? 1 << j : 0;
            upper |= numbers[Outcome.ValuesAt + j] >= _plan.Space.Upper[j] ? 1 << j : 0;
        }

        return new(((_small >> lane) & 1) != 0, lower, upper);
    }

    /// <summary>The result of a lane that is settled, once its numbers are stored.</summary>
    public Outcome OutcomeOf(int lane, in Curve curve, Summary summary, double[] numbers, int offset)
    {
        int iterations = Math.Max(1, (int)Lane(_minimizer.Iterations, lane));
        var outcome = new Outcome(_robust is null ? summary : Weighed(lane, summary), numbers, offset, iterations);
        return ((_plain >> lane) & 1) != 0
            ? outcome
            : new(_plan.CheckNoise(curve, outcome, Lane(_minimizer.Rounding, lane)), numbers, offset, iterations);
    }

    /// <summary>The result of the one curve of a fit whose rows fill the lanes.</summary>
    public Outcome Whole(in Curve curve)
    {
        var numbers = new double[_plan.Stride];
        Summary summary = _plan.Summarize(
            curve.Y.Length, Store(0, numbers), [RangeOf(0), LaneCurves<T, TRow>.RangeOf(curve.Y.Span)]);
        return OutcomeOf(0, curve, summary, numbers, 0);
    }

    public void Dispose() => _rows.Dispose();

    private static double Lane(T values, int lane) => ((double*)&values)[lane];

    /// <summary>Adds the weights and the outliers of a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Summary Weighed(int lane, Summary summary)
    {
        double[] weights = GC.AllocateUninitializedArray<double>(summary.Rows);
        double limit = Quantiles.OutlierLimit(1) * Lane(_numbers[2], lane);
        Span<int> outliers = stackalloc int[weights.Length];
        int count = 0;
        double* weight = (double*)_rows.Weights + lane, square = (double*)_rows.Squares + lane;
        for (int i = 0; i < weights.Length; i++, weight += T.Count, square += T.Count)
        {
            (weights[i], outliers[count]) = (*weight, i);
            count += *square > limit * limit ? 1 : 0;
        }

        return summary with { Weights = new([weights], 0, weights.Length), Outliers = outliers[..count].ToArray() };
    }

    /// <summary>Fills the numbers, and returns the deviation that the covariance has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Report()
    {
        (LaneSystem<T> system, int count) = (_minimizer.System, _plan.Space.Count);
        T rss = _robust?.Rss ?? T.MaxNative(0.0, system.Squares - system.Fall);
        T scale = _robust?.Scale ?? T.Sqrt(rss / (_rows.Count - _plan.Free.Length));
        T deviation = _plan.IsNoiseKnown ? 1.0 : _robust?.Deviation ?? scale;
        (_numbers[0], _numbers[1], _numbers[2]) = (rss, _robust?.Cost ?? rss * 0.5, scale);
        _numbers[3] = (_plan.IsNoiseKnown ? 1.0 : scale) * _curves.TypicalSigma;
        _numbers[4] = _robust is null ? _curves.TotalSquares : double.NaN;
        new Span<T>(_minimizer.Point, count).CopyTo(new(Values, count));
        deviation =
            _plan.IsNoiseKnown ? 1.0 : T.MaxNative(_minimizer.Rounding / T.Sqrt(_rows.Count) * 0.125, deviation);
        _minimizer.Release();
        system.Invert(Values + count, deviation);
        return deviation;
    }

    /// <summary>1 where no value is vague by the factor after them, or has crossed a pole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T JudgeParameters(T deviation)
    {
        (ParameterSpace space, T sound) = (_plan.Space, T.IfLess(1e-140, deviation, 1.0, 0.0));
        T* norms = _minimizer.System.Norms;
        foreach (int j in _plan.Free)
        {
            (T error, T value, T norm) = (Error(j), Values[j], *norms++);
            T multiple = T.IfLess(deviation * Vagueness.Inflated, error * norm, Vagueness.Vague, Vagueness.Huge);
            T isBound = T.IfEqual(value, space.Lower[j], 1.0, T.IfEqual(value, space.Upper[j], 1.0, 0.0));
            sound *= T.IfLessOrEqual(error, T.Abs(value) * multiple, 1.0, T.IfEqual(value, 0.0, isBound, 0.0));
            sound = T.IfLess(T.Abs(norm) * error, 1e100, T.IfLess(1e-130, norm, sound, 0.0), 0.0);
        }

        foreach (int j in _plan.Model.Graph!.Divisors)
        {
            sound = T.IfLess(Values[j] * _start[j], 0.0, 0.0, sound);
        }

        foreach (int j in _origin == Origin.Borrowed ? _plan.Amplitudes : [])
        {
            sound = T.IfLess(Error(j) * Clear, T.Abs(Values[j]), sound, 0.0);
        }

        return sound;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Error(int parameter)
    {
        T variance = 0.0;
        foreach (T share in new Span<T>(Values + ((parameter + 1) * _plan.Space.Count), _plan.Space.Count))
        {
            variance = T.MultiplyAdd(share, share, variance);
        }

        return T.Sqrt(variance);
    }

    /// <summary>1 where the residuals cast no doubt on the optimum. It notes what else they show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T JudgeResiduals()
    {
        (T rss, T scale, T n, bool isRobust) = (_numbers[0], _numbers[2], _rows.Count, _robust is not null);
        var tests = new LaneResiduals<T>(_rows.Precision, _rows.Length, n);
        T* residuals = _rows.Residuals();
        T plain = tests.IsPlain(
            residuals, _rows.Column(0), _rows.Column(1), _rows.IsWeighted,
            isRobust ? scale * NoiseCheck.Outlying : null,
            out T spike);
        (T median, T solved, _plain, _settled) = (double.PositiveInfinity, 1.0, T.LessMask(0.0, plain), ~0u);
        if (isRobust)
        {
            median = _rows.Median(scale * Quantiles.ChiMedian(1));

            // Exact rows have no scale, and a fixed one may make outliers of most.
            _settled = T.LessMask(_minimizer.Rounding * 1e6, median);
            solved = T.IfLess(median, scale * 2.5, solved, 0.0);
        }
        else if (T.LessMask(Spike * 0.9, spike) != 0)
        {
            _rows.Square();
            median = T.IfLess(Spike * 0.9, spike, _rows.Median(scale * Quantiles.ChiMedian(1)), median);

            // It may be a narrow feature that a search would find.
            solved = _origin == Origin.Borrowed ? T.IfLess(Spike, spike, 0.0, solved) : solved;
        }

        solved *= tests.HasNoPattern(_curves.InOrder(residuals), median, isRobust);
        solved = T.IfLess(scale * scale * n, _curves.TotalSquares * Verdict.WeakFit, solved, 0.0);
        return _plan.IsNoiseKnown ? T.IfLess(rss, (n - _plan.Free.Length) * 2.0, solved, 0.0) : solved;
    }
}
