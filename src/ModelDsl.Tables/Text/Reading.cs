using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;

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
        if (sample.Contains('#') && (Layout.Body.Count == 0 || Layout.Body[^1].Kind(0) == ColumnKind.Text))
        {
            HashLabels = true;
            Layout = new Layout(sample.Split(table, dialect, hashLabels: true), header);
        }

        RepairHeader(sample);
        Score = Rate();
    }

    public Dialect Dialect { get; }

    public Layout Layout { get; }

    public bool HashLabels { get; }

    public int Score { get; }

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
            if (given != '\0' || ReferenceEquals(dialect, Dialect.OneColumn) || sample.Contains(dialect.Separator)
                || (dialect.IsAligned && sample.Contains('\t')))
            {
                var reading = new Reading(table, sample, dialect);
                best = best is null || reading.Score > best.Score ? reading : best;
                if (best.Score >= Convincing)
                {
                    break;
                }
            }
        }

        return best!;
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

        if (2 * split <= Layout.Body.Count)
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

    /// <summary>Mends the headers that have another number of cells than their rows for a known reason.</summary>
    private void RepairHeader(TextSample sample)
    {
        if (Layout.Header is not { } header || Layout.Body.Count == 0 || header.Width == Layout.Width)
        {
            return;
        }

        // R writes no name for its quoted row names, and R and pandas print none above their row numbers.
        string text = sample.TextOf(header.Line);
        string firstRow = sample.TextOf(Layout.Body[0].Line);
        if (header.Cells.Length + 1 == Layout.Width && ((text is ['"', ..] && firstRow is ['"', ..]
            && Layout.Body[0][0] == "1") || (Dialect.IsAligned && text is [' ', ..] && firstRow is ['0' or '1', ' ', ..]
            && text.Length == firstRow.Length)))
        {
            Layout.Header = new SampleRow(header.Line, ["", .. header.Cells]);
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
