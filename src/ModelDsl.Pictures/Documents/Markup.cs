using System.Text;

namespace ModelDsl.Pictures.Documents;

/// <summary>Keeps users' text as text in SVG and HTML.</summary>
internal static class Markup
{
    /// <summary>One line that holds only characters that XML allows. An XML writer escapes the rest.</summary>
    public static string Line(string text) => Legal(PlainText.Line(text));

    /// <summary>Text to stand between tags or in a quoted attribute. Line feeds stay.</summary>
    public static string Escape(string text) => new StringBuilder(Legal(PlainText.Lines(text)))
        .Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;").ToString();

    private static string Legal(string text)
    {
        // Half of a surrogate pair comes out of the enumeration as the replacement character.
        var legal = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes())
        {
            legal.Append(rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune);
        }

        return legal.ToString();
    }
}
