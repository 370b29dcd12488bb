using System.Text;
using System.Text.Unicode;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>Turns a file's bytes into characters.</summary>
internal static class TextEncoding
{
    /// <summary>The text after any byte-order mark, as bytes in which ASCII stands for itself.</summary>
    public static Stream Open(Source source, string? named)
    {
        byte[] start = source.Start(512);
        (Encoding? encoding, int mark) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (named is null ? Utf16WithoutMark(start) : Named(named), 0),
        };
        var bytes = source.Rewind();
        bytes.Position = mark;
        return encoding is null ? bytes : Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8, true);
    }

    /// <summary>
    /// Decodes UTF-8, and takes each byte that is not valid in it as Windows-1252. There must be room for a character
    /// for each byte.
    /// </summary>
    public static int Decode(ReadOnlySpan<byte> bytes, Span<char> text, out bool usedCodePage)
    {
        Encoding? western = null;
        for (int length = 0; ;)
        {
            _ = Utf8.ToUtf16(bytes, text[length..], out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (read == bytes.Length)
            {
                usedCodePage = western is not null;
                return length;
            }

            western ??= CodePage("windows-1252")!;
            length += western.GetChars(bytes.Slice(read, 1), text[length..]);
            bytes = bytes[(read + 1)..];
        }
    }

    /// <summary>Drops the zeros with which a disk pads a file, and the Ctrl-Z with which DOS ended one.</summary>
    public static Span<byte> WithoutPadding(Span<byte> bytes)
    {
        while (bytes is [.., 0 or 0x1A])
        {
            bytes = bytes[..^1];
        }

        return bytes;
    }

    /// <summary>A table is mostly ASCII, which in UTF-16 makes every other byte zero.</summary>
    private static Encoding? Utf16WithoutMark(byte[] start)
    {
        var (even, odd) = (0, 0);
        for (int i = 0; i + 1 < start.Length; i += 2)
        {
            even += start[i] == 0 && start[i + 1] != 0 ? 1 : 0;
            odd += start[i] != 0 && start[i + 1] == 0 ? 1 : 0;
        }

        return 4 * odd > start.Length ? Encoding.Unicode : 4 * even > start.Length ? Encoding.BigEndianUnicode : null;
    }

    private static Encoding Named(string name)
    {
        try
        {
            return CodePage(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new TableException(
                $"--encoding takes a name such as utf-8, windows-1251 or shift_jis, not {TableException.Quote(name)}.");
        }
    }

    // A method of its own, so that the code pages load only when it runs.
    private static Encoding? CodePage(string name) => CodePagesEncodingProvider.Instance.GetEncoding(name);
}
