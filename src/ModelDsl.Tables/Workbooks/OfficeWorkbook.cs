using System.Globalization;
using System.Text;
using System.Xml;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Workbooks;

/// <summary>
/// An .xlsx or .xlsm file, transitional or strict. It is read as a stream of XML, since the libraries at hand either
/// lose error values and refuse strict files, or hold a whole sheet in memory.
/// </summary>
internal sealed class OfficeWorkbook : IWorkbook
{
    private readonly Package package;
    private readonly List<Sheet> sheets = [];
    private readonly List<string?> paths = [];
    private readonly List<string> sharedTexts = [];
    private readonly List<TimeStyle> styles = [];
    private readonly StringBuilder text = new();
    private readonly bool from1904;

    public OfficeWorkbook(Package package, string path)
    {
        this.package = package;
        var parts = Related(path);
        foreach (var xml in package.Elements(path))
        {
            from1904 |= xml.LocalName == "workbookPr" && xml["date1904"] is "1" or "true";
            if (xml.LocalName == "sheet" && Package.Attribute(xml, "id") is var id)
            {
                sheets.Add(new(xml["name"] ?? "", xml["state"] is null or "visible"));
                paths.Add(id is null ? null : parts.GetValueOrDefault(id).Path);
                package.Limits.CheckSheets(package.Name, sheets.Count);
            }
        }

        string? Part(string type) =>
            parts.Values.FirstOrDefault(part => part.Type == type).Path ?? package.Find($"{type}.xml");
        ReadSharedTexts(Part("sharedStrings"));
        ReadStyles(Part("styles"));
    }

    public string Format => "Excel workbook";

    public IReadOnlyList<Sheet> Sheets => sheets;

    public IEnumerable<SheetRow> Rows(int sheet, SheetMarks marks)
    {
        int line = 0;
        foreach (var xml in package.Elements(paths[sheet]))
        {
            if (xml.LocalName == "row" && xml.Depth == 2)
            {
                line = xml["r"] is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : line + 1;
                yield return new(line, ReadRow(xml));
            }
            else if (xml.LocalName == "mergeCell" && Block(xml["ref"]) is var block && block.LastLine > block.FirstLine)
            {
                marks.Merged.Add(block);
            }
        }

        foreach (var (_, path) in Related(paths[sheet]).Values.Where(part => part.Type == "table").Distinct())
        {
            marks.Totals.AddRange(
                package.Elements(path).Take(1).Where(xml => xml["totalsRowCount"] is not (null or "0"))
                .Select(xml => Block(xml["ref"])).Select(block => block with { FirstLine = block.LastLine }));
        }
    }

    /// <summary>The 0-based column of "C7", or -1.</summary>
    private static int ColumnOf(ReadOnlySpan<char> cell)
    {
        int column = 0;
        for (int i = 0; i < Math.Min(cell.Length, 4) && char.IsAsciiLetter(cell[i]); i++)
        {
            column = (26 * column) + (cell[i] & 31);
        }

        return column - 1;
    }

    private static CellBlock Block(string? range)
    {
        string[] corners = (range ?? "").Replace("$", "", StringComparison.Ordinal).Split(':');
        return new(LineOf(corners[0]), ColumnOf(corners[0]), LineOf(corners[^1]), ColumnOf(corners[^1]));

        static int LineOf(string cell) => Whole(string.Concat(cell.SkipWhile(char.IsAsciiLetter)));
    }

    private static int Whole(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int n) ? n : 0;

    /// <summary>The parts that one refers to, by their ids, with the last word of their types.</summary>
    private Dictionary<string, (string Type, string Path)> Related(string? path)
    {
        Dictionary<string, (string, string)> parts = [];
        int name = (path ??= "").LastIndexOf('/') + 1;
        foreach (var xml in package.Elements($"{path[..name]}_rels/{path[name..]}.rels"))
        {
            if (xml["Id"] is { } id && xml["Target"]?.Replace('\\', '/') is { } target && parts.Count < 1 << 16)
            {
                List<string> steps = [];
                foreach (string step in (target.StartsWith('/') ? target : path[..name] + target).Split('/'))
                {
                    steps = step == ".." ? [.. steps.SkipLast(1)] : step is "" or "." ? steps : [.. steps, step];
                }

                parts[id] = (xml["Type"]?.Split('/')[^1] ?? "", string.Join('/', steps));
            }
        }

        return parts;
    }

    private void ReadSharedTexts(string? path)
    {
        long size = 0;
        foreach (var xml in package.Elements(path).Where(xml => xml.LocalName == "si"))
        {
            sharedTexts.Add(ReadText(xml));
            if ((size += 16 + sharedTexts[^1].Length) > package.Limits.SharedText)
            {
                throw new TableException(
                    $"{package.Name} has more than {Limits.Size(package.Limits.SharedText)} of text, the limit for a "
                    + "workbook. Save the data as CSV.");
            }
        }
    }

    private void ReadStyles(string? path)
    {
        Dictionary<int, TimeStyle> own = [];
        string section = "";
        foreach (var xml in package.Elements(path))
        {
            section = xml.Depth == 1 ? xml.LocalName : section;
            int id = Whole(xml["numFmtId"]);
            if (section == "numFmts" && xml["formatCode"] is { Length: < 1024 } format && own.Count < 1 << 16)
            {
                own[id] = SerialTime.StyleOf(format);
            }
            else if (section == "cellXfs" && xml.LocalName == "xf" && styles.Count < 1 << 20)
            {
                styles.Add(own.GetValueOrDefault(id, SerialTime.StyleOf(id)));
            }
        }
    }

    private object?[] ReadRow(XmlReader xml)
    {
        List<object?> cells = [];
        for (var (depth, column) = (xml.Depth, -1); Package.NextWithin(xml, depth);)
        {
            if (xml.LocalName != "c")
            {
                continue;
            }

            column = ColumnOf(xml["r"]) is >= 0 and var stated ? stated : column + 1;
            if (ReadCell(xml) is { } value and not "")
            {
                package.Limits.CheckColumns(package.Name, column + 1);
                while (cells.Count <= column)
                {
                    cells.Add(null);
                }

                cells[column] = value;
            }
        }

        return [.. cells];
    }

    private object? ReadCell(XmlReader xml)
    {
        (string? type, int style, string? value) = (xml["t"], Whole(xml["s"]), null);
        for (int depth = xml.Depth; Package.NextWithin(xml, depth);)
        {
            value = xml.LocalName is "v" or "is" ? ReadText(xml) : value;
        }

        return value is null or "" ? null : type switch
        {
            "s" => sharedTexts[int.Parse(value, CultureInfo.InvariantCulture)],
            "b" => value is "0" or "false" ? "FALSE" : "TRUE",
            "d" => ReadDate(value, styles.ElementAtOrDefault(style)),
            null or "n" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double n) =>
                SerialTime.Read(n, styles.ElementAtOrDefault(style), from1904),
            _ => value,
        };
    }

    /// <summary>A strict file has ISO text, with the noise of the number that it was made from.</summary>
    private object ReadDate(string value, TimeStyle style)
    {
        if (value.StartsWith('P') || value.StartsWith("-P", StringComparison.Ordinal))
        {
            return SerialTime.Read(XmlConvert.ToTimeSpan(value).TotalDays, TimeStyle.Elapsed, from1904);
        }

        if (!TimeText.TryParse(value.TrimStart('T').TrimEnd('Z'), '\0', out var moment))
        {
            return value;
        }

        return moment.Form == TimeForm.Clock
            ? SerialTime.Read((double)moment.Ticks / TimeSpan.TicksPerDay, TimeStyle.Clock, from1904)
            : SerialTime.Read(
                SerialTime.Days(new(moment.Ticks), from1904), style == TimeStyle.None ? TimeStyle.Date : style,
                from1904);
    }

    /// <summary>The text of a value or of its runs, without the hints on pronunciation.</summary>
    private string ReadText(XmlReader xml)
    {
        text.Clear();
        bool isWanted = xml.LocalName == "v";
        for (var (depth, isEmpty) = (xml.Depth, xml.IsEmptyElement); !isEmpty && xml.Read() && xml.Depth > depth;)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "rPh" })
            {
                Package.PassOver(xml);
            }
            else if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                isWanted = xml is { NodeType: XmlNodeType.Element, LocalName: "t", IsEmptyElement: false };
            }
            else if (isWanted)
            {
                package.AppendText(xml, text);
            }
        }

        // Characters that XML cannot hold are written as in _x000D_.
        return XmlConvert.DecodeName(text.ToString());
    }
}
