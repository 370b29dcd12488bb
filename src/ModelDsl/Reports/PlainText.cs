using System.Globalization;
using System.Text;

namespace ModelDsl.Reports;

/// <summary>Keeps users' text from acting on a terminal, and measures it for layout.</summary>
internal static class PlainText
{
    /// <summary>
    /// Shows control characters and changes of writing direction as escapes, so the text is one line.
    /// </summary>
    public static string Line(string text) => Escape(text, keepLines: false);

    /// <summary>The same, but line feeds and tabs stay.</summary>
    public static string Lines(string text) =>
        Escape(text.Replace("\r\n", "\n", StringComparison.Ordinal), keepLines: true);

    /// <summary>The cells that a terminal fills with the text.</summary>
    public static int Width(string text)
    {
        int width = 0;
        foreach (Rune rune in text.EnumerateRunes())
        {
            width += rune.Value < 0x300 ? 1 : Width(rune);
        }

        return width;
    }

    public static string Pad(string text, int width, bool right = false)
    {
        string room = new(' ', Math.Max(0, width - Width(text)));
        return right ? room + text : text + room;
    }

    /// <summary>Cuts a text that is longer than the limit, and marks the cut.</summary>
    public static string Shorten(string text, int limit) => text.Length <= limit
        ? text
        : string.Concat(text.AsSpan(0, limit - (char.IsHighSurrogate(text[limit - 2]) ? 2 : 1)), "…");

    /// <summary>Breaks a text at spaces. A word that is wider than the limit gets a line of its own.</summary>
    public static List<string> Wrap(string text, int width)
    {
        var lines = new List<string>();
        var line = new StringBuilder();
        int filled = -1;
        foreach (string word in text.Split(' '))
        {
            int size = Width(word);
            if (filled > 0 && filled + 1 + size > width)
            {
                lines.Add(line.ToString());
                line.Clear();
                filled = -1;
            }

            line.Append(filled < 0 ? "" : " ").Append(word);
            filled += 1 + size;
        }

        lines.Add(line.ToString());
        return lines;
    }

    private static int Width(Rune rune) => Rune.GetUnicodeCategory(rune) switch
    {
        UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark or UnicodeCategory.Format => 0,
        _ => IsWide(rune.Value) ? 2 : 1,
    };

    /// <summary>
    /// The main blocks that Unicode's East Asian Width calls wide: CJK, Hangul, full-width forms, emoji.
    /// </summary>
    private static bool IsWide(int c) =>
        c is (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3)
            or (>= 0xF900 and <= 0xFAFF) or (>= 0xFF00 and <= 0xFF60) or (>= 0x1F300 and <= 0x1FAFF)
            or (>= 0x20000 and <= 0x3FFFD);

    private static string Escape(string text, bool keepLines)
    {
        StringBuilder? escaped = null;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            bool acts = char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            if (!acts || (keepLines && c is '\n' or '\t'))
            {
                escaped?.Append(c);
                continue;
            }

            escaped ??= new StringBuilder().Append(text, 0, i);
            escaped.Append(c switch { '\n' => "\\n", '\r' => "\\r", '\t' => "\\t", _ => $"\\u{(int)c:X4}" });
        }

        return escaped?.ToString() ?? text;
    }
}
