using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Evaluation;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>Puts curves into lanes, and measures them as <see cref="DataCheck"/> does.</summary>
internal sealed unsafe class LaneCurves<T, TRow>(LaneRows<T, TRow> rows, Weighting weighting)
    where T : unmanaged, ILanes<T>
    where TRow : unmanaged, ILanes<TRow>
{
    /// <summary>The input that each lane holds. The curves of a batch all have the same.</summary>
    private readonly Input?[] _inputs = new Input?[T.Count];

    /// <summary>
    /// The sum of squares of the observed around its mean; NaN if a curve has a value that cannot be.
    /// </summary>
    public T TotalSquares { get; private set; }

    /// <summary>The length of the observed vector, if each value were the mean.</summary>
    public T Level { get; private set; }

    /// <summary>The root mean square of the sigmas.</summary>
    public T TypicalSigma { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Interval RangeOf(ReadOnlySpan<double> values)
    {
        (double least, double greatest, double zero) = (values[0], values[0], 0);
        foreach (double value in values)
        {
            (least, greatest) = (double.MinNative(least, value), double.MaxNative(greatest, value));
            zero += value - value;
        }

        return zero == 0 ? new(least, greatest) : Interval.Unknown;
    }

    /// <summary>The span of a lane's input; unknown if that is not finite.</summary>
    public Interval RangeOf(int lane) => _inputs[lane]!.Range;

    /// <summary>Spare lanes repeat the last curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<Curve> curves)
    {
        (int longest, int before, T count) = (0, rows.Length, default);
        foreach (ref readonly Curve curve in curves)
        {
            longest = Math.Max(longest, curve.Y.Length);
        }

        (rows.Length, rows.IsWeighted) = (longest, weighting != Weighting.None);
        for (int lane = 0; lane < T.Count; lane++)
        {
            ref readonly Curve curve = ref curves[Math.Min(lane, curves.Length - 1)];
            ReadOnlySpan<double> observed = curve.Y.Span;
            Scatter(observed, rows.Column(1), lane, observed[^1]);
            ((double*)&count)[lane] = observed.Length;
            rows.IsWeighted |= observed.Length < rows.Length;
            if (before != rows.Length || _inputs[lane]?.Is(curve.X) != true || weighting != Weighting.None)
            {
                LoadInput(in curve, lane);
            }
        }

        rows.Count = count;
        Measure();
    }

    /// <summary>Residuals in the order of each lane's input. They must be followed by as much room again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T* InOrder(T* residuals)
    {
        T* sorted = residuals;
        for (int lane = 0; lane < T.Count; lane++)
        {
            if (_inputs[lane]!.Order is not { } order)
            {
                continue;
            }

            if (sorted == residuals)
            {
                sorted = residuals + rows.Length;
                new Span<T>(residuals, rows.Length).CopyTo(new(sorted, rows.Length));
            }

            for (int i = 0; i < order.Length; i++)
            {
                ((double*)(sorted + i))[lane] = ((double*)(residuals + order[i]))[lane];
            }
        }

        return sorted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(ReadOnlySpan<double> values, T* column, int lane, double padding)
    {
        double* to = (double*)column + lane, end = (double*)(column + rows.Length);
        foreach (double value in values)
        {
            *to = value;
            to += T.Count;
        }

        for (; to < end; to += T.Count)
        {
            *to = padding;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadInput(in Curve curve, int lane)
    {
        Input? known = _inputs[lane]?.Is(curve.X) == true ? _inputs[lane] : _inputs[Math.Max(0, lane - 1)];
        _inputs[lane] = known?.Is(curve.X) == true ? known : new(curve.X);
        ReadOnlySpan<double> x = curve.X.Span, spread = curve.Spread.Span;
        Scatter(x, rows.Column(0), lane, x[^1]);
        double* precision = (double*)rows.Precision + lane;
        for (int i = 0, length = rows.Length; i < length; i++, precision += T.Count)
        {
            *precision = i >= x.Length ? 0
                : spread.IsEmpty ? 1
                : spread[i] is not (> 1e-140 and < 1e140) ? double.NaN
                : weighting == Weighting.Sigma ? 1 / spread[i]
                : Math.Sqrt(spread[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        // With weights the first row may be far off and count for nothing, so a second pass starts from the mean.
        T* y = rows.Column(1), precision = rows.Precision;
        (int length, bool isWeighted, T origin) = (rows.Length, rows.IsWeighted, *y);
        T weights = rows.Count, sum = 0.0, squares = 0.0, variances = rows.Count;
        for (int pass = weighting == Weighting.None ? 1 : 0; isWeighted && pass < 2; pass++)
        {
            (origin, weights, sum, squares, variances) = (origin + (sum / weights), 0.0, 0.0, 0.0, 0.0);
            for (int i = 0; i < length; i++)
            {
                T weight = precision[i] * precision[i], offset = y[i] - origin;
                (weights, sum) = (weights + weight, sum + (weight * offset));
                squares = T.MultiplyAdd(weight * offset, offset, squares);
                variances += T.IfLess(0.0, weight, 1.0 / weight, 0.0);
            }
        }

        for (int i = 0; !isWeighted && i < length; i++)
        {
            T offset = y[i] - origin;
            (sum, squares) = (sum + offset, T.MultiplyAdd(offset, offset, squares));
        }

        (Level, TypicalSigma) = (T.Abs(origin + (sum / weights)) * T.Sqrt(weights), T.Sqrt(variances / rows.Count));
        TotalSquares = squares - (sum / weights * sum);
    }

    private sealed class Input
    {
        private readonly ReadOnlyMemory<double> _values;

        public Input(ReadOnlyMemory<double> values)
        {
            (_values, Range) = (values, RangeOf(values.Span));
            if (!ResidualPattern.IsRising(values.Span))
            {
                var random = new SplitMix(0);
                double[] indices = Array.ConvertAll(Arithmetic.Indices(values.Length), i => (double)i);
                Order =
                    Array.ConvertAll(ResidualPattern.InOrder(values.Span, indices, ref random).ToArray(), i => (int)i);
            }
        }

        public Interval Range { get; }

        /// <summary>The rows by rising x; null if they are so already.</summary>
        public int[]? Order { get; }

        /// <summary>Groups mostly have the same x, each in its own part of a column.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Is(ReadOnlyMemory<double> other) => _values.Equals(other)
            || MemoryMarshal.AsBytes(_values.Span).SequenceEqual(MemoryMarshal.AsBytes(other.Span));
    }
}
