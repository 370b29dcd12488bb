namespace ModelDsl.Tables.Workbooks;

internal sealed record Sheet(string Name, bool IsVisible);

/// <summary>A row at its 1-based line. A cell is a double, a moment, text or null.</summary>
internal sealed record SheetRow(int Line, object?[] Cells)
{
    public object? this[int column] => column < Cells.Length ? Cells[column] : null;
}

/// <summary>A block of cells, by 1-based lines and 0-based columns, with both ends.</summary>
internal sealed record CellBlock(int FirstLine, int FirstColumn, int LastLine, int LastColumn);

/// <summary>What a sheet says of its cells besides their values.</summary>
internal sealed class SheetMarks
{
    public List<CellBlock> Merged { get; } = [];

    /// <summary>The rows of totals of Excel's own tables.</summary>
    public List<CellBlock> Totals { get; } = [];
}

/// <summary>One format of spreadsheet files.</summary>
internal interface IWorkbook
{
    string Format { get; }

    IReadOnlyList<Sheet> Sheets { get; }

    /// <summary>What could not be checked in this file.</summary>
    string? Caveat => null;

    /// <summary>The rows of a sheet in order, less some empty ones. The marks are whole after the last.</summary>
    IEnumerable<SheetRow> Rows(int sheet, SheetMarks marks);
}
