using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Layouts;

/// <summary>Where the names, the units, the data and the remarks stand in a text file or a sheet.</summary>
internal sealed class Layout
{
    private readonly List<SampleRow> rows;
    private readonly Heading heading;
    private List<SampleRow> trailer;
    private SampleRow? markedTotals;

    /// <param name="rows">The first rows that are not blank.</param>
    /// <param name="headerLine">The line of the names if the user gave it, or <see cref="Settings.NoHeader"/>.</param>
    public Layout(List<SampleRow> rows, int? headerLine)
    {
        this.rows = rows;
        int top = headerLine is > 0 ? rows.FindIndex(row => row.Line == headerLine) + 1 : 0;
        var table = rows.GetRange(0, top + Ending.BeforeRemarks(rows.GetRange(top, rows.Count - top)));
        Shape = new RowShape(table);
        heading = new Heading(table, Shape, headerLine);
        Header = heading.Header;
        FirstLine = heading.FirstData < rows.Count ? rows[heading.FirstData].Line : int.MaxValue;
        Body = rows.FindAll(row => row.Line >= FirstLine && !row.IsComment);
        trailer = Body[Ending.Find(Shape, Body, isWholeTable: true)..];
        Body.RemoveRange(Body.Count - trailer.Count, trailer.Count);
        Width = UsualWidth();
    }

    public SampleRow? Header { get; set; }

    public RowShape Shape { get; }

    /// <summary>The data rows of the sample.</summary>
    public List<SampleRow> Body { get; }

    /// <summary>The number of cells that most data rows have.</summary>
    public int Width { get; }

    /// <summary>Whether there is more here than a page of remarks.</summary>
    public bool IsTable => Shape.Typical.Values > 1 && Body.Count > 1;

    /// <summary>The first line that is read as data.</summary>
    public int FirstLine { get; }

    /// <summary>The first line after the data, if anything but comments follows them.</summary>
    public int EndLine => trailer.Count > 0 ? trailer[0].Line : int.MaxValue;

    /// <summary>Whether text other than totals follows the data.</summary>
    public bool HasRemarks => trailer.Count > 0 && RoleOf(trailer[0]) != LineRole.Totals;

    /// <summary>How many rows above the data start with a value.</summary>
    public int ValueRowsAbove => rows.FindAll(row => row.Line < FirstLine && !row.IsComment && row.IsValue(0)).Count;

    /// <summary>Finds the end of the data anew, as is needed when the sample does not reach it.</summary>
    /// <param name="last">The last rows of the table.</param>
    /// <param name="totals">The line that the file itself marks as its row of totals.</param>
    /// <returns>Whether any row follows the data.</returns>
    public bool FindEnd(List<SampleRow> last, int? totals = null)
    {
        last = last.FindAll(row => !row.IsComment);
        int end = Ending.Find(Shape, last, isWholeTable: last.Count > 0 && last[0].Line == FirstLine);
        if (end > 1 && last[end - 1].Line == totals)
        {
            markedTotals = last[--end];
        }

        trailer = last[end..];
        return trailer.Count > 0;
    }

    /// <summary>Whether a row among the data is words, such as the title or the names of another table.</summary>
    public bool MayPartTables(SampleRow row) =>
        row.StartsWithWords && (row.Values == 0 || Shape.Typical.IsValue(row.First))
            && row.Values < Shape.Typical.Values;

    public Preview Preview(Table table, int count)
    {
        var shown = rows.Where(IsData).Take(count).ToList();
        int last = shown.Count > 0 ? shown[^1].Line : FirstLine;
        var passed = rows.Where(row => row.Line < FirstLine || (row.IsComment && row.Line < last)).Concat(trailer);
        return new(
            shown.ConvertAll(row => new PreviewRow(row.Line, [.. table.Columns.Select(column => row[column.Index])])),
            [.. passed.Select(row => new PassedLine(row.Line, RoleOf(row), row.Text))]);
    }

    public Column[] Columns(Table table)
    {
        if (table.Settings.HeaderLine is > 0 and var line && Header is null)
        {
            throw new TableException($"{table.Place(line)} holds no column names. Check --header.");
        }

        if (Body.Count == 0)
        {
            throw new TableException($"{table.Name} has no rows of data.");
        }

        RefuseEarlierTable(table);

        // Cells beyond the names are an error when their row is read, unless the header has empty cells for them.
        int count = Header?.Width ?? Width;
        foreach (var row in Body)
        {
            count = Math.Max(count, Math.Min(row.Width, Header?.Cells.Length ?? Body[0].Cells.Length));
        }

        table.Settings.Limits.CheckColumns(table.Name, count);
        var columns = new Column[count];
        for (int i = 0; i < count; i++)
        {
            // Among names that are numbers, the number of a column without a name may be taken.
            string name = Header is not null && Header[i].Length > 0 ? Header[i]
                : Header is { Numbers: > 0 } && Header.Cells.Contains($"{i + 1}") ? $"column {i + 1}"
                : $"{i + 1}";
            columns[i] = UnitNames.Column(i, name, KindOf(i), heading.Units?[i]);
        }

        return columns;
    }

    /// <summary>What the columns of numbers show of the decimal mark.</summary>
    public Evidence Marks(IReadOnlyList<Column> columns)
    {
        var marks = new Evidence();
        foreach (var row in Body)
        {
            for (int i = 0; i < columns.Count && i < row.Width; i++)
            {
                if (columns[i].Kind == ColumnKind.Number && NumberText.TryParse(row[i], '\0', out var numeral))
                {
                    marks.Add(numeral, row.Line, row[i]);
                }
            }
        }

        return marks;
    }

    /// <summary>Says so where a row could have been taken for something else.</summary>
    public List<string> Notes(Table table)
    {
        List<string> notes = [];
        var (rival, units) = (heading.Rival, heading.Units);
        if (rival is not null && Header is not null)
        {
            notes.Add(
                $"{table.Place(Header.Line)} is taken as the column names, and line {rival.Line} as a remark. "
                + $"If that is wrong, use --header {(rival.Values > 0 ? "none" : rival.Line)}.");
        }
        else if (rival is { Values: 0 })
        {
            notes.Add(
                $"{table.Place(rival.Line)} is taken as one of a list of settings, and line {FirstLine} as the first "
                + $"of the data. If it holds the column names, use --header {rival.Line}.");
        }
        else if (units is not null && Header is not null && table.Settings.HeaderLine is null)
        {
            notes.Add(
                $"{table.Place(units.Line)} is taken as units. If it holds the names, use --header {units.Line}.");
        }
        else if (Header is { Values: > 0, IsComment: false } && table.Settings.HeaderLine is null)
        {
            notes.Add(
                $"{table.Place(Header.Line)} is taken as the column names, though it holds numbers. "
                + "If it is data, use --header none.");
        }

        foreach (var row in rows)
        {
            // Where the first column holds labels, one that starts with # need not be meant as a comment.
            if (row.IsComment && row.Line > (Header?.Line ?? 0) && !Shape.Typical.IsValue(0)
                && row.Values >= Shape.Typical.Values && row.Width == Width)
            {
                notes.Add($"{table.Place(row.Line)} is taken as a comment. If it is data, put its label in quotes.");
                break;
            }
        }

        CheckTotals(table, notes);
        if (trailer.Count > 0)
        {
            string what = RoleOf(trailer[0]) == LineRole.Totals ? "a row of totals" : "text after the data";
            string more = trailer.Count > 1 ? $", with what follows up to line {trailer[^1].Line}" : "";
            string text = TableException.Quote(trailer[0].Text.Replace('\t', ' ').Trim());
            notes.Add($"{table.Place(EndLine)} is passed over as {what}{more}: {text}.");
        }

        return notes;
    }

    /// <summary>Rows of numbers alone are no title, and must not be lost without a word.</summary>
    private void RefuseEarlierTable(Table table)
    {
        for (int i = 1; table.Settings.HeaderLine is null && i < rows.Count && rows[i].Line < Header?.Line; i++)
        {
            if (IsNumbers(rows[i - 1]) && IsNumbers(rows[i]) && rows[i - 1].Width == rows[i].Width)
            {
                throw table.Error(
                    rows[i - 1].Line,
                    null,
                    $"one table starts here, and another at line {Header.Line}. Pick one with --table, or use "
                    + $"--header {Header.Line} for the second.");
            }
        }

        static bool IsNumbers(SampleRow row) => !row.IsComment && row.Values > 1 && row.Values == row.Filled;
    }

    /// <summary>A row of totals among the data would be fitted with them.</summary>
    private void CheckTotals(Table table, List<string> notes)
    {
        if (new Totals(Shape, rows.FindAll(IsData), fromTheTop: true).FindAmongData() is not var (row, isProven))
        {
            return;
        }

        const string Remedy = "Remove such rows, or put # before them.";
        notes.Add(isProven
            ? throw table.Error(row.Line, null, $"the row holds the totals of those above, and data follow. {Remedy}")
            : $"{table.Place(row.Line)} is read as data, though it is labelled {TableException.Quote(row[row.First])}."
                + " If it sums up other rows, remove it.");
    }

    private bool IsData(SampleRow row) => !row.IsComment && row.Line >= FirstLine && row.Line < EndLine;

    private LineRole RoleOf(SampleRow row) =>
        row.Line == Header?.Line ? LineRole.Names
        : row == heading.Units ? LineRole.Units
        : row.IsComment ? LineRole.Comment
        : row.Line < FirstLine ? LineRole.Preamble
        : row == markedTotals ? LineRole.Totals
        : row.Values > 0 && (Array.Exists(row.Cells, TotalsLabel.MayBe) || (row.Line == EndLine && row.Numbers > 1
            && Shape.IsData(row))) ? LineRole.Totals
        : LineRole.Trailer;

    private int UsualWidth()
    {
        Dictionary<int, int> counts = [];
        var (usual, most) = (0, 0);
        foreach (var row in Body)
        {
            _ = counts.TryGetValue(row.Width, out int count);
            counts[row.Width] = ++count;
            (usual, most) = count > most || (count == most && row.Width > usual) ? (row.Width, count) : (usual, most);
        }

        return usual;
    }

    private ColumnKind KindOf(int column)
    {
        var (cells, kinds) = (new string[Body.Count], new ColumnKind[Body.Count]);
        for (int i = 0; i < kinds.Length; i++)
        {
            (cells[i], kinds[i]) = (Body[i][column], Body[i].Kind(column));
        }

        return SampleRow.UsualKind(cells, kinds);
    }
}
