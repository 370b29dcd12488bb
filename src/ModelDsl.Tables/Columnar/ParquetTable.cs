using System.Buffers.Binary;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;
using Parquet;
using Parquet.Data;
using Parquet.Meta;
using Parquet.Schema;

namespace ModelDsl.Tables.Columnar;

/// <summary>The flat columns of a Parquet file. One that cannot be read matters only if it is used.</summary>
internal sealed class ParquetTable : Table
{
    private const int SampledRows = 100;

    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly ParquetColumn[] meanings;
    private readonly Column[] columns;
    private readonly long total;

    private ParquetTable(Source source, Settings settings)
        : base(source, settings)
    {
        // The reader holds nothing but the stream, which the source closes. It makes its schema at the first use.
        reader = ParquetReader.CreateAsync(source.Rewind(), leaveStreamOpen: true).GetAwaiter().GetResult();
        var meaningOf = reader.Metadata!.Schema.Where(element => element.Type is not null)
            .ToDictionary(element => element, element => new ParquetColumn(element));
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        meanings = Array.ConvertAll(fields, field => meaningOf[field.SchemaElement!]);
        settings.Limits.CheckColumns(Name, fields.Length);
        settings.Limits.CheckLines(Name, total = reader.RowGroups.Sum(group => group.RowCount));
        columns = total > 0 && fields.Length > 0
            ? [.. fields.Select((field, i) => UnitNames.Column(i, field.Name, KindOf(i)))]
            : throw new TableException($"{Name} has no rows of data.");
    }

    public override string Format => "Parquet";

    public override bool HasHeader => true;

    public override IReadOnlyList<Column> Columns => columns;

    public static Table Load(Source source, Settings settings) =>
        source.Decode("Parquet file", () => new ParquetTable(source, settings));

    public override Preview Preview(int rows)
    {
        string[][] texts = Array.ConvertAll(columns, column => FirstTexts(column.Index, rows));
        return new([.. texts[0].Select((_, i) => new PreviewRow(i + 1, Array.ConvertAll(texts, own => own[i])))], []);
    }

    internal override string Place(int line) => $"{Name} row {line}";

    protected override ColumnStore Scan(ScanPlan plan, CancellationToken cancellation) =>
        Source.Decode("Parquet file", () => ReadRows(plan, cancellation));

    private ColumnKind KindOf(int column) =>
        meanings[column].Kind ?? SampleRow.UsualKind(
            [.. FirstTexts(column, 100 * SampledRows).Where(cell => cell.Length > 0).Take(SampledRows)]);

    /// <summary>The first cells of the first group of rows; question marks if they cannot be read.</summary>
    private string[] FirstTexts(int column, int count)
    {
        using var group = reader.OpenRowGroupReader(0);
        string[] texts = new string[Math.Clamp(group.RowCount, 0, count)];
        try
        {
            Array.Fill(texts, "");
            var (data, feed) = Read(group, column, CancellationToken.None);
            using (data)
            {
                var cells = new CellTexts(texts);
                return Source.Decode("Parquet file", () =>
                {
                    for (int row = 0; row < texts.Length; row++)
                    {
                        feed(cells, row, row + 1);
                    }

                    return texts;
                });
            }
        }
        catch (TableException)
        {
            Array.Fill(texts, "?");
            return texts;
        }
    }

    private (RawColumnData Data, Feed Feed) Read(
        ParquetRowGroupReader group, int column, CancellationToken cancellation)
    {
        var field = fields[column];
        var stored = group.GetMetadata(field)?.MetaData;
        string place = $"{Name}, column {TableException.Quote(field.Name)}";
        Settings.Limits.CheckValues(Name, Math.Max(group.RowCount, stored?.NumValues ?? 0));
        if (stored?.TotalUncompressedSize > Settings.Limits.StreamBytes)
        {
            throw new TableException(
                $"{place} unpacks to more than {Limits.Size(Settings.Limits.StreamBytes)} at once, which is the "
                + "limit. Write it with smaller row groups.");
        }

        try
        {
            var data = !meanings[column].IsKnown ? null
                : stored?.Codec == CompressionCodec.LZ4 && HasHadoopFrames(stored)
                    ? throw new NotSupportedException("it has Hadoop's frames")
                : group.ReadRawColumnDataBaseAsync(field, cancellation).AsTask().GetAwaiter().GetResult();
            return data is not null && meanings[column].FeedOf(data, field.MaxDefinitionLevel) is { } feed
                ? (data, feed)
                : throw new TableException($"{place} holds neither numbers, times nor text.");
        }
        catch (Exception error) when (error is not (TableException or OperationCanceledException))
        {
            throw new TableException(
                $"{place} has the codec {stored?.Codec} and the encodings "
                + $"{string.Join(", ", stored?.Encodings.Take(6) ?? [])}, and cannot be read: "
                + $"{TableException.Printable(error.Message.TrimEnd('.'), 120)}. Write the file again with Snappy or "
                + "Zstandard and the plain encoding, or as CSV.",
                error);
        }
    }

    /// <summary>
    /// The codec LZ4 stands for two formats, and the library turns Hadoop's into garbage. That one repeats the size
    /// from the page's header, which is its second field, in four big-endian bytes.
    /// </summary>
    private bool HasHadoopFrames(ColumnMetaData stored)
    {
        var file = Source.Rewind();
        file.Position = stored.DictionaryPageOffset is > 0 and var first ? first : stored.DataPageOffset;
        byte[] start = new byte[Math.Clamp(stored.TotalCompressedSize, 16, 1 << 14)], size = new byte[4];
        _ = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        using var header = new BinaryReader(new MemoryStream(start, 3, 8));
        BinaryPrimitives.WriteInt32BigEndian(size, header.Read7BitEncodedInt() / 2);
        return start.AsSpan().IndexOf([(byte)0, .. size]) >= 0
            || reader.Metadata!.CreatedBy?.StartsWith("parquet-mr", StringComparison.Ordinal) == true;
    }

    private ColumnStore ReadRows(ScanPlan plan, CancellationToken cancellation)
    {
        Settings.Limits.CheckValues(Name, total * plan.Columns.Length);
        var (store, rows, line) = (new ColumnStore(this, plan.Columns), new RowReader(this, plan), 0);
        for (int g = 0; g < reader.RowGroupCount; g++)
        {
            using var group = reader.OpenRowGroupReader(g);
            Settings.Limits.CheckLines(Name, line + Math.Abs(group.RowCount));
            var used = Array.ConvertAll(rows.Cells, cell => Read(group, cell.Index, cancellation));
            for (long i = 0; i < group.RowCount; i++)
            {
                if (rows.PassesOver(++line))
                {
                    Array.ForEach(used, column => column.Feed(null, 0, 0));
                    continue;
                }

                bool complete = true;
                for (int k = 0; k < used.Length; k++)
                {
                    complete &= used[k].Feed(rows.Cells[k], rows.Count, line) || rows.Cells[k].AddGap(rows.Count);
                }

                rows.EndRow(complete, line);
                rows.Spill(store, (double)line / total);
            }

            Array.ForEach(used, column => column.Data.Dispose());
        }

        store.Add(rows.Finish(), (double)line / total);
        return store;
    }
}
