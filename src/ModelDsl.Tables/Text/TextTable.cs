using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>A table in delimited or aligned text.</summary>
internal sealed class TextTable : Table
{
    private readonly Reading reading;
    private readonly Column[] columns;
    private readonly List<string> notes;

    public TextTable(Source source, Settings settings)
        : base(source, settings)
    {
        ChunkParser.WarmUp(source.Length);
        reading = Survey(out bool usedCodePage);
        columns = reading.Layout.Columns(this);
        notes = reading.Layout.Notes(this);
        if (usedCodePage)
        {
            notes.Add($"{Name} is not UTF-8, and is read as Windows-1252. If its names look wrong, use --encoding.");
        }

        FewestCells = columns.Length;
        while (FewestCells > 1 && columns[FewestCells - 1].Kind == ColumnKind.Text)
        {
            FewestCells--;
        }
    }

    public override bool HasHeader => reading.Layout.Header is not null;

    public override IReadOnlyList<Column> Columns => columns;

    public Dialect Dialect => reading.Dialect;

    /// <summary>A row of aligned text may leave out remarks at its end, and nothing else.</summary>
    public int FewestCells { get; }

    internal override IReadOnlyList<string> Notes => notes;

    internal override Evidence Marks => reading.Layout.Marks(columns);

    internal override char Separator => Dialect.Separator;

    public static bool IsComment(ReadOnlySpan<char> line, bool hashLabels)
    {
        line = line.TrimStart(' ');
        return SampleRow.StartsComment(line) && !(hashLabels && line is ['#', >= '0' and <= '9', ..]);
    }

    public bool IsComment(ReadOnlySpan<char> line) => IsComment(line, reading.HashLabels);

    public TableException WrongCellCount(int line, int count)
    {
        string expected = reading.Layout.Header is { } header
            ? $"line {header.Line} names {columns.Length}"
            : $"the table has {columns.Length}";
        string remedy = count < columns.Length
            ? Dialect.IsAligned ? "Write NA in each empty cell." : "Correct the row, or put # before it."
            : Dialect.Separator == ',' ? "If a number or a label holds a comma, put it in quotes."
            : Dialect.IsAligned ? "If a cell holds a space, put it in quotes."
            : "Correct the row, or check --separator and --header.";
        if (HasHeader && line == reading.Layout.FirstLine)
        {
            remedy += $" If line {reading.Layout.Header!.Line} is a title, use --header none.";
        }

        return Error(line, null, $"the row has {count} {(count == 1 ? "cell" : "cells")}, but {expected}. {remedy}");
    }

    protected override ColumnStore Scan(ColumnPlan[] plans, CancellationToken cancellation)
    {
        var chunks = new ChunkReader(this, Source, reading.Layout.FirstLine);
        var store = new ParallelScan(this, plans, chunks, cancellation).Run();
        return chunks.SwallowingLine is not { } line
            ? store
            : throw Error(
                line, null, "a quoted cell runs on over lines that look like rows. Remove the quote or join them.");
    }

    /// <summary>Looks at ever more of the file, until it has seen well past whatever stands above the data.</summary>
    private Reading Survey(out bool usedCodePage)
    {
        int mostBytes = (2 * Settings.Limits.LineBytes) + (1 << 16);
        for (var (bytes, lines) = (1 << 15, 100); ; bytes = Math.Min(mostBytes, bytes * 8), lines *= 8)
        {
            var sample = new TextSample(this, TextEncoding.Open(Source, Settings.Encoding), bytes, lines);
            var best = Reading.Best(this, sample);
            usedCodePage = sample.UsedCodePage;
            var layout = best.Layout;
            bool enough = layout.Body.Count >= (bytes < 1 << 18 ? 20 : 3)
                && sample.NextLine > (Settings.HeaderLine ?? 0)
                && layout.Body[^1].Values > 1 && (layout.Header is not null || layout.Body[0].Line == 1);
            if (sample.IsWholeFile || enough || bytes == mostBytes || (lines > 5000 && layout.Body.Count > 2000))
            {
                return sample.IsWholeFile || layout.Body.Count > 0 || sample.Count == lines
                    ? best
                    : throw ChunkReader.TooLong(this, sample.NextLine);
            }
        }
    }
}
