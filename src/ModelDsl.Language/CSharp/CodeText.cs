using System.Globalization;
using System.Text;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.CSharp;

/// <summary>Indented lines of C#, and the escapes that keep a user's text from becoming code.</summary>
internal sealed class CodeText
{
    private const int LongestComment = 400, LongestUtf16Literal = 50_000;

    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _justOpened = true;

    public static string Digits(int number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Commas(IEnumerable<string> items) => string.Join(", ", items);

    public static string Number(double value) =>
        double.IsNaN(value) ? "double.NaN"
        : double.IsInfinity(value) ? (value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity")
        : Spellings.WriteNumber(value) is var text && text.IndexOfAny(['.', 'e']) < 0 ? text + ".0"
        : text;

    public static string Literal(string text)
    {
        // An assembly holds at most 16 MB of UTF-16 literals, and any amount of UTF-8.
        bool isLong = text.Length > LongestUtf16Literal;
        var literal = new StringBuilder("\"");

        // The round trip through UTF-8 replaces half of a surrogate pair, which a u8 literal cannot hold.
        foreach (char c in Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)))
        {
            literal.Append(c switch
            {
                '"' or '\\' => "\\" + c,
                '\n' => "\\n",
                _ when IsUnsafe(c) => "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
                _ => c.ToString(),
            });
        }

        literal.Append('"');
        return isLong ? $"global::System.Text.Encoding.UTF8.GetString({literal}u8)" : literal.ToString();
    }

    /// <summary>Text on one line, shortened if it is long.</summary>
    public static string Comment(string text) =>
        OneLine(text.Length > LongestComment ? text.Substring(0, LongestComment) + "..." : text);

    public static string Xml(string text) =>
        OneLine(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public void Line(string line)
    {
        _text.Append(' ', 4 * _depth).Append(line).Append('\n');
        _justOpened = false;
    }

    /// <summary>Documents an argument.</summary>
    public void Describe(string argument, string xml) =>
        Line($"/// <param name=\"{argument.TrimStart('@')}\">{xml}</param>");

    /// <summary>An empty line, unless a block has just begun.</summary>
    public void Gap()
    {
        _text.Append(_justOpened ? "" : "\n");
        _justOpened = true;
    }

    public void Open(string bracket = "{")
    {
        Line(bracket);
        (_depth, _justOpened) = (_depth + 1, true);
    }

    public void Close(string bracket = "}")
    {
        _depth--;
        Line(bracket);
    }

    public override string ToString() => _text.ToString();

    private static bool IsUnsafe(char c) =>
        SourceText.IsHidden(c) || SourceText.IsLineEnd(c) || char.IsSurrogate(c) || c >= '\uFFFE';

    private static string OneLine(string text) => string.Join(
        " ",
        string.Concat(text.Select(c => IsUnsafe(c) ? ' ' : c)).Split([' '], StringSplitOptions.RemoveEmptyEntries));
}
