using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Repl;

namespace ModelDsl.Cli.Tests;

/// <summary>Plays entries to the REPL, and records the screen.</summary>
internal static class Transcript
{
    public const string Prompt = "> ";

    /// <param name="entries">
    /// In these, samples/ is that of the repository, and :save writes to a scratch folder.
    /// </param>
    public static string Of(params IEnumerable<string> entries)
    {
        using var scratch = new Scratch();
        using var workspace = new Workspace();
        var terminal = new FakeTerminal { OneStream = true };
        var interpreter = new Interpreter(workspace, terminal);
        foreach (string entry in entries)
        {
            terminal.Out.WriteLine(Prompt + entry.Replace("\n", "\n  ", StringComparison.Ordinal));
            string whole =
                entry.Replace("samples/", Samples.Root + "/samples/").Replace(":save ", $":save {scratch.Folder}/");
            Failures.Guard(terminal, () => interpreter.Run(whole));
        }

        return terminal.Out.ToString()!.Replace(Samples.Root + "/", "").Replace(scratch.Folder + "/", "");
    }
}
