using ModelDsl.Tables;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Fuzz;

/// <summary>Any bytes must give either sound columns or a <see cref="TableException"/> that is safe to print.</summary>
internal static class TablesTarget
{
    public static void Run(byte[] input)
    {
        Attempt(() =>
        {
            using var table = TableFile.Open(new MemoryStream(input), "input");
            foreach (var column in table.Columns.Take(4))
            {
                Attempt(() => ReadBothWays(table, column.Index));
            }
        });
    }

    private static void ReadBothWays(Table table, int column)
    {
        var labels = table.Read([new ColumnRequest(column, ColumnUse.Label)]);
        Require(labels.Labels(0).Ids.All(id => id < labels.Labels(0).Names.Count), "Every label has a name.");

        var data = table.Read([new ColumnRequest(column)]);
        Require(data.Count + data.SkippedCount == labels.Count + labels.SkippedCount, "Both readings see all rows.");
        Require(data.Numbers(0).Count == data.Count && data.Numbers(0).All(double.IsFinite), "Values are finite.");
        Require(!data.Notes.Any(note => note.Any(char.IsControl)), "Notes hold no control characters.");
        for (int i = 1; i < data.Count; i++)
        {
            Require(data.RowNumber(i) > data.RowNumber(i - 1), "Row numbers rise.");
            Require(data.LineNumber(i) > data.LineNumber(i - 1), "Line numbers rise.");
            Require(data.LineNumber(i) >= data.RowNumber(i), "A row takes at least a line.");
        }

        if (data.Time(0) is { } axis)
        {
            var again = table.Read([new ColumnRequest(column, Time: axis)]);
            Require(again.Numbers(0).SequenceEqual(data.Numbers(0)), "A saved time axis gives the same numbers.");
        }
    }

    private static void Attempt(Action read)
    {
        try
        {
            read();
        }
        catch (TableException error)
        {
            Require(error.Message.StartsWith("input", StringComparison.Ordinal), "A message names its file.");
            Require(!error.Message.Any(char.IsControl), "Messages hold no control characters.");
        }
    }

    private static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"Broken: {rule}");
        }
    }
}
