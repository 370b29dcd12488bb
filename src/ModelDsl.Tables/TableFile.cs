using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columnar;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;
using ModelDsl.Tables.Text;
using ModelDsl.Tables.Workbooks;

namespace ModelDsl.Tables;

/// <summary>Opens a file as the kind of table that its first bytes show it to be.</summary>
internal static class TableFile
{
    public static Table Open(string path, TableOptions? options = null)
    {
        var settings = new Settings(options ?? new());
        return Open(Source.FromFile(path, settings.Limits), settings);
    }

    /// <summary>Reads the stream to its end, and leaves it open.</summary>
    public static Table Open(Stream stream, string name, TableOptions? options = null)
    {
        var settings = new Settings(options ?? new());
        return Open(Source.FromStream(stream, name, settings.Limits), settings);
    }

    private static Table Open(Source source, Settings settings)
    {
        try
        {
            var format = source.DetectFormat();
            if (settings.Sheet is not null && format != FileFormat.Workbook)
            {
                throw new TableException($"{source.Name} is not a workbook, so it has no sheets. Leave out --sheet.");
            }

            bool isJson = format == FileFormat.Text && IsJson(source, settings);
            if (settings.TableNumber > 1 && (isJson || format == FileFormat.Parquet))
            {
                throw new TableException($"{source.Name} holds one table. Leave out --table.");
            }

            return format switch
            {
                FileFormat.Workbook => WorkbookTable.Load(source, settings),
                FileFormat.Parquet => ParquetTable.Load(source, settings),
                _ => isJson ? JsonTable.Load(source, settings) : new TextTable(source, settings),
            };
        }
        catch (Exception error)
        {
            source.Dispose();
            if (error is IOException)
            {
                throw source.Unreadable(error);
            }

            throw;
        }
    }

    private static bool IsJson(Source source, Settings settings)
    {
        byte[] start = new byte[ForeignFormats.TellingBytes];
        int length = TextEncoding.Open(source, settings.Encoding).ReadAtLeast(start, start.Length, false);
        return ForeignFormats.IsJson(start.AsSpan(0, length));
    }
}
