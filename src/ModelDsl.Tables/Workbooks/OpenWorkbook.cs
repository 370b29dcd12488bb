using System.Globalization;
using System.Text;
using System.Xml;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Workbooks;

/// <summary>An OpenDocument spreadsheet (.ods), which has all its sheets in one part.</summary>
internal sealed class OpenWorkbook : IWorkbook
{
    public const string Content = "content.xml";

    /// <summary>Keeps sums of repeated rows and columns within an int.</summary>
    private const int MostRepeats = 1 << 24;

    private readonly Package package;
    private readonly List<Sheet> sheets = [];
    private readonly StringBuilder text = new();

    /// <summary>Where the last look at a sheet has stopped, from which that at a later one can go on.</summary>
    private (IEnumerator<XmlReader> Sheets, int Next)? cursor;

    public OpenWorkbook(Package package)
    {
        this.package = package;
        if (package.Elements("META-INF/manifest.xml").Any(xml => xml.LocalName == "encryption-data"))
        {
            throw new TableException($"{package.Name} has a password. Save a copy without one.");
        }

        var (hidden, style) = (new HashSet<string?>(), (string?)null);
        foreach (var xml in package.Elements(Content))
        {
            style = xml.LocalName == "style" ? Package.Attribute(xml, "name") : style;
            if (xml.LocalName == "table-properties" && Package.Attribute(xml, "display") == "false")
            {
                hidden.Add(style ?? "");
                package.Limits.CheckSheets(package.Name, hidden.Count);
            }
            else if (IsSheet(xml))
            {
                bool isVisible = !hidden.Contains(Package.Attribute(xml, "style-name"));
                sheets.Add(new(Package.Attribute(xml, "name") ?? "", isVisible));
                package.Limits.CheckSheets(package.Name, sheets.Count);
            }
        }
    }

    public string Format => "OpenDocument spreadsheet";

    public IReadOnlyList<Sheet> Sheets => sheets;

    public IEnumerable<SheetRow> Rows(int sheet, SheetMarks marks)
    {
        var xml = MoveTo(sheet);
        for (var (depth, line) = (xml.Depth, 1); Package.NextWithin(xml, depth);)
        {
            if (xml.LocalName == "shapes")
            {
                Package.PassOver(xml);
            }
            else if (xml.LocalName == "table-row")
            {
                int repeats = Count(xml, "number-rows-repeated");
                object?[] cells = ReadRow(xml, line, marks);
                for (int i = 0; i < repeats && cells.Length > 0; i++)
                {
                    yield return new(line + i, cells);
                }

                line = Math.Min(line + repeats, MostRepeats);
            }
        }
    }

    /// <summary>The depth is that within document-content, body and spreadsheet.</summary>
    private static bool IsSheet(XmlReader xml) => xml is { LocalName: "table", Depth: 3 };

    private static int Count(XmlReader xml, string name) => Package.Attribute(xml, name) is { } count
        ? Math.Clamp(int.Parse(count, CultureInfo.InvariantCulture), 1, MostRepeats)
        : 1;

    /// <summary>Times are kept as counts of days, and so are written with noise below a millisecond.</summary>
    private static object Duration(string value) =>
        SerialTime.Read(XmlConvert.ToTimeSpan(value).TotalDays, TimeStyle.Clock, from1904: false);

    private static object Date(string value) =>
        TimeText.TryParse(value, '\0', out var moment) ? moment.ToMilliseconds() : value;

    private XmlReader MoveTo(int sheet)
    {
        if (cursor is not var (parts, next) || next > sheet)
        {
            cursor?.Sheets.Dispose();
            (parts, next) = (package.Elements(Content).Where(IsSheet).GetEnumerator(), 0);
        }

        while (next <= sheet && parts.MoveNext())
        {
            next++;
        }

        cursor = (parts, next);
        return parts.Current;
    }

    private object?[] ReadRow(XmlReader xml, int line, SheetMarks marks)
    {
        List<object?> cells = [];
        for (var (depth, column) = (xml.Depth, 0); Package.NextWithin(xml, depth);)
        {
            (int repeats, int lines) = (Count(xml, "number-columns-repeated"), Count(xml, "number-rows-spanned"));
            bool isShown = xml.LocalName == "table-cell";
            if (ReadCell(xml) is { } value and not "" && isShown)
            {
                package.Limits.CheckColumns(package.Name, column + repeats);
                cells.AddRange(new object?[column - cells.Count]);
                cells.AddRange(Enumerable.Repeat(value, repeats));
                marks.Merged.AddRange(lines > 1 ? [new(line, column, line + lines - 1, column)] : []);
            }

            column = Math.Min(column + repeats, MostRepeats);
        }

        return [.. cells];
    }

    private object? ReadCell(XmlReader xml)
    {
        string? type = Package.Attribute(xml, "value-type");
        string? stored = Package.Attribute(
            xml, type is "float" or "percentage" or "currency" ? "value" : $"{type}-value");

        // LibreOffice marks an error in a second attribute, and has its name only as the text that is shown.
        bool isError = xml["calcext:value-type"] == "error";
        string shown = ReadText(xml);
        return isError || stored is null or "" ? shown : type switch
        {
            "string" => stored,
            "boolean" => stored.ToUpperInvariant(),
            "date" => Date(stored),
            "time" => Duration(stored),
            _ when shown.StartsWith("Err:", StringComparison.Ordinal) || shown is ['#', not '#', ..] => shown,
            _ => double.Parse(stored, NumberStyles.Float, CultureInfo.InvariantCulture),
        };
    }

    /// <summary>The paragraphs of a cell, without its comments and drawings.</summary>
    private string ReadText(XmlReader xml)
    {
        text.Clear();
        for (var (depth, isEmpty) = (xml.Depth, xml.IsEmptyElement); !isEmpty && xml.Read() && xml.Depth > depth;)
        {
            if (xml.NodeType != XmlNodeType.Element)
            {
                package.AppendText(xml, text);
            }
            else if (xml.Depth == depth + 1 && xml.LocalName != "p")
            {
                Package.PassOver(xml);
            }
            else
            {
                text.Append(xml.LocalName switch { "p" or "line-break" => "\n", "s" or "tab" => " ", _ => "" });
                package.Limits.CheckCell(package.Name, text.Length);
            }
        }

        return text.ToString().Trim();
    }
}
