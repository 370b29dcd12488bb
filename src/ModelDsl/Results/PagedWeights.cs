namespace ModelDsl.Results;

/// <summary>
/// A copy of many weights, in pages below the size of the large-object heap. One large array for each fit would cost a
/// full collection and fresh memory, which together take longer than the fit.
/// </summary>
internal sealed class PagedWeights : IReadOnlyList<double>
{
    /// <summary>More than this outgrow the youngest generation, where the pages would gain nothing.</summary>
    public const int Most = 2_000_000;

    private const int PageSize = 8192;

    private readonly double[][] _pages;

    public PagedWeights(double[] weights)
    {
        Count = weights.Length;
        _pages = new double[(Count + PageSize - 1) / PageSize][];
        for (int p = 0; p < _pages.Length; p++)
        {
            Span<double> page = weights.AsSpan(p * PageSize, Math.Min(PageSize, Count - (p * PageSize)));
            page.CopyTo(_pages[p] = GC.AllocateUninitializedArray<double>(page.Length));
        }
    }

    public int Count { get; }

    public double this[int index] => (uint)index < (uint)Count
        ? _pages[index / PageSize][index % PageSize]
        : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<double> GetEnumerator() => _pages.SelectMany(page => page).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}
