using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Layouts;

/// <summary>Finds the names, the units and the first row of data among the first rows of a table.</summary>
internal sealed class Heading
{
    private readonly List<SampleRow> rows;
    private readonly RowShape shape;

    /// <param name="headerLine">The line of the names if the user gave it, or <see cref="Settings.NoHeader"/>.</param>
    public Heading(List<SampleRow> rows, RowShape shape, int? headerLine)
    {
        (this.rows, this.shape) = (rows, shape);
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
            FirstData = first < 0 ? rows.Count : first + (Header is null ? 0 : 1);
        }
    }

    public SampleRow? Header { get; private set; }

    public SampleRow? Units { get; private set; }

    /// <summary>A row that was passed over, though it could be the header or data.</summary>
    public SampleRow? Rival { get; private set; }

    /// <summary>The index of the first row that is read as data.</summary>
    public int FirstData { get; private set; }

    /// <summary>
    /// Where the table is a label and a value, "Gain,10" looks like data. It is not, if names follow it and nothing
    /// names it. Where the data leave the first column empty, there may be many such rows, with names among them.
    /// </summary>
    private int FirstDataRow()
    {
        int first = rows.FindIndex(shape.IsData);
        int names = rows.FindIndex(IsNames);
        if (names < first && first > 0 && shape.Typical.First > 0)
        {
            names = rows.FindIndex(first, row => IsNames(row) || (row.First > 0 && shape.IsData(row)));
            names = names >= 0 && IsNames(rows[names]) ? names : -1;
        }

        if (names < first || shape.Typical.IsValue(0) || rows.FindIndex(names, shape.IsData) is not (> 0 and var next))
        {
            return first;
        }

        Rival = rows[first];
        for (int i = next; shape.Typical.First > 0 && i < rows.Count && rows[i].First == 0; i++)
        {
            next = IsNames(rows[i]) && rows.FindIndex(i, shape.IsData) is > 0 and var later ? later : next;
        }

        return next;

        bool IsNames(SampleRow row) => !row.IsComment && shape.IsNames(row);
    }

    private void TakeHeaderAt(int line)
    {
        int header = rows.FindIndex(row => row.Line == line);
        Header = header < 0 ? null : rows[header];
        FirstData = header + 1;
        while (Header is not null && FirstData < rows.Count && FirstData <= header + 3 && IsBelowNames(rows[FirstData]))
        {
            Units ??= rows[FirstData].IsComment ? null : rows[FirstData];
            FirstData++;
        }

        bool IsBelowNames(SampleRow row) =>
            row.IsComment || (row.Values == 0 && shape.Compare(row).Texts > 0);
    }

    /// <summary>
    /// Everything from the first row that looks like data is data, and so is everything between the names and that
    /// row, units and marks aside. A faulty row there is then reported and not lost.
    /// </summary>
    private void FindHeader(bool wanted)
    {
        FirstData = FirstDataRow();
        int header = Above(FirstData);
        while (header >= 0 && (!shape.IsNames(rows[header]) || shape.IsMark(rows[header])))
        {
            header = Above(header);
        }

        if (header >= 0 && IsAmongSettings(header))
        {
            Rival = wanted && rows[header].Width == shape.Typical.Width ? rows[header] : null;
        }
        else if (header >= 0 && wanted)
        {
            TakeNamesNear(header);
            return;
        }
        else if (TakeNamesWithNumbers(header, wanted))
        {
            return;
        }

        if (wanted)
        {
            TakeCommentedHeader(FirstData);
            TakeCorner();
        }
    }

    /// <summary>
    /// Whether a row of words is one of a list of keys and values, or a title, rather than the names.
    /// </summary>
    private bool IsAmongSettings(int header)
    {
        var between = rows.GetRange(header + 1, FirstData - header - 1).FindAll(row => !row.IsComment);
        if (!shape.Typical.IsValue(0)
            || !between.TrueForAll(row => row.First == 0 && row.StartsWithWords && !shape.IsUnits(row))
            || between.DistinctBy(row => row[0]).Count() < Math.Min(2, between.Count))
        {
            return false;
        }

        bool isMarked = between.Exists(shape.IsMark);
        if (rows[header].Filled != 2)
        {
            return isMarked && rows[header].Width != shape.Typical.Width;
        }

        int listed = between.Count + 1;
        for (int i = header - 1; i >= 0 && rows[i].Line + 1 == rows[i + 1].Line && IsPair(rows[i]); i--)
        {
            listed++;
        }

        return between.Count > 0
            ? listed >= (isMarked ? 3 : 4) || (isMarked && rows[header].Width != shape.Typical.Width)
            : listed >= 3 && rows[header].Cells.Length < shape.Typical.Width;

        static bool IsPair(SampleRow row) => !row.IsComment && row.Filled <= 2 && row.Cells.Length > 1
            && row.StartsWithWords;
    }

    /// <summary>The nearest row above may hold names of which some are numbers, as in "wavelength,20,25,30".</summary>
    private bool TakeNamesWithNumbers(int words, bool wanted)
    {
        for (int i = Above(FirstData); i > words && shape.IsFullWidth(rows[i]) && !shape.IsMark(rows[i]); i = Above(i))
        {
            if (wanted && shape.Compare(rows[i]).Words > 0 && IsTopOfTable(i))
            {
                (Header, FirstData) = (rows[i], i + 1);
                TakeCommentedHeader(i);
                return true;
            }

            FirstData = i;
        }

        return false;

        bool IsTopOfTable(int i) => Above(i) is var above
            && (above < 0 || shape.Compare(rows[above]) is { Values: 0 } or { Words: > 0 });
    }

    /// <summary>
    /// Numbers beside an empty corner name the columns, as in ",10,20,30", if every row below fills that column. A
    /// single number there is a row with a gap, unless it is the 0 with which pandas names a series.
    /// </summary>
    private void TakeCorner()
    {
        int corner = shape.Typical.First;
        var top = rows[FirstData];
        if (Header is null && top.First == corner + 1 && top.Values == top.Width - top.First
            && top.Width >= shape.Typical.Width && (top.Values > 1 || top[top.First] == "0")
            && rows.FindIndex(FirstData + 1, row => !row.IsComment && row.First != corner) < 0)
        {
            (Header, FirstData) = (top, FirstData + 1);
        }
    }

    private void TakeNamesNear(int header)
    {
        FirstData = header + 1;
        while (FirstData < rows.Count && rows[FirstData] is var row && (shape.IsUnits(row) || shape.IsMark(row)))
        {
            Units ??= shape.IsUnits(row) ? row : null;
            FirstData++;
        }

        for (int above; (above = Above(header)) >= 0 && shape.CouldName(rows[above], rows[header]); header = above)
        {
            if (!UnitNames.AreUnitsOf(rows[header], rows[above]))
            {
                Rival = rows[above];
                break;
            }

            Units = rows[header];
        }

        Header = rows[header];
        if (Units is null && header > 0 && rows[header - 1].IsComment && shape.CouldName(rows[header - 1], Header)
            && UnitNames.IsUnitsRow(Header) && Header[0] is ['(' or '[', ..])
        {
            (Header, Units) = (rows[header - 1], Header);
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
            (Header, Units, FirstData) = (rows[isUnits ? i - 1 : i], isUnits ? rows[i] : null, below);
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
}
