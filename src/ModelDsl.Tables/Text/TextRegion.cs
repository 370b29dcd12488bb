using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>Some lines of a text file, of which it gives samples without parsing the rest.</summary>
internal sealed class TextRegion
{
    private const int TailBytes = 1 << 15;

    private readonly Table table;
    private readonly Source source;
    private readonly long start;
    private readonly long end = long.MaxValue;

    public TextRegion(Table table, Source source, LineSpan lines)
    {
        (this.table, this.source, Lines) = (table, source, lines);
        start = lines.First > 1 ? TextLines.Advance(OpenAt(0), lines.First).Offset : 0;
        end = lines.End < int.MaxValue ? TextLines.Advance(OpenAt(0), lines.End).Offset : end;
    }

    public LineSpan Lines { get; }

    /// <summary>Up to so many bytes, and so many lines that are not blank, from the top.</summary>
    public TextSample Head(int mostBytes, int mostLines)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Min(mostBytes, end - start));
        int length = OpenAt(start).ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        bool isWhole = length < mostBytes;
        var head = isWhole ? TextEncoding.WithoutPadding(bytes.AsSpan(0, length)) : bytes;
        ForeignFormats.Refuse(table.Name, start == 0 ? head : []);
        return new(table, isWhole ? head : head[..TextLines.LengthOfWhole(head)], isWhole, Lines.First, mostLines);
    }

    /// <summary>The last lines. Unless they are counted, which takes a pass, the first is numbered 2.</summary>
    public TextSample Tail(bool counted)
    {
        var stream = OpenAt(0);
        long last = end < long.MaxValue ? end
            : stream.CanSeek ? stream.Length - stream.Position
            : TextLines.Advance(stream, int.MaxValue).Offset;
        while (true)
        {
            long from = Math.Max(start, last - TailBytes);
            byte[] bytes = new byte[last - from];
            int length = OpenAt(from).ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            var tail = TextEncoding.WithoutPadding(bytes.AsSpan(0, length));
            if (2 * tail.Length < length && from > start && stream.CanSeek)
            {
                last = from + tail.Length;
                continue;
            }

            int cut = from > start ? TextLines.LengthOfFirst(tail) : 0;
            int line = counted ? TextLines.Advance(OpenAt(0), int.MaxValue, from + cut).Line : 2;
            return new(table, tail[cut..], isWhole: true, line, int.MaxValue);
        }
    }

    /// <summary>All the lines, in pieces.</summary>
    public IEnumerable<TextSample> Pieces()
    {
        var (stream, buffer) = (OpenAt(start), new byte[table.Settings.Limits.LineBytes + 2]);
        for (var (line, kept, isLast) = (Lines.First, 0, false); !isLast;)
        {
            int length = kept + stream.ReadAtLeast(buffer.AsSpan(kept), buffer.Length - kept, false);
            isLast = length < buffer.Length;
            int whole = isLast ? length : TextLines.LengthOfWhole(buffer);
            var piece = whole > 0 || isLast
                ? new TextSample(table, buffer.AsSpan(0, whole), isLast, line, int.MaxValue)
                : throw ChunkReader.TooLong(table, line);
            table.Settings.Limits.CheckLines(table.Name, line = piece.NextLine);
            Array.Copy(buffer, whole, buffer, 0, kept = length - whole);
            yield return piece;
        }
    }

    /// <summary>Offsets count the bytes of the text as <see cref="TextEncoding.Open"/> gives it.</summary>
    private Stream OpenAt(long offset)
    {
        var stream = TextEncoding.Open(source, table.Settings.Encoding);
        if (stream.CanSeek)
        {
            stream.Position += offset;
        }
        else
        {
            TextLines.Advance(stream, int.MaxValue, offset);
        }

        return stream;
    }
}
