using System.Buffers.Binary;
using OpenMcdf;

namespace ModelDsl.Tables.Workbooks;

/// <summary>
/// What ExcelDataReader keeps to itself of an .xls file: its calendar, and the cells with an error such as #DIV/0!,
/// which it gives as empty. The records are those of [MS-XLS] 2.4.
/// </summary>
internal sealed class LegacyRecords
{
    private const int Formula = 0x06, Date1904 = 0x22, FilePass = 0x2F, BoundSheet = 0x85, BoolErr = 0x205;

    private readonly Dictionary<(int Sheet, int Row, int Column), byte> errors = [];

    public LegacyRecords(Stream file)
    {
        try
        {
            using var root = RootStorage.Open(file, StorageModeFlags.LeaveOpen);
            if (root.TryOpenStream("Workbook", out var book) || root.TryOpenStream("Book", out book))
            {
                using var stream = new BufferedStream(book);
                AreWhole = Scan(stream, file.Length);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The other library is the more lenient, and has the last word on a flawed container.
        }
    }

    /// <summary>False if the records are encrypted or could not be reached.</summary>
    public bool AreWhole { get; }

    public bool From1904 { get; private set; }

    public string? ErrorAt(int sheet, int row, int column) => !errors.TryGetValue((sheet, row, column), out byte code)
        ? null
        : code switch
        {
            0x00 => "#NULL!",
            0x07 => "#DIV/0!",
            0x17 => "#REF!",
            0x1D => "#NAME?",
            0x24 => "#NUM!",
            0x2A => "#N/A",
            _ => "#VALUE!",
        };

    private static int Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

    private bool Scan(Stream stream, long mostBytes)
    {
        var (sheetAt, sheet, buffer) = (new Dictionary<long, int>(), -1, new byte[ushort.MaxValue]);
        for (long at = 0; at < mostBytes && stream.ReadAtLeast(buffer.AsSpan(0, 4), 4, false) == 4;)
        {
            (int type, sheet) = (Word(buffer, 0), sheetAt.GetValueOrDefault(at, sheet));
            var body = buffer.AsSpan(0, Word(buffer, 2));
            at += 4 + stream.ReadAtLeast(body, body.Length, throwOnEndOfStream: false);
            switch (type)
            {
                case FilePass:
                    return false;
                case Date1904:
                    From1904 = body is [1, ..];
                    break;

                // Sheets of macros and charts are not among the reader's.
                case BoundSheet when body is [_, _, _, _, _, 0, ..]:
                    sheetAt.TryAdd(BinaryPrimitives.ReadUInt32LittleEndian(body), sheetAt.Count);
                    break;
                case BoolErr when body is [_, _, _, _, _, _, var code, 1, ..]:
                    errors[(sheet, Word(body, 0), Word(body, 2))] = code;
                    break;
                case Formula when body is [_, _, _, _, _, _, 2, _, var code, _, _, _, 0xFF, 0xFF, ..]:
                    errors[(sheet, Word(body, 0), Word(body, 2))] = code;
                    break;
            }
        }

        return true;
    }
}
