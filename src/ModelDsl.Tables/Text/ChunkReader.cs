using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>Whole rows of a text file. A thread keeps one and has it filled again and again.</summary>
internal sealed class Chunk
{
    public byte[] Bytes { get; set; } = [];

    public int Length { get; set; }

    public int FirstLine { get; set; }

    /// <summary>About what share of the file ends with it.</summary>
    public double Progress { get; set; }

    /// <summary>Whether a quoted cell may hold a line end, so that a row can take several lines.</summary>
    public bool HasTallRows { get; set; }
}

/// <summary>
/// Cuts the data of a text file into chunks that end where rows end, so that threads can parse them apart. Sep takes
/// any quote for the start of quoted text, so this also masks those that are not.
/// </summary>
internal sealed class ChunkReader(TextTable table, Source source, LineSpan lines)
{
    // The bytes and the characters of a chunk together stay in a core's own cache.
    private const int ChunkBytes = 1 << 18;
    private const byte Quote = (byte)'"';
    private const byte Cr = (byte)'\r';
    private const byte Lf = (byte)'\n';

    private readonly Limits limits = table.Settings.Limits;
    private readonly Dialect dialect = table.Dialect;
    private readonly Stream stream = TextEncoding.Open(source, table.Settings.Encoding);
    private byte[] rest = [];
    private int line = 1;
    private bool hasTallRows;

    public bool AtEnd { get; private set; }

    /// <summary>The first line with a quoted cell that takes in what look like further rows.</summary>
    public int? SwallowingLine { get; private set; }

    public bool TryRead(Chunk chunk)
    {
        int size = ChunkBytes;
        while (!AtEnd)
        {
            size = Math.Max(size, 2 * rest.Length);
            if (chunk.Bytes.Length < size)
            {
                chunk.Bytes = GC.AllocateUninitializedArray<byte>(size);
            }

            var buffer = chunk.Bytes.AsSpan(0, size);
            rest.CopyTo(chunk.Bytes, 0);
            int length = rest.Length + stream.ReadAtLeast(buffer[rest.Length..], size - rest.Length, false);
            AtEnd = length < size;

            var bytes = AtEnd ? TextEncoding.WithoutPadding(buffer[..length]) : buffer;
            int end = AtEnd ? bytes.Length : TextLines.LengthOfWhole(bytes);
            int start = SkipPreamble(bytes[..end]);
            end = StopAtEndLine(bytes, start, end);
            end = start + MaskStrayQuotes(bytes[start..end]);
            rest = bytes[end..].ToArray();
            (chunk.FirstLine, chunk.Length, chunk.HasTallRows) = (line, end - start, hasTallRows);
            CheckFirstLineLength(bytes[start..]);
            line += TextLines.Count(bytes[start..end]);
            limits.CheckLines(table.Name, line - 1);
            if (rest.Length > limits.LineBytes && end == start && !AtEnd)
            {
                throw Unclosed(line);
            }

            if (end > start)
            {
                chunk.Progress = AtEnd ? 1 : Math.Min(0.99, source.Progress);
                bytes[start..end].CopyTo(bytes);
                return true;
            }
        }

        return false;
    }

    public static TableException TooLong(Table table, int line) => table.Error(
        line, null, $"the line is longer than {Limits.Size(table.Settings.Limits.LineBytes)}, which is the limit.");

    /// <summary>Only the first line of a chunk can be longer than the bytes that were last read.</summary>
    private void CheckFirstLineLength(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > limits.LineBytes && bytes[..(limits.LineBytes + 1)].IndexOfAny(Lf, Cr) < 0)
        {
            throw TooLong(table, line);
        }
    }

    private int SkipPreamble(ReadOnlySpan<byte> bytes)
    {
        int start = 0;
        for (; line < lines.First && start < bytes.Length; line++)
        {
            start += TextLines.LengthOfFirst(bytes[start..]);
        }

        return start;
    }

    private int StopAtEndLine(ReadOnlySpan<byte> bytes, int start, int end)
    {
        if (lines.End == int.MaxValue || line + TextLines.Count(bytes[start..end]) < lines.End)
        {
            return end;
        }

        for (int i = line; i < lines.End; i++)
        {
            start += TextLines.LengthOfFirst(bytes[start..end]);
        }

        AtEnd = true;
        return start;
    }

    /// <summary>Returns the length of the rows that leave no quote open.</summary>
    private int MaskStrayQuotes(Span<byte> bytes)
    {
        hasTallRows = false;
        int rowStart = 0;
        bool? isComment = null;
        for (int i = 0; bytes[i..].IndexOf(Quote) is >= 0 and var next;)
        {
            int open = i + next;
            if (bytes[i..open].LastIndexOfAny(Lf, Cr) is >= 0 and var lineEnd)
            {
                (rowStart, isComment) = (i + lineEnd + 1, null);
            }

            isComment ??= IsComment(bytes[rowStart..open]);
            if (isComment.Value || !StartsCell(bytes[rowStart..open]))
            {
                bytes[open] = (byte)Dialect.StrayQuote;
                i = open + 1;
                continue;
            }

            i = SkipQuoted(bytes, open);
            if (i < 0)
            {
                return AtEnd ? throw Unclosed(line + TextLines.Count(bytes[..open])) : rowStart;
            }

            if (bytes[open..i].IndexOfAny(Lf, Cr) is >= 0 and var inner)
            {
                hasTallRows = true;
                if (bytes[i..].TrimStart((byte)' ') is [not (Lf or Cr) and var after, ..] && !dialect.IsAligned
                    && after != dialect.Separator)
                {
                    throw Unclosed(line + TextLines.Count(bytes[..open]));
                }

                if (SwallowingLine is null && LooksLikeRow(bytes[(open + inner)..i]))
                {
                    SwallowingLine = line + TextLines.Count(bytes[..open]);
                }
            }
        }

        return bytes.Length;
    }

    private static int SkipQuoted(ReadOnlySpan<byte> bytes, int open)
    {
        for (int i = open + 1; bytes[i..].IndexOf(Quote) is >= 0 and var next; i++)
        {
            i += next + 1;
            if (i == bytes.Length || bytes[i] != Quote)
            {
                return i;
            }
        }

        return -1;
    }

    private static bool IsComment(ReadOnlySpan<byte> row)
    {
        row = row.TrimStart((byte)' ');
        if (row is not [(byte)'#' or (byte)'%' or (byte)'/', ..] || row is [_, >= (byte)'0' and <= (byte)'9', ..])
        {
            return false;
        }

        return SampleRow.StartsComment(System.Text.Encoding.Latin1.GetString(row[..Math.Min(row.Length, 16)]));
    }

    private bool LooksLikeRow(ReadOnlySpan<byte> text) =>
        text.Count((byte)dialect.Separator) >= table.Columns.Count - 1
        && text.TrimStart("\r\n -"u8) is [>= (byte)'0' and <= (byte)'9', ..];

    private bool StartsCell(ReadOnlySpan<byte> before) => dialect.IsAligned
        ? before is [] or [.., (byte)' ' or (byte)'\t']
        : before.TrimEnd((byte)' ') is var trimmed && (trimmed.IsEmpty || trimmed[^1] == dialect.Separator);

    private TableException Unclosed(int at) =>
        table.Error(at, null, "a quote opens here and does not close at the end of a cell. Close it or remove it.");
}
