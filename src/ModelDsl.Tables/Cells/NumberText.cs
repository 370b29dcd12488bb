namespace ModelDsl.Tables.Cells;

/// <summary>A number, and the decimal mark under which it has that value; zero if it has under either.</summary>
/// <param name="IsAmbiguous">The mark could also separate thousands, as in 1,234.</param>
internal readonly record struct Numeral(double Value, char Mark, bool IsAmbiguous);

/// <summary>Numbers as people and programs spell them: 1.5D+03, −2, 1 234,5, 1.2×10^3.</summary>
internal static class NumberText
{
    private const int Longest = 400;

    /// <summary>Reads a trimmed cell. A <paramref name="mark"/> of zero accepts both decimal marks.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out Numeral numeral)
    {
        numeral = default;
        if (text.IsEmpty || text.Length > Longest || char.IsLetter(text[0]))
        {
            return false;
        }

        if (text[0] >= '\uFF00' || text[^1] >= '\uFF00')
        {
            text = FromFullWidth(text);
        }

        if (mark != '\0')
        {
            bool parsed = TryParseWith(text, mark, out double value);
            numeral = new(value, '\0', false);
            return parsed;
        }

        bool hasPoint = text.Contains('.');
        bool hasComma = text.Contains(',');
        bool point = TryParseWith(text, '.', out double withPoint);
        if (!hasPoint && !hasComma)
        {
            numeral = new(withPoint, '\0', false);
            return point;
        }

        bool comma = TryParseWith(text, ',', out double withComma);
        numeral = point && (hasPoint || !comma) ? new(withPoint, '.', comma) : new(withComma, ',', point);
        return point || comma;
    }

    public static bool IsMissing(ReadOnlySpan<char> text) => text.IsEmpty || (text.Length <= 4
        && (Is(text, "NA") || Is(text, "NaN") || Is(text, "#N/A") || Is(text, "N/A") || Is(text, "-NaN")));

    public static bool IsInfinite(ReadOnlySpan<char> text)
    {
        text = text.TrimStart("+-−");
        return Is(text, "inf") || Is(text, "infinity") || text is "∞";
    }

    private static bool Is(ReadOnlySpan<char> text, string word) =>
        text.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>East Asian keyboards type a wide copy of ASCII.</summary>
    private static char[] FromFullWidth(ReadOnlySpan<char> text) =>
        Array.ConvertAll(text.ToArray(), c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c);

    private static bool TryParseWith(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        int i = 0;
        if (Sign(text[0]) is not '\0' and var sign)
        {
            plain[length++] = sign;
            i++;
        }

        if (!CopyWholePart(text, mark, plain, ref i, ref length))
        {
            return false;
        }

        for (; i < text.Length; i++)
        {
            char c = text[i];
            if (c is 'D' or 'd')
            {
                c = 'e';
            }
            else if (c is '×' or '·' or 'x' or '*' or ' ' && PowerOfTenLength(text[i..]) is > 0 and var skipped)
            {
                c = 'e';
                i += skipped - 1;
            }
            else if (Sign(c) is not '\0' and var exponentSign)
            {
                c = exponentSign;
            }
            else if (Superscript(c) is >= 0 and var digit && plain[..length].Contains('e'))
            {
                c = (char)('0' + digit);
            }

            plain[length++] = c;
        }

        // "5," is the end of a list item far more often than a number.
        return text[^1] != ',' && PlainNumber.TryParse(plain[..length], mark, out value);
    }

    /// <summary>Copies the digits before the mark, and checks that any separators stand between thousands.</summary>
    private static bool CopyWholePart(ReadOnlySpan<char> text, char mark, Span<char> plain, ref int i, ref int length)
    {
        int first = i;
        int run = 0;
        char separator = '\0';
        for (; i < text.Length; i++)
        {
            char c = text[i];
            if (char.IsAsciiDigit(c))
            {
                plain[length++] = c;
                run++;
            }
            else if (c != mark && IsGroupSeparator(c) && i + 1 < text.Length && char.IsAsciiDigit(text[i + 1]))
            {
                // Indian grouping has pairs before the last three: 12,34,567.
                bool fits = separator == '\0'
                    ? run is >= 1 and <= 3 && text[first] != '0'
                    : c == separator && (run == 3 || (run == 2 && c == ','));
                if (!fits)
                {
                    return false;
                }

                (separator, run) = (c, 0);
            }
            else
            {
                break;
            }
        }

        // Nobody groups the digits of a mantissa, so 1.234E5 has a decimal point.
        return separator == '\0' || (run == 3 && (i == text.Length || text[i] == mark));
    }

    private static bool IsGroupSeparator(char c) =>
        c is ',' or '.' or ' ' or '\'' or '’' or '\u00A0' or '\u202F' or '\u2009';

    private static char Sign(char c) => c switch
    {
        '-' or '−' or '–' or '‐' or '‑' or '⁻' => '-',
        '+' or '⁺' => '+',
        _ => '\0',
    };

    private static int Superscript(char c) => "⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(c, StringComparison.Ordinal);

    /// <summary>The length of a leading "×10^", or of "×10" before a raised exponent; else zero.</summary>
    private static int PowerOfTenLength(ReadOnlySpan<char> text)
    {
        var rest = text.TrimStart(' ');
        if (rest is not ['×' or '·' or 'x' or '*', ..])
        {
            return 0;
        }

        rest = rest[1..].TrimStart(' ');
        return rest switch
        {
            ['1', '0', '^', ..] => text.Length - rest.Length + 3,
            ['1', '0', var c, ..] when c is '⁻' or '⁺' || Superscript(c) >= 0 => text.Length - rest.Length + 2,
            _ => 0,
        };
    }
}
