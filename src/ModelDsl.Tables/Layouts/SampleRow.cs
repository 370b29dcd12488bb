using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Layouts;

/// <summary>One of the first rows of a file, split into trimmed cells, with what each looks like.</summary>
internal sealed class SampleRow
{
    public SampleRow(int line, string[] cells, bool isComment = false)
    {
        (Line, Cells, IsComment) = (line, cells, isComment);
        Kinds = new ColumnKind[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            Kinds[i] = KindOf(cells[i]);
            Width = cells[i].Length > 0 ? i + 1 : Width;
            Filled += cells[i].Length > 0 ? 1 : 0;
            Values += IsValue(i) ? 1 : 0;
        }
    }

    public int Line { get; }

    public string[] Cells { get; }

    public ColumnKind[] Kinds { get; }

    public bool IsComment { get; }

    /// <summary>The number of cells, less the empty ones at the end.</summary>
    public int Width { get; }

    /// <summary>How many cells are not empty.</summary>
    public int Filled { get; }

    /// <summary>How many cells are numbers or times.</summary>
    public int Values { get; }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Whether a row that starts so is a comment. Spreadsheets' error values also start with #.</summary>
    public static bool StartsComment(ReadOnlySpan<char> text) => text switch
    {
        ['#', 'N' or 'n', '/', 'A' or 'a', ..] or ['#', 'N', 'V', ..] => false,
        ['#', >= 'A' and <= 'Z', .. var rest] => !IsErrorValue(rest),
        ['#' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..] => true,
        _ => false,
    };

    /// <summary>What most of the cells that are not empty hold.</summary>
    public static ColumnKind UsualKind(ColumnKind[] cells)
    {
        int[] counts = new int[4];
        foreach (var kind in cells)
        {
            counts[(int)kind]++;
        }

        int numbers = counts[(int)ColumnKind.Number];
        int times = counts[(int)ColumnKind.Time];
        return counts[(int)ColumnKind.Empty] == cells.Length ? ColumnKind.Empty
            : counts[(int)ColumnKind.Text] > numbers + times ? ColumnKind.Text
            : times > numbers ? ColumnKind.Time
            : ColumnKind.Number;
    }

    public ColumnKind Kind(int column) => column < Kinds.Length ? Kinds[column] : ColumnKind.Empty;

    public bool IsValue(int column) => Kind(column) is ColumnKind.Number or ColumnKind.Time;

    private static bool IsErrorValue(ReadOnlySpan<char> name)
    {
        int end = name.IndexOfAny('!', '?');
        return end is >= 2 and <= 7 && name[..end].IndexOfAnyExceptInRange('/', 'Z') < 0;
    }

    private static ColumnKind KindOf(string cell) =>
        NumberText.IsMissing(cell) ? ColumnKind.Empty
        : NumberText.TryParse(cell, '\0', out _) || NumberText.IsInfinite(cell) ? ColumnKind.Number
        : TimeText.TryParse(cell, '\0', out _) || TimeText.HasShortYear(cell) ? ColumnKind.Time
        : ColumnKind.Text;
}
