using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Layouts;

/// <summary>One of the first rows of a file, split into trimmed cells, with what each looks like.</summary>
internal sealed class SampleRow
{
    private readonly string? text;

    public SampleRow(int line, string[] cells, bool isComment = false, string? text = null)
    {
        (Line, Cells, IsComment, this.text) = (line, cells, isComment, text);
        Kinds = new ColumnKind[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            Kinds[i] = KindOf(cells[i]);
            First = Filled == 0 && cells[i].Length > 0 ? i : First;
            Width = cells[i].Length > 0 ? i + 1 : Width;
            Filled += cells[i].Length > 0 ? 1 : 0;
            Values += IsValue(i) ? 1 : 0;
            Numbers += Kinds[i] == ColumnKind.Number ? 1 : 0;
        }
    }

    public int Line { get; }

    public string[] Cells { get; }

    public ColumnKind[] Kinds { get; }

    public bool IsComment { get; }

    /// <summary>The row as it stands in the file.</summary>
    public string Text => text ?? string.Join(", ", Cells, 0, Width);

    /// <summary>The index of the first cell that is not empty.</summary>
    public int First { get; }

    /// <summary>The number of cells, less the empty ones at the end.</summary>
    public int Width { get; }

    /// <summary>How many cells are not empty.</summary>
    public int Filled { get; }

    /// <summary>How many cells are numbers or times.</summary>
    public int Values { get; }

    public int Numbers { get; }

    /// <summary>
    /// Whether its first cell is text that no slip would make of a number, as it might "1O" or "7;15".
    /// </summary>
    public bool StartsWithWords
    {
        get
        {
            string cell = this[First];
            var (letters, most) = (0, 0);
            foreach (char c in cell)
            {
                letters = char.IsLetter(c) ? letters + 1 : 0;
                most = Math.Max(most, letters);
            }

            return Kind(First) == ColumnKind.Text && !(cell is ['#', .. var name] && IsErrorValue(name))
                && (most > 2 || !cell.AsSpan().ContainsAnyInRange('0', '9') || (most > 0 && IsTag(cell)));

            static bool IsTag(string cell) => char.IsLetter(cell[0]) && cell.AsSpan().IndexOfAny(",;\t") < 0;
        }
    }

    /// <summary>Whether it is a key that ends in a colon or an equals sign, and then a value.</summary>
    public bool IsSetting => StartsWithWords && this[Width - 1] is not [.., ':' or '=']
        && Array.FindIndex(Cells, cell => cell is [.., ':' or '=']) is >= 0 and var key
        && (key == First || !Array.Exists(Kinds[..key], kind => kind != ColumnKind.Text));

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Whether a row that starts so is a comment. Spreadsheets' error values also start with #.</summary>
    public static bool StartsComment(ReadOnlySpan<char> text) => text switch
    {
        ['#', 'N' or 'n', '/', 'A' or 'a', ..] or ['#', 'N', 'V', ..] => false,
        ['#', >= 'A' and <= 'Z', .. var rest] => !IsErrorValue(rest),
        ['#' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..] => true,
        _ => false,
    };

    /// <summary>Whether more lines part a row from the one above than part that from its own neighbour.</summary>
    public static bool StandsApart(List<SampleRow> rows, int index) => index > 0
        && rows[index].Line - rows[index - 1].Line > (index > 1 ? rows[index - 1].Line - rows[index - 2].Line : 1);

    /// <summary>What most of the cells that are not empty hold.</summary>
    public static ColumnKind UsualKind(string[] cells, ColumnKind[]? kinds = null)
    {
        // "3 days" may well be a label, but only pandas writes "0 days" or "1 days".
        bool hasDays = Array.Exists(cells, cell => cell is "0 days" or "1 days");
        int[] counts = new int[4];
        for (int i = 0; i < cells.Length; i++)
        {
            bool isDays = hasDays && TimeText.IsWholeDays(cells[i]);
            counts[(int)(isDays ? ColumnKind.Time : kinds?[i] ?? KindOf(cells[i]))]++;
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
        : TimeText.IsWholeDays(cell) ? ColumnKind.Text
        : TimeText.TryParse(cell, '\0', out _) || TimeText.HasShortYear(cell) ? ColumnKind.Time
        : ColumnKind.Text;
}
