using System.Runtime.CompilerServices;
using ModelDsl.Evaluation;
using ModelDsl.Inference;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Starts;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>Solves, judges and reports the curves of a batch that give no trouble, one in each lane.</summary>
internal sealed unsafe class LaneBatch : IVectorWork
{
    /// <summary>Longer curves fill the lanes with their own rows just as well, and stay in the cache.</summary>
    private const int MostRows = 2048;

    private const int MostParameters = 24;

    private readonly Batch _batch;
    private readonly Summary _summary;
    private readonly int[] _free;

    /// <summary>The rows by rising x, in which order a pattern in the residuals shows.</summary>
    private readonly int[] _order;

    private readonly int _stride;

    /// <summary>For each curve, the numbers of its <see cref="Outcome"/>; one array, which is never moved.</summary>
    private readonly double[] _numbers;

    /// <summary>For each curve, one more than its iterations; 0 if the lanes did not settle it.</summary>
    private readonly byte[] _passes;

    public LaneBatch(Batch batch)
    {
        (_batch, ParameterSpace space, int rows, var random) =
            (batch, batch.Setup.Space, batch.Rows.Count, new SplitMix(0));
        _free = Array.FindAll(Arithmetic.Indices(space.Count), j => space.Free[j]);
        double[] indices = [.. Enumerable.Range(0, rows).Select(i => (double)i)];
        _order = Array.ConvertAll(
            ResidualPattern.InOrder(batch.Rows.Columns[0].Span, indices, ref random).ToArray(), i => (int)i);
        _stride = Outcome.Size(space.Count, space.Count);
        (_numbers, _passes) =
            (GC.AllocateUninitializedArray<double>(checked(batch.Count * _stride)), new byte[batch.Count]);
        bool known = batch.Rows.Weighting == Weighting.Sigma;
        _summary = batch.Blank with
        {
            Stop = new(StopReason.SmallStep, Limit: batch.Setup.Controls.Tolerance),
            Columns = space.Count,
            Rank = _free.Length,
            Residuals = rows,
            DegreesOfFreedom = rows - _free.Length,
            Freedom = known ? double.PositiveInfinity : rows - _free.Length,
            Likelihood = known ? Likelihood.KnownNoise : Likelihood.EstimatedNoise,
        };
    }

    public static bool Suits(Term term, Setup setup) =>
        term is { Loss.IsRobust: false, Model: { Equations: 1, Graph: not null, IsClosed: true }, Count: <= MostRows }
        && term.Model.IsExplicit(0, out _)
        && term.Count > setup.Space.FreeCount
        && setup.Space is { Priors: [], Constraints: [], FreeCount: > 0, Count: <= MostParameters }
        && setup.Start.IsComplete
        && setup.Options is { Search: not Search.Always, Interval: IntervalMethod.Wald, Solver.IsStandard: true };

    public Outcome? OutcomeOf(int curve) =>
        _passes[curve] == 0 ? null : new Outcome(_summary, _numbers, curve * _stride, _passes[curve] - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>(int start, int end)
        where T : unmanaged, ILanes<T>
    {
        (Kernel kernel, int rows, bool known) =
            (_batch.Term.Model.Kernel, _order.Length, _summary.Likelihood == Likelihood.KnownNoise);
        var arena = new Arena<T>(LaneMinimizer<T>.Size(kernel, rows) + (3 * rows) + _stride);
        var minimizer = new LaneMinimizer<T>(kernel, _free, rows, ref arena);
        T* data = arena.Take(2 * rows), numbers = arena.Take(_stride);
        T* precision = _batch.Rows.Weighting == Weighting.None ? null : arena.Take(rows);
        for (int i = 0; i < rows; i++)
        {
            data[i] = _batch.Rows.Columns[0].Span[_order[i]];
        }

        for (int first = start; first < end; first += T.Count)
        {
            int count = Math.Min(T.Count, end - first);
            Load(first, count, data + rows, precision);
            T total = TotalSquares(data + rows, precision, out T level, out T typical);
            T done = minimizer.Run(
                data, precision, level, _batch.Setup.Start.Point, _batch.Setup.Controls, out T squares,
                out T iterations);
            (T rss, T freedom) = (T.MaxNative(0.0, squares - minimizer.System.Fall), _summary.DegreesOfFreedom);
            T scale = T.Sqrt(rss / freedom), deviation = known ? 1.0 : scale;
            (numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]) =
                (rss, rss * 0.5, scale, deviation * typical, total);
            new Span<T>(minimizer.Point, kernel.ParameterCount).CopyTo(
                new(numbers + Outcome.ValuesAt, kernel.ParameterCount));
            minimizer.System.Invert(numbers + Outcome.ValuesAt + kernel.ParameterCount, deviation);

            // Whatever might earn a warning or a second search is left to the single fit, by a margin.
            done = T.IfLess(
                1.0 - (minimizer.Differences() / (squares * 2.0)), 0.85 * ResidualPattern.Threshold(rows), done, 0.0);
            done = T.IfLess(scale * scale * rows, total * Verdict.WeakFit, done, 0.0);
            done = known ? T.IfLess(rss, freedom * 2.0, done, 0.0) : done;

            // A row of weight 0 makes the typical sigma infinite.
            done = T.IfLess(typical, double.PositiveInfinity, done, 0.0);
            done *= AreDetermined(numbers + Outcome.ValuesAt, minimizer.System.Norms, deviation);
            Store(first, count, T.LessMask(0.0, done), numbers, iterations);
        }

        arena.Dispose();
    }

    /// <summary>Spare lanes repeat the last curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load<T>(int first, int count, T* y, T* precision)
        where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            int curve = first + Math.Min(lane, count - 1);
            Scatter(_batch.Observed(curve).Span, (double*)y + lane, T.Count);
            if (precision is not null)
            {
                Scatter(_batch.Spread(curve).Span, (double*)precision + lane, T.Count);
            }
        }

        for (int i = 0; precision is not null && i < _order.Length; i++)
        {
            precision[i] = _batch.Rows.Weighting == Weighting.Sigma ? 1.0 / precision[i] : T.Sqrt(precision[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(ReadOnlySpan<double> values, double* lane, int lanes)
    {
        foreach (int row in _order)
        {
            *lane = values[row];
            lane += lanes;
        }
    }

    /// <summary>Also gives the length of the observed vector, and the root mean square of the sigmas.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T TotalSquares<T>(T* y, T* precision, out T level, out T typical)
        where T : unmanaged, ILanes<T>
    {
        // With weights the first row may be far off and count for nothing, so a second pass starts from the mean.
        T weights = 1.0, sum = 0.0, squares = 0.0, variances = 0.0, origin = y[0];
        for (int pass = precision is null ? 1 : 0; pass < 2; pass++)
        {
            (origin, weights, sum, squares, variances) = (origin + (sum / weights), 0.0, 0.0, 0.0, 0.0);
            for (int i = 0; i < _order.Length; i++)
            {
                T weight = precision is null ? 1.0 : precision[i] * precision[i], offset = y[i] - origin;
                (weights, sum) = (weights + weight, sum + (weight * offset));
                squares += weight * offset * offset;
                variances += precision is null ? weight : 1.0 / weight;
            }
        }

        (level, typical) = (T.Abs(origin + (sum / weights)) * T.Sqrt(weights), T.Sqrt(variances / _order.Length));
        return squares - (sum / weights * sum);
    }

    /// <summary>1 where the values are inside their bounds, and none is vague by the factor after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T AreDetermined<T>(T* values, T* norms, T deviation)
        where T : unmanaged, ILanes<T>
    {
        (ParameterSpace space, T sound) = (_summary.Space, 1.0);
        foreach (int j in _free)
        {
            T variance = 0.0;
            foreach (T share in new Span<T>(values + ((j + 1) * space.Count), space.Count))
            {
                variance = T.MultiplyAdd(share, share, variance);
            }

            T error = T.Sqrt(variance);
            T multiple = T.IfLess(deviation * Vagueness.Inflated, error * *norms++, Vagueness.Vague, Vagueness.Huge);
            sound = T.IfLess(T.Abs(values[j]) * multiple, error, 0.0, sound);
            sound = T.IfLess(space.Lower[j], values[j], T.IfLess(values[j], space.Upper[j], sound, 0.0), 0.0);
        }

        return sound;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store<T>(int first, int count, uint settled, T* numbers, T iterations)
        where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < count; lane++)
        {
            Span<double> target = _numbers.AsSpan((first + lane) * _stride, _stride);
            double* from = (double*)numbers + lane;
            for (int k = 0; k < target.Length; k++, from += T.Count)
            {
                target[k] = *from;
            }

            _passes[first + lane] = (settled & (1u << lane)) == 0 ? (byte)0 : (byte)(((double*)&iterations)[lane] + 1);
        }
    }
}
