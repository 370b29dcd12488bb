namespace ModelDsl.Cli.Terminals;

/// <summary>The world outside a command: its three streams, what they are attached to, and Ctrl-C.</summary>
internal abstract class Terminal
{
    /// <summary>Where results go. It is buffered until <see cref="Flush"/>.</summary>
    public abstract TextWriter Out { get; }

    /// <summary>Where errors, notes and progress go.</summary>
    public abstract TextWriter Error { get; }

    public virtual bool InputIsTerminal => false;

    public virtual bool OutputIsTerminal => false;

    public virtual bool ErrorIsTerminal => false;

    /// <summary>Whether <see cref="Out"/> is a terminal whose cursor can be moved.</summary>
    public virtual bool UnderstandsEscapes => false;

    /// <summary>Whether <see cref="Out"/> may carry colours.</summary>
    public virtual bool Colour => false;

    /// <summary>The columns that a line may fill.</summary>
    public virtual int Width => 80;

    /// <summary>The lines that the window shows.</summary>
    public virtual int Height => 24;

    /// <summary>False for a terminal that reports no size, as serial lines and some containers do.</summary>
    public virtual bool HasSize => true;

    public abstract Stream OpenInput();

    /// <summary>The bytes under <see cref="Out"/>, for a protocol.</summary>
    public virtual Stream OpenOutput() => Console.OpenStandardOutput();

    /// <summary>
    /// Until the result is disposed, Ctrl-C cancels its token. Another, a second later, ends the process.
    /// </summary>
    public abstract Interruption CatchInterrupt();

    public void Flush() => Out.Flush();

    /// <summary>Says something that is no part of the result.</summary>
    public void Note(string text) => Say("note: " + PlainText.Line(text));

    /// <summary>Writes to <see cref="Error"/>, after the results so far, so that the two stay in order.</summary>
    public void Say(string text)
    {
        Flush();
        Error.WriteLine(text);
    }
}
