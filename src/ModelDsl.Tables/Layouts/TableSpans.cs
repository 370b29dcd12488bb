using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Layouts;

/// <summary>The lines from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
internal sealed record LineSpan(int First, int End)
{
    public static LineSpan All { get; } = new(1, int.MaxValue);
}

/// <summary>Divides a file or a sheet into tables: runs of rows of numbers, with text between them.</summary>
internal static class TableSpans
{
    public const string Remedy = "If there are several tables, pick one with --table 1, --table 2 and so on.";

    /// <summary>The lines of one table, with whatever stands between it and the table before.</summary>
    /// <param name="rows">All the rows. They are read only as far as that table.</param>
    /// <param name="typical">A row of any of the tables.</param>
    /// <param name="wanted">Its number, from 1.</param>
    public static LineSpan Find(Table table, IEnumerable<SampleRow> rows, SampleRow typical, int wanted)
    {
        bool hasLabels = typical.Values > 0 && !typical.IsValue(typical.First);
        var (first, found, run, lastOfRun) = (1, 0, 0, 0);
        foreach (var row in rows.Where(row => !row.IsComment))
        {
            if (row.StartsWithWords && (row.Values == 0 || !hasLabels))
            {
                if (run > 1 && ++found == wanted)
                {
                    return new(first, row.Line);
                }

                (first, run) = (run > 1 ? lastOfRun + 1 : first, 0);
            }
            else
            {
                run += row.Values >= Math.Clamp(typical.Values, 1, 2) ? 1 : 0;
                lastOfRun = row.Line;
            }
        }

        found += run > 1 ? 1 : 0;
        return found == wanted
            ? new(first, int.MaxValue)
            : throw new TableException(
                $"{table.Name} has {found} {(found == 1 ? "table" : "tables")} of numbers, so there is no table "
                + $"{wanted}. Check --table.");
    }
}
