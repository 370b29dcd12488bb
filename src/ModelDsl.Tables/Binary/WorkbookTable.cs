using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Binary;

/// <summary>One sheet of an Excel workbook.</summary>
internal sealed class WorkbookTable : Table
{
    private const int RowsInExcel = 1 << 20;
    private const int SampledCells = 20_000;

    private readonly int sheet;
    private readonly string sheetName = "";
    private readonly Layout layout;
    private readonly Column[] columns;
    private readonly List<string> notes;

    private WorkbookTable(Source source, Settings settings)
        : base(source, settings)
    {
        CheckPackage();
        using var reader = OpenReader();
        List<(string Name, bool IsVisible, Layout Layout)> sheets = [];
        do
        {
            bool wanted = settings.Sheet is null || settings.Sheet == $"{sheets.Count + 1}"
                || string.Equals(settings.Sheet, reader.Name, StringComparison.OrdinalIgnoreCase);
            var sample = wanted ? Sample(reader) : [];
            sheets.Add((reader.Name ?? "", reader.VisibleState == "visible", new Layout(sample, settings.HeaderLine)));
        }
        while (reader.NextResult());

        var tables = sheets.Index().Where(s => s.Item.IsVisible && s.Item.Layout.IsTable).ToList();
        sheet = settings.Sheet is { } choice ? Choose(choice, sheets.ConvertAll(s => s.Name))
            : tables.Count > 0 ? tables[0].Index
            : Math.Max(0, sheets.FindIndex(s => s.Layout.Body.Count > 0));
        (sheetName, _, layout) = sheets[sheet];
        columns = layout.Columns(this);
        notes = layout.Notes(this);
        if (settings.Sheet is null && tables.Count > 1)
        {
            notes.Add($"Read {Name}. Choose another with --sheet: {List(tables.Skip(1).Select(s => s.Item.Name))}.");
        }
    }

    public override string Name => $"{Source.Name} sheet {TableException.Quote(sheetName)}";

    public override bool HasHeader => layout.Header is not null;

    public override IReadOnlyList<Column> Columns => columns;

    internal override IReadOnlyList<string> Notes => notes;

    /// <summary>False for the .xls format of Excel 97.</summary>
    private bool IsPackage => Source.Start(1)[0] == 'P';

    public static Table Load(Source source, Settings settings) =>
        source.Decode("workbook", () => new WorkbookTable(source, settings));

    internal override string Place(int line) => $"{Name} row {line}";

    protected override ColumnStore Scan(ColumnPlan[] plans, CancellationToken cancellation) =>
        Source.Decode("workbook", () => ReadRows(plans, cancellation));

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Take(12).Select(name => TableException.Quote(name)));

    /// <summary>Excel keeps a time of day as a moment on its day zero.</summary>
    private static object? Value(IExcelDataReader reader, int column) => column >= reader.FieldCount
        ? null
        : reader.GetValue(column) switch
        {
            int number => (double)number,
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime { Year: 1899 } time => new Moment(time.TimeOfDay.Ticks, TimeForm.Clock),
            DateTime time => new Moment(time.Ticks, TimeForm.Local),
            TimeSpan { Ticks: >= 0 } span => new Moment(span.Ticks, TimeForm.Clock),
            var other => other,
        };

    private static string Text(object? value) => value is Moment moment
        ? TimeAxis.Format(moment.Ticks, moment.Form)
        : Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "";

    private static bool IsComment(IExcelDataReader reader) => Value(reader, 0) is string text
        && SampleRow.StartsComment(text) && text is not ("#" or [_, >= '0' and <= '9', ..]);

    private static bool IsBlank(IExcelDataReader reader)
    {
        for (int i = 0; i < reader.FieldCount; i++)
        {
            if (Value(reader, i) is { } value && (value is not string text || !string.IsNullOrWhiteSpace(text)))
            {
                return false;
            }
        }

        return true;
    }

    private int Choose(string choice, List<string> names)
    {
        int index = names.FindIndex(name => name.Equals(choice, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(choice, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            index = number <= names.Count ? number - 1 : -1;
        }

        return index >= 0
            ? index
            : throw new TableException(
                $"{Source.Name} has no sheet {TableException.Quote(choice)}. Its sheets are {List(names)}.");
    }

    private void CheckPackage()
    {
        if (!IsPackage)
        {
            return;
        }

        // An entry never unpacks to more than the length that it declares.
        using var package = new ZipArchive(Source.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
        if (!package.Entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            throw new TableException(
                $"{Source.Name} is a zip archive, but no Excel workbook. Unpack it, or save the data as .xlsx or CSV.");
        }

        long most = Settings.Limits.WorkbookBytes;
        if (package.Entries.Sum(entry => (double)entry.Length) > most)
        {
            throw new TableException(
                $"{Source.Name} unpacks to more than {Limits.Size(most)}, the limit for a workbook. Save it as CSV.");
        }
    }

    private IExcelDataReader OpenReader()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return ExcelReaderFactory.CreateReader(Source.Rewind(), new ExcelReaderConfiguration { LeaveOpen = true });
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException error)
        {
            throw new TableException($"{Source.Name} has a password. Save a copy without one.", error);
        }
    }

    private List<SampleRow> Sample(IExcelDataReader reader)
    {
        Settings.Limits.CheckColumns(Source.Name, reader.FieldCount);
        List<SampleRow> rows = [];
        int most = Math.Max(200, SampledCells / Math.Max(1, reader.FieldCount))
            + Math.Min(Settings.HeaderLine ?? 0, 5000);
        for (int line = 1; rows.Count < most && Next(reader, line); line++)
        {
            if (!IsBlank(reader))
            {
                string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(i => Text(Value(reader, i)))];
                bool isComment = IsComment(reader);
                cells[0] = isComment ? cells[0].TrimStart('#', ' ') : cells[0];
                rows.Add(new SampleRow(line, cells, isComment));
            }
        }

        return rows;
    }

    /// <summary>The reader makes up every empty cell before a far one, so a tiny file can span a vast grid.</summary>
    private bool Next(IExcelDataReader reader, int line)
    {
        bool more = reader.Read();
        return more && (line > RowsInExcel || (long)line * reader.FieldCount > Settings.Limits.SheetCells)
            ? throw new TableException(
                $"{Source.Name} has a sheet that spans more than {Limits.Count(RowsInExcel)} rows or "
                + $"{Limits.Count(Settings.Limits.SheetCells)} cells, which is the limit. Save the data as CSV.")
            : more;
    }

    private ColumnStore ReadRows(ColumnPlan[] plans, CancellationToken cancellation)
    {
        var errors = IsPackage ? SheetErrors.Find(Source.Rewind(), sheetName) : [];
        using var reader = OpenReader();
        for (int i = 0; i < sheet; i++)
        {
            reader.NextResult();
        }

        var rows = new RowReader(this, plans);
        var merged = Array.ConvertAll(plans, plan => MergedDownward(reader, plan.Column.Index));
        object?[] values = new object?[plans.Length];
        for (int line = 1; Next(reader, line); line++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (line < layout.FirstLine || IsBlank(reader) || IsComment(reader))
            {
                continue;
            }

            bool complete = true;
            for (int k = 0; k < plans.Length; k++)
            {
                var cell = rows.Cells[k];
                values[k] = Value(reader, cell.Index) ?? errors.GetValueOrDefault((line, cell.Index))
                    ?? (merged[k].Contains(line) ? values[k] : null);
                bool isThere = values[k] switch
                {
                    double number => cell.Add(number, rows.Count, line),
                    Moment moment => cell.Add(moment, rows.Count, line),
                    var other => cell.Add(Text(other), rows.Count, line),
                };
                complete &= isThere || cell.AddGap(rows.Count);
            }

            rows.EndRow(complete, line);
        }

        var store = new ColumnStore(this, plans);
        store.Add(rows.Finish(), progress: 1);
        return store;
    }

    /// <summary>The rows in which a column shows the value of the row above, because the cells are merged.</summary>
    private HashSet<int> MergedDownward(IExcelDataReader reader, int column)
    {
        HashSet<int> lines = [];
        int covered = layout.FirstLine - 1;
        foreach (var range in (reader.MergeCells ?? []).Where(r => r.FromColumn == column).OrderBy(r => r.FromRow))
        {
            for (int row = Math.Max(range.FromRow, covered) + 1; row <= Math.Min(range.ToRow, RowsInExcel); row++)
            {
                lines.Add(row + 1);
                covered = row;
            }
        }

        return lines;
    }
}
