using System.IO.Compression;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Tests;

public class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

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
        Assert.Contains("no Excel workbook", Files.Refusal(Zip([("data.csv", "x,y")])));
        Assert.Contains("unpacks to more", Files.Refusal(book, new() { Limits = new() { WorkbookBytes = 100 } }));
        string far = "<sheetData><row r='2000000000'><c r='A2000000000'><v>1</v></c></row></sheetData>";
        Assert.Contains("spans more than", Files.Refusal(Workbook(("A", far))));
    }

    private static Raw Error(string value) => new($"t='e'><v>{value}</v>");

    private static Raw Date(double serial) => new(FormattableString.Invariant($"s='1'><v>{serial}</v>"));

    private static string Sheet(params object?[][] rows)
    {
        var xml = rows.Select((row, r) =>
            $"<row r='{r + 1}'>{string.Concat(row.Select((v, c) => Cell(v, r, c)))}</row>");
        return $"<sheetData>{string.Concat(xml)}</sheetData>";

        static string Cell(object? value, int row, int column) => value is null
            ? ""
            : $"<c r='{(char)('A' + column)}{row + 1}' " + value switch
            {
                Raw raw => raw.Xml,
                string text => $"t='inlineStr'><is><t>{text}</t></is>",
                _ => FormattableString.Invariant($"><v>{value}</v>"),
            } + "</c>";
    }

    private static byte[] Workbook(params (string Name, string Xml)[] sheets) => Zip(
    [
        ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
            + string.Concat(sheets.Select((s, i) => $"<sheet name='{s.Name}' sheetId='{i + 1}' r:id='r{i}'/>"))
            + "</sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + string.Concat(sheets.Select((_, i) =>
                $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>"))
            + "</Relationships>"),
        ("xl/styles.xml",
            $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='22' applyNumberFormat='1'/></cellXfs>"
            + "</styleSheet>"),
        .. sheets.Select((s, i) => ($"xl/worksheets/sheet{i}.xml", $"<worksheet xmlns='{Main}'>{s.Xml}</worksheet>")),
    ]);

    private static byte[] Zip((string Path, string Text)[] parts)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, text) in parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry(path).Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    private sealed record Raw(string Xml);
}
