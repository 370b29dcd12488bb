using System.Globalization;
using System.Text;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Tests;

public class TextFormTests
{
    private const string Clean = "x,y\n0.5,1200.25\n1.5,-3\n2,0.004\n";

    [Theory]
    [InlineData("commas", Clean)]
    [InlineData("semicolons", "x;y\n0.5;1200.25\n1.5;-3\n2;0.004\n")]
    [InlineData("tabs", "x\ty\n0.5\t1200.25\n1.5\t-3\n2\t0.004\n")]
    [InlineData("pipes", "| x | y |\n|---|---|\n| 0.5 | 1200.25 |\n| 1.5 | -3 |\n| 2 | 0.004 |\n")]
    [InlineData("aligned", "    x        y\n  0.5  1200.25\n  1.5    -3   \n  2       0.004\n")]
    [InlineData("tabs and spaces", "x \ty\n0.5\t\t1200.25\n1.5 \t-3\n2  0.004\n")]
    [InlineData("spaces after commas", "x, y\n0.5, 1200.25\n1.5, -3\n2, 0.004\n")]
    [InlineData("decimal comma", "x;y\n0,5;1200,25\n1,5;-3\n2;0,004\n")]
    [InlineData("decimal comma, tabs", "x\ty\n0,5\t1200,25\n1,5\t-3\n2\t0,004\n")]
    [InlineData("decimal comma, spaces", "x y\n0,5 1200,25\n1,5 -3\n2 0,004\n")]
    [InlineData("decimal comma, quoted", "x,y\n\"0,5\",\"1200,25\"\n\"1,5\",-3\n2,\"0,004\"\n")]
    [InlineData("all quoted", "\"x\",\"y\"\n\"0.5\",\"1200.25\"\n\"1.5\",\"-3\"\n\"2\", \"0.004\"\n")]
    [InlineData("quoted remarks", "x,r,y\n0.5,\"a,\"\"b\"\"\",1200.25\n1.5,\"two\nlines\",-3\n2,,0.004\n")]
    [InlineData("inch marks", "x,r,y\n0.5,5\" pipe,1200.25\n1.5,ok,-3\n2,7\" pipe,0.004\n")]
    [InlineData("remarks with semicolons", "x,y,r\n0.5,1200.25,a;b\n1.5,-3,c;1\n2,0.004,run 5 at 30\n")]
    [InlineData("aligned with spaces in cells", "my tag  x  y\nrun a  0.5  1200.25\nrun b  1.5  -3\nc  2  0.004\n")]
    [InlineData("aligned with quotes", "g x y\n\"a b\" 0.5 1200.25\n\"c\" 1.5 -3\nd 2 0.004 # remark\n")]
    [InlineData("CR LF", "x,y\r\n0.5,1200.25\r\n1.5,-3\r\n2,0.004\r\n")]
    [InlineData("CR", "x,y\r0.5,1200.25\r1.5,-3\r2,0.004\r")]
    [InlineData("CR CR LF", "x,y\r\r\n0.5,1200.25\r\r\n1.5,-3\r\r\n2,0.004")]
    [InlineData("Ctrl-Z", Clean + "\u001A")]
    [InlineData("comments", "# 5\" by Ann, 2024\nx,y\n0.5,1200.25\n#9,9\n1.5,-3\n// \"a\n% b\n2,0.004\n")]
    [InlineData("names in a comment", "# made today\n# x y\n0.5 1200.25\n1.5 -3\n2 0.004\n")]
    [InlineData("title", "Run 7, sensor 2\n\n" + Clean)]
    [InlineData("padded title", "Run 7,\n,\n" + Clean)]
    [InlineData("metadata", "Operator,Ann\nGain,10\nDate,2024-01-31\nRows,3\n" + Clean)]
    [InlineData("metadata of words", "Gain,10\nOperator,Ann\n" + Clean)]
    [InlineData("metadata above labels", "Gain,10\ng,x,y\na,0.5,1200.25\nb,1.5,-3\nc,2,0.004\n")]
    [InlineData("wide metadata", "Channels,1,2,3\n" + Clean)]
    [InlineData("a count above", "3\n" + Clean)]
    [InlineData("sep=", "sep=:\nx:y\n0.5:1200.25\n1.5:-3\n2:0.004\n")]
    [InlineData("units", "x,y\ns,V\n0.5,1200.25\n1.5,-3\n2,0.004\n")]
    [InlineData("units in brackets", "Log\nx;y\n[furlong];(a.u.)\n0,5;1200,25\n1,5;-3\n2;0,004\n")]
    [InlineData("one unit", "x,y\n,mol/L\n0.5,1200.25\n1.5,-3\n2,0.004\n")]
    [InlineData("ruler", "x     y\n---   -------\n0.5   1200.25\n1.5   -3\n2     0.004\n")]
    [InlineData("empty rows", "\n\nx,y\n\n0.5,1200.25\n,\n  \n1.5,-3\n2,0.004\n,\n\n")]
    [InlineData("trailing separators", "x,y,,\n0.5,1200.25,,\n1.5,-3,\n2,0.004,,,,\n")]
    [InlineData("trailing in rows only", "x;y\n0,5;1200,25;\n1,5;-3;\n2;0,004;\n")]
    [InlineData("pandas index", ",x,y\n0,0.5,1200.25\n1,1.5,-3\n2,2,0.004\n")]
    [InlineData("R row names", "\"x\" \"y\"\n\"1\" 0.5 1200.25\n\"2\" 1.5 -3\n\"3\" 2 0.004\n")]
    [InlineData("R row names of a subset", "\"x\" \"y\"\n\"4\" 0.5 1200.25\n\"9\" 1.5 -3\n\"b\" 2 0.004\n")]
    [InlineData("R row names unquoted", "x\ty\nab\t0.5\t1200.25\ncd\t1.5\t-3\nef\t2\t0.004\n")]
    [InlineData("decimal commas between commas", "x, y\n0,5, 1200,25\n1,5, -3\n2, 0,004\n")]
    [InlineData("units in the names", "x (s),y [mV]\n0.5,1200.25\n1.5,-3\n2,0.004\n")]
    [InlineData("units after a slash", "x/s,y / mV\n0.5,1200.25\n1.5,-3\n2,0.004\n")]
    [InlineData("odd units", "n,x,y,r\n#,s,V vs. Ref.,bits\n1,0.5,1200.25,a\n2,1.5,-3,a\n3,2,0.004,a\n")]
    [InlineData("padding", "Unit 7\0\0\0\0\0\0\0\0\0\0\nx,y\0\0\0\n0.5,1200.25\0\0\n\0\0\0\n1.5,-3\n2,0.004\n\0\0")]
    [InlineData("no first column", "Rows\t3\t3\t\n\nt\tx\ty\tnote\n\t0.5\t1200.25\n\t1.5\t-3\n\t2\t0.004\n")]
    [InlineData("printed data frame", "     x        y\n0  0.5  1200.25\n1  1.5    -3.00\n2  2.0    0.004\n")]
    [InlineData("labels with #", "well,x,y\n#1,0.5,1200.25\n#2,1.5,-3\nblank,2,0.004\n")]
    [InlineData("a column named #", "#,x,y\n1,0.5,1200.25\n2,1.5,-3\n3,2,0.004\n")]
    [InlineData("Fortran", "x y\n5.0D-01 1.20025D+03\n1.5d0 -3.D0\n+2. .4E-2\n")]
    [InlineData("typeset", "x,y\n5e−1,1.20025×10^3\n1.5,−3\n\u00A02,4 × 10⁻³\n")]
    [InlineData("thousands", "x,y\n0.5,\"1,200.25\"\n1.5,-3\n2,0.004\n")]
    [InlineData("German thousands", "x;y\n0,5;1.200,25\n1,5;-3\n2;0,004\n")]
    [InlineData("French thousands", "x;y\n0,5;1\u202F200,25\n1,5;-3\n2;0,004\n")]
    [InlineData("Swiss thousands", "x;y\n0.5;1'200.25\n1.5;-3\n2;0.004\n")]
    public void Each_form_gives_the_result_of_the_clean_file(string form, string text)
    {
        using var table = Files.Open(text);
        Assert.True(table.HasHeader, form);
        AssertClean(table.Read("x", "y"));
    }

    [Theory]
    [InlineData("0.5,1200.25\n1.5,-3\n2,0.004\n")]
    [InlineData("0,5;1200,25\n1,5;-3\n2;0,004\n")]
    [InlineData("0,5\t1200,25\n1,5\t-3\n2\t0,004\n")]
    [InlineData("0,5 1200,25\n1,5 -3,0\n2,0 0,004\n")]
    [InlineData("0,5, 1200,25\n1,5, -3,0\n2,0, 0,004\n##END=\n")]
    [InlineData("TITLE\tx\nXUNITS\tnm\nYUNITS\tcounts\nPOINTS\t3\nXYDATA\n0.5\t1200.25\n1.5\t-3\n2\t0.004\n")]
    [InlineData("Gain: 10\n>>>Begin Data<<<\n0.5\t1200.25\n1.5\t-3\n2\t0.004\n>>>End Data<<<\n")]
    [InlineData("Measurement\n0.5,1200.25\n1.5,-3\n2,0.004\n")]
    [InlineData("# taken on a Monday\n0.5 1200.25\n1.5 -3\n2 0.004\n")]
    public void Columns_without_a_header_are_numbered(string text)
    {
        using var table = Files.Open(text);
        Assert.False(table.HasHeader);
        Assert.Equal(2, table.Columns.Count);
        AssertClean(table.Read("1", "2"));
    }

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16LE", false)]
    [InlineData("utf-16LE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Encodings_are_detected(string name, bool mark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string text = (mark ? "\uFEFF" : "") + "Größe µ\t€ per m²\r\n0,5\t1\u00A0200,25\r\n1,5\t–3\r\n2\t0,004\r\n";
        using var table = Files.Open(encoding.GetBytes(text));
        AssertClean(table.Read("Größe µ", "€ per m²"));
    }

    [Fact]
    public void Another_code_page_is_noted_and_can_be_named()
    {
        byte[] bytes = [0xF2, 0xEE, 0xEA, .. Encoding.ASCII.GetBytes(Clean[1..])];
        using var guessed = Files.Open(bytes);
        Assert.Contains("--encoding", Assert.Single(guessed.Read("y").Notes));
        using var named = Files.Open(bytes, new() { Encoding = "windows-1251" });
        AssertClean(named.Read("ток", "y"));
    }

    [Fact]
    public void A_long_preamble_with_numbers_in_it_is_passed_over()
    {
        string preamble = string.Concat(Enumerable.Range(1, 400).Select(i => $"Setting {i},{i * 3}\n"));
        using var table = Files.Open(preamble + Clean);
        AssertClean(table.Read("x", "y"));
    }

    [Fact]
    public void Units_and_kinds_are_reported()
    {
        using var table = Files.Open("t,when,tag,none\n(ms),-,,\n1,2024-01-01,a,\n2,2024-01-02,b,NA\n");
        Column[] expected =
        [
            new(0, "t", ColumnKind.Number, "ms"), new(1, "when", ColumnKind.Time), new(2, "tag", ColumnKind.Text),
            new(3, "none", ColumnKind.Empty),
        ];
        Assert.Equal(expected, table.Columns);
    }

    [Theory]
    [InlineData("time (s) volts [V]\n1 2\n3 4\n", "time (s)", "volts [V]")]
    [InlineData("elapsed time   cell volts\n1 2\n3 4\n", "elapsed time", "cell volts")]
    [InlineData("\"time\r\n(s)\",\"a,b\"\r\n1,2\r\n3,4\r\n", "time\r\n(s)", "a,b")]
    [InlineData("nm,25\n1,2\n3,4\n", "nm", "25")]
    [InlineData("Data: y x\n1 2\n3 4\n", "y", "x")]
    public void Awkward_names_are_kept_whole(string text, string first, string second)
    {
        using var table = Files.Open(text);
        Assert.Equal([first, second], table.Columns.Select(column => column.Name));
        Assert.Equal([2, 4], table.Read(second).Numbers(0).ToArray());
    }

    [Theory]
    [InlineData(",10,20\n1,2,3\n4,5,6\n", "10")]
    [InlineData(",0,1\n0,2,3\n1,5,6\n", "0")]
    public void Numbers_beside_an_empty_corner_are_names(string text, string name) =>
        Assert.Equal([2, 5], Files.Read(text, name).Numbers(0).ToArray());

    [Theory]
    [InlineData("t (s)", "t", "s")]
    [InlineData("conc[µM]", "conc", "µM")]
    [InlineData("U / mV", "U", "mV")]
    [InlineData("log(x)", "log(x)", null)]
    [InlineData("dx/dt", "dx/dt", null)]
    public void A_unit_is_parted_from_its_name(string header, string name, string? unit)
    {
        using var table = Files.Open($"{header};y\n1;2\n3;4\n");
        Assert.Equal((name, unit), (table.Columns[0].BareName, table.Columns[0].Unit));
    }

    [Fact]
    public void Commas_that_could_be_decimal_are_noted_and_the_option_decides()
    {
        const string Text = "1,5, 7\n2,5, 8\n3,5, 9\n";
        Assert.Contains("as 3 cells. If that is wrong, use --decimal comma", Files.Read(Text, "1").Notes[0]);
        Assert.Equal([1.5, 2.5, 3.5], Files.Read(Text, "1", new() { Decimal = "comma" }).Numbers(0).ToArray());
    }

    [Fact]
    public void A_single_column_may_have_a_decimal_comma() =>
        Assert.Equal([1.5, 2.25], Files.Read("x\n1,5\n2,25\n", "x").Numbers(0).ToArray());

    [Fact]
    public void Two_rows_of_words_are_noted_and_the_option_decides()
    {
        const string Text = "x,y\nfurlongs,widgets\n0.5,1200.25\n1.5,-3\n2,0.004\n";
        Assert.Contains("--header 1", Assert.Single(Files.Read(Text, "widgets").Notes));
        using var table = Files.Open(Text, new() { Header = "1" });
        AssertClean(table.Read("x", "y"));
    }

    [Fact]
    public void Metadata_in_the_shape_of_the_data_is_noted()
    {
        var data = Files.Read("Gain,10\ng,y\na,1\nb,2\n", "y");
        Assert.Equal([1, 2], data.Numbers(0).ToArray());
        Assert.Contains("--header none", Assert.Single(data.Notes));
    }

    [Fact]
    public void Options_override_detection()
    {
        using var table = Files.Open("20:25\n1.000:2\n", new() { Separator = ":", Header = "1", Decimal = "comma" });
        Assert.Equal([1000], table.Read("20").Numbers(0).ToArray());
    }

    [Fact]
    public void The_culture_of_the_machine_changes_nothing()
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = odd;
        using var table = Files.Open(Clean);
        AssertClean(table.Read("x", "y"));
        Assert.Contains("1234 or 1.234", Files.Refusal("x\ty\n1\t1,234\n"));
    }

    [Fact]
    public void A_name_is_found_exactly_before_it_is_found_by_case()
    {
        using var table = Files.Open("T,t,Volts,a,a\n1,2,3,4,5\n");
        Assert.Equal([0, 1, 2, null], new[] { "T", "t", "volts", "b" }.Select(table.Find));
        Assert.Contains("column 4 or column 5", Assert.Throws<TableException>(() => table.Find("a")).Message);
    }

    private static void AssertClean(TableData data)
    {
        Assert.Equal([0.5, 1.5, 2], data.Numbers(0).ToArray());
        Assert.Equal([1200.25, -3, 0.004], data.Numbers(1).ToArray());
        Assert.Equal([1, 2, 3], Enumerable.Range(0, 3).Select(data.RowNumber));
        Assert.Equal(0, data.SkippedCount);
    }
}
