using System.IO.Compression;
using System.Xml;

namespace ModelDsl.Tables.Binary;

/// <summary>
/// Finds the cells of an .xlsx sheet that hold an error such as #DIV/0!. ExcelDataReader gives them as empty cells,
/// which would have their rows skipped.
/// </summary>
internal static class SheetErrors
{
    /// <summary>The error values other than #N/A, by 1-based row and 0-based column.</summary>
    public static Dictionary<(int Row, int Column), string> Find(Stream workbook, string sheet)
    {
        Dictionary<(int, int), string> errors = [];
        using var package = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true);
        string? id = Attribute(package, "workbook.xml", ("name", sheet), "id");
        string? target = id is null ? null : Attribute(package, "workbook.xml.rels", ("Id", id), "Target");
        using var xml = target is null ? null : Open(package, target.TrimStart('/'));
        var (row, column, isError) = (0, 0, false);
        while (xml?.Read() == true)
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row":
                    (row, column) = (int.TryParse(xml["r"], out int number) ? number : row + 1, 0);
                    break;
                case "c":
                    column = xml["r"]?.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (n, c) => (26 * n) + c - '@')
                        ?? column + 1;
                    isError = xml["t"] == "e";
                    break;
                case "v" when isError && xml.Read() && xml.Value is not ("#N/A" or ""):
                    errors[(row, column - 1)] = xml.Value;
                    break;
            }
        }

        return errors;
    }

    private static XmlReader? Open(ZipArchive package, string part) => package.Entries
        .FirstOrDefault(entry => $"/{entry.FullName}".EndsWith($"/{part}", StringComparison.OrdinalIgnoreCase))
        ?.Open() is { } stream ? XmlReader.Create(stream, new XmlReaderSettings { CloseInput = true }) : null;

    /// <summary>An attribute, in any namespace, of the first element that has the given key.</summary>
    private static string? Attribute(ZipArchive package, string part, (string Name, string Value) key, string wanted)
    {
        using var xml = Open(package, part);
        while (xml?.Read() == true)
        {
            if (xml.NodeType == XmlNodeType.Element && xml[key.Name] == key.Value)
            {
                while (xml.MoveToNextAttribute())
                {
                    if (xml.LocalName == wanted)
                    {
                        return xml.Value;
                    }
                }
            }
        }

        return null;
    }
}
