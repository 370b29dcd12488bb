using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic.Library;
using ModelDsl.Language.Interactive;

namespace ModelDsl.Cli.Repl;

/// <summary>The words that could finish what stands before the caret.</summary>
/// <param name="Start">Where the unfinished word starts.</param>
/// <param name="Words">Each begins with that word.</param>
/// <param name="IsWorthShowing">False for a single letter, which in a formula is most often a whole name.</param>
internal sealed record Completions(int Start, IReadOnlyList<string> Words, bool IsWorthShowing)
{
    public static Completions At(string text, int caret, Workspace workspace)
    {
        string before = text[..caret];
        var command = CommandText.Parse(before);
        int word = StartOf(before, c => !char.IsWhiteSpace(c));
        if (command is not null && before[word..].StartsWith(':'))
        {
            return Among(before, word, Interpreter.Commands.Select(known => ":" + known.Name));
        }

        FlagGroup[] options = Interpreter.Commands.FirstOrDefault(known => known.Name == command?.Name)?.Options ?? [];
        if (command is not null && before[word..].StartsWith("--", StringComparison.Ordinal))
        {
            return Among(before, word, options.SelectMany(group => group.Flags).Select(flag => flag.Name));
        }

        bool isReference = command is not null && LibraryEntry.IsReference(before[word..]);
        if (isReference || command is { Name: "models", Options: "" })
        {
            return Among(before, word + (isReference ? LibraryEntry.Prefix.Length : 0), ModelLibrary.Names);
        }

        if (command is { Name: "load" or "save", Options: "" })
        {
            int name = Math.Max(word, StartOf(before, c => c is not ('/' or '\\')));
            return Among(before, name, Files(CommandText.ExpandHome(before[word..name])));
        }

        int start = before.Count(c => c == '`') % 2 == 1
            ? before.LastIndexOf('`')
            : StartOf(before, c => char.IsLetterOrDigit(c) || c == '_');
        bool isLoss = before[..start].TrimEnd().EndsWith("loss", StringComparison.Ordinal);
        IEnumerable<string> words = isLoss ? Editing.LossNames.Concat(workspace.Session.FunctionNames)
            : command is { Options: not "" } ? workspace.Names
            : workspace.Names.Concat(Editing.FunctionNames).Concat(command is null ? Editing.Keywords : []);
        Completions found = Among(before, start, words);
        return found with { IsWorthShowing = found.IsWorthShowing && caret - start > 1 };
    }

    private static Completions Among(string before, int start, IEnumerable<string> candidates)
    {
        string typed = before[start..];
        string[] words =
        [
            .. candidates.Where(
                word => word.StartsWith(typed, StringComparison.Ordinal) && word == PlainText.Line(word))
                .Distinct().Order(StringComparer.Ordinal),
        ];
        return new(start, words, words.Any(word => word != typed));
    }

    private static int StartOf(string before, Func<char, bool> belongs)
    {
        int start = before.Length;
        while (start > 0 && belongs(before[start - 1]))
        {
            start--;
        }

        return start;
    }

    private static string[] Files(string folder)
    {
        try
        {
            return
            [
                .. new DirectoryInfo(folder == "" ? "." : folder)
                    .EnumerateFileSystemInfos("*", new EnumerationOptions())
                    .Take(5000).Select(entry => entry is DirectoryInfo ? entry.Name + "/" : entry.Name),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }
}
