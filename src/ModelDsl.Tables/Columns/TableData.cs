namespace ModelDsl.Tables.Columns;

/// <summary>The rows that have a value in every requested column. Columns are indexed as they were requested.</summary>
internal sealed class TableData(int count, double[][] numbers, LabelColumn?[] labels, TimeAxis?[] times, RowMap map)
{
    public int Count => count;

    /// <summary>How many rows lacked a value in a requested column.</summary>
    public int SkippedCount { get; init; }

    /// <summary>The numbers of the first few of those rows.</summary>
    public IReadOnlyList<int> SkippedRows { get; init; } = [];

    /// <summary>How many rows a <see cref="RowChoice"/> left out.</summary>
    public int LeftOutCount { get; init; }

    /// <summary>The choices made in reading the file that its user should hear of.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public ArraySegment<double> Numbers(int request) => labels[request] is null
        ? new(numbers[request], 0, count)
        : throw new InvalidOperationException("The column was read as labels.");

    public LabelColumn Labels(int request) =>
        labels[request] ?? throw new InvalidOperationException("The column was read as numbers.");

    public TimeAxis? Time(int request) => times[request];

    /// <summary>The 1-based data row in the file. Skipped rows count; blank and comment lines do not.</summary>
    public int RowNumber(int index) => map.Row(index);

    public int LineNumber(int index) => map.Line(index);
}
