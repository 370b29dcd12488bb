using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Commands;

/// <summary>Tells the names of files from words that have strayed among them.</summary>
internal static class DataOperands
{
    public static InputException OneTooMany(Verb verb, string word)
    {
        string hint = verb.MostOperands == 0 ? ""
            : Arguments.SplitAssignment(word) is null ? " Put a formula in quotes."
            : " Repeat the option before each NAME=VALUE, and put a formula in quotes.";
        return new($"\"{PlainText.Shorten(word, 60)}\" is one word too many.{hint}\n  {verb.Usage}");
    }

    /// <summary>Refuses a piece of a formula or of an option, which would otherwise pass for a missing file.</summary>
    public static void RequireFileNames(Verb verb, List<string> words)
    {
        for (int i = 0; i < words.Count; i++)
        {
            string word = words[i];
            bool isFormula = word is "/" or ['-', _, ..] || word.AsSpan().ContainsAny("=+*^(")
                || (i > 0 && words[i - 1] == "-" && word != "-");
            if (isFormula && Path.GetExtension(word) is not [_, >= 'A', ..] && !File.Exists(word))
            {
                throw OneTooMany(verb, word);
            }
        }
    }
}
