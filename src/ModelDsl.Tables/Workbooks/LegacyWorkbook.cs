using System.Text;
using ExcelDataReader;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Workbooks;

/// <summary>An .xls file of Excel 95 to 2003.</summary>
internal sealed class LegacyWorkbook : IWorkbook
{
    private const int CellsInSheet = 65_536 * 256;

    private readonly IExcelDataReader reader;
    private readonly LegacyRecords records;
    private readonly List<Sheet> sheets = [];
    private readonly Dictionary<int, TimeStyle> styles = [];
    private int current;

    public LegacyWorkbook(Source source, Limits limits)
    {
        if (source.Length > limits.WorkbookBytes)
        {
            throw new TableException(
                $"{source.Name} is larger than {Limits.Size(limits.WorkbookBytes)}, the limit for a workbook. "
                + "Save it as CSV.");
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        records = new(source.Rewind());
        try
        {
            // The reader holds nothing but the stream, which the source closes.
            reader = ExcelReaderFactory.CreateReader(source.Rewind(), new() { LeaveOpen = true });
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException error)
        {
            throw new TableException($"{source.Name} has a password. Save a copy without one.", error);
        }

        do
        {
            sheets.Add(new(reader.Name ?? "", reader.VisibleState == "visible"));
            limits.CheckSheets(source.Name, current = sheets.Count);
        }
        while (reader.NextResult());
    }

    public string Format => "Excel 97 workbook";

    public IReadOnlyList<Sheet> Sheets => sheets;

    public string? Caveat => records.AreWhole ? null : "error values such as #DIV/0! count as missing in this file. "
        + "Save it as .xlsx, without protection, to have them reported.";

    public IEnumerable<SheetRow> Rows(int sheet, SheetMarks marks)
    {
        if (current >= sheet)
        {
            reader.Reset();
            current = 0;
        }

        for (; current < sheet; current++)
        {
            reader.NextResult();
        }

        // The reader would fill in every cell of a size that a flawed record claims.
        if ((long)reader.RowCount * reader.FieldCount > 2 * CellsInSheet)
        {
            throw new InvalidDataException("a sheet is larger than the format allows");
        }

        marks.Merged.AddRange(
            (reader.MergeCells ?? []).Select(r => new CellBlock(r.FromRow + 1, r.FromColumn, r.ToRow + 1, r.ToColumn)));
        for (int row = 0; reader.Read(); row++)
        {
            object?[] cells = new object?[reader.FieldCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = Value(i) ?? records.ErrorAt(sheet, row, i);
            }

            yield return new(row + 1, cells);
        }
    }

    /// <summary>The reader knows only some formats for dates, so its dates go back to the numbers they were.</summary>
    private object? Value(int column) => reader.GetValue(column) switch
    {
        int number => Read(number, column),
        double number => Read(number, column),
        bool truth => truth ? "TRUE" : "FALSE",
        DateTime { Year: 1899 } time => SerialTime.Read(time.TimeOfDay.TotalDays, TimeStyle.Clock, false),
        DateTime time => Read(SerialTime.Days(time, records.From1904), column, TimeStyle.Date),
        TimeSpan span => SerialTime.Read(span.TotalDays, TimeStyle.Elapsed, false),
        var other => other?.ToString(),
    };

    private object Read(double number, int column, TimeStyle otherwise = TimeStyle.None)
    {
        int id = reader.GetNumberFormatIndex(column);
        if (!styles.TryGetValue(id, out var style))
        {
            styles[id] = style = reader.GetNumberFormatString(column) is { Length: < 1024 } format
                ? SerialTime.StyleOf(format)
                : SerialTime.StyleOf(id);
        }

        return SerialTime.Read(number, style == TimeStyle.None ? otherwise : style, records.From1904);
    }
}
