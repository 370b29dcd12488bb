using System.IO.Compression;

namespace ModelDsl.Tables.Sources;

internal enum FileFormat
{
    Text,
    Workbook,
    Parquet,
}

/// <summary>The unpacked bytes of a file or a pipe, which can be read more than once.</summary>
internal sealed class Source(string name, Stream bytes, Limits limits) : IDisposable
{
    private const int MostHeldInMemory = 16 << 20;

    private Stream bytes = bytes;

    public string Name => name;

    public long Length => bytes.Length;

    /// <summary>Whether its bytes came from a stream that cannot be read again.</summary>
    public bool IsPiped { get; private init; }

    /// <summary>The share of the bytes that has been read.</summary>
    public double Progress => (double)bytes.Position / bytes.Length;

    public static Source FromFile(string path, Limits limits)
    {
        FileStream file;
        try
        {
            // An instrument or a spreadsheet may still have the file open.
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new TableException(
                error switch
                {
                    _ when Directory.Exists(path) => $"{path} is a folder. Name a data file.",
                    FileNotFoundException or DirectoryNotFoundException => $"{path}: no such file.",
                    ArgumentException => $"{TableException.Quote(path)} is not a file name.",
                    _ => $"{path} cannot be opened: {error.Message}",
                },
                error);
        }

        if (file.CanSeek)
        {
            return new Source(path, file, limits);
        }

        using (file)
        {
            return FromStream(file, path, limits);
        }
    }

    public static Source FromStream(Stream stream, string name, Limits limits) =>
        new(name, Spool(stream, name, limits), limits) { IsPiped = true };

    /// <summary>The stream, at its start. It stays this object's to close.</summary>
    public Stream Rewind()
    {
        bytes.Position = 0;
        return bytes;
    }

    /// <summary>Tells the format by the first bytes, since a name may lie and a pipe has none.</summary>
    public FileFormat DetectFormat()
    {
        var start = Start(8);
        if (start is [0x1F, 0x8B, ..])
        {
            Unpack();
            start = Start(8);
        }

        return start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => FileFormat.Workbook,
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20 and not (9 or 10 or 13), ..] => FileFormat.Parquet,
            _ => FileFormat.Text,
        };
    }

    public byte[] Start(int count)
    {
        byte[] start = new byte[Math.Min(count, bytes.Length)];
        Rewind().ReadExactly(start);
        return start;
    }

    /// <summary>Runs a library's decoder, which meets a damaged file with exceptions of every type.</summary>
    public T Decode<T>(string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is not (TableException or OperationCanceledException))
        {
            string reason = error is OutOfMemoryException ? "it needs more memory than there is" : error.Message;
            throw new TableException(
                $"{name} cannot be read as a {format}: {TableException.Printable(reason.TrimEnd('.'), 120)}. "
                + "Save it again, or as CSV.",
                error);
        }
    }

    public TableException Unreadable(Exception cause) => new($"{name} cannot be read: {cause.Message}", cause);

    public void Dispose() => bytes.Dispose();

    private static Stream Spool(Stream stream, string name, Limits limits)
    {
        Stream copy = new MemoryStream();
        try
        {
            byte[] buffer = new byte[1 << 16];
            long total = 0;
            long lines = 0;
            for (int read; (read = stream.Read(buffer)) > 0;)
            {
                total += read;
                lines += buffer.AsSpan(0, read).Count((byte)'\n');
                limits.CheckLines(name, lines);
                if (total > limits.StreamBytes)
                {
                    throw new TableException(
                        $"{name} holds more than {Limits.Size(limits.StreamBytes)}, the limit for packed or piped "
                        + "data. Save it as a plain file.");
                }

                if (total > MostHeldInMemory && copy is MemoryStream memory)
                {
                    copy = TemporaryFile();
                    memory.WriteTo(copy);
                }

                copy.Write(buffer, 0, read);
            }

            return copy;
        }
        catch (Exception error)
        {
            copy.Dispose();
            if (error is IOException or UnauthorizedAccessException)
            {
                throw new TableException($"{name} cannot be read: {error.Message}", error);
            }

            throw;
        }
    }

    private static FileStream TemporaryFile()
    {
        string path = Path.GetTempFileName();
        bool windows = OperatingSystem.IsWindows();
        var options = windows ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, options);
        if (!windows)
        {
            // The open handle keeps the data, and not even a killed process leaves it behind.
            File.Delete(path);
        }

        return file;
    }

    private void Unpack()
    {
        // Without this, GZipStream takes a file that was cut short for a whole one. The runtime reads the switch
        // only once, so the length in the trailer is checked as well.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        using var packed = bytes;
        try
        {
            using var gzip = new GZipStream(Rewind(), CompressionMode.Decompress, leaveOpen: true);
            bytes = Spool(gzip, name, limits);

            // The trailer gives the length of the last member, and a file may be several members joined.
            using var trailer = new BinaryReader(packed);
            packed.Position = Math.Max(0, packed.Length - sizeof(uint));
            if (packed.Length < 18 || trailer.ReadUInt32() > bytes.Length)
            {
                throw new InvalidDataException();
            }
        }
        catch (InvalidDataException error)
        {
            throw new TableException($"{name} is a gzip file that is damaged or cut short. Copy it again.", error);
        }
    }
}
