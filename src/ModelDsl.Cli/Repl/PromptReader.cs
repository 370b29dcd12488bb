using ModelDsl.Language.Interactive;
using PrettyPrompt;
using PrettyPrompt.Completion;
using PrettyPrompt.Consoles;
using PrettyPrompt.Documents;
using PrettyPrompt.Highlighting;

namespace ModelDsl.Cli.Repl;

/// <summary>Reads entries from a terminal, with editing, history, completion and colours.</summary>
internal sealed class PromptReader : IEntryReader
{
    private readonly Callbacks _callbacks;
    private readonly Prompt _prompt;

    private PromptReader(Workspace workspace)
    {
        // Enter must never complete: "a*exp(-k*t" is often a new name that merely starts like a known one.
        var keys = new KeyBindings(commitCompletion: new(new KeyPressPattern(ConsoleKey.Tab)));
        _callbacks = new(workspace);
        _prompt = new(HistoryPath(), _callbacks, new LineConsole(), new(keys, prompt: "> "));
    }

    /// <summary>A method of its own, so that PrettyPrompt loads only when someone types.</summary>
    public static IEntryReader Open(Workspace workspace) => new PromptReader(workspace);

    public Entry? Read()
    {
        _callbacks.Reset();
        PromptResult result = _prompt.ReadLineAsync().GetAwaiter().GetResult();
        return result is KeyPressCallbackResult ? null : new(result.IsSuccess ? result.Text : "");
    }

    public void Dispose() => _prompt.DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>Null where no file can be kept: the REPL then works without a history across runs.</summary>
    private static string? HistoryPath()
    {
        string data = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        try
        {
            string path = Path.Join(data, "modeldsl", "history");
            if (!Path.IsPathRooted(path))
            {
                return null;
            }

            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.AppendAllText(path, "");
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private sealed class Callbacks(Workspace workspace) : PromptCallbacks
    {
        private bool _listIsOpen;

        /// <summary>A line may have ended with its list still open.</summary>
        public void Reset() => _listIsOpen = false;

        protected override IEnumerable<(KeyPressPattern Pattern,
            KeyPressCallbackAsync Callback)> GetKeyPressCallbacks() =>
        [
            (new(ConsoleModifiers.Control, ConsoleKey.D),
                (text, _, _) => Task.FromResult(text.Length == 0 ? new KeyPressCallbackResult("", null) : null)),
        ];

        /// <summary>Enter breaks an unfinished line, and Tab after a word opens the list, as in a shell.</summary>
        protected override Task<KeyPress> TransformKeyPressAsync(
            string text, int caret, KeyPress keyPress, CancellationToken cancellationToken) =>
            Task.FromResult(keyPress.ConsoleKeyInfo switch
            {
                { Key: ConsoleKey.Enter, Modifiers: 0 } when Entry.Continues(text) =>
                    new KeyPress(new('\0', ConsoleKey.Enter, shift: true, alt: false, control: false)),
                { Key: ConsoleKey.Tab, Modifiers: 0 } when !_listIsOpen && text[..caret].Split('\n')[^1].Trim() != "" =>
                    new KeyPress(new('\0', ConsoleKey.Spacebar, shift: false, alt: false, control: true)),
                _ => keyPress,
            });

        protected override Task CompletionWindowOpenedAsync(string text, int caret, CancellationToken cancellationToken)
        {
            _listIsOpen = true;
            return Task.CompletedTask;
        }

        protected override Task CompletionWindowClosedAsync(string text, int caret, CancellationToken cancellationToken)
        {
            _listIsOpen = false;
            return Task.CompletedTask;
        }

        protected override Task<bool> ShouldOpenCompletionWindowAsync(
            string text, int caret, KeyPress keyPress, CancellationToken cancellationToken) =>
            Task.FromResult(!char.IsControl(keyPress.ConsoleKeyInfo.KeyChar)
                && Completions.At(text, caret, workspace).IsWorthShowing);

        protected override Task<TextSpan> GetSpanToReplaceByCompletionAsync(
            string text, int caret, CancellationToken cancellationToken) =>
            Task.FromResult(TextSpan.FromBounds(Completions.At(text, caret, workspace).Start, caret));

        protected override Task<IReadOnlyList<CompletionItem>> GetCompletionItemsAsync(
            string text, int caret, TextSpan spanToBeReplaced, CancellationToken cancellationToken) =>
            Task.FromResult<IReadOnlyList<CompletionItem>>(
                [.. Completions.At(text, caret, workspace).Words.Select(word => new CompletionItem(word))]);

        protected override Task<IReadOnlyCollection<FormatSpan>> HighlightCallbackAsync(
            string text, CancellationToken cancellationToken) =>
            Task.FromResult<IReadOnlyCollection<FormatSpan>>(
            [
                .. Tokens(text)
                    .Where(token => token.Kind is not (TokenKind.Name or TokenKind.Operator))
                    .Select(token => new FormatSpan(token.Start, token.Length, Colour(token.Kind))),
            ]);

        private static IEnumerable<(TokenKind Kind, int Start, int Length)> Tokens(string text)
        {
            if (CommandText.Parse(text) is not { } command)
            {
                return Editing.Tokens(text);
            }

            int colon = text.IndexOf(':', StringComparison.Ordinal), after = colon + 1 + command.Name.Length;
            int subject = text.IndexOf(command.Subject, after, StringComparison.Ordinal);
            string formula = command.Name is "load" or "save" ? "" : command.Subject;
            return Editing.Tokens(formula).Select(token => token with { Start = token.Start + subject })
                .Prepend((TokenKind.Keyword, colon, after - colon));
        }

        private static AnsiColor Colour(TokenKind kind) => kind switch
        {
            TokenKind.Keyword => AnsiColor.Magenta,
            TokenKind.Function => AnsiColor.Cyan,
            TokenKind.Number => AnsiColor.Green,
            TokenKind.Comment => AnsiColor.BrightBlack,
            _ => AnsiColor.Red,
        };
    }
}
