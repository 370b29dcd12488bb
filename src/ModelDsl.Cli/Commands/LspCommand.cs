using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.LanguageServer;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl lsp</c>.</summary>
internal static class LspCommand
{
    public static Verb Verb { get; } = new()
    {
        Name = "lsp",
        Summary = "Serves .fit files to an editor.",
        Details = "An editor starts it, and speaks the Language Server Protocol on its standard input and output.",
        Groups = [new("Options", new Flag("--stdio", null, "Changes nothing. Some editors pass it."))],
        Examples = ["modeldsl lsp"],
        Run = (_, terminal) => Serve(terminal),
    };

    private static int Serve(Terminal terminal)
    {
        if (terminal.InputIsTerminal)
        {
            terminal.Note("This command is for editors, and waits for one to speak. Ctrl-C ends it.");
        }

        (int code, string? fault) =
            Server.RunAsync(terminal.OpenInput(), terminal.OpenOutput(), Release.Version).GetAwaiter().GetResult();
        if (fault is not null)
        {
            terminal.Say("error: The editor's messages cannot be read: " + PlainText.Line(fault));
        }

        return code;
    }
}
