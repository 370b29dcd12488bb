using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Repl;

/// <summary><c>modeldsl repl</c>.</summary>
internal static class ReplCommand
{
    public static Verb Verb { get; } = new()
    {
        Name = "repl",
        Summary = "Calculates, fits and plots as you type. A bare modeldsl starts it too.",
        Details = "In it, :help lists the commands. With piped input it prints no prompts and goes on after a mistake.",
        Examples = ["modeldsl repl", "modeldsl repl < session.txt"],
        Run = Run,
    };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        using var workspace = new Workspace();
        var interpreter = new Interpreter(workspace, terminal);
        bool typed = terminal.InputIsTerminal;
        if (typed)
        {
            terminal.Say("Type an expression, or :help for the commands. Ctrl-D leaves.");
        }

        using IEntryReader reader = typed && terminal.UnderstandsEscapes && terminal.HasSize
            ? PromptReader.Open(workspace)
            : new PlainReader(terminal);
        int worst = ExitCode.Success;
        while (!interpreter.HasQuit && reader.Read() is { } entry)
        {
            int code = Failures.Guard(terminal, () => interpreter.Run(entry.Text), typed ? "" : $"line {entry.Line}: ");
            terminal.Flush();
            worst = Math.Max(worst, code == ExitCode.Interrupted ? ExitCode.NotConverged : code);
        }

        return typed ? ExitCode.Success : worst;
    }
}
