namespace ModelDsl.Tables.Text;

/// <summary>How the lines of a text file divide into cells.</summary>
/// <param name="Separator">A space stands for a run of spaces and tabs.</param>
/// <param name="Gap">The fewest spaces that part two cells: 2 where cells have spaces within them.</param>
internal sealed record Dialect(char Separator, int Gap = 1)
{
    /// <summary>Stands in for a quote that opens no quoted cell, such as an inch mark, while Sep reads.</summary>
    public const char StrayQuote = '\u001F';

    /// <summary>For a file of one column: a separator that it does not hold.</summary>
    public static Dialect OneColumn { get; } = new('`');

    public bool IsAligned => Separator == ' ';

    /// <summary>The text of a cell, without the spaces and quotes around it.</summary>
    public static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        cell = cell is ['=', StrayQuote or '"', .., StrayQuote or '"'] ? cell[2..^1] : cell; // Excel's ="007"
        if (cell is ['"', .. var inner, '"'])
        {
            return inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
        }

        return cell.Contains(StrayQuote) ? cell.ToString().Replace(StrayQuote, '"') : cell;
    }

    public static int CountLineEnds(ReadOnlySpan<char> text) =>
        text.IndexOfAny('\n', '\r') < 0 ? 0 : text.Count('\n') + text.Count('\r') - text.Count("\r\n");

    /// <summary>The index after the quote that closes the one at <paramref name="open"/>, or -1.</summary>
    public static int SkipQuoted(ReadOnlySpan<char> text, int open)
    {
        for (int i = open + 1; text[i..].IndexOf('"') is >= 0 and var next; i++)
        {
            i += next + 1;
            if (i == text.Length || text[i] != '"')
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Splits one row of the sample, and stops after so many cells.</summary>
    public string[] Split(string row, int most)
    {
        var text = row.AsSpan();
        if (IsAligned)
        {
            char[] aligned = row.ToCharArray();
            text = aligned.AsSpan(0, GapsToTabs(aligned));
        }

        char separator = IsAligned ? '\t' : Separator;
        List<string> cells = [];
        while (true)
        {
            int start = text.Length - text.TrimStart(' ').Length;
            start = text[start..] is ['"', ..] ? Math.Max(0, SkipQuoted(text, start)) : 0;
            int end = text[start..].IndexOf(separator) is >= 0 and var at ? start + at : text.Length;
            cells.Add(Unquote(text[..end]).Trim().ToString());
            if (end == text.Length || cells.Count == most)
            {
                return cells.ToArray();
            }

            text = text[(end + 1)..];
        }
    }

    /// <summary>
    /// Rewrites aligned text in place, with one tab for each gap and without comments after the cells.
    /// Returns the new length.
    /// </summary>
    public int GapsToTabs(Span<char> text)
    {
        int length = 0;
        bool lineStart = true;
        for (int i = 0; i < text.Length;)
        {
            char c = text[i];
            if (c == '"' && (lineStart || text[length - 1] == '\t') && SkipQuoted(text, i) is > 0 and var end)
            {
                text[i..end].CopyTo(text[length..]);
                (length, i, lineStart) = (length + end - i, end, false);
                continue;
            }

            if (c is not (' ' or '\t'))
            {
                text[length++] = c;
                lineStart = c is '\n' or '\r';
                i++;
                continue;
            }

            int width = 0;
            for (; i < text.Length && text[i] is ' ' or '\t'; i++)
            {
                width += text[i] == '\t' ? Gap : 1;
            }

            if (!lineStart && text[i..] is ['#', ' ', ..])
            {
                i = text[i..].IndexOfAny('\n', '\r') is >= 0 and var lineEnd ? i + lineEnd : text.Length;
            }

            if (i < text.Length && text[i] is '\n' or '\r')
            {
                // A line of blanks keeps one, or the line ends on either side of it could read as a single CR LF.
                if (lineStart)
                {
                    text[length++] = ' ';
                }
            }
            else if (!lineStart && i < text.Length)
            {
                text[length++] = width >= Gap || text[i] == '"' ? '\t' : ' ';
            }
        }

        return length;
    }
}
