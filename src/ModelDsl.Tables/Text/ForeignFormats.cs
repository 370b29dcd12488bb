using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>Tells by their first bytes the files that are no text table.</summary>
internal static class ForeignFormats
{
    public const int TellingBytes = 1024;

    /// <summary>Whether it starts as a JSON object does, or as an array of objects or of arrays.</summary>
    public static bool IsJson(ReadOnlySpan<byte> start) => Trim(start) is [(byte)'/', (byte)'/', ..] comment
        ? IsJson(comment[TextLines.LengthOfFirst(comment)..])
        : Trim(start) is [var open, .. var rest]
            && Trim(rest) is [var next, ..] && ((char)open, (char)next) is ('{', '"') or ('[', '{' or '[');

    public static void Refuse(string name, ReadOnlySpan<byte> start)
    {
        string text = System.Text.Encoding.Latin1.GetString(Trim(start[..Math.Min(start.Length, TellingBytes)]));
        int controls = 0;
        for (int i = 0; i < text.Length; i++)
        {
            // Instruments pad their fields with zeros, so a run of those counts once, and not at the end of a cell.
            controls += text[i] is (> '\0' and < '\t') or (> '\r' and < '\e')
                || (text[i] == 0 && i + 1 < text.Length && !"\0\r\n\t ,;\"".Contains(text[i + 1])) ? 1 : 0;
        }

        string? format = controls > 2 && 50 * controls > text.Length ? "a binary file" : text switch
        {
            ['<', '?' or '!', ..] or ['<', 'h', 't', 'm', 'l', ..] => "XML or HTML",
            ['%', 'P', 'D', 'F', ..] => "a PDF",
            ['[', .. var rest] when rest.TrimStart() is ['"', ..] => "a JSON list of texts",
            _ => null,
        };
        if (format is not null)
        {
            throw new TableException($"{name} is {format}, not a table. Save the data as CSV, .xlsx or Parquet.");
        }
    }

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> bytes) => bytes.TrimStart(" \t\r\n"u8);
}
