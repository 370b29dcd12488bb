using System.Globalization;

namespace ModelDsl.Language.Diagnostics;

/// <summary>The kinds of diagnostic. The number is the id that users see, and is never given to another kind.</summary>
internal enum Fault
{
    UnexpectedCharacter = 1,
    UnexpectedToken = 2,
    MissingOperator = 3,
    UnmatchedBracket = 4,
    NumberOutOfRange = 5,
    MisplacedStatement = 6,
    LimitExceeded = 7,
    UnknownName = 10,
    UnknownFunction = 11,
    WrongArguments = 12,
    DuplicateName = 13,
    UsedBeforeDefinition = 14,
    MisplacedComparison = 15,
    NotConstant = 16,
    InvalidValue = 17,
    DependsOnData = 18,
    IncompleteModel = 19,
    UnknownLoss = 20,
    InvalidLoss = 21,
    UnknownModel = 22,
    InvalidNoise = 23,
    Ambiguous = 24,
    InvalidIndex = 25,
    InvalidComplex = 26,
    InvalidConstraint = 27,
    InvalidState = 28,
    MisplacedCalculus = 29,
    UnusedParameter = 30,
    UnreadableFile = 40,
    DuplicateClass = 41,
}

/// <summary>A mistake in a text, with its place and what to do about it.</summary>
internal sealed class Diagnostic(Fault fault, SourceText source, TextSpan span, string message)
{
    public Fault Fault { get; } = fault;

    public SourceText Source { get; } = source;

    public TextSpan Span { get; } = span;

    public string Message { get; } = message;

    public string Id => IdOf(Fault);

    public bool IsError => Fault != Fault.UnusedParameter;

    public static string IdOf(Fault fault) => "FIT" + ((int)fault).ToString("000", CultureInfo.InvariantCulture);

    /// <summary>The diagnostic as compilers print it, then its line with carets.</summary>
    public override string ToString()
    {
        Source.Locate(Span.Start, out int line, out int column);
        string file = SourceText.Visible(Source.FileName ?? "formula");
        string severity = IsError ? "error" : "warning";
        return FormattableString.Invariant($"{file}({line},{column}): {severity} {Id}: {Message}\n")
            + Source.Excerpt(Span);
    }
}
