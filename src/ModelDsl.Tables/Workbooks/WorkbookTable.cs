using System.Globalization;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Workbooks;

/// <summary>One sheet of a workbook in any format.</summary>
internal sealed class WorkbookTable : Table
{
    private const int RowsInSheet = 1 << 20, SampledCells = 20_000, LastRows = 300;

    private readonly IWorkbook book;
    private readonly int sheet;
    private readonly LineSpan lines = LineSpan.All;
    private readonly SheetMarks marks = new();
    private readonly Layout layout;
    private readonly Column[] columns;
    private readonly List<string> notes;

    private WorkbookTable(Source source, Settings settings)
        : base(source, settings)
    {
        book = Open(source, settings.Limits);
        List<int> tables = settings.Sheet is { } choice ? [Choose(choice)]
            : [.. Enumerable.Range(0, book.Sheets.Count).Where(i => book.Sheets[i].IsVisible && Sample(i).IsTable)];
        sheet = tables.Concat(Enumerable.Range(0, book.Sheets.Count).Where(i => Sample(i).Body.Count > 0))
            .FirstOrDefault();
        layout = Sample(sheet);
        if (settings.TableNumber is { } number)
        {
            lines = TableSpans.Find(this, Rows(sheet, new()).Select(row => AsText(row)), layout.Shape.Typical, number);
            layout = Sample(sheet);
        }

        FindEnd();
        columns = layout.Columns(this);
        notes = layout.Notes(this);
        notes.AddRange(book.Caveat is null ? [] : [$"{Name}: {book.Caveat}"]);
        if (tables.Count > 1)
        {
            notes.Add($"Read {Name}. Choose another with --sheet: {List(tables.Skip(1).Select(i => book.Sheets[i]))}.");
        }
    }

    public override string Name => $"{Source.Name} sheet {TableException.Quote(book.Sheets[sheet].Name)}";

    public override string Format => book.Format;

    public override bool HasHeader => layout.Header is not null;

    public override IReadOnlyList<Column> Columns => columns;

    internal override IReadOnlyList<string> Notes => notes;

    public static Table Load(Source source, Settings settings) =>
        source.Decode("workbook", () => new WorkbookTable(source, settings));

    public override Preview Preview(int rows) => layout.Preview(this, rows);

    internal override string Place(int line) => $"{Name} row {line}";

    protected override ColumnStore Scan(ScanPlan plan, CancellationToken cancellation) =>
        Source.Decode("workbook", () => ReadRows(plan, cancellation));

    private static IWorkbook Open(Source source, Limits limits)
    {
        var package = source.Start(1)[0] == 'P' ? new Package(source, limits) : null;
        IWorkbook book = package is null ? new LegacyWorkbook(source, limits)
            : package.Find("workbook.xml") is { } path ? new OfficeWorkbook(package, path)
            : package.Find(OpenWorkbook.Content) == OpenWorkbook.Content ? new OpenWorkbook(package)
            : throw new TableException(package.Find("workbook.bin") is null
                ? $"{source.Name} is a zip archive, but no workbook. Unpack it, or save the data as .xlsx or CSV."
                : $"{source.Name} is a binary workbook (.xlsb), which cannot be read. Save it as .xlsx or CSV.");
        return book.Sheets.Count > 0 ? book : throw new TableException($"{source.Name} has no sheets.");
    }

    private static string List(IEnumerable<Sheet> sheets) =>
        string.Join(", ", sheets.Take(12).Select(sheet => TableException.Quote(sheet.Name)));

    private static bool IsComment(SheetRow row) =>
        row[0] is string text && SampleRow.StartsComment(text) && text is not ("#" or [_, >= '0' and <= '9', ..]);

    private static SampleRow AsText(SheetRow row, int width)
    {
        string[] cells = [.. Enumerable.Range(0, width).Select(i => CellTexts.Of(row[i]))];
        bool isComment = IsComment(row);
        cells[0] = isComment ? cells[0].TrimStart('#', ' ') : cells[0];
        return new(row.Line, cells, isComment);
    }

    private static SampleRow AsText(SheetRow row) => AsText(row, row.Cells.Length);

    /// <summary>A sheet is a grid, so each row gets the cells of the widest.</summary>
    private static List<SampleRow> AsText(IReadOnlyCollection<SheetRow> rows)
    {
        int width = rows.Select(row => row.Cells.Length).Append(0).Max();
        return [.. rows.Select(row => AsText(row, width))];
    }

    private int Choose(string choice)
    {
        int index = book.Sheets.ToList()
            .FindIndex(each => each.Name.Equals(choice, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(choice, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            index = number <= book.Sheets.Count ? number - 1 : -1;
        }

        return index >= 0
            ? index
            : throw new TableException(
                $"{Source.Name} has no sheet {TableException.Quote(choice)}. Its sheets are {List(book.Sheets)}.");
    }

    /// <summary>The rows of the chosen table that are not blank. A tiny file can repeat a row without end.</summary>
    private IEnumerable<SheetRow> Rows(int index, SheetMarks found)
    {
        var (cells, last) = (0L, 0);
        foreach (var row in book.Rows(index, found))
        {
            cells += row.Cells.Length;
            if (cells > Settings.Limits.SheetCells || (row.Line > RowsInSheet && row.Cells.Length > 0))
            {
                throw new TableException(
                    $"{Source.Name} has a sheet that spans more than {Limits.Count(RowsInSheet)} rows or "
                    + $"{Limits.Count(Settings.Limits.SheetCells)} cells, which is the limit. Save the data as CSV.");
            }

            last = row.Line > last ? row.Line : throw new InvalidDataException("its rows are out of order");
            if (row.Line >= lines.First && row.Line < lines.End
                && Array.Exists(row.Cells, cell => cell is not null && !(cell is string text && text.IsWhiteSpace())))
            {
                yield return row;
            }
        }
    }

    private Layout Sample(int index)
    {
        var (cells, header) = (0, Math.Min(Settings.HeaderLine ?? 0, 5000));
        var first = Rows(index, new())
            .TakeWhile((row, i) => (cells += row.Cells.Length) < SampledCells || i < 200 + header);
        return new(AsText([.. first]), Settings.HeaderLine);
    }

    /// <summary>Passes over the whole sheet, for its last rows and its marks.</summary>
    private void FindEnd()
    {
        Queue<SheetRow> last = [];
        foreach (var row in Rows(sheet, marks).Where(row => row.Line >= layout.FirstLine))
        {
            last.Enqueue(row);
            _ = last.Count > LastRows ? last.Dequeue() : null;
        }

        // Beside a longer table, the totals of a short one do not end the data.
        var rows = AsText(last);
        layout.FindEnd(rows, totals: rows.FindLast(row => marks.Totals.Exists(block =>
            block.FirstLine == row.Line && block.FirstColumn <= row.First && block.LastColumn + 1 >= row.Width))?.Line);
    }

    private ColumnStore ReadRows(ScanPlan plan, CancellationToken cancellation)
    {
        var (store, rows) = (new ColumnStore(this, plan.Columns), new RowReader(this, plan));
        var merged = Array.ConvertAll(rows.Cells, cell => MergedDownward(cell.Index));
        var totals = marks.Totals.ToLookup(block => block.FirstLine);
        object?[] values = new object?[merged.Length];
        foreach (var row in Rows(sheet, new()).TakeWhile(row => row.Line < layout.EndLine))
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.Line < layout.FirstLine || IsComment(row))
            {
                continue;
            }

            if (totals[row.Line].Any(block =>
                Array.Exists(rows.Cells, cell => cell.Index >= block.FirstColumn && cell.Index <= block.LastColumn)))
            {
                throw Error(row.Line, null, "this is a table's row of totals, and more data follow. Remove it.");
            }

            for (int k = 0; k < values.Length; k++)
            {
                values[k] = row[rows.Cells[k].Index] ?? (merged[k].Contains(row.Line) ? values[k] : null);
            }

            if (!rows.PassesOver(row.Line))
            {
                AddRow(rows, values, row);
                rows.Spill(store, (double)row.Line / RowsInSheet);
            }
        }

        store.Add(rows.Finish(), progress: 1);
        return store;
    }

    private void AddRow(RowReader rows, object?[] values, SheetRow row)
    {
        try
        {
            bool complete = true;
            for (int k = 0; k < values.Length; k++)
            {
                complete &= rows.Cells[k].Take(values[k], rows.Count, row.Line);
            }

            rows.EndRow(complete, row.Line);
        }
        catch (TableException error) when (row.Line > layout.FirstLine && layout.MayPartTables(AsText(row)))
        {
            throw new TableException($"{error.Message} {TableSpans.Remedy}", error);
        }
    }

    /// <summary>The rows in which a column shows the value of the row above, because the cells are merged.</summary>
    private HashSet<int> MergedDownward(int column)
    {
        HashSet<int> covered = [];
        int last = layout.FirstLine;
        foreach (var block in marks.Merged.Where(block => block.FirstColumn == column).OrderBy(b => b.FirstLine))
        {
            for (int line = Math.Max(block.FirstLine, last) + 1; line <= Math.Min(block.LastLine, RowsInSheet); line++)
            {
                covered.Add(last = line);
            }
        }

        return covered;
    }
}
