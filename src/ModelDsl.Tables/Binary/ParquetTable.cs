using System.Globalization;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace ModelDsl.Tables.Binary;

/// <summary>The flat columns of a Parquet file.</summary>
internal sealed class ParquetTable : Table
{
    private const int RowsInBatch = 1 << 16;

    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly Column[] columns;

    private ParquetTable(Source source, Settings settings)
        : base(source, settings)
    {
        // The reader holds nothing but the stream, which the source closes.
        reader = ParquetReader.CreateAsync(source.Rewind(), leaveStreamOpen: true).GetAwaiter().GetResult();
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        settings.Limits.CheckColumns(Name, fields.Length);
        long rows = reader.RowGroups.Sum(group => group.RowCount);
        settings.Limits.CheckLines(Name, rows);
        columns = rows > 0 && fields.Length > 0
            ? [.. fields.Select((field, i) => new Column(i, field.Name, KindOf(field)))]
            : throw new TableException($"{Name} has no rows of data.");
    }

    /// <summary>Gives a column's cell in the next row to a reader, and says whether there was a value.</summary>
    private delegate bool Feed(CellReader cell, int row, int line);

    public override bool HasHeader => true;

    public override IReadOnlyList<Column> Columns => columns;

    public static Table Load(Source source, Settings settings) =>
        source.Decode("Parquet file", () => new ParquetTable(source, settings));

    internal override string Place(int line) => $"{Name} row {line}";

    protected override ColumnStore Scan(ColumnPlan[] plans, CancellationToken cancellation) =>
        Source.Decode("Parquet file", () => ReadRows(plans, cancellation));

    private static Feed FeedOf<T>(RawColumnData<T> data, DataField field, Func<T, CellReader, int, int, bool> add)
        where T : struct
    {
        // Only the values that are present are stored; a row's definition level says whether it has one.
        var (position, present) = (0, 0);
        return (cell, row, line) =>
            (field.MaxDefinitionLevel == 0 || data.DefinitionLevels[position++] == field.MaxDefinitionLevel)
            && add(data.Values[present++], cell, row, line);
    }

    private static bool AddText<T>(T value, CellReader cell, int row, int line) =>
        cell.Add(Convert.ToString(value, CultureInfo.InvariantCulture), row, line);

    private static bool AddTime(long ticks, TimeForm form, CellReader cell, int row, int line) =>
        cell.Add(new Moment(ticks, form), row, line);

    /// <summary>Integers past 2^53 go as text, so that labels keep every digit.</summary>
    private static bool AddInteger(long value, CellReader cell, int row, int line) =>
        value is > -(1L << 53) and < 1L << 53 ? cell.Add(value, row, line) : AddText(value, cell, row, line);

    /// <summary>For a time of day, which is stored as an integer, the nanoseconds in one step of it.</summary>
    private static long? ClockStep(DataField field) => field.SchemaElement?.LogicalType?.TIME?.Unit switch
    {
        null => null,
        { MILLIS: not null } => 1_000_000,
        { MICROS: not null } => 1000,
        _ => 1,
    };

    private Feed FeedOf(RawColumnData data, DataField field)
    {
        var zone = field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true ? TimeForm.Utc : TimeForm.Local;
        return data switch
        {
            RawColumnData<double> d => FeedOf(d, field, (v, cell, row, line) => cell.Add(v, row, line)),
            RawColumnData<float> d => FeedOf(d, field, (v, cell, row, line) => cell.Add(v, row, line)),
            RawColumnData<long> d => FeedOf(d, field, AddWhole),
            RawColumnData<int> d => FeedOf(d, field, (v, cell, row, line) => AddWhole(v, cell, row, line)),
            RawColumnData<DateTime> d => FeedOf(d, field, AddDate),
            RawColumnData<ReadOnlyMemory<char>> d =>
                FeedOf(d, field, (v, cell, row, line) => cell.Add(v.Span, row, line)),
            RawColumnData<decimal> d => FeedOf(d, field, (v, cell, row, line) => cell.Add(Nearest(v), row, line)),
            RawColumnData<short> d => FeedOf(d, field, AddText),
            RawColumnData<ushort> d => FeedOf(d, field, AddText),
            RawColumnData<uint> d => FeedOf(d, field, AddText),
            RawColumnData<ulong> d => FeedOf(d, field, AddText),
            RawColumnData<byte> d => FeedOf(d, field, AddText),
            RawColumnData<sbyte> d => FeedOf(d, field, AddText),
            RawColumnData<bool> d => FeedOf(d, field, AddText),
            RawColumnData<Guid> d => FeedOf(d, field, AddText),
            _ => throw new TableException(
                $"{Name}, column {TableException.Quote(field.Name)} holds neither numbers, times nor text."),
        };

        bool AddDate(DateTime value, CellReader cell, int row, int line) => AddTime(value.Ticks, zone, cell, row, line);

        bool AddWhole(long value, CellReader cell, int row, int line) => ClockStep(field) is { } step
            ? AddTime(value * step / TimeSpan.NanosecondsPerTick, TimeForm.Clock, cell, row, line)
            : AddInteger(value, cell, row, line);

        // The cast from decimal can miss the nearest double.
        static double Nearest(decimal value) =>
            double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private ColumnKind KindOf(DataField field)
    {
        if (field.ClrType == typeof(DateTime) || ClockStep(field) is not null)
        {
            return ColumnKind.Time;
        }

        if (field.ClrType != typeof(ReadOnlyMemory<char>) && field.ClrType != typeof(string))
        {
            return Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal
                ? ColumnKind.Number
                : ColumnKind.Text;
        }

        // Numbers and dates are often stored as text.
        using var group = reader.OpenRowGroupReader(0);
        using var data = Read(group, field, CancellationToken.None);
        var values = ((RawColumnData<ReadOnlyMemory<char>>)data).Values;
        int present = field.MaxDefinitionLevel == 0
            ? (int)group.RowCount
            : data.DefinitionLevels[..(int)group.RowCount].Count(field.MaxDefinitionLevel);
        var cells = values[..Math.Min(present, 100)].ToArray().Select(value => value.Span.Trim().ToString());
        return SampleRow.UsualKind(new SampleRow(1, [.. cells]).Kinds);
    }

    private RawColumnData Read(ParquetRowGroupReader group, DataField field, CancellationToken cancellation)
    {
        var stored = group.GetMetadata(field)?.MetaData;
        Settings.Limits.CheckValues(Name, Math.Max(group.RowCount, stored?.NumValues ?? 0));
        return stored?.TotalUncompressedSize > Settings.Limits.StreamBytes
            ? throw new TableException(
                $"{Name} has a column that unpacks to more than {Limits.Size(Settings.Limits.StreamBytes)} at once, "
                + "which is the limit. Write it with smaller row groups.")
            : group.ReadRawColumnDataBaseAsync(field, cancellation).AsTask().GetAwaiter().GetResult();
    }

    private ColumnStore ReadRows(ColumnPlan[] plans, CancellationToken cancellation)
    {
        long total = reader.RowGroups.Sum(group => group.RowCount);
        Settings.Limits.CheckValues(Name, total * plans.Length);
        var store = new ColumnStore(this, plans);
        var rows = new RowReader(this, plans);
        int line = 0;
        for (int g = 0; g < reader.RowGroupCount; g++)
        {
            using var group = reader.OpenRowGroupReader(g);
            var used = Array.ConvertAll(plans, plan => fields[plan.Column.Index]);
            var data = Array.ConvertAll(used, field => Read(group, field, cancellation));
            Feed[] feeds = [.. data.Zip(used, FeedOf)];
            for (long i = 0; i < group.RowCount; i++)
            {
                line++;
                bool complete = true;
                for (int k = 0; k < feeds.Length; k++)
                {
                    complete &= feeds[k](rows.Cells[k], rows.Count, line) || rows.Cells[k].AddGap(rows.Count);
                }

                rows.EndRow(complete, line);
                if (rows.Count == RowsInBatch)
                {
                    store.Add(rows.Finish(), (double)line / total);
                }
            }

            Array.ForEach(data, column => column.Dispose());
        }

        store.Add(rows.Finish(), (double)line / total);
        return store;
    }
}
