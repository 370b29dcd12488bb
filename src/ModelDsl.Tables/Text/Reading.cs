using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>The sample as one dialect reads it, and how well that goes.</summary>
internal sealed class Reading
{
    private const int Convincing = 600;

    private Reading(Table table, TextSample sample, Dialect dialect)
    {
        Dialect = dialect;
        int? header = table.Settings.HeaderLine;
        Layout = new Layout(sample.Split(table, dialect, hashLabels: false), header);

        // "#12,0.5" is a row put out of use, unless the first column holds labels or there are no other rows.
        if (sample.Contains("#") && (Layout.Body.Count == 0 || Layout.Body[^1].Kind(0) == ColumnKind.Text))
        {
            HashLabels = true;
            Layout = new Layout(sample.Split(table, dialect, hashLabels: true), header);
        }

        RepairHeader(table);
        Score = Rate();
    }

    public Dialect Dialect { get; }

    public Layout Layout { get; }

    public bool HashLabels { get; }

    public int Score { get; }

    /// <summary>What was assumed where the cells could be parted or named in another way.</summary>
    public string? Note { get; private set; }

    /// <summary>Tries each separator that the sample holds. Of equally good ones the rarer character wins.</summary>
    public static Reading Best(Table table, TextSample sample)
    {
        char given = table.Settings.Separator != '\0' ? table.Settings.Separator : sample.DeclaredSeparator;
        Dialect[] dialects = given switch
        {
            '\0' => [new('\t'), new(';'), new('|'), new(','), new(' '), new(' ', 2), Dialect.OneColumn],
            ' ' => [new(' '), new(' ', 2)],
            _ => [new(given)],
        };
        Reading? best = null;
        foreach (var dialect in dialects)
        {
            if (given != '\0' || ReferenceEquals(dialect, Dialect.OneColumn)
                || sample.Contains(dialect.Separator.ToString())
                || (dialect.IsAligned && sample.Contains("\t")))
            {
                var reading = new Reading(table, sample, dialect);
                best = best is null || reading.Beats(best) ? reading : best;
                if (best.Score >= Convincing && !best.Layout.HasRemarks)
                {
                    break;
                }
            }
        }

        return best!.Dialect.Separator is not ('\t' or ';' or '|') && given is '\0' or ','
            && table.Settings.DecimalMark != '.' && sample.Contains(", ")
            ? best.OrDecimalCommas(table, new(table, sample, Dialect.DecimalCommas))
            : best;
    }

    /// <summary>A convincing reading yields only to one that has data where it has remarks.</summary>
    private bool Beats(Reading other) => other.Score < Convincing
        ? Score > other.Score && (Score / 100 > other.Score / 100 || Layout.Body.Count >= other.Layout.Body.Count)
        : Score >= Convincing && Layout.Body.Count > other.Layout.Body.Count;

    /// <summary>Chooses between two and four columns for "176,36, 353,72".</summary>
    private Reading OrDecimalCommas(Table table, Reading other)
    {
        var row = other.Layout.Shape.Typical;
        int split = 0;
        for (int i = 0; i < row.Width; i++)
        {
            split += other.Layout.Body.Exists(each => each.IsValue(i) && each[i].Contains(',')) ? 1 : 0;
        }

        if (split == 0 || row.Values < 2 || !row.Text.Contains(", ", StringComparison.Ordinal)
            || other.Score / 100 < Score / 100 || other.Layout.Width == Layout.Width)
        {
            return this;
        }

        if (table.Settings.DecimalMark == ',' || other.Score / 100 > Score / 100)
        {
            return other;
        }

        // No names tell. Commas with and without a space in turn are no accident, but one change of spacing may be.
        var likelier = split > 1 ? other : this;
        likelier.Note = $"{table.Place(row.Line)}: read {TableException.Quote(row.Text)} as {likelier.Layout.Width} "
            + $"cells. If that is wrong, use --decimal {(split > 1 ? "point" : "comma")}.";
        return likelier;
    }

    /// <summary>Whether a cell looks like numbers that another separator would have parted: "5;2" or "5 200".</summary>
    private bool RunsTogether(SampleRow row, int column)
    {
        var cell = row[column].AsSpan();
        if (row.Kind(column) == ColumnKind.Number)
        {
            return Dialect.Separator is not ('\t' or ';' or '|') && cell.Contains(' ');
        }

        bool parted = false;
        foreach (char c in cell)
        {
            parted |= c is ' ' or '\t' or ';' or '|' or ',';
            if (char.IsLetter(c) && c is not ('e' or 'E' or 'D'))
            {
                return false;
            }
        }

        return parted && row.Kind(column) == ColumnKind.Text;
    }

    private int Rate()
    {
        bool single = ReferenceEquals(Dialect, Dialect.OneColumn);
        var (split, clean, values, cells) = (0, 0, 0, 0);
        foreach (var row in Layout.Body)
        {
            bool isClean = row.Values > 0 && (single || row.Cells.Length > 1);
            split += isClean ? 1 : 0;
            for (int i = 0; i < row.Width && isClean; i++)
            {
                isClean = !RunsTogether(row, i);
            }

            clean += isClean ? 1 : 0;
            values += row.Values;
            cells += row.Filled;
        }

        // A remark with a number in it must not win against the single column above it.
        if (2 * split <= Layout.Body.Count
            || (values < cells && Layout.Body.Count < Math.Min(3, Layout.ValueRowsAbove)))
        {
            return Layout.Header is { Width: > 1 } && !Dialect.IsAligned ? 0 : -1;
        }

        bool named = Layout.Header is { IsComment: false } header && header.Cells.Length >= Layout.Width
            && (header.Width <= Layout.Body[^1].Cells.Length || (!Dialect.IsAligned && Layout.Width > 1))
            && !(single && header[0].AsSpan().IndexOfAny(",;\t") >= 0);

        // Any title fits a single column. The share of values only breaks ties, as between readings of "a 6 68,13".
        int points = 1 + (2 * clean > Layout.Body.Count ? 3 : 0) + (named && !(single && IsTitle()) ? 2 : 0);
        return (100 * points) + (single ? 0 : (int)(99L * values / cells));

        bool IsTitle() => Layout.Header![0].Contains(' ', StringComparison.Ordinal);
    }

    /// <summary>
    /// Whether the first column holds distinct words, or rising whole numbers, and nothing is padded.
    /// </summary>
    private bool HasBareRowNames(SampleRow header)
    {
        var (rows, last) = (Layout.Body, 0);
        return Dialect.Separator is '\t' or ' ' && !header.IsComment && header.Width > 1 && rows.Count > 2
            && !header.Text.Contains("  ", StringComparison.Ordinal)
            && rows.TrueForAll(row => row.Cells.Length == Layout.Width)
            && rows.DistinctBy(row => row[0]).Count() == rows.Count
            && (rows.TrueForAll(row => row.Kind(0) == ColumnKind.Text)
                || rows.TrueForAll(row => int.TryParse(row[0], out int number) && last < (last = number)));
    }

    /// <summary>Mends the headers that have another number of cells than their rows for a known reason.</summary>
    private void RepairHeader(Table table)
    {
        if (Layout.Header is not { } header || Layout.Body.Count == 0 || header.Width == Layout.Width)
        {
            return;
        }

        // R writes no name for its row names, and R and pandas print none above their row numbers.
        (string text, string firstRow) = (header.Text, Layout.Body[0].Text);
        bool isSure = (text is ['"', ..] && firstRow is ['"', ..]) || (Dialect.IsAligned && text is [' ', ..]
            && firstRow is [>= '0' and <= '9', ..] && text.Length == firstRow.Length);
        if (header.Cells.Length + 1 == Layout.Width && (isSure || HasBareRowNames(header)))
        {
            Layout.Header = new SampleRow(header.Line, ["", .. header.Cells], text: text);
            Note = isSure ? null : $"{table.Place(header.Line)} has one name too few, so the first column is taken "
                + "as row names, as R writes them. If that is wrong, add the missing name.";
        }
        else if (Dialect.IsAligned && header.Width == Layout.Width + 1 && header[0].EndsWith(':'))
        {
            Layout.Header = new SampleRow(header.Line, header.Cells[1..]);
        }
        else if (Dialect.IsAligned && !header.IsComment
            && new Dialect(' ', 2).Split(text, Layout.Width + 1) is var names && names.Length == Layout.Width)
        {
            Layout.Header = new SampleRow(header.Line, names);
        }
    }
}
