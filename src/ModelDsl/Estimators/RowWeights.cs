using System.Collections;

namespace ModelDsl.Estimators;

/// <summary>
/// The final weight of each row, in pages below the size of the large-object heap. One large array for each fit would
/// cost a full collection and fresh memory, which together take longer than the fit. Without pages, all are 1.
/// </summary>
internal sealed class RowWeights(double[][]? pages, int start, int count) : IReadOnlyList<double>
{
    /// <summary>More than the most paged rows outgrow the youngest generation, where pages gain nothing.</summary>
    private const int PageSize = 8192, MostPaged = 2_000_000;

    public int Count => count;

    public double this[int index] => (uint)index >= (uint)count ? throw new ArgumentOutOfRangeException(nameof(index))
        : pages?[(start + index) / pages[0].Length][(start + index) % pages[0].Length] ?? 1;

    public static RowWeights Copy(ReadOnlySpan<double> weights)
    {
        int size = weights.Length > MostPaged ? weights.Length : PageSize;
        var pages = new double[((weights.Length - 1) / size) + 1][];
        for (int p = 0; p < pages.Length; p++)
        {
            ReadOnlySpan<double> page = weights.Slice(p * size, Math.Min(size, weights.Length - (p * size)));
            page.CopyTo(pages[p] = GC.AllocateUninitializedArray<double>(page.Length));
        }

        return new(pages, 0, weights.Length);
    }

    public RowWeights Slice(int from, int length) => new(pages, start + from, length);

    public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
