using System.Runtime.CompilerServices;
using ModelDsl.Evaluation;

namespace ModelDsl.Solvers;

/// <summary>
/// The first pass of curves that have one input and one start, and no weights. The model and its derivatives are the
/// same for all, so only the products with the residuals are left to find.
/// </summary>
internal sealed unsafe class CommonPass<T, TRow>(LaneRows<T, TRow> rows, int width, int capacity)
    where T : unmanaged, ILanes<T>
    where TRow : unmanaged, ILanes<TRow>
{
    /// <summary>The output for an observed value of 0, and then its sums.</summary>
    private readonly T* _table = rows.Take(Size(width, capacity));

    private readonly int[] _places =
        Array.ConvertAll(Arithmetic.Indices(width), j => NormalEquations.Place(j, width - 1, width));
    private bool _isKnown;

    public static int Size(int width, int rows) => (width * rows) + NormalEquations.Size(width);

    /// <summary>Fills the sums of the rows, but not their output. Each lane must have a fit of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(T* start)
    {
        (int length, int count) = (rows.Length, NormalEquations.Size(width));
        T* y = rows.Column(1), sums = _table + (width * length), residuals = rows.Squares;
        if (!_isKnown)
        {
            new Span<T>(y, length).CopyTo(new(residuals, length));
            new Span<T>(y, length).Clear();
            rows.Differentiate(start);
            rows.Reduce(weighs: false);
            new Span<T>(residuals, length).CopyTo(new(y, length));
            new Span<T>(rows.Output, width * length).CopyTo(new(_table, width * length));
            new Span<T>(rows.Sums, count).CopyTo(new(sums, count));
            _isKnown = true;
        }

        new Span<T>(sums, count).CopyTo(new(rows.Sums, count));
        T squares = 0.0;
        T* entry = _table + width - 1;
        for (nint i = 0; i < length; i++, entry += width)
        {
            T residual = residuals[i] = y[i] + *entry;
            squares = T.MultiplyAdd(residual, residual, squares);
        }

        // Two columns at a time, the last of which may be that of the residual.
        for (int j = 0; j < width - 1; j += 2)
        {
            T first = 0.0, second = 0.0;
            entry = _table + j;
            for (nint i = 0; i < length; i++, entry += width)
            {
                (first, second) =
                    (T.MultiplyAdd(*entry, residuals[i], first), T.MultiplyAdd(entry[1], residuals[i], second));
            }

            (rows.Sums[_places[j]], rows.Sums[_places[j + 1]]) = (first, second);
        }

        rows.Sums[_places[^1]] = squares;
    }
}
