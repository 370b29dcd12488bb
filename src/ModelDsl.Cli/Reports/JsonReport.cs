using System.Text.Json;
using ModelDsl.Cli.Data;
using ModelDsl.Storage;

namespace ModelDsl.Cli.Reports;

/// <summary>The library's JSON, in the terms of the file that the rows came from.</summary>
internal static class JsonReport
{
    public static void Write(TextWriter writer, FileFit fit)
    {
        FitData data = fit.Data;
        var json = new ResultWriter
        {
            Columns = [.. data.Columns.Select(c => new StoredColumn(c.Name, c.Header, c.Time?.Origin, c.Time?.Unit))],
            GroupColumn = data.GroupColumn ?? "",
            RowsSkipped = data.Skipped,
            Remarks = data.SkippedRows is { } skipped ? [skipped] : [],
            RowNumber = data.RowNumber,
            Locate = data.Locate,
        };
        writer.Write(fit.Grouped is { } groups ? json.Write(groups.Outcome) : json.Write(fit.Only!.Outcome));
    }

    /// <summary>Starts the object for one row of data.</summary>
    public static void StartRow(this Utf8JsonWriter json, int row, string? group)
    {
        json.WriteStartObject();
        json.WriteNumber("row", row);
        if (group is not null)
        {
            json.WriteString("group", group);
        }
    }
}
