using ModelDsl.Tables.Columns;
using Parquet;
using Parquet.Schema;

namespace ModelDsl.Tables.Tests;

public class ParquetTests
{
    [Fact]
    public async Task Typed_columns_are_read_across_row_groups()
    {
        using var table = Files.Open(await Write(2.5));
        Assert.Equal(
            ["Number", "Number", "Number", "Time", "Text", "Number"],
            table.Columns.Select(column => column.Kind.ToString()));

        var data = table.Read([new(0), new(1), new(2), new(3), new(4, ColumnUse.Label), new(5)]);
        Assert.Equal([1, 3, 4, 6], data.Numbers(0).ToArray());
        Assert.Equal([0.1, 2.5, 0.1, 2.5], data.Numbers(1).ToArray());
        Assert.Equal([1.234, -7.5, 1.234, -7.5], data.Numbers(2).ToArray());
        Assert.Equal([0, 2, 3, 5], data.Numbers(3).ToArray());
        Assert.StartsWith("days since 2024-01-01", data.Time(3)?.ToString());
        Assert.Equal(["a", "é"], data.Labels(4).Names);
        Assert.Equal([0.5, 1000, 0.5, 1000], data.Numbers(5).ToArray());
        Assert.Equal([2, 5], data.SkippedRows);
    }

    [Fact]
    public async Task NaN_is_missing_and_infinity_is_an_error()
    {
        using var table = Files.Open(await Write(double.NaN));
        Assert.Equal([2, 3, 5, 6], table.Read("y").SkippedRows);
        Assert.StartsWith(
            "data row 3, column \"y\": \"Infinity\" is infinite", Files.Refusal(await Write(double.PositiveInfinity)));
    }

    [Fact]
    public async Task A_file_cut_short_is_refused() =>
        Assert.StartsWith("data cannot be read as a Parquet file", Files.Refusal((await Write(1))[..^20]));

    /// <summary>Arrow wrote the file, with the integers behind "ns" and "price" in the delta encoding.</summary>
    [Theory]
    [InlineData("ns", 0, 4e-8, 8.1e-8)]
    [InlineData("half", 0.5, -2, 1024)]
    [InlineData("price", 0.1, -7.25, 1000)]
    [InlineData("wide", 0.1, -1e25, 3)]
    public void Types_are_read_from_their_stored_values(string column, double first, double second, double third)
    {
        using var table = Files.Open(File.ReadAllBytes(Files.Seed("types.parquet")));
        Assert.Equal([first, second, third], table.Read(column).Numbers(0).ToArray());
    }

    [Fact]
    public async Task A_codec_that_cannot_be_read_is_named_and_spoils_only_its_column()
    {
        // In the footer, a column's name is followed by its codec: 1 is Snappy and 3 is LZO, each doubled.
        byte[] file = await Write(1);
        file[file.AsSpan().IndexOf("price\u0015\u0002"u8) + 6] = 6;
        using var table = Files.Open(file);
        Assert.Equal(6, table.Read("n").Count);
        Assert.Matches("^data, column \"price\" has the codec LZO .* Write the file again", Files.Refusal(file));
    }

    private static async Task<byte[]> Write(double last)
    {
        DataField[] fields =
        [
            new DataField<int>("n"), new DataField<double?>("y"), new DataField<decimal>("price"),
            new DataField<DateTime>("day"), new DataField<string>("group"), new DataField<string>("typed"),
        ];
        using var bytes = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), bytes))
        {
            for (int first = 1; first <= 4; first += 3)
            {
                int[] n = [first, first + 1, first + 2];
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<int>(fields[0], n);
                await group.WriteAsync<double>(fields[1], new double?[] { 0.1, null, last });
                await group.WriteAsync<decimal>(fields[2], new[] { 1.234m, 0, -7.5m });
                await group.WriteAsync<DateTime>(fields[3], Array.ConvertAll(n, day => new DateTime(2024, 1, day)));
                await group.WriteAsync(fields[4], new[] { "a", null, "é" });
                await group.WriteAsync(fields[5], new[] { "0.5", null, "1e3" });
            }
        }

        return bytes.ToArray();
    }
}
