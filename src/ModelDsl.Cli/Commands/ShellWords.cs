using System.Text;
using ModelDsl.Cli.Errors;

namespace ModelDsl.Cli.Commands;

/// <summary>Words as a POSIX shell quotes them.</summary>
internal static class ShellWords
{
    public static string Join(string[] words) => string.Join(' ', Array.ConvertAll(words, Quote));

    /// <summary>
    /// Splits at white space, but not inside quotes or brackets, so that <c>barron(1, 2)</c> needs no quotes.
    /// A backslash is an ordinary character, as in a path of Windows.
    /// </summary>
    public static List<string> Split(string text)
    {
        List<string> words = [];
        StringBuilder? word = null;
        char quote = '\0';
        int depth = 0;
        foreach (char c in text)
        {
            if (quote == '\0' && depth <= 0 && char.IsWhiteSpace(c))
            {
                Finish();
                continue;
            }

            word ??= new();
            if (quote == '\0' ? c is '\'' or '"' : c == quote)
            {
                quote = quote == '\0' ? c : '\0';
                continue;
            }

            depth += quote != '\0' ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
            word.Append(c);
        }

        Finish();
        return quote == '\0' ? words : throw new InputException($"A {quote} is never closed.");

        void Finish()
        {
            if (word is not null)
            {
                words.Add(word.ToString());
                word = null;
            }
        }
    }

    private static string Quote(string word)
    {
        bool plain = word.Length > 0;
        foreach (char c in word)
        {
            plain &= char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.' or '/' or '=' or ':' or ',' or '+';
        }

        return plain ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }
}
