using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Workbooks;
using static ModelDsl.Tables.Tests.Books;

namespace ModelDsl.Tables.Tests;

public class WorkbookTests
{
    private static readonly string Simple = Sheet(["x", "y"], [1, 10], [2, 20]);

    [Fact]
    public void A_sheet_is_read_like_a_text_file()
    {
        string sheet = Sheet(
            ["Calibration"], [], [null, "x", "y"], [null, "s", "mV"], [null, 1.234, "2,5"], [null, 2, Error("#N/A")],
            [], [null, 0.1 + 0.2, 7]);
        using var table = Files.Open(Workbook(("Data", sheet)));
        var data = table.Read("x", "y");
        Assert.Equal([1.234, 0.1 + 0.2], data.Numbers(0).ToArray());
        Assert.Equal([2.5, 7], data.Numbers(1).ToArray());
        Assert.Equal([2], data.SkippedRows);
        Assert.Equal((3, 8), (data.RowNumber(1), data.LineNumber(1)));
        Assert.Equal("mV", table.Columns[2].Unit);
    }

    [Fact]
    public void The_first_sheet_with_a_table_is_read_and_the_others_are_named()
    {
        byte[] book = Workbook(
            ("About", Sheet(["Notes"])), ("May", Simple), ("June", Sheet(["x", "y"], [3, 4], [5, 6])));
        using var table = Files.Open(book);
        Assert.Equal("Read data sheet \"May\". Choose another with --sheet: \"June\".", table.Read("y").Notes[0]);
        foreach (string choice in new[] { "june", "3" })
        {
            using var chosen = Files.Open(book, new() { Sheet = choice });
            Assert.Equal([4, 6], chosen.Read("y").Numbers(0).ToArray());
        }

        Assert.EndsWith("Its sheets are \"About\", \"May\", \"June\".", Files.Refusal(book, new() { Sheet = "4" }));
    }

    [Fact]
    public void An_error_value_is_not_taken_for_a_missing_one()
    {
        byte[] book = Workbook(("A", Simple), ("B", Sheet(["x", "y"], [1, 1], [2, Error("#DIV/0!")])));
        Assert.StartsWith(
            "data sheet \"B\" row 3, column \"y\": \"#DIV/0!\" is not a number",
            Files.Refusal(book, new() { Sheet = "B" }));
    }

    [Fact]
    public void Cells_formatted_as_dates_are_times()
    {
        // Day 45292 of Excel's calendar is 1 January 2024.
        using var table = Files.Open(Workbook(("A", Sheet(["t", "y"], [Date(45292), 1], [Date(45293.5), 2]))));
        var data = table.Read("t");
        Assert.Equal([0, 129_600], data.Numbers(0).ToArray());
        Assert.Equal("seconds since 2024-01-01", data.Time(0)?.ToString());
    }

    [Fact]
    public void A_merged_label_holds_for_all_its_rows()
    {
        string sheet = Sheet(["g", "x", "y"], ["a", 1, 1], [null, 2, 2], ["b", 3, 3], [null, 4, 4])
            + "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>";
        using var table = Files.Open(Workbook(("A", sheet)));
        var data = table.Read([new ColumnRequest(0, ColumnUse.Label)]);
        Assert.Equal([0, 0, 1], data.Labels(0).Ids);
        Assert.Equal([4], data.SkippedRows);
    }

    [Fact]
    public void Damaged_foreign_and_vast_packages_are_refused()
    {
        byte[] book = Workbook(("A", Simple));
        Assert.StartsWith("data cannot be read as a workbook", Files.Refusal(book[..^40]));
        Assert.Contains("no workbook", Files.Refusal(Zip([("data.csv", "x,y")])));
        Assert.Contains("unpacks to more", Files.Refusal(book, new() { Limits = new() { WorkbookBytes = 100 } }));
        string far = "<sheetData><row r='2000000000'><c r='A2000000000'><v>1</v></c></row></sheetData>";
        Assert.Contains("spans more than", Files.Refusal(Workbook(("A", far))));
    }

    [Theory]
    [InlineData(31, 45292, 45294, "days since 2024-01-01", 2)]
    [InlineData(57, 45292, 45294, "days since 2024-01-01", 2)]
    [InlineData(14, 59, 61, "days since 1900-02-28", 1)]
    [InlineData(33, 0.25, 0.5, "seconds since 06:00:00", 21_600)]
    [InlineData(21, 0.875, 1.1666666666666667, "seconds since 21:00:00", 25_200)]
    [InlineData(46, 1.5, 3, "seconds since 36:00:00", 129_600)]
    [InlineData(64, 45292, 45294, null, 45294)]
    public void A_format_tells_what_a_number_counts(int format, double first, double second, string? axis, double last)
    {
        string sheet = Sheet(["t", "y"], [Date(first, format), 1], [Date(second, format), 2]);
        using var table = Files.Open(Workbook(("A", sheet)));
        var data = table.Read("t");
        Assert.Equal((axis, last), (data.Time(0)?.ToString(), data.Numbers(0)[1]));
    }

    [Theory]
    [InlineData("General", "None")]
    [InlineData("0.00E+00", "None")]
    [InlineData("#,##0.00\\ [$€-407];[Red]\\-0.0", "None")]
    [InlineData("General\" ms\"", "None")]
    [InlineData("[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", "Date")]
    [InlineData("d-mmm;@", "Date")]
    [InlineData("mm:ss.000", "Clock")]
    [InlineData("[ss].00", "Elapsed")]
    public void A_workbooks_own_formats_are_understood(string format, string style) =>
        Assert.Equal(style, SerialTime.StyleOf(format).ToString());

    [Fact]
    public void A_duration_of_centuries_is_refused_with_its_column()
    {
        string sheet = Sheet(["t", "y"], [Days(1), 1], [Days(2), 2], [Days(3), 3], [Days(-600_000), 4]);
        static Raw Days(int count) => new($"s='46'><v>{count}</v>");

        Assert.Contains("\"t\" holds times of over a million hours", Files.Refusal(Zip([.. Parts(("A", sheet))])));
    }

    [Fact]
    public void A_strict_file_is_read_with_its_shared_texts_and_ISO_dates()
    {
        string sheet = Sheet(
            [new Raw("t='s'><v>0</v>"), "y"],
            [new Raw("s='22' t='d'><v>2024-01-01T05:59:59.99999979045242400</v>"), 1],
            [new Raw("s='22' t='d'><v>2024-01-02</v>"), 2]);
        const string Texts = "<sst><si><r><t>ti</t></r><r><t>me</t></r><rPh><t>taimu</t></rPh></si></sst>";
        using var table = Files.Open(Zip(
        [
            .. Parts(("A", sheet)).Select(part => (part.Path, part.Text
                .Replace(Main, "http://purl.oclc.org/ooxml/spreadsheetml/main")
                .Replace(Relations, "http://purl.oclc.org/ooxml/officeDocument/relationships"))),
            ("xl/sharedStrings.xml", Texts),
        ]));
        Assert.Equal([0, 64_800], table.Read("time").Numbers(0).ToArray());
    }

    [Fact]
    public void An_empty_cell_far_to_the_right_costs_nothing()
    {
        string sheet = Simple.Replace("</row>", "<c r='XFD1' s='3'/></row>");
        using var table = Files.Open(Workbook(("A", sheet)), new() { Limits = new() { SheetCells = 10 } });
        Assert.Equal(["x", "y"], table.Columns.Select(column => column.Name));
    }

    [Fact]
    public void The_totals_of_an_Excel_table_are_known_without_a_label()
    {
        object?[][] rows = [["x", "y"], .. Enumerable.Range(1, 900).Select(i => (object?[])[i, i]), [900, 450.5]];
        using var table = Files.Open(Zip(
        [
            .. Parts(("A", Sheet(rows))),
            ("xl/worksheets/_rels/sheet0.xml.rels",
                $"<Relationships><Relationship Id='t' Type='{Relations}/table' Target='../tables/t.xml'/>"
                + "</Relationships>"),
            ("xl/tables/t.xml", "<table ref='A1:B902' totalsRowCount='1'/>"),
        ]));
        var data = table.Read("y");
        Assert.Equal(900, data.Count);
        Assert.Contains("row 902 is passed over as a row of totals", Assert.Single(data.Notes));
    }

    [Fact]
    public void One_of_several_tables_on_a_sheet_is_picked()
    {
        byte[] book = Workbook(("A", Sheet(["x", "y"], [1, 3], [2, 5], [], ["x", "y"], [1, 4], [2, 7], ["Total", 11])));
        Assert.Contains("--table", Files.Refusal(book));
        using var table = Files.Open(book, new() { Table = "2" });
        Assert.Equal([4, 7], table.Read("y").Numbers(0).ToArray());
    }

    [Fact]
    public void An_OpenDocument_sheet_is_read()
    {
        using var table = Files.Open(Zip([("content.xml", File.ReadAllText(Files.Seed("content.xml")))]));
        var data = table.Read([new(0, ColumnUse.Label), new(1), new(2), new(3)]);
        Assert.Equal(["run", "x", "y", "elapsed time", "bad"], table.Columns.Select(column => column.Name));
        Assert.Equal(["a", "b"], data.Labels(0).Names);
        Assert.Equal([0, 0, 1, 1], data.Labels(0).Ids);
        Assert.Equal([1.234, 2, 3, 3], data.Numbers(1).ToArray());
        Assert.Equal([0.5, 2, 7, 7], data.Numbers(2).ToArray());
        Assert.Equal([0, 3600.5, 90_000, 90_000], data.Numbers(3).ToArray());
        Assert.Contains(
            "row 3, column \"bad\": \"#DIV/0!\"", Assert.ThrowsAny<Exception>(() => table.Read("bad")).Message);
    }

    [Fact]
    public void A_row_that_is_repeated_without_end_is_refused()
    {
        string content = File.ReadAllText(Files.Seed("content.xml"))
            .Replace("number-rows-repeated=\"2\"", "number-rows-repeated=\"2000000000\"");
        Assert.Contains("spans more than", Files.Refusal(Zip([("content.xml", content)])));
    }

    /// <summary>The file has the columns x, when, t and y, and in the last a #N/A, then a #DIV/0!.</summary>
    [Fact]
    public void An_old_workbook_has_its_errors_and_times_too()
    {
        using var table = Files.Open(File.ReadAllBytes(Files.Seed("errors.xls")));
        var data = table.Read("when", "t");
        Assert.Equal([0, 1, 2, 3], data.Numbers(0).ToArray());
        Assert.Equal([0, 43_200, 86_400, 129_600], data.Numbers(1).ToArray());
        Assert.Contains("row 5, column \"y\": \"#DIV/0!\"", Assert.ThrowsAny<Exception>(() => table.Read("y")).Message);
    }

    [Fact]
    public void An_old_workbook_with_a_cell_far_outside_the_format_is_refused()
    {
        // The record of a text cell starts with its type and length, and then has its row and its column.
        byte[] file = File.ReadAllBytes(Files.Seed("errors.xls"));
        file.AsSpan(file.AsSpan().LastIndexOf((byte[])[0xFD, 0x00, 10, 0]) + 4, 4).Fill(0x7F);

        Assert.Contains("larger than the format allows", Files.Refusal(file));
    }

    [Fact]
    public void A_binary_workbook_is_named_with_the_way_out() => Assert.Equal(
        "data is a binary workbook (.xlsb), which cannot be read. Save it as .xlsx or CSV.",
        Files.Refusal(Zip([("xl/workbook.bin", "")])));
}
