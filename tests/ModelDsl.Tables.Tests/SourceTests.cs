using System.Text;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Tests;

public class SourceTests
{
    private static readonly byte[] Long =
        Encoding.UTF8.GetBytes("x,y\n" + string.Concat(Enumerable.Range(1, 5000).Select(i => $"{i},{i * i}\n")));

    [Fact]
    public void Gzip_is_known_by_its_content_and_may_have_several_members()
    {
        using var table = Files.Open([.. Files.Gzip(Long), .. Files.Gzip("0,7\n"u8.ToArray())]);
        Assert.Equal([25_000_000, 7], table.Read("y").Numbers(0).ToArray()[^2..]);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(5000)]
    public void Gzip_that_was_cut_short_is_refused(int lost) =>
        Assert.Contains("damaged or cut short", Files.Refusal(Files.Gzip(Long)[..^lost]));

    [Fact]
    public void A_stream_too_large_to_hold_in_memory_can_be_read_twice()
    {
        string row = "1.5,2," + new string('a', 993) + "\n";
        using var table = Files.Open("x,y,r\n" + string.Concat(Enumerable.Repeat(row, 18_000)));
        Assert.Equal(27_000, table.Read("x").Numbers(0).Sum());
        Assert.Equal(36_000, table.Read("y").Numbers(0).Sum());
    }

    [Fact]
    public void A_file_is_read_while_another_program_has_it_open()
    {
        string path = Path.GetTempFileName();
        using var writer = new FileStream(
            path, FileMode.Create, FileAccess.Write, FileShare.Read, 0, FileOptions.DeleteOnClose);
        writer.Write(Long);
        using var table = TableFile.Open(path);
        Assert.Equal(5000, table.Read("x").Count);
    }

    [Fact]
    public void A_path_that_is_no_file_is_explained()
    {
        Assert.Equal("no.csv: no such file.", Assert.Throws<TableException>(() => TableFile.Open("no.csv")).Message);
        Assert.Contains("is a folder", Assert.Throws<TableException>(() => TableFile.Open(Path.GetTempPath())).Message);
    }

    [Fact]
    public void Each_limit_gives_a_short_refusal()
    {
        Assert.Contains("more than 1000 bytes", Files.Refusal(Long, Limited(new() { StreamBytes = 1000 })));
        Assert.Contains("40000 bytes", Files.Refusal(Files.Gzip(Long), Limited(new() { StreamBytes = 40_000 })));
        Assert.Contains("more than 100 lines", Files.Refusal(Long, Limited(new() { Lines = 100 })));
        Assert.Contains("more than 9,999 values", Files.Refusal(Long, Limited(new() { Values = 9999 })));
        Assert.Contains("more than 20,000 columns", Files.Refusal(string.Join(',', new int[20_001])));

        static TableOptions Limited(Limits limits) => new() { Limits = limits };
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 5002)]
    public void An_endless_line_is_refused(bool afterRows, int line)
    {
        byte[] bytes = [.. afterRows ? Long : [], .. Enumerable.Repeat((byte)'7', 9 << 20)];
        Assert.Equal($"data line {line}: the line is longer than 4 MiB, which is the limit.", Files.Refusal(bytes));
    }

    [Fact]
    public void A_table_at_the_limit_of_columns_is_read()
    {
        var numbers = Enumerable.Range(1, 20_000).ToList();
        string row = string.Join(',', numbers) + "\n";
        string text = string.Join(',', numbers.Select(i => $"c{i}")) + "\n" + row + row + row;
        Assert.Equal([20_000, 20_000, 20_000], Files.Read(text, "c20000").Numbers(0).ToArray());
    }

    [Fact]
    public void A_wrong_option_names_its_choices()
    {
        Assert.StartsWith("--separator takes comma", Files.Refusal(Long, new() { Separator = "7" }));
        Assert.StartsWith("--decimal takes point", Files.Refusal(Long, new() { Decimal = "dot" }));
        Assert.StartsWith("--header takes", Files.Refusal(Long, new() { Header = "-1" }));
        Assert.StartsWith("--dates takes", Files.Refusal(Long, new() { Dates = "iso" }));
        Assert.StartsWith("--time-unit takes", Files.Refusal(Long, new() { TimeUnit = "ages" }));
        Assert.StartsWith("--encoding takes", Files.Refusal(Long, new() { Encoding = "runes" }));
        Assert.Contains("not a workbook", Files.Refusal(Long, new() { Sheet = "1" }));
        Assert.Contains("line 9999 holds no column names", Files.Refusal(Long, new() { Header = "9999" }));
    }
}
