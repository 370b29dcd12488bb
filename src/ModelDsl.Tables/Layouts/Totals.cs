using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Layouts;

/// <summary>
/// Tells the rows that sum up others, by their labels and, where all rows are at hand, by arithmetic.
/// </summary>
/// <param name="rows">Rows of a table, without comments.</param>
/// <param name="fromTheTop">Whether they begin at its first row of data.</param>
internal sealed class Totals(RowShape shape, List<SampleRow> rows, bool fromTheTop)
{
    private const double LabelledTolerance = 1e-3;
    private const double UnlabelledTolerance = 1e-9;

    // 1, 2, 3 is the start of many a column, and its third row is the sum of the first two.
    private const int FewestRowsOfUnlabelledSum = 4;

    /// <summary>A label that several rows have names a group.</summary>
    public bool MayBe(int index) => Label(index) is { } column
        ? shape.Typical.IsValue(column) || !rows.Exists(row => row != rows[index] && row[column] == rows[index][column])
        : IsUnlabelledSum(index);

    /// <summary>Whether a row at the end of the table surely is one.</summary>
    public bool Is(int index)
    {
        if (!MayBe(index) || Label(index) is not { } column)
        {
            return MayBe(index);
        }

        // In a table of statistics, "mean" stands below "sd" as one of the data.
        bool isFirstSuch = index > 1 && rows.FindIndex(0, index, above => TotalsLabel.MayBe(above[column])) < 0;
        string label = rows[index][column];
        return shape.Typical.IsValue(column) || SampleRow.StandsApart(rows, index) || TotalsLabel.IsSum(label)
            || (isFirstSuch && TotalsLabel.Is(label))
            || (fromTheTop && index > 2 && (SumsUp(index) || Matches(index, index, LabelledTolerance)));
    }

    /// <summary>The first row among the data that is labelled as totals, and whether its numbers prove it.</summary>
    public (SampleRow Row, bool IsProven)? FindAmongData()
    {
        for (int i = 0; i < rows.Count; i++)
        {
            var row = rows[i];
            if (row.Values > 0 && Label(i) is { } column && !shape.Typical.IsValue(column))
            {
                bool isProven = i > 1 && row.Numbers > 1 && (i > 2 || !TotalsLabel.Is(row[column])) && SumsUp(i);
                if (isProven || (column == row.First && TotalsLabel.Is(row[column])))
                {
                    return (row, isProven && Array.Exists(row[column].Split(' '), TotalsLabel.Is));
                }
            }
        }

        return null;
    }

    private static double Number(SampleRow row, int column) =>
        row.Kind(column) == ColumnKind.Number && NumberText.TryParse(row[column], '\0', out var numeral)
            ? numeral.Value
            : 0;

    private int? Label(int index)
    {
        var row = rows[index];
        int column = Array.IndexOf(row.Kinds, ColumnKind.Text);
        return column >= 0 && row.Values > 0 && TotalsLabel.MayBe(row[column]) ? column : null;
    }

    /// <summary>With no label that says so, the row must also differ from its neighbours in some way.</summary>
    private bool IsUnlabelledSum(int index) =>
        fromTheTop && index >= FewestRowsOfUnlabelledSum && rows[index].Numbers > 1
        && (SampleRow.StandsApart(rows, index) || !rows[index].IsValue(0))
        && Matches(index, 1, UnlabelledTolerance);

    private bool SumsUp(int index) => Matches(index, 1, LabelledTolerance);

    /// <summary>Whether each number of a row is the sum of those above it, divided by a count.</summary>
    private bool Matches(int index, int divisor, double tolerance)
    {
        bool hasProof = false;
        for (int column = 0; column < rows[index].Width; column++)
        {
            if (rows[index].Kind(column) != ColumnKind.Number)
            {
                continue;
            }

            var (sum, stated) = (0.0, Number(rows[index], column));
            for (int i = 0; i < index; i++)
            {
                sum += Number(rows[i], column);
            }

            if (!(Math.Abs((sum / divisor) - stated) <= tolerance * Math.Abs(stated)))
            {
                return false;
            }

            hasProof |= stated != 0;
        }

        return hasProof;
    }
}
