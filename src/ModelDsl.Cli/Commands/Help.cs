using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Commands;

/// <summary>The text of <c>--help</c>.</summary>
internal static class Help
{
    public static void WriteOverview(Terminal terminal, Verb[] verbs)
    {
        WriteParagraph(terminal, "Fits a formula to data. It needs no derivatives and no start values.");
        terminal.Out.WriteLine("\nUsage: modeldsl COMMAND ...\n\nCommands:");
        WriteList(terminal, verbs.Select(verb => (verb.Name, verb.Summary)), 12);
        WriteExamples(terminal, verbs.Select(verb => verb.Examples[0]));
        terminal.Out.WriteLine();
        WriteParagraph(
            terminal,
            "modeldsl COMMAND --help lists a command's options, and modeldsl --version prints the version. "
                + "Exit codes: 0 done, 1 not converged, 2 bad input.");
    }

    public static void Write(Terminal terminal, Verb verb)
    {
        terminal.Out.WriteLine($"Usage: {verb.Usage}\n");
        WriteParagraph(terminal, $"{verb.Summary} {verb.Details}".TrimEnd());
        WriteExamples(terminal, verb.Examples);
        WriteOptions(terminal, verb.Groups);
    }

    public static void WriteOptions(Terminal terminal, IEnumerable<FlagGroup> groups)
    {
        foreach (FlagGroup group in groups)
        {
            terminal.Out.WriteLine($"\n{group.Title}:");
            WriteList(terminal, group.Flags.Select(flag => ($"{flag.Name} {flag.Value}", flag.Meaning)), 29);
        }
    }

    /// <summary>Writes terms in a column of the given width, and their meanings beside them.</summary>
    public static void WriteList(Terminal terminal, IEnumerable<(string Term, string Meaning)> entries, int width)
    {
        foreach ((string term, string meaning) in entries)
        {
            List<string> lines = PlainText.Wrap(meaning, Math.Max(24, Width(terminal) - width - 2));
            terminal.Out.WriteLine("  " + term.PadRight(width) + string.Join("\n" + new string(' ', width + 2), lines));
        }
    }

    public static void WriteParagraph(Terminal terminal, string text) =>
        PlainText.Wrap(text, Width(terminal)).ForEach(terminal.Out.WriteLine);

    private static int Width(Terminal terminal) => terminal.OutputIsTerminal ? Math.Min(terminal.Width - 1, 100) : 100;

    private static void WriteExamples(Terminal terminal, IEnumerable<string> examples) =>
        terminal.Out.WriteLine("\nExamples:\n  " + string.Join("\n  ", examples));
}
