using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Syntax;

/// <summary>Ends the reading of a statement that the grammar allows, but that has no meaning or has two.</summary>
internal sealed class SyntaxFault(Fault fault, TextSpan span, string message) : Exception(message)
{
    public Fault Fault { get; } = fault;

    public TextSpan Span { get; } = span;
}
