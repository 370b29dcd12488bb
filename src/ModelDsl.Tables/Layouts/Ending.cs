namespace ModelDsl.Tables.Layouts;

/// <summary>
/// Finds where the data end among the last rows of a table: before its totals, remarks and end marks.
/// </summary>
internal static class Ending
{
    /// <summary>The index of the first row after the data, or the count of the rows if they are all data.</summary>
    /// <param name="rows">The last rows, without comments. The first of them is taken to be data.</param>
    /// <param name="isWholeTable">Whether they begin at the first row of data.</param>
    public static int Find(RowShape shape, List<SampleRow> rows, bool isWholeTable)
    {
        var totals = new Totals(shape, rows, isWholeTable);
        int end = rows.Count;
        while (end > 1 && shape.Typical.Values > 0 && (totals.MayBe(end - 1) || MayFollowData(shape, rows, end - 1)))
        {
            end--;
        }

        // A doubtful row stays data, and so is reported if it is faulty, unless a sure one comes before it.
        while (end < rows.Count && !totals.Is(end) && !IsRemark(shape, rows, end))
        {
            end++;
        }

        return end;
    }

    /// <summary>False if the last of some rows is plainly data, which spares the look at those above it.</summary>
    public static bool MayHaveTrailer(RowShape shape, List<SampleRow> rows) =>
        rows is not [.., { IsComment: false } last] || last.Values < last.Filled || last.Values < shape.Typical.Values;

    /// <summary>
    /// The count of rows up to the end of the last block of numbers, if only remarks follow it. This needs no shape,
    /// and so keeps lines such as "Points,5" below a table from being taken for its typical row.
    /// </summary>
    public static int BeforeRemarks(List<SampleRow> rows)
    {
        int last = rows.Count - 1;
        int withValues = 0;
        for (; last > 0 && !AreAlike(rows[last - 1], rows[last]); last--)
        {
            withValues += rows[last].Values > 0 && !rows[last].IsComment ? 1 : 0;
        }

        if (last <= 0 || withValues == 0 || !rows[last].IsValue(rows[last].First))
        {
            return rows.Count;
        }

        int first = last - 1;
        while (first > 0 && last - first < withValues && AreAlike(rows[first - 1], rows[first]))
        {
            first--;
        }

        // Settings above a table of labels and values may hold a few rows of numbers among words.
        if (rows[last].Values < rows[last].Filled && last - first < withValues)
        {
            return rows.Count;
        }

        var rest = rows.GetRange(last, rows.Count - last).FindAll(row => !row.IsComment);
        int end = Find(new RowShape(rows[last]), rest, isWholeTable: false);
        return end < rest.Count ? rows.IndexOf(rest[end]) : rows.Count;
    }

    /// <summary>Whether two rows look like neighbours in a table of numbers.</summary>
    private static bool AreAlike(SampleRow above, SampleRow row) =>
        above.Width == row.Width && IsNumbers(above) && IsNumbers(row);

    private static bool IsNumbers(SampleRow row) => !row.IsComment && row.Values > 1 && (row.IsValue(row.First)
        || (2 * row.Numbers > row.Filled && !TotalsLabel.MayBe(row[row.First])));

    private static bool MayFollowData(RowShape shape, List<SampleRow> rows, int index)
    {
        var row = rows[index];
        if (row.Filled == 1 && row.Values == 1)
        {
            return shape.Typical.Values > 1;
        }

        if (row.Values == 0)
        {
            return row.StartsWithWords || row.Kind(row.First) == Columns.ColumnKind.Empty;
        }

        return row.StartsWithWords && !AreAlike(rows[index - 1], row)
            && (shape.Typical.IsValue(row.First) || row.Width != shape.Typical.Width || row.IsSetting
                || shape.Compare(row).Texts > 0);
    }

    private static bool IsRemark(RowShape shape, List<SampleRow> rows, int index)
    {
        var row = rows[index];
        var (values, texts, _) = shape.Compare(row);
        if (!row.StartsWithWords)
        {
            return false;
        }

        if (values == 0)
        {
            return texts > 0 || row.Cells.Length == 1 || row.Width > shape.Typical.Cells.Length;
        }

        // "oops,3" straight below the data is a faulty row.
        return row.IsSetting || (values == 1
            && (shape.Typical.IsValue(row.First) || texts > 1 || row.Filled > 2 * shape.Typical.Width)
            && (row.Width != shape.Typical.Width || SampleRow.StandsApart(rows, index)));
    }
}
