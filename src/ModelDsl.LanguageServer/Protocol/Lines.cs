namespace ModelDsl.LanguageServer.Protocol;

/// <summary>
/// Turns offsets into the protocol's positions and back. Its lines end only at CR, LF or both, whereas the language's
/// also end at U+0085, U+2028 and U+2029.
/// </summary>
internal sealed class Lines
{
    private readonly string _text;
    private readonly List<int> _starts = [0];

    public Lines(string text)
    {
        _text = text;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '\n' || (text[i] == '\r' && !text.AsSpan(i + 1).StartsWith('\n')))
            {
                _starts.Add(i + 1);
            }
        }
    }

    /// <summary>A position past the end of its line, or of the text, is that end.</summary>
    public int OffsetOf(Position position)
    {
        if (position.Line < 0 || position.Line >= _starts.Count)
        {
            return position.Line < 0 ? 0 : _text.Length;
        }

        int start = _starts[position.Line], length = _text.AsSpan(start).IndexOfAny('\r', '\n');
        return start + Math.Clamp(position.Character, 0, length < 0 ? _text.Length - start : length);
    }

    public TextSpan SpanOf(TextRange range) =>
        new(OffsetOf(range.Start), Math.Max(OffsetOf(range.Start), OffsetOf(range.End)));

    public TextRange RangeOf(TextSpan span) => new(PositionOf(span.Start), PositionOf(span.End));

    private Position PositionOf(int offset)
    {
        int line = _starts.BinarySearch(offset) is var found && found < 0 ? ~found - 1 : found;
        return new(line, offset - _starts[line]);
    }
}
