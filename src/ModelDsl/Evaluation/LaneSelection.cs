using System.Runtime.CompilerServices;

namespace ModelDsl.Evaluation;

/// <summary>
/// Order statistics of squared residuals, for the fits of <see cref="LaneRows{T, TRow}"/>. A sweep counts the values up
/// to a pivot and finds those next to it, which closes in on a rank without a branch or a store.
/// </summary>
internal static unsafe class LaneSelection<T, TRow>
    where T : unmanaged, ILanes<T>
    where TRow : unmanaged, ILanes<TRow>
{
    /// <summary>
    /// Near the median of normal noise, log r² rises by this over the number of rows from rank to rank.
    /// </summary>
    private const double Spacing = 4.7;

    /// <param name="values">Finite and not negative.</param>
    /// <param name="vectors">Their number.</param>
    /// <param name="rank">From 0, and not the last.</param>
    /// <param name="rows">How many of the values are no padding.</param>
    /// <param name="guess">The first pivot. It changes no result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (T Value, T Next) At(TRow* values, int vectors, T rank, T rows, T guess)
    {
        // The two values lie from low to high. So many lie under low, and so many up to high.
        T low = 0.0, high = double.PositiveInfinity, under = -1.0, upTo = 0.0, wanted = rank + 1.0, open = 1.0;
        T pivot = T.IfLess(guess, 1e290, guess, 1.0), spacing = Spacing / rows;
        for (int sweep = 0; sweep <= vectors * TRow.Count && T.LessMask(0.0, open) != 0; sweep++)
        {
            T count = Sweep(values, vectors, LaneRows<T, TRow>.Spread(pivot), out T below, out T above);
            T gap = wanted - count;
            low = T.IfLess(0.0, open, T.IfLess(0.0, gap, above, T.IfEqual(gap, 0.0, below, low)), low);
            high = T.IfLess(0.0, open, T.IfLess(gap, 0.0, below, T.IfEqual(gap, 0.0, above, high)), high);
            (under, upTo) = (T.IfLess(0.0, gap, count, under), T.IfLess(gap, 0.0, count, upTo));
            open = T.IfLess(low, high, T.IfEqual(gap, 0.0, 0.0, open), 0.0);

            T reach = (T.Abs(gap) - 1.0) * spacing, factor = T.MultiplyAdd(reach, reach + 1.0, 1.0);
            T outward = T.IfLess(0.0, gap, low * factor, high / factor);
            T between = T.MultiplyAdd(high - low, (wanted - under - 0.5) / (upTo - under - 1.0), low);
            pivot = T.IfLess(0.0, T.MinNative(under + 1.0, upTo), between, outward);
            pivot = T.MaxNative(low, T.MinNative(pivot, high * (1 - Arithmetic.Epsilon)));
        }

        return (low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sweep(TRow* values, int vectors, TRow pivot, out T below, out T above)
    {
        TRow count = 0.0, most = 0.0, least = double.PositiveInfinity;
        for (TRow* end = values + vectors; values < end; values++)
        {
            TRow value = *values;
            count += TRow.IfLessOrEqual(value, pivot, 1.0, 0.0);
            most = TRow.MaxNative(most, TRow.IfLessOrEqual(value, pivot, value, 0.0));
            least = TRow.MinNative(least, TRow.IfLessOrEqual(value, pivot, double.PositiveInfinity, value));
        }

        (below, above) = (Greatest(most), -Greatest(-least));
        return LaneRows<T, TRow>.Fold(count);
    }

    private static T Greatest(TRow rows)
    {
        T most = *(T*)&rows;
        for (int k = 1; k < TRow.Count / T.Count; k++)
        {
            most = T.MaxNative(most, ((T*)&rows)[k]);
        }

        return most;
    }
}
