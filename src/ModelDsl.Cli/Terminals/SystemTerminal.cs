using System.Text;

namespace ModelDsl.Cli.Terminals;

/// <summary>The process's own streams. Text is UTF-8 whatever the locale.</summary>
internal sealed class SystemTerminal : Terminal
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);
    private TextWriter? _out;
    private TextWriter? _error;

    public SystemTerminal()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Utf8;
        }
    }

    public override TextWriter Out => _out ??= new StreamWriter(Console.OpenStandardOutput(), Utf8, 1 << 14);

    public override TextWriter Error =>
        _error ??= new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true };

    public override bool InputIsTerminal => !Console.IsInputRedirected;

    public override bool OutputIsTerminal => !Console.IsOutputRedirected;

    public override bool ErrorIsTerminal => !Console.IsErrorRedirected && !IsDumb;

    public override bool UnderstandsEscapes => OutputIsTerminal && !IsDumb;

    public override bool Colour => UnderstandsEscapes && !IsSet("NO_COLOR") && !IsOldWindowsConsole;

    public override int Width => OutputIsTerminal && Console.WindowWidth is > 0 and int width ? width : base.Width;

    public override int Height => OutputIsTerminal && Console.WindowHeight is > 0 and int rows ? rows : base.Height;

    public override bool HasSize => Console.WindowWidth > 0 && Console.WindowHeight > 0;

    private static bool IsDumb => Environment.GetEnvironmentVariable("TERM") == "dumb";

    /// <summary>Unless asked, it prints escape sequences as they are. Its successors name themselves.</summary>
    private static bool IsOldWindowsConsole =>
        OperatingSystem.IsWindows() && !IsSet("WT_SESSION") && !IsSet("TERM") && !IsSet("TERM_PROGRAM");

    public override Stream OpenInput() => Console.OpenStandardInput();

    public override Interruption CatchInterrupt() => Interruption.OnSignal();

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
