namespace ModelDsl;

/// <summary>A reason not to take a result at face value.</summary>
public sealed class FitWarning
{
    internal FitWarning(
        string code, FormattableString message, IReadOnlyList<string>? parameters = null, int? row = null) =>
        (Code, Message, Parameters, Row) = (code, FormattableString.Invariant(message), parameters ?? [], row);

    /// <summary>A stable name for the kind of trouble, such as <c>unidentifiable</c> or <c>at_bound</c>.</summary>
    public string Code { get; }

    /// <summary>The cause, and what to do about it.</summary>
    public string Message { get; }

    /// <summary>The parameters concerned.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The index of the row concerned, if there is one. The message does not repeat it.</summary>
    public int? Row { get; }

    /// <summary>The code, the row and the message.</summary>
    public override string ToString() =>
        Row is null ? $"{Code}: {Message}" : FormattableString.Invariant($"{Code} at index {Row}: {Message}");

    internal FitWarning At(int? row, string before = "") => new(Code, $"{before}{Message}", Parameters, row);
}
