using System.IO.Compression;
using System.Text;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Tests;

/// <summary>Opens text and bytes as the file "data".</summary>
internal static class Files
{
    public static Table Open(string text, TableOptions? options = null) => Open(Encoding.UTF8.GetBytes(text), options);

    public static Table Open(byte[] bytes, TableOptions? options = null) =>
        TableFile.Open(new MemoryStream(bytes), "data", options);

    public static TableData Read(this Table table, params string[] names) =>
        table.Read([.. names.Select(name => new ColumnRequest(table.Find(name) ?? throw NoColumn(table, name)))]);

    public static TableData Read(string text, string name, TableOptions? options = null)
    {
        using var table = Open(text, options);
        return table.Read(name);
    }

    /// <summary>The message with which reading every column that is not text fails.</summary>
    public static string Refusal(string text, TableOptions? options = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, TableOptions? options = null) => Assert.Throws<TableException>(() =>
    {
        using var table = Open(bytes, options);
        table.Read([.. table.Columns.Where(c => c.Kind != ColumnKind.Text).Select(c => new ColumnRequest(c.Index))]);
    }).Message;

    /// <summary>The path of one of the files from which fuzzing starts.</summary>
    public static string Seed(string name) => Path.Combine(AppContext.BaseDirectory, "Seeds", name);

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static InvalidOperationException NoColumn(Table table, string name) =>
        new($"No {name} among {string.Join(" | ", table.Columns.Select(column => column.Name))}");
}
