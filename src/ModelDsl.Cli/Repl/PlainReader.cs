using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Repl;

/// <summary>Reads entries from a pipe, or from a terminal on which no line can be edited.</summary>
internal sealed class PlainReader(Terminal terminal) : IEntryReader
{
    private readonly StreamReader _input = new(terminal.OpenInput());
    private string? _ahead;
    private int _line;

    public Entry? Read()
    {
        if ((_ahead ?? ReadLine("> ")) is not { } text)
        {
            return null;
        }

        _ahead = null;
        int first = _line;
        while (Entry.Continues(text) && ReadLine("  ") is { } next)
        {
            // No statement starts with a colon, so a bracket left open must not swallow the commands after it.
            if (CommandText.Parse(next) is not null)
            {
                _ahead = next;
                break;
            }

            text += "\n" + next;
        }

        return new(text, first);
    }

    public void Dispose() => _input.Dispose();

    private string? ReadLine(string prompt)
    {
        if (terminal.InputIsTerminal)
        {
            terminal.Error.Write(prompt);
        }

        _line++;
        return _input.ReadLine();
    }
}
