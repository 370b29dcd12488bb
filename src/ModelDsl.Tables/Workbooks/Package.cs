using System.IO.Compression;
using System.Text;
using System.Xml;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Workbooks;

/// <summary>The XML parts of a zip archive. Names are matched without their namespaces, which vary.</summary>
internal sealed class Package
{
    private readonly Dictionary<string, ZipArchiveEntry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly char[] chunk = new char[4096];

    public Package(Source source, Limits limits)
    {
        // The archive holds nothing but the stream, which the source closes. No entry unpacks to more than it declares.
        var all = new ZipArchive(source.Rewind(), ZipArchiveMode.Read, leaveOpen: true).Entries;
        (Name, Limits) = (source.Name, limits);
        if (all.Sum(entry => (double)entry.Length) > limits.WorkbookBytes)
        {
            throw new TableException(
                $"{Name} unpacks to more than {Limits.Size(limits.WorkbookBytes)}, the limit for a workbook. "
                + "Save it as CSV.");
        }

        foreach (var entry in all)
        {
            entries.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
        }
    }

    public string Name { get; }

    public Limits Limits { get; }

    /// <summary>The value of an attribute in any namespace.</summary>
    public static string? Attribute(XmlReader xml, string name)
    {
        string? value = null;
        for (bool more = xml.MoveToFirstAttribute(); more && value is null; more = xml.MoveToNextAttribute())
        {
            value = xml.LocalName == name ? xml.Value : null;
        }

        xml.MoveToElement();
        return value;
    }

    /// <summary>Moves to the next element inside the one that is at the given depth, at any depth of its own.</summary>
    public static bool NextWithin(XmlReader xml, int depth)
    {
        if (xml.Depth == depth && xml.IsEmptyElement)
        {
            return false;
        }

        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves to the end of the element.</summary>
    public static void PassOver(XmlReader xml)
    {
        for (int depth = xml.Depth; NextWithin(xml, depth);)
        {
        }
    }

    /// <summary>The shortest path of a part that has this file name, or null.</summary>
    public string? Find(string file) => entries.Keys
        .Where(path => $"/{path}".EndsWith($"/{file}", StringComparison.OrdinalIgnoreCase)).MinBy(path => path.Length);

    /// <summary>Stops at each element of a part. A part that is not there has none.</summary>
    public IEnumerable<XmlReader> Elements(string? path)
    {
        if (path is null || !entries.TryGetValue(path, out var entry))
        {
            yield break;
        }

        using var xml = XmlReader.Create(entry.Open(), new() { CloseInput = true, CheckCharacters = false });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }

    /// <summary>Adds the text of the node that the reader is on, if it is text.</summary>
    public void AppendText(XmlReader xml, StringBuilder text)
    {
        bool isText = xml.NodeType
            is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace;
        for (int read; isText && (read = xml.ReadValueChunk(chunk, 0, chunk.Length)) > 0;)
        {
            Limits.CheckCell(Name, text.Append(chunk, 0, read).Length);
        }
    }
}
