namespace ModelDsl.Tables.Text;

/// <summary>Finds and counts the line ends in bytes: LF, CR LF and CR.</summary>
internal static class TextLines
{
    private const byte Cr = (byte)'\r';
    private const byte Lf = (byte)'\n';

    public static int Count(ReadOnlySpan<byte> bytes)
    {
        int returns = bytes.Count(Cr);
        return bytes.Count(Lf) + (returns == 0 ? 0 : returns - bytes.Count("\r\n"u8));
    }

    /// <summary>The length of the first line with its end.</summary>
    public static int LengthOfFirst(ReadOnlySpan<byte> bytes) => bytes.IndexOfAny(Lf, Cr) is >= 0 and var end
        ? end + (bytes[end..] is [Cr, Lf, ..] ? 2 : 1)
        : bytes.Length;

    /// <summary>
    /// The length of the whole lines. A CR at the very end may be half of a CR LF, so it ends none yet.
    /// </summary>
    public static int LengthOfWhole(ReadOnlySpan<byte> bytes) =>
        (bytes[^1] == Cr ? bytes[..^1] : bytes).LastIndexOfAny(Lf, Cr) + 1;

    /// <summary>
    /// Reads up to the start of a line, or to the end. Gives the line reached and the bytes before it.
    /// </summary>
    public static (int Line, long Offset) Advance(Stream stream, int wanted, long mostBytes = long.MaxValue)
    {
        byte[] buffer = GC.AllocateUninitializedArray<byte>(1 << 16);
        var (line, offset, afterCr) = (1L, 0L, false);
        while (stream.Read(buffer, 0, (int)Math.Min(buffer.Length, mostBytes - offset)) is > 0 and var length)
        {
            int start = afterCr && buffer[0] == Lf ? 1 : 0;
            int count = Count(buffer.AsSpan(start..length));
            afterCr = buffer[length - 1] == Cr;
            if (line + count > wanted || (line + count == wanted && !afterCr))
            {
                for (; line < wanted; line++)
                {
                    start += LengthOfFirst(buffer.AsSpan(start..length));
                }

                return (wanted, offset + start);
            }

            (line, offset) = (line + count, offset + length);
        }

        return ((int)line, offset);
    }
}
