using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;

namespace ModelDsl.Cli.Repl;

/// <summary>An entry that starts with a colon: <c>:fit a*x + b --loss mm</c>.</summary>
/// <param name="Name">The word after the colon.</param>
/// <param name="Subject">What stands before the first option. It may hold spaces, and needs no quotes.</param>
/// <param name="Options">The rest.</param>
internal sealed record CommandText(string Name, string Subject, string Options)
{
    /// <summary>The subject as a path, in which ~ is the home folder.</summary>
    public string Path => ExpandHome(Subject);

    /// <summary>Null if the entry is no command.</summary>
    public static CommandText? Parse(string entry)
    {
        if (entry.Trim() is not [':', .. var text])
        {
            return null;
        }

        int end = 0;
        while (end < text.Length && char.IsLetter(text[end]))
        {
            end++;
        }

        int options = end;
        while (options < text.Length && !StartsOption(text.AsSpan(options)))
        {
            options++;
        }

        string subject = text[end..options].Trim();
        bool quoted = subject is ['"', .., '"'] or ['\'', .., '\''];
        return new(text[..end], quoted ? subject[1..^1] : subject, text[options..].Trim());
    }

    public static string ExpandHome(string path) => path is ['~', '/' or '\\', ..]
        ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..]
        : path;

    /// <summary>Reads the options, which must be among these.</summary>
    public Arguments Arguments(params FlagGroup[] groups)
    {
        var arguments = Cli.Options.Arguments.Parse(groups, ShellWords.Split(Options).ConvertAll(ExpandHome));
        return arguments.Operands is [var stray, ..]
            ? throw new InputException(
                $"\"{stray}\" belongs to no option. Put the options last, and quote a value with spaces.")
            : arguments;
    }

    private static bool StartsOption(ReadOnlySpan<char> text) =>
        text is [var space, '-', '-', var first, var second, ..]
        && char.IsWhiteSpace(space) && char.IsAsciiLetter(first) && char.IsAsciiLetter(second);
}
