using System.Runtime.CompilerServices;

namespace ModelDsl.Verdicts;

/// <summary>
/// The first tests of <see cref="NoiseCheck"/> and <see cref="ResidualPattern"/>, on one fit in each lane. A fit that
/// passes them can earn no warning from those. A verdict is 1 where it holds, else 0.
/// </summary>
/// <remarks>Residuals have been multiplied by their precision, which is 0 for padding.</remarks>
internal readonly unsafe struct LaneResiduals<T>(T* precision, int length, T rows)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The share of a limit from which a figure is left to the full check.</summary>
    private const double Margin = 0.995;

    /// <summary>Whether the noise is even, and free of the row before.</summary>
    /// <param name="residuals">In the order of the rows.</param>
    /// <param name="x">The input.</param>
    /// <param name="y">The observed.</param>
    /// <param name="isWeighted">Whether any precision is not 1.</param>
    /// <param name="limit">Residuals beyond it do not count.</param>
    /// <param name="spike">The largest residual over the mean size of one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T IsPlain(T* residuals, T* x, T* y, bool isWeighted, T? limit, out T spike)
    {
        T n = rows, sizes = 0.0, squares = 0.0, lagged = 0.0, before = 0.0, largest = 0.0;
        T xs = 0.0, xx = 0.0, xSizes = 0.0, fs = 0.0, ff = 0.0, fSizes = 0.0;
        (bool masks, T most) = (isWeighted || limit is not null, limit ?? double.PositiveInfinity);
        for (nint i = 0; i < length; i++)
        {
            T residual = residuals[i], along = x[i] - *x;
            T fitted = y[i] - *y - (isWeighted ? residual / precision[i] : residual);
            if (masks)
            {
                T counts = T.IfLessOrEqual(T.Abs(residual), most, precision[i], 0.0);
                n -= T.IfLess(counts, precision[i], 1.0, 0.0);
                residual = T.IfLess(0.0, counts, residual, 0.0);
                (along, fitted) = (T.IfLess(0.0, counts, along, 0.0), T.IfLess(0.0, counts, fitted, 0.0));
            }

            T size = T.Abs(residual);
            (sizes, squares, largest) = (sizes + size, T.MultiplyAdd(size, size, squares), T.MaxNative(largest, size));
            (lagged, before) = (T.MultiplyAdd(residual, before, lagged), residual);
            (xs, xx, xSizes) = (xs + along, T.MultiplyAdd(along, along, xx), T.MultiplyAdd(along, size, xSizes));
            (fs, ff, fSizes) = (fs + fitted, T.MultiplyAdd(fitted, fitted, ff), T.MultiplyAdd(fitted, size, fSizes));
        }

        const double Chance = Margin * NoiseCheck.BeyondChance;
        T mean = sizes / n, room = (squares - (sizes * mean)) * (Chance * Chance) / n;
        T byX = xSizes - (xs * mean), byFitted = fSizes - (fs * mean);
        T isEven = T.IfLessOrEqual(byX * byX, room * (xx - (xs * xs / n)), 1.0, 0.0);
        isEven = T.IfLessOrEqual(byFitted * byFitted, room * (ff - (fs * fs / n)), isEven, 0.0);
        T isFree = T.IfLessOrEqual(lagged * T.Sqrt(rows), squares * Chance, 1.0, 0.0);
        spike = largest / mean;
        return T.IfLess(rows, NoiseCheck.LeastRows, 1.0, isEven) * T.IfLess(rows, NoiseCheck.LeastSeries, 1.0, isFree);
    }

    /// <summary>Whether neighbours differ as noise does.</summary>
    /// <param name="residuals">In the order of the input.</param>
    /// <param name="median">Their median size; infinite where none is far out.</param>
    /// <param name="isRobust">Whether those far out are dropped, rather than clipped.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T HasNoPattern(T* residuals, T median, bool isRobust)
    {
        T n = 0.0, sum = 0.0, squares = 0.0, differences = 0.0, before = 0.0;
        T most = median * (isRobust ? ResidualPattern.Dropped : ResidualPattern.Clipped);
        for (nint i = 0; isRobust && i < length; i++)
        {
            T counts = T.IfLessOrEqual(T.Abs(residuals[i]), most, T.IfLess(0.0, precision[i], 1.0, 0.0), 0.0);
            T now = residuals[i] * counts, change = (now - before) * T.MinNative(counts, n);
            (sum, squares, n) = (sum + now, T.MultiplyAdd(now, now, squares), n + counts);
            (differences, before) = (T.MultiplyAdd(change, change, differences), T.IfLess(0.0, counts, now, before));
        }

        before = T.MaxNative(-most, T.MinNative(most, *residuals));
        for (nint i = 0; !isRobust && i < length; i++)
        {
            T now = T.MaxNative(-most, T.MinNative(most, residuals[i]));
            T change = T.IfLess(0.0, precision[i], now - before, 0.0);
            (squares, differences) = (T.MultiplyAdd(now, now, squares), T.MultiplyAdd(change, change, differences));
            before = now;
        }

        // Unclipped residuals may differ a little from those of the full check, so this margin is wider.
        n = isRobust ? n : rows;
        T correlation = 1.0 - (differences / ((squares - (sum * sum / n)) * 2.0));
        return T.IfLess(ResidualPattern.Threshold(n) * 0.9, correlation, 0.0, 1.0);
    }
}
