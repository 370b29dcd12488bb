namespace ModelDsl.Language.Diagnostics;

/// <summary>A stretch of a text, in UTF-16 units.</summary>
internal readonly struct TextSpan(int start, int end)
{
    public int Start { get; } = start;

    public int End { get; } = end;

    public int Length => End - Start;

    public TextSpan Through(TextSpan last) => new(Start, last.End);
}
