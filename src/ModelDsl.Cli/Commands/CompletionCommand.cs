using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic.Library;

namespace ModelDsl.Cli.Commands;

/// <summary>
/// <c>modeldsl completion</c>. Each shell's script asks the command itself, so it never goes stale, and falls back on
/// the names of files.
/// </summary>
internal static class CompletionCommand
{
    private static readonly Flag Line =
        new("--line", "TEXT", "Prints the words that could finish a command line. The scripts call this.");

    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _modeldsl() {
                local line=${COMP_LINE:0:COMP_POINT} word
                COMPREPLY=()
                while read -r word; do
                    # Bash replaces only what follows a colon or an equals sign.
                    COMPREPLY+=("${word##*[:=]}")
                done < <(modeldsl completion --line "$line" 2> /dev/null)
            }
            complete -o default -F _modeldsl modeldsl
            """,
        ["zsh"] = """
            _modeldsl() {
                local -a found=(${(f)"$(modeldsl completion --line "${words[1,CURRENT-1]} $PREFIX" 2> /dev/null)"})
                if (( $#found )); then compadd -a found; else _files; fi
            }
            (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
            compdef _modeldsl modeldsl
            """,
        ["fish"] = """
            function __modeldsl_words
                modeldsl completion --line (commandline --current-process --cut-at-cursor | string collect) 2> /dev/null
            end
            complete -c modeldsl -f -n '__modeldsl_words | string length -q' -a '(__modeldsl_words)'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName modeldsl -ScriptBlock {
                param($word, $command, $cursor)
                $length = $cursor - $command.Extent.StartOffset
                modeldsl completion --line $command.Extent.Text.PadRight($length).Substring(0, $length)
            }
            """,
    };

    /// <param name="verbs">Gives all commands.</param>
    public static Verb Verb(Func<Verb[]> verbs) => new()
    {
        Name = "completion",
        Operands = "SHELL",
        MostOperands = 1,
        Summary = "Prints a script that makes Tab complete this command.",
        Details = "SHELL is bash, zsh, fish or powershell. Add the script to its start-up file.",
        Groups = [new("Options", Line)],
        Examples =
        [
            "modeldsl completion bash >> ~/.bashrc",
            "modeldsl completion fish > ~/.config/fish/completions/modeldsl.fish",
        ],
        Run = (arguments, terminal) => Write(terminal, arguments.Text(Line) is { } line
            ? Finish(line, verbs())
            : [Scripts.GetValueOrDefault(arguments.Operands.FirstOrDefault() ?? "")
                ?? throw new InputException($"Name a shell: {string.Join(", ", Scripts.Keys)}.")]),
    };

    private static int Write(Terminal terminal, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            terminal.Out.WriteLine(line);
        }

        return ExitCode.Success;
    }

    private static IEnumerable<string> Finish(string line, Verb[] verbs)
    {
        // The mark keeps the last word when it is still empty.
        string[] words = (line + "$").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string typed = words[^1][..^1];
        Verb? verb = Array.Find(verbs, known => words is [_, var name, _, ..] && known.Name == name);
        Flag[] flags = [.. verb?.Groups.SelectMany(group => group.Flags) ?? []];
        Flag? Named(string name) => Array.Find(flags, flag => flag.Name == name && flag.Value is not null);
        IEnumerable<string> candidates = words switch
        {
            [_, _] => verbs.Select(known => known.Name).Concat(["help", "--help", "--version"]),
            [_, "help", _] => verbs.Select(known => known.Name),
            _ when verb is null => [],
            [.., var last, _] when Named(last) is { } flag => flag.Words,
            _ when Named(typed.Split('=')[0]) is { } flag && typed != flag.Name =>
                flag.Words.Select(word => $"{flag.Name}={word}"),
            _ when typed.StartsWith('-') => flags.Select(flag => flag.Name).Append("--help"),
            _ when LibraryEntry.IsReference(typed) => ModelLibrary.Names.Select(name => LibraryEntry.Prefix + name),
            [_, "models", _] => ModelLibrary.Names,
            [_, "completion", _] => Scripts.Keys,
            _ => [],
        };
        return candidates.Where(word => word.StartsWith(typed, StringComparison.Ordinal));
    }
}
