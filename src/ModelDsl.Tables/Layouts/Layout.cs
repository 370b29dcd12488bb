using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Layouts;

/// <summary>Where the names, the units and the data stand among the first rows of a text file or a sheet.</summary>
internal sealed class Layout
{
    private readonly List<SampleRow> rows;
    private readonly RowShape shape;
    private SampleRow? units;
    private SampleRow? rival;
    private int firstData;

    /// <param name="rows">The first rows that are not blank.</param>
    /// <param name="headerLine">The line of the names if the user gave it, or <see cref="Settings.NoHeader"/>.</param>
    public Layout(List<SampleRow> rows, int? headerLine)
    {
        this.rows = rows;
        shape = new RowShape(rows);
        if (headerLine is > 0)
        {
            TakeHeaderAt(headerLine.Value);
        }
        else if (shape.Typical.Values > 0)
        {
            FindHeader(wanted: headerLine is null);
        }
        else
        {
            // With no number in sight, the first row is the header, and reading a column will say what is wrong.
            int first = rows.FindIndex(row => !row.IsComment);
            Header = first >= 0 && headerLine is null ? rows[first] : null;
            firstData = first < 0 ? rows.Count : first + (Header is null ? 0 : 1);
        }

        for (int i = firstData; i < rows.Count; i++)
        {
            if (!rows[i].IsComment)
            {
                Body.Add(rows[i]);
            }
        }

        Width = UsualWidth();
    }

    public SampleRow? Header { get; set; }

    /// <summary>The data rows of the sample.</summary>
    public List<SampleRow> Body { get; } = [];

    /// <summary>The number of cells that most data rows have.</summary>
    public int Width { get; }

    /// <summary>Whether there is more here than a page of remarks.</summary>
    public bool IsTable => shape.Typical.Values > 1 && Body.Count > 1;

    /// <summary>The first line that is read as data.</summary>
    public int FirstLine => firstData < rows.Count ? rows[firstData].Line : int.MaxValue;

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
            string name = Header is null || Header[i].Length == 0 ? $"{i + 1}" : Header[i];
            columns[i] = new Column(i, name, KindOf(i), units is null ? null : UnitNames.Bare(units[i]));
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
        if (rival is not null && Header is not null)
        {
            notes.Add(
                $"{table.Place(Header.Line)} is taken as the column names, and line {rival.Line} as a remark. "
                + $"If that is wrong, use --header {(rival.Values > 0 ? "none" : rival.Line)}.");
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
            if (row.IsComment && row.Line > (Header?.Line ?? 0) && !shape.Typical.IsValue(0)
                && row.Values >= shape.Typical.Values && row.Width == Width)
            {
                notes.Add($"{table.Place(row.Line)} is taken as a comment. If it is data, put its label in quotes.");
                break;
            }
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
                    $"one table starts here, and another at line {Header.Line}. Use --header {Header.Line} for the "
                    + "second, or save the first by itself.");
            }
        }

        static bool IsNumbers(SampleRow row) => !row.IsComment && row.Values > 1 && row.Values == row.Filled;
    }

    /// <summary>
    /// Where the table is a label and a value, "Gain,10" looks like data. It is not, if names follow it and nothing
    /// names it.
    /// </summary>
    private int FirstDataRow()
    {
        int first = rows.FindIndex(shape.IsData);
        int names = rows.FindIndex(row => !row.IsComment && shape.IsNames(row));
        if (names < first || shape.Typical.IsValue(0) || rows.FindIndex(names, shape.IsData) is not (> 0 and var next))
        {
            return first;
        }

        rival = rows[first];
        return next;
    }

    private void TakeHeaderAt(int line)
    {
        int header = rows.FindIndex(row => row.Line == line);
        Header = header < 0 ? null : rows[header];
        firstData = header + 1;
        while (Header is not null && firstData < rows.Count && firstData <= header + 3 && IsBelowNames(rows[firstData]))
        {
            units ??= rows[firstData].IsComment ? null : rows[firstData];
            firstData++;
        }

        bool IsBelowNames(SampleRow row) =>
            row.IsComment || (row.Values == 0 && shape.Compare(row).Texts > 0);
    }

    /// <summary>
    /// Everything from the first row that looks like data is data, and so is everything between the names and that
    /// row, units aside. A faulty row there is then reported and not lost.
    /// </summary>
    private void FindHeader(bool wanted)
    {
        firstData = FirstDataRow();
        int header = Above(firstData);
        while (header >= 0 && !shape.IsNames(rows[header]))
        {
            header = Above(header);
        }

        if (header >= 0 && wanted)
        {
            TakeNamesNear(header);
            return;
        }

        // The nearest row above may hold names of which some are numbers, as in "wavelength,20,25,30".
        int top = firstData;
        for (int i = Above(top); i > header && shape.IsFullWidth(rows[i]); i = Above(i))
        {
            if (wanted && shape.Compare(rows[i]).Words > 0 && IsTopOfTable(i))
            {
                (Header, firstData) = (rows[i], i + 1);
                TakeCommentedHeader(i);
                return;
            }

            top = i;
        }

        firstData = top;
        if (wanted)
        {
            TakeCommentedHeader(top);
        }

        bool IsTopOfTable(int i) => Above(i) is var above
            && (above < 0 || shape.Compare(rows[above]) is { Values: 0 } or { Words: > 0 });
    }

    private void TakeNamesNear(int header)
    {
        firstData = header + 1;
        while (firstData < rows.Count && shape.IsUnits(rows[firstData]))
        {
            units ??= rows[firstData];
            firstData++;
        }

        for (int above; (above = Above(header)) >= 0 && shape.CouldName(rows[above], rows[header]); header = above)
        {
            if (!UnitNames.IsUnitsRow(rows[header]))
            {
                rival = rows[above];
                break;
            }

            units = rows[header];
        }

        Header = rows[header];
        if (units is null && header > 0 && rows[header - 1].IsComment && shape.CouldName(rows[header - 1], Header)
            && UnitNames.IsUnitsRow(Header) && Header[0] is ['(' or '[', ..])
        {
            (Header, units) = (rows[header - 1], Header);
        }
    }

    /// <summary>NumPy and gnuplot put the names in the last comment above the data.</summary>
    private void TakeCommentedHeader(int below)
    {
        for (int i = below - 1; i >= 0 && i >= below - 3 && rows[i].IsComment; i--)
        {
            if (rows[i].Width != shape.Typical.Width || !shape.IsNames(rows[i]))
            {
                continue;
            }

            bool isUnits = i > 0 && rows[i - 1].IsComment && shape.CouldName(rows[i - 1], rows[i])
                && UnitNames.IsUnitsRow(rows[i]);

            // With names in a comment, a row of words and numbers below it is faulty data.
            (Header, units, firstData) = (rows[isUnits ? i - 1 : i], isUnits ? rows[i] : null, below);
            return;
        }
    }

    private int Above(int index)
    {
        do
        {
            index--;
        }
        while (index >= 0 && rows[index].IsComment);
        return index;
    }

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
        var kinds = new ColumnKind[Body.Count];
        for (int i = 0; i < kinds.Length; i++)
        {
            kinds[i] = Body[i].Kind(column);
        }

        return SampleRow.UsualKind(kinds);
    }
}
