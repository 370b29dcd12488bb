using System.Text.RegularExpressions;

namespace ModelDsl.LanguageServer.Protocol;

/// <summary>Keeps users' text as text in a hover.</summary>
internal static partial class Markdown
{
    public static string Prose(string text) => Markup().Replace(text, "\\$0");

    /// <summary>Its fence is longer than any run of backticks inside.</summary>
    public static string Code(string text)
    {
        string fence = new('`', Backticks().Matches(text).Select(run => run.Length + 1).Append(3).Max());
        return $"{fence}fit\n{text}\n{fence}";
    }

    [GeneratedRegex(@"[\\`*_\[\]<>&~|$]|^[#+\-=]|(?<=^\d+)[.)]")]
    private static partial Regex Markup();

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();
}
