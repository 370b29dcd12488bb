using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Text;

/// <summary>A table in delimited or aligned text.</summary>
internal sealed class TextTable : Table
{
    private readonly TextRegion region;
    private readonly Reading reading;
    private readonly Column[] columns;
    private readonly List<string> notes;

    public TextTable(Source source, Settings settings)
        : base(source, settings)
    {
        ChunkParser.WarmUp(source.Length);
        region = new(this, source, LineSpan.All);
        reading = Survey(out var sample);
        if (settings.TableNumber is { } number)
        {
            region = new(this, source, FindTable(number));
            reading = Survey(out sample);
        }

        // Counting the lines takes a pass over the file, so it waits until something is known to follow the data.
        if (!sample.IsWholeFile && FindEnd(region.Tail(counted: false)))
        {
            FindEnd(region.Tail(counted: true));
        }

        columns = reading.Layout.Columns(this);
        notes = reading.Layout.Notes(this);
        notes.AddRange(reading.Note is null ? [] : [reading.Note]);
        if (sample.UsedCodePage)
        {
            notes.Add($"{Name} is not UTF-8, and is read as Windows-1252. If its names look wrong, use --encoding.");
        }

        FewestCells = columns.Length;
        while (FewestCells > 1 && columns[FewestCells - 1].Kind == ColumnKind.Text)
        {
            FewestCells--;
        }
    }

    public override string Format => Dialect.Description;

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

    public override Preview Preview(int rows) => reading.Layout.Preview(this, rows);

    /// <summary>Whether a faulty row is words that may stand between two tables.</summary>
    public bool MayPartTables(ReadOnlySpan<char> row, int line) => line > reading.Layout.FirstLine
        && new SampleRow(
            line, row.ToString().Split(Dialect.PlainSeparator, StringSplitOptions.TrimEntries)) is var cells
        && reading.Layout.MayPartTables(cells);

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

    protected override ColumnStore Scan(ScanPlan plan, CancellationToken cancellation)
    {
        var chunks = new ChunkReader(
            this, Source, new(reading.Layout.FirstLine, Math.Min(reading.Layout.EndLine, region.Lines.End)));
        var store = new ParallelScan(this, plan, chunks, cancellation).Run();
        return chunks.SwallowingLine is not { } line
            ? store
            : throw Error(
                line, null, "a quoted cell runs on over lines that look like rows. Remove the quote or join them.");
    }

    private List<SampleRow> Split(TextSample sample) => sample.Split(this, Dialect, reading.HashLabels);

    private LineSpan FindTable(int number) =>
        TableSpans.Find(this, region.Pieces().SelectMany(Split), reading.Layout.Shape.Typical, number);

    /// <summary>Returns whether any row follows the data. Mostly the last two rows tell that none does.</summary>
    private bool FindEnd(TextSample tail) =>
        Ending.MayHaveTrailer(reading.Layout.Shape, tail.Split(this, Dialect, reading.HashLabels, last: 2))
            ? reading.Layout.FindEnd(Split(tail))
            : reading.Layout.FindEnd([]);

    /// <summary>Looks at ever more of the file, until it has seen well past whatever stands above the data.</summary>
    private Reading Survey(out TextSample sample)
    {
        int mostBytes = (2 * Settings.Limits.LineBytes) + (1 << 16);
        for (var (bytes, lines) = (1 << 15, 100); ; bytes = Math.Min(mostBytes, bytes * 8), lines *= 8)
        {
            sample = region.Head(bytes, lines);
            var best = Reading.Best(this, sample);
            var layout = best.Layout;
            bool enough = layout.Body.Count >= (bytes < 1 << 18 ? 20 : 3)
                && sample.NextLine > (Settings.HeaderLine ?? 0)
                && layout.Body[^1].Values > 1
                && (layout.Header is not null || layout.Body[0].Line == region.Lines.First);
            if (sample.IsWholeFile || enough || bytes == mostBytes || (lines > 5000 && layout.Body.Count > 2000))
            {
                return sample.IsWholeFile || layout.Body.Count > 0 || sample.Count == lines
                    ? best
                    : throw ChunkReader.TooLong(this, sample.NextLine);
            }
        }
    }
}
