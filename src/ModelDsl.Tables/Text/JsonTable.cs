using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>JSON records, each of which is a row. Every key that any of them has is a column.</summary>
internal sealed class JsonTable : Table
{
    private const int SampledRecords = 100;

    private readonly JsonRecords records;
    private readonly Dictionary<string, int> indexOfKey = [];
    private readonly List<Dictionary<int, string>> sample = [];
    private readonly Column[] columns;

    private JsonTable(Source source, Settings settings)
        : base(source, settings)
    {
        records = new(Name, TextEncoding.Open(source, settings.Encoding), settings.Limits);
        List<int> lastRecord = [];
        records.Read((key, value, record) =>
        {
            if (!indexOfKey.TryGetValue(key, out int index))
            {
                indexOfKey.Add(key, index = indexOfKey.Count);
                lastRecord.Add(0);
                settings.Limits.CheckColumns(Name, indexOfKey.Count);
            }

            lastRecord[index] = lastRecord[index] < record
                ? record
                : throw Error(record, null, $"the key {TableException.Quote(key)} comes twice. Rename one.");
            while (sample.Count < Math.Min(record, SampledRecords))
            {
                sample.Add([]);
            }

            if (record <= SampledRecords)
            {
                sample[^1][index] = CellTexts.Of(value);
            }
        });
        columns = indexOfKey.Count > 0
            ? [.. indexOfKey.Select(key => UnitNames.Column(key.Value, key.Key, KindOf(key.Value)))]
            : throw new TableException($"{Name} has no rows of data.");
    }

    public override string Format => "JSON records";

    public override bool HasHeader => true;

    public override IReadOnlyList<Column> Columns => columns;

    public static Table Load(Source source, Settings settings) => new JsonTable(source, settings);

    public override Preview Preview(int rows) => new(
        [
            .. sample.Take(rows).Select((cells, i) =>
                new PreviewRow(i + 1, Array.ConvertAll(columns, c => cells.GetValueOrDefault(c.Index, "")))),
        ],
        []);

    internal override string Place(int line) => $"{Name} record {line}";

    protected override ColumnStore Scan(ScanPlan plan, CancellationToken cancellation)
    {
        var (store, rows) = (new ColumnStore(this, plan.Columns), new RowReader(this, plan));
        Settings.Limits.CheckValues(Name, (long)records.Count * plan.Columns.Length);
        var (values, owners) = (new object?[columns.Length], new int[columns.Length]);
        records.Read(
            (key, value, record) => (values[indexOfKey[key]], owners[indexOfKey[key]]) = (value, record),
            record =>
            {
                cancellation.ThrowIfCancellationRequested();
                if (rows.PassesOver(record))
                {
                    return;
                }

                bool complete = true;
                foreach (var cell in rows.Cells)
                {
                    complete &= cell.Take(owners[cell.Index] == record ? values[cell.Index] : null, rows.Count, record);
                }

                rows.EndRow(complete, record);
                rows.Spill(store, (double)record / records.Count);
            });
        store.Add(rows.Finish(), progress: 1);
        return store;
    }

    private ColumnKind KindOf(int column) =>
        SampleRow.UsualKind([.. sample.Select(cells => cells.GetValueOrDefault(column, ""))]);
}
