using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Repl;
using ModelDsl.Cli.Terminals;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Cli;

/// <summary>Picks the command that the first word names, and runs it.</summary>
internal static class CommandLine
{
    public static readonly string[] Names =
        ["fit", "predict", "compare", "suggest", "peek", "models", "eval", "emit", "repl", "lsp", "completion"];

    /// <summary>Returns the exit code. No exception leaves it.</summary>
    public static int Run(string[] words, Terminal terminal) => Failures.Guard(terminal, () =>
    {
        int code = Dispatch(words is [] ? ["repl"] : words, terminal);
        terminal.Flush();
        return code;
    });

    /// <summary>Each command is built only when it is named, so that none pays for the others at start-up.</summary>
    public static Verb Find(string name) => name switch
    {
        "fit" => FitCommand.Verb,
        "predict" => PredictCommand.Verb,
        "compare" => CompareCommand.Verb,
        "suggest" => SuggestCommand.Verb,
        "peek" => PeekCommand.Verb,
        "models" => ModelsCommand.Verb,
        "eval" => EvalCommand.Verb,
        "emit" => EmitCommand.Verb,
        "repl" => ReplCommand.Verb,
        "lsp" => LspCommand.Verb,
        "completion" => CompletionCommand.Verb(() => Array.ConvertAll(Names, Find)),
        _ => throw new InputException($"There is no command \"{PlainText.Shorten(name, 60)}\"; "
            + (Spelling.Suggest(name, Names) ?? $"the commands are {string.Join(", ", Names)}. See modeldsl --help.")),
    };

    private static int Dispatch(string[] words, Terminal terminal)
    {
        switch (words)
        {
            case ["help" or "--help" or "-h" or "-?"]:
                Help.WriteOverview(terminal, Array.ConvertAll(Names, Find));
                return ExitCode.Success;
            case ["help" or "--help" or "-h", var name]:
                Help.Write(terminal, Find(name));
                return ExitCode.Success;
            case ["--version"]:
                terminal.Out.WriteLine(Release.Version);
                return ExitCode.Success;
        }

        Verb verb = Find(words[0]);
        if (AsksForHelp(words))
        {
            Help.Write(terminal, verb);
            return ExitCode.Success;
        }

        var arguments = Arguments.Parse(verb.Groups, words[1..]);
        RequireOperands(verb, arguments.Operands);
        return verb.Run(arguments, terminal);
    }

    private static bool AsksForHelp(string[] words) =>
        Array.Find(words, word => word is "--" or "--help" or "-h" or "-?") is not (null or "--");

    private static void RequireOperands(Verb verb, List<string> operands)
    {
        if (operands.Count < verb.FewestOperands)
        {
            throw new InputException($"{verb.Name} needs {verb.Operands}, as in\n  {verb.Examples[0]}");
        }

        if (operands.Count > verb.MostOperands)
        {
            throw DataOperands.OneTooMany(verb, operands[verb.MostOperands]);
        }
    }
}
