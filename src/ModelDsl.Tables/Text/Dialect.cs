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

    /// <summary>For "1,5, 2,5": a comma parts the cells unless it stands between two digits.</summary>
    public static Dialect DecimalCommas { get; } = new(',') { HasDecimalCommas = true };

    public bool HasDecimalCommas { get; private init; }

    public bool IsAligned => Separator == ' ';

    /// <summary>The separator in text that has been through <see cref="Rewrite"/>.</summary>
    public char PlainSeparator => IsAligned || HasDecimalCommas ? '\t' : Separator;

    public string Description => this switch
    {
        { IsAligned: true } => "text with spaces between the cells",
        { Separator: '`' } => "text in one column",
        { HasDecimalCommas: true } => "text with decimal commas, and a comma and a space between the cells",
        { Separator: '\t' } => "text with tabs between the cells",
        _ => $"text with \"{Separator}\" between the cells",
    };

    /// <summary>The text of a cell, without the spaces, padding zeros and quotes around it.</summary>
    public static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        cell = cell is ['\0', ..] or [.., '\0'] ? cell.Trim('\0').Trim() : cell;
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
        char separator = PlainSeparator;
        if (separator != Separator)
        {
            char[] copy = row.ToCharArray();
            text = copy.AsSpan(0, Rewrite(copy));
        }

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

    /// <summary>Rewrites text in place so that one character parts the cells. Returns the new length.</summary>
    public int Rewrite(Span<char> text) =>
        IsAligned ? GapsToTabs(text) : HasDecimalCommas ? CommasToTabs(text) : text.Length;

    private static int CommasToTabs(Span<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '"' && SkipQuoted(text, i) is > 0 and var end)
            {
                i = end - 1;
            }
            else if (text[i] == '\t')
            {
                text[i] = ' ';
            }
            else if (text[i] == ','
                && (i == 0 || text[(i - 1)..] is not [>= '0' and <= '9', _, >= '0' and <= '9', ..]))
            {
                text[i] = '\t';
            }
        }

        return text.Length;
    }

    /// <summary>Writes one tab for each gap, and drops comments after the cells.</summary>
    private int GapsToTabs(Span<char> text)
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

            if (c is not (' ' or '\t' or '\0'))
            {
                text[length++] = c;
                lineStart = c is '\n' or '\r';
                i++;
                continue;
            }

            int width = 0;
            for (; i < text.Length && text[i] is ' ' or '\t' or '\0'; i++)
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
