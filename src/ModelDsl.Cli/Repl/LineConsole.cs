using PrettyPrompt.Consoles;

namespace ModelDsl.Cli.Repl;

/// <summary>
/// The console as the line editor needs it. The editor takes all keys that arrive together for one pasted text, so
/// this parts them at each Enter, which then acts as if it had been typed.
/// </summary>
internal sealed class LineConsole : SystemConsole, IConsole
{
    private static readonly ConsoleKeyInfo Enter =
        new('\r', ConsoleKey.Enter, shift: false, alt: false, control: false);

    private ConsoleKeyInfo? _ahead;
    private char _last;

    /// <summary>A window may lose its size, as when a remote session drops.</summary>
    int IConsole.BufferWidth => BufferWidth > 0 ? BufferWidth : 80;

    int IConsole.WindowHeight => WindowHeight > 0 ? WindowHeight : 24;

    bool IConsole.KeyAvailable =>
        !IsEnter(_last) && (_ahead ??= KeyAvailable ? base.ReadKey(intercept: true) : null) is { } next
        && !IsEnter(next.KeyChar);

    public override ConsoleKeyInfo ReadKey(bool intercept)
    {
        bool isInBurst = _ahead is not null || KeyAvailable;
        ConsoleKeyInfo key = _ahead ?? base.ReadKey(intercept);
        bool endsSameLine = isInBurst && (_last, key.KeyChar) is ('\r', '\n');
        (_ahead, _last) = (null, key.KeyChar);
        return endsSameLine ? ReadKey(intercept) : isInBurst && IsEnter(key.KeyChar) ? Enter : key;
    }

    private static bool IsEnter(char key) => key is '\r' or '\n';
}
