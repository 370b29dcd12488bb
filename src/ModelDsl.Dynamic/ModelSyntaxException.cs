using ModelDsl.Language.Diagnostics;

namespace ModelDsl;

/// <summary>
/// The text of a model or loss has mistakes. The message lists each with its place, its line and carets below it.
/// </summary>
public sealed class ModelSyntaxException : FormatException
{
    internal ModelSyntaxException(LanguageException mistakes)
        : base(mistakes.Message) =>
        Diagnostics = [.. mistakes.Diagnostics.Select(diagnostic => new ModelDiagnostic(diagnostic))];

    /// <summary>The mistakes, in the order of the text.</summary>
    public IReadOnlyList<ModelDiagnostic> Diagnostics { get; }
}

/// <summary>One mistake in the text of a model or loss.</summary>
public sealed class ModelDiagnostic
{
    private readonly Diagnostic _diagnostic;

    internal ModelDiagnostic(Diagnostic diagnostic)
    {
        diagnostic.Source.Locate(diagnostic.Span.Start, out int line, out int column);
        (_diagnostic, Line, Column) = (diagnostic, line, column);
    }

    /// <summary>The kind of mistake, such as <c>FIT010</c>.</summary>
    public string Id => _diagnostic.Id;

    /// <summary>The line, from 1.</summary>
    public int Line { get; }

    /// <summary>The column, from 1, in UTF-16 units.</summary>
    public int Column { get; }

    /// <summary>What is wrong and what to do about it.</summary>
    public string Message => _diagnostic.Message;

    /// <summary>The place and the message, then the line with carets below it.</summary>
    public override string ToString() => _diagnostic.ToString();
}
