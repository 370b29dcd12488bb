using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Layouts;

/// <summary>What a row holds in the columns where a typical data row holds values.</summary>
/// <param name="Words">The texts that do not start as a number does.</param>
internal readonly record struct Comparison(int Values, int Texts, int Words);

/// <summary>Tells what a row could be by laying it over a typical row of the data.</summary>
internal sealed class RowShape
{
    public RowShape(List<SampleRow> rows)
    {
        Typical = new SampleRow(0, []);
        for (int i = rows.Count - 1, seen = 0; i >= 0 && seen < 8; i--)
        {
            if (seen > 1 && rows[i] is { IsComment: false, Values: 0, Filled: > 1 })
            {
                break;
            }

            if (!rows[i].IsComment && rows[i].Values > 0)
            {
                seen++;
                Typical = rows[i].Values > Typical.Values ? rows[i] : Typical;
            }
        }
    }

    public RowShape(SampleRow typical) => Typical = typical;

    /// <summary>Of the last few rows below any names, the one with the most values. Empty if there is none.</summary>
    public SampleRow Typical { get; }

    public Comparison Compare(SampleRow row)
    {
        var (values, texts, words) = (0, 0, 0);
        for (int i = 0; i < row.Width; i++)
        {
            if (Typical.IsValue(i) && row.IsValue(i))
            {
                values++;
            }
            else if (Typical.IsValue(i) && row.Kind(i) == ColumnKind.Text)
            {
                texts++;
                words += row[i][0] is (>= '0' and <= '9') or '-' or '+' or '.' or '<' or '>' or '#' ? 0 : 1;
            }
        }

        return new(values, texts, words);
    }

    public bool IsData(SampleRow row) => !row.IsComment && Compare(row) is { Values: > 0, Texts: 0 } counts
        && (counts.Values == Typical.Values || row.Cells.Length >= Typical.Width)
        && (!StartsWithKey(row) || StartsWithKey(Typical));

    /// <summary>Whether the row has a word above most values, and no value above any.</summary>
    public bool IsNames(SampleRow row) => Compare(row) is { Values: 0, Words: > 0 } counts
        && (2 * counts.Texts > Typical.Values
            || (row.Filled > 1 && (2 * counts.Texts == Typical.Values || row.Width >= Typical.Width)));

    /// <summary>
    /// Whether the row is a line such as "XYDATA", ">>> Begin" or "Gain: 10", which is neither names nor faulty data.
    /// "Data: y x" may be names.
    /// </summary>
    public bool IsMark(SampleRow row) => !row.IsComment && row.StartsWithWords && Compare(row).Texts > 0
        && ((row.Filled == 1 && row.First == Typical.First && Typical.Values > 1)
            || (row[row.First] is ['>' or '<' or '*' or '=' or '-' or '+', _, _, ..] and var start
                && start[0] == start[1] && start[0] == start[2]
                && (row.Width != Typical.Width || row[row.Width - 1] is [.., '>' or '<' or '*' or '=']))
            || (row.IsSetting && !(StartsWithKey(row) && (row.Width == Typical.Width + 1 || StartsWithKey(Typical)))));

    /// <summary>The unit of a pure number may be written as 1.</summary>
    public bool IsUnits(SampleRow row) => !row.IsComment && Compare(row).Texts > 0 && UnitNames.IsUnitsRow(row)
        && Array.FindAll(row.Cells, cell => cell == "1").Length == row.Values;

    /// <summary>Whether a row could belong to the table, as data with a fault in it or as names.</summary>
    public bool IsFullWidth(SampleRow row) => row.Filled > 1 && row.Width <= Typical.Cells.Length
        && (row.Width >= Typical.Width || row.Values == row.Filled) && !StartsWithKey(row);

    /// <summary>Whether a row could hold the names, with the one just below it as their units.</summary>
    public bool CouldName(SampleRow row, SampleRow below) => row.Line + 1 == below.Line && IsNames(row)
        && row.Width >= below.Width && row.Filled >= below.Filled && !StartsWithKey(row)
        && row.Width <= Math.Max(below.Width, Typical.Cells.Length);

    private static bool StartsWithKey(SampleRow row) => row[0] is [.., ':' or '='];
}
