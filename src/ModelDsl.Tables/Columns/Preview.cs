namespace ModelDsl.Tables.Columns;

/// <summary>Why a line is not read as data.</summary>
internal enum LineRole
{
    /// <summary>A title or a setting above the table.</summary>
    Preamble,
    Comment,
    Names,
    Units,
    Totals,

    /// <summary>A remark or an end mark below the table.</summary>
    Trailer,
}

internal sealed record PassedLine(int Line, LineRole Role, string Text);

/// <summary>A row of data as text, with a cell for each column.</summary>
internal sealed record PreviewRow(int Line, IReadOnlyList<string> Cells);

/// <summary>How a file is read. Its texts are the file's own, and may hold control characters.</summary>
/// <param name="PassedOver">
/// The lines above, among and below the first rows that are not data, blank ones aside.
/// </param>
internal sealed record Preview(IReadOnlyList<PreviewRow> Rows, IReadOnlyList<PassedLine> PassedOver);
