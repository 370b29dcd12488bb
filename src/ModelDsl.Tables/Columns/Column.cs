namespace ModelDsl.Tables.Columns;

/// <summary>What most of a column's first rows hold.</summary>
internal enum ColumnKind
{
    Number,
    Time,
    Text,
    Empty,
}

internal enum ColumnUse
{
    Number,
    Positive,
    NonNegative,
    Label,
}

/// <summary>A column at its 0-based index. One with no name in the file is named by its 1-based number.</summary>
internal sealed record Column(int Index, string Name, ColumnKind Kind, string? Unit = null)
{
    /// <summary>The name less the unit at its end: "time" for "time (s)".</summary>
    public string BareName { get; init; } = Name;
}

/// <summary>A column to read. <paramref name="Time"/> puts its dates on the axis of an earlier fit.</summary>
internal sealed record ColumnRequest(int Index, ColumnUse Use = ColumnUse.Number, TimeAxis? Time = null)
{
    /// <summary>Whether a missing number is read as NaN, and a missing label as "", and not its row skipped.</summary>
    public bool MayLack { get; init; }

    /// <summary>Whether a faulty cell counts as missing, where it would otherwise be an error.</summary>
    public bool IsLenient { get; init; }
}

/// <summary>The distinct labels in order of first appearance, and each row's index among them.</summary>
internal sealed record LabelColumn(IReadOnlyList<string> Names, int[] Ids);
