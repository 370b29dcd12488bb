namespace ModelDsl.Language.Diagnostics;

/// <summary>A text has mistakes. The message is ready to print: each one with its place, line and carets.</summary>
internal sealed class LanguageException(IReadOnlyList<Diagnostic> diagnostics)
    : Exception(string.Join("\n", diagnostics))
{
    public IReadOnlyList<Diagnostic> Diagnostics { get; } = diagnostics;
}
