using System.Globalization;
using System.Text;

namespace ModelDsl.Language.Syntax;

/// <summary>Reads and writes names and numbers, whatever the locale and however they were typeset.</summary>
internal static class Spellings
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <summary>The value of a NUMBER or SUPERSCRIPT token; infinite when it is too large for a double.</summary>
    public static double ReadNumber(string text)
    {
        char[] plain = text.ToCharArray();
        for (int i = 0; i < plain.Length; i++)
        {
            char c = plain[i];
            plain[i] = c < 128 ? c : c is '−' or '⁻' ? '-' : c == '⁺' ? '+' : (char)('0' + Superscripts.IndexOf(c));
        }

        return double.TryParse(new string(plain), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.PositiveInfinity;
    }

    /// <summary>Short text that reads back as exactly this finite number.</summary>
    public static string WriteNumber(double value)
    {
        if (value == 0)
        {
            return 1 / value < 0 ? "-0" : "0";
        }

        // Inside Visual Studio the generator runs on .NET Framework, whose "R" does not always round-trip.
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        text = ReadNumber(text) == value ? text : value.ToString("G17", CultureInfo.InvariantCulture);
        return text.Replace("E+", "e").Replace("E-0", "e-").Replace('E', 'e');
    }

    /// <summary>A name with the bold and italic letters of equation editors made plain.</summary>
    /// <remarks>One in backticks keeps them unless it needs none, so every name can be written as it is.</remarks>
    public static string ReadName(string text)
    {
        if (IsQuoted(text))
        {
            string header = text.Substring(1, text.Length - 2).Trim();
            bool isPlain = header is not ("" or "pi" or "inf" or "e") && FindNonLetter(header) < 0
                && TokenReader.Lex(header) is { Count: 1 } tokens && ReadName(header) == header
                && tokens[0].Type is FitLexer.NAME or (>= FitLexer.MODEL and <= FitLexer.SCALE);
            return isPlain ? header : $"`{header}`";
        }

        const string Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";
        const string Latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
        var plain = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '\uD835')
            {
                int index = text[++i] - 0xDC00;
                plain.Append(index < 0x2A8 ? Latin[index % Latin.Length] : Greek[(index - 0x2A8) % Greek.Length]);
            }
            else
            {
                plain.Append(text[i] == 'ℎ' ? 'h' : text[i]);
            }
        }

        return plain.ToString();
    }

    /// <summary>Whether a name stands in backticks, and so is the header of a column.</summary>
    public static bool IsQuoted(string name) => name.Length > 0 && name[0] == '`';

    /// <summary>Any primes after a name, as apostrophes.</summary>
    public static string ReadPrimes(string? text) => new('\'', text?.Sum(c => c == '″' ? 2 : 1) ?? 0);

    /// <summary>The exp of <c>np.exp</c>.</summary>
    public static string WithoutPrefix(string name) => name.Substring(name.LastIndexOf('.') + 1);

    /// <summary>The index of the first character that cannot be in a name, or -1.</summary>
    public static int FindNonLetter(string name)
    {
        for (int i = 0; i < name.Length; i++)
        {
            char c = name[i];
            bool follows = c is (>= '0' and <= '9') or (>= '₀' and <= '₉') || char.GetUnicodeCategory(c)
                is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
            if (!(char.IsLetter(c) || c == '_' || (i > 0 && follows)))
            {
                return i;
            }
        }

        return -1;
    }
}
