using System.Globalization;
using System.Text;

namespace ModelDsl.Language.Diagnostics;

/// <summary>The text of a formula or file, which turns offsets into lines and columns.</summary>
internal sealed class SourceText(string text, string? fileName = null)
{
    private const int ExcerptReach = 60;

    public string Text { get; } = text;

    public string? FileName { get; } = fileName;

    public string this[TextSpan span] => Text.Substring(span.Start, span.Length);

    public static bool IsLineEnd(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    /// <summary>Whether a terminal would obey or hide the character instead of showing it.</summary>
    public static bool IsHidden(char c) => char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    /// <summary>Keeps generated code and stored results the same whichever system saved the file.</summary>
    public static string WithPlainLineEnds(string text) => text.Replace("\r\n", "\n").Replace('\r', '\n');

    public static string Visible(string text) => string.Concat(text.Where(c => !IsHidden(c)));

    /// <summary>The 1-based line and column of an offset.</summary>
    public void Locate(int offset, out int line, out int column)
    {
        line = 1;
        int lineStart = 0;
        for (int i = 0; i < offset; i++)
        {
            if (IsLineEnd(Text[i]) && !(Text[i] == '\r' && i + 1 < Text.Length && Text[i + 1] == '\n'))
            {
                line++;
                lineStart = i + 1;
            }
        }

        column = offset - lineStart + 1;
    }

    /// <summary>The line on which a span starts, shortened if it is long, and below it carets under the span.</summary>
    public string Excerpt(TextSpan span)
    {
        int from = span.Start, to = span.Start;
        while (from > 0 && !IsLineEnd(Text[from - 1]) && span.Start - from < ExcerptReach)
        {
            from--;
        }

        while (to < Text.Length && !IsLineEnd(Text[to]) && to - span.Start < ExcerptReach)
        {
            to++;
        }

        var line = new StringBuilder(from > 0 && !IsLineEnd(Text[from - 1]) ? "    ..." : "    ");
        var carets = new StringBuilder().Append(' ', line.Length);
        for (int i = from; i < to; i++)
        {
            line.Append(IsHidden(Text[i]) ? ' ' : Text[i]);
            bool takesNoRoom = char.IsLowSurrogate(Text[i])
                || char.GetUnicodeCategory(Text[i]) == UnicodeCategory.NonSpacingMark;
            if (i == span.Start || (i < span.End && !takesNoRoom))
            {
                carets.Append(i < span.Start ? ' ' : '^');
            }
        }

        return line.Append(to < Text.Length && !IsLineEnd(Text[to]) ? "...\n" : "\n")
            .Append(carets).Append(span.Start == to ? "^" : "").ToString();
    }
}
