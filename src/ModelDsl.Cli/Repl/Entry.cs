using ModelDsl.Language.Interactive;

namespace ModelDsl.Cli.Repl;

/// <summary>What was typed before one Enter that ended it, and the line of the input on which it starts.</summary>
internal sealed record Entry(string Text, int Line = 0)
{
    /// <summary>Whether the text needs another line. An empty line gives up on it, except inside a block.</summary>
    public static bool Continues(string text)
    {
        int lastLine = text.LastIndexOf('\n');
        if (lastLine >= 0 && string.IsNullOrWhiteSpace(text[lastLine..]) && text.Count('{') <= text.Count('}'))
        {
            return false;
        }

        return CommandText.Parse(text) is { } command
            ? command is { Name: "fit" or "diff" or "plot" or "emit", Options: "" }
                && Editing.IsUnfinished(command.Subject)
            : Editing.IsUnfinished(text);
    }
}

internal interface IEntryReader : IDisposable
{
    /// <summary>The next entry; null at the end of the input.</summary>
    Entry? Read();
}
