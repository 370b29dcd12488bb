using ModelDsl.Tables.Cells;

namespace ModelDsl.Tables.Layouts;

/// <summary>Where the names, the units and the data stand among the first rows of a text file or a sheet.</summary>
internal sealed class Layout
{
    private readonly List<SampleRow> rows;
    private readonly SampleRow? template;
    private SampleRow? units;
    private SampleRow? rival;
    private int firstData;

    /// <param name="rows">The first rows that are not blank.</param>
    /// <param name="headerLine">The line of the names if the user gave it, or <see cref="Settings.NoHeader"/>.</param>
    public Layout(List<SampleRow> rows, int? headerLine)
    {
        this.rows = rows;
        template = FindTemplate();
        if (headerLine is > 0)
        {
            TakeHeaderAt(headerLine.Value);
        }
        else if (template is not null)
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

    public bool HasValues => template is not null;

    /// <summary>The first line that is read as data.</summary>
    public int FirstLine => firstData < rows.Count ? rows[firstData].Line : int.MaxValue;

    public Column[] Columns()
    {
        // Cells beyond the names are an error when their row is read, unless the header has empty cells for them.
        int count = Header?.Width ?? Width;
        foreach (var row in Body)
        {
            count = Math.Max(count, Math.Min(row.Width, Header?.Cells.Length ?? Body[0].Cells.Length));
        }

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
                $"{table.Place(Header.Line)} is taken as the column names, and line {rival.Line} as a title. "
                + $"If the names are on line {rival.Line}, use --header {rival.Line}.");
        }
        else if (units is not null && Header is not null && table.Settings.HeaderLine is null)
        {
            notes.Add(
                $"{table.Place(units.Line)} is taken as units. If it holds the column names, use --header {units.Line}.");
        }
        else if (Header is { Values: > 0, IsComment: false } && table.Settings.HeaderLine is null)
        {
            notes.Add(
                $"{table.Place(Header.Line)} is taken as the column names, though it holds numbers. "
                + "If it is data, use --header none.");
        }

        return notes;
    }

    /// <summary>A typical data row: of the last few with a value, the one with the most.</summary>
    private SampleRow? FindTemplate()
    {
        SampleRow? best = null;
        for (int i = rows.Count - 1, seen = 0; i >= 0 && seen < 8; i--)
        {
            if (!rows[i].IsComment && rows[i].Values > 0)
            {
                seen++;
                best = best is null || rows[i].Values > best.Values ? rows[i] : best;
            }
        }

        return best;
    }

    /// <summary>Counts the values and the texts that a row has where the template has values.</summary>
    private (int Values, int Texts, int Words) Compare(SampleRow row)
    {
        var (values, texts, words) = (0, 0, 0);
        for (int i = 0; template is not null && i < row.Width; i++)
        {
            if (template.IsValue(i) && row.IsValue(i))
            {
                values++;
            }
            else if (template.IsValue(i) && row.Kind(i) == ColumnKind.Text)
            {
                texts++;
                words += row[i][0] is (>= '0' and <= '9') or '-' or '+' or '.' or '<' or '>' or '#' ? 0 : 1;
            }
        }

        return (values, texts, words);
    }

    private bool IsData(SampleRow row) => !row.IsComment && Compare(row) is { Values: > 0, Texts: 0 }
        && (2 * row.Cells.Length > template!.Width);

    /// <summary>Whether the row has a word above most values, and no value above any.</summary>
    private bool IsNames(SampleRow row) => Compare(row) is { Values: 0, Words: > 0 } counts
        && (2 * counts.Texts > template!.Values || (row.Filled > 1 && row.Width >= template.Width));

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
            row.IsComment || (template is not null && row.Values == 0 && Compare(row).Texts > 0);
    }

    /// <summary>
    /// Everything from the first row that looks like data is data, and so is everything between the names and that
    /// row, units aside. A faulty row there is then reported and not lost.
    /// </summary>
    private void FindHeader(bool wanted)
    {
        firstData = rows.FindIndex(IsData);
        int header = Above(firstData);
        while (header >= 0 && !IsNames(rows[header]))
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
        for (int i = Above(top); i >= 0 && rows[i].Width >= template!.Width && rows[i].Filled > 1; i = Above(i))
        {
            if (wanted && Compare(rows[i]).Words > 0 && IsTopOfTable(i))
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

        bool IsTopOfTable(int i) => Above(i) is var above && (above < 0 || Compare(rows[above]).Values == 0
            || Compare(rows[above]).Words > 0);
    }

    private void TakeNamesNear(int header)
    {
        firstData = header + 1;
        while (firstData < rows.Count && !IsData(rows[firstData]) && !rows[firstData].IsComment
            && Compare(rows[firstData]).Texts > 0 && rows[firstData].Values < rows[firstData].Filled
            && UnitNames.IsUnitsRow(rows[firstData]) && (rows[firstData].Values == 0 || HasOnlyOnes(rows[firstData])))
        {
            units ??= rows[firstData];
            firstData++;
        }

        for (int above; (above = Above(header)) >= 0 && CouldName(rows[above], rows[header]); header = above)
        {
            if (!UnitNames.IsUnitsRow(rows[header]))
            {
                rival = rows[above];
                break;
            }

            units = rows[header];
        }

        Header = rows[header];
        if (units is null && header > 0 && rows[header - 1].IsComment && CouldName(rows[header - 1], Header)
            && UnitNames.IsUnitsRow(Header) && Header[0] is ['(' or '[', ..])
        {
            (Header, units) = (rows[header - 1], Header);
        }

        static bool HasOnlyOnes(SampleRow row) => Array.FindAll(row.Cells, cell => cell == "1").Length == row.Values;
    }

    private bool CouldName(SampleRow row, SampleRow below) => row.Line + 1 == below.Line && IsNames(row)
        && row.Width >= below.Width && row.Filled >= below.Filled && row.Width <= Math.Max(below.Width, template!.Cells.Length)
        && !row[0].EndsWith(':');

    /// <summary>NumPy and gnuplot put the names in the last comment above the data.</summary>
    private void TakeCommentedHeader(int below)
    {
        for (int i = below - 1; i >= 0 && i >= below - 3 && rows[i].IsComment; i--)
        {
            if (rows[i].Width != template!.Width || !IsNames(rows[i]))
            {
                continue;
            }

            bool isUnits = i > 0 && rows[i - 1].IsComment && CouldName(rows[i - 1], rows[i])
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
        Span<int> counts = [0, 0, 0, 0];
        foreach (var row in Body)
        {
            counts[(int)row.Kind(column)]++;
        }

        var (numbers, times) = (counts[(int)ColumnKind.Number], counts[(int)ColumnKind.Time]);
        return counts[(int)ColumnKind.Empty] == Body.Count ? ColumnKind.Empty
            : counts[(int)ColumnKind.Text] > numbers + times ? ColumnKind.Text
            : times > numbers ? ColumnKind.Time
            : ColumnKind.Number;
    }
}
