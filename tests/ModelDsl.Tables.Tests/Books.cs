using System.IO.Compression;

namespace ModelDsl.Tables.Tests;

/// <summary>Writes small .xlsx files.</summary>
internal static class Books
{
    public const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    public const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    public const string OwnFormat = "[Red]0.0\\ &quot;days&quot;";

    public static Raw Error(string value) => new($"t='e'><v>{value}</v>");

    /// <summary>A number in a built-in format, or with 64 in <see cref="OwnFormat"/>.</summary>
    public static Raw Date(double serial, int format = 22) =>
        new(FormattableString.Invariant($"s='{format}'><v>{serial}</v>"));

    public static string Sheet(params object?[][] rows)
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

    public static byte[] Workbook(params (string Name, string Xml)[] sheets) => Zip(Parts(sheets));

    public static (string Path, string Text)[] Parts(params (string Name, string Xml)[] sheets) =>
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
            $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='64' formatCode='{OwnFormat}'/></numFmts><cellXfs>"
            + string.Concat(Enumerable.Range(0, 65).Select(id => $"<xf numFmtId='{id}'/>"))
            + "</cellXfs></styleSheet>"),
        .. sheets.Select((s, i) => ($"xl/worksheets/sheet{i}.xml", $"<worksheet xmlns='{Main}'>{s.Xml}</worksheet>")),
    ];

    public static byte[] Zip((string Path, string Text)[] parts)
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

    internal sealed record Raw(string Xml);
}
