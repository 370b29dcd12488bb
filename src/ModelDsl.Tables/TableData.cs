using ModelDsl.Tables.Cells;

namespace ModelDsl.Tables;

/// <summary>The rows that have a value in every requested column. Columns are indexed as they were requested.</summary>
internal sealed class TableData(
    int count, double[]?[] numbers, LabelColumn?[] labels, TimeAxis?[] times, List<RowRun> runs)
{
    public int Count => count;

    /// <summary>How many rows lacked a value in a requested column.</summary>
    public int SkippedCount { get; init; }

    /// <summary>The numbers of the first few of those rows.</summary>
    public IReadOnlyList<int> SkippedRows { get; init; } = [];

    /// <summary>The choices made in reading the file that its user should hear of.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public double[] Numbers(int request) =>
        numbers[request] ?? throw new InvalidOperationException("The column was read as labels.");

    public LabelColumn Labels(int request) =>
        labels[request] ?? throw new InvalidOperationException("The column was read as numbers.");

    public TimeAxis? Time(int request) => times[request];

    /// <summary>The 1-based data row in the file. Skipped rows count; blank and comment lines do not.</summary>
    public int RowNumber(int index)
    {
        var run = RunOf(index);
        return run.Row + index - run.Index;
    }

    public int LineNumber(int index)
    {
        var run = RunOf(index);
        return run.Line + index - run.Index;
    }

    private RowRun RunOf(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)count, nameof(index));
        int low = 0;
        for (int high = runs.Count - 1; low < high;)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = runs[middle].Index <= index ? (middle, high) : (low, middle - 1);
        }

        return runs[low];
    }
}
