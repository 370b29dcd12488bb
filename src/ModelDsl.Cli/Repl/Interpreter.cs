using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Cli.Repl;

/// <summary>A command of the REPL, as its help shows it.</summary>
internal sealed record ColonCommand(string Name, string Subject, string Meaning, params FlagGroup[] Options);

/// <summary>Carries out one entry at a time. A mistake leaves as an exception, with nothing changed.</summary>
internal sealed class Interpreter(Workspace workspace, Terminal terminal)
{
    public static IReadOnlyList<ColonCommand> Commands { get; } =
    [
        new("load", "FILE", "Loads data, or the definitions of a .fit file.", Flags.Reading),
        new("fit", "FORMULA", "Fits a formula or a named model, with the options of modeldsl fit.", FitCommand.Options),
        new("plot", "[EXPR]", "Draws the last fit, or an expression.",
            new FlagGroup("Axes", Flags.Log, Flags.PlotRange)),
        new("diff", "EXPR NAME", "Prints a derivative."),
        new("emit", "[FORMULA]", "Prints the C# of the last model, or of another."),
        new("save", "FILE.fit", "Writes the last model, with its fitted values as starts."),
        new("suggest", "", "Ranks the library's models on the data.", SuggestCommand.Options),
        new("models", "[NAME]", "Lists the library, or prints the text of lib:NAME.", ModelsCommand.Verb.Groups),
        new("vars", "", "Lists the data, the variables and the definitions."),
        new("help", "[COMMAND]", "Shows this list, or a command's options."),
        new("quit", "", "Leaves."),
    ];

    public bool HasQuit { get; private set; }

    /// <summary>Returns an exit code.</summary>
    public int Run(string entry)
    {
        using Interruption interruption = terminal.CatchInterrupt();
        var calculator = new Calculator(workspace, terminal, interruption.Token);
        var models = new ModelCommands(workspace, terminal, interruption.Token);
        if (CommandText.Parse(entry) is not { } text)
        {
            calculator.Enter(entry);
            return ExitCode.Success;
        }

        ColonCommand command = Find(text.Name);
        if (text.Options == "--help")
        {
            WriteHelp(command.Name);
            return ExitCode.Success;
        }

        Arguments arguments = text.Arguments(command.Options);
        switch (command.Name, text.Subject)
        {
            case ("fit", _):
                return models.Fit(text.Subject, arguments);
            case ("suggest", ""):
                return SuggestCommand.Suggest(
                    workspace.RequireTable(), arguments, terminal, model => $":fit {model} {text.Options}".TrimEnd(),
                    interruption.Token);
            case ("models", _):
                return ModelsCommand.Write(text.Subject == "" ? null : text.Subject, arguments, terminal);
            case ("load", not ""):
                new Loader(workspace, terminal, interruption.Token).Load(text.Path, arguments);
                break;
            case ("plot", _):
                new Plotter(workspace, terminal, interruption.Token).Plot(text.Subject, arguments);
                break;
            case ("diff", not ""):
                calculator.Differentiate(text.Subject);
                break;
            case ("emit", _):
                models.Emit(text.Subject);
                break;
            case ("save", not ""):
                models.Save(text.Path);
                break;
            case ("vars", ""):
                calculator.ListVariables();
                break;
            case ("help", _):
                WriteHelp(text.Subject.TrimStart(':'));
                break;
            case ("quit", ""):
                HasQuit = true;
                break;
            default:
                throw new InputException($"Write it as :{command.Name} {command.Subject}".TrimEnd() + ".");
        }

        return ExitCode.Success;
    }

    /// <summary>A command may be shortened. Of two that start alike, the earlier is meant.</summary>
    private static ColonCommand Find(string name) =>
        Commands.FirstOrDefault(command => name != "" && command.Name.StartsWith(name, StringComparison.Ordinal))
        ?? throw new InputException($"There is no command :{name}; "
            + (Spelling.Suggest(":" + name, Commands.Select(command => ":" + command.Name)) ?? ":help lists them."));

    private void WriteHelp(string name)
    {
        if (name != "")
        {
            ColonCommand command = Find(name);
            Help.WriteList(terminal, [Line(command)], 21);
            Help.WriteOptions(terminal, command.Options);
            return;
        }

        Help.WriteList(
            terminal,
            [
                ("2*pi/12", "An expression prints its value: for each row if it uses columns, "
                    + "simplified if it has unknown names."),
                ("k = 7", "Sets a variable, which a formula then takes as a constant."),
                ("fn f(x) = x^2", "fn, loss and model are defined as in a file."),
                .. Commands.Select(Line),
            ],
            21);

        static (string, string) Line(ColonCommand command) => ($":{command.Name} {command.Subject}", command.Meaning);
    }
}
