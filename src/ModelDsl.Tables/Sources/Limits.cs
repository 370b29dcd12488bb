using System.Globalization;

namespace ModelDsl.Tables.Sources;

/// <summary>The sizes past which a file is refused. Tests shrink them.</summary>
internal sealed record Limits
{
    public int LineBytes { get; init; } = 4 << 20;

    public int Columns { get; init; } = 20_000;

    public int Lines { get; init; } = 100_000_000;

    /// <summary>What gzip or a pipe may deliver. A plain file has no such limit.</summary>
    public long StreamBytes { get; init; } = 2L << 30;

    /// <summary>The unpacked size of a workbook, whose reader is far slower than that of text.</summary>
    public long WorkbookBytes { get; init; } = 512L << 20;

    public int Sheets { get; init; } = 4096;

    /// <summary>JSON is held in memory whole.</summary>
    public int JsonBytes { get; init; } = 256 << 20;

    /// <summary>
    /// The characters of all the texts that the cells of a workbook share, counting 16 more for each.
    /// </summary>
    public long SharedText { get; init; } = 64L << 20;

    /// <summary>The cells of a sheet, up to the last one in each row that holds a value.</summary>
    public long SheetCells { get; init; } = 50_000_000;

    /// <summary>Rows times used columns. Null allows a third of the memory that the process may use.</summary>
    public long? Values { get; init; }

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Size(long bytes) => bytes switch
    {
        >= 1 << 30 => $"{bytes >> 30} GiB",
        >= 1 << 20 => $"{bytes >> 20} MiB",
        _ => $"{bytes} bytes",
    };

    /// <summary>How many values may be held. The runtime is slow to tell its memory, so a few need not ask.</summary>
    public long MostValues(long wanted) =>
        Values ?? (wanted < 1 << 22 ? 1 << 22 : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (3 * sizeof(double)));

    public void CheckValues(string file, long count)
    {
        long most = MostValues(count);
        if (count > most)
        {
            throw new TableException(
                $"{file}: the used columns hold more than {Count(most)} values, the limit for the memory at hand. "
                + "Fit a part of the rows.");
        }
    }

    public void CheckLines(string file, long count)
    {
        if (count > Lines)
        {
            throw new TableException(
                $"{file} has more than {Count(Lines)} lines, which is the limit. Fit a part of the rows.");
        }
    }

    public void CheckCell(string file, long length)
    {
        if (length > LineBytes)
        {
            throw new TableException($"{file} has a cell longer than {Size(LineBytes)}, which is the limit.");
        }
    }

    public void CheckSheets(string file, int count)
    {
        if (count > Sheets)
        {
            throw new TableException(
                $"{file} has more than {Count(Sheets)} sheets, which is the limit. Save the one with the data alone.");
        }
    }

    public void CheckColumns(string file, int count)
    {
        if (count > Columns)
        {
            throw new TableException(
                $"{file} has more than {Count(Columns)} columns, which is the limit. "
                + "A table has one observation in each row.");
        }
    }
}
