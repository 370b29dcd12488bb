using System.Runtime.ExceptionServices;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Layouts;

namespace ModelDsl.Tables.Text;

/// <summary>A table in delimited or aligned text.</summary>
internal sealed class TextTable : Table
{
    private const int ChunkBytes = 1 << 18;

    private readonly Reading reading;
    private readonly Column[] columns;
    private readonly List<string> notes;

    public TextTable(Source source, Settings settings)
        : base(source, settings)
    {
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

    protected override BatchList Scan(ColumnPlan[] plans, CancellationToken cancellation)
    {
        var batches = new BatchList(this, plans);
        var stream = TextEncoding.Open(Source, Settings.Encoding);
        var chunks = new ChunkReader(this, stream, Dialect, reading.Layout.FirstLine, ChunkBytes);
        List<Thread> threads = [];
        int taken = 0;
        int failedAt = int.MaxValue;
        ExceptionDispatchInfo? failure = null;

        Work();
        threads.ForEach(thread => thread.Join());
        failure?.Throw();
        if (chunks.SwallowingLine is { } line)
        {
            throw Error(
                line, null, "a quoted cell runs on over lines that look like rows. Remove the quote or join the lines.");
        }

        return batches;

        // Of several faults the first in the file is reported, whichever thread meets one first.
        void Work()
        {
            var chunk = new Chunk();
            var parser = new ChunkParser(this, plans);
            int position = 0;
            try
            {
                while (Take(chunk, out position))
                {
                    cancellation.ThrowIfCancellationRequested();
                    batches.Set(position, parser.Parse(chunk));
                }
            }
            catch (Exception error)
            {
                lock (chunks)
                {
                    Fail(position, error);
                }
            }
        }

        bool Take(Chunk chunk, out int position)
        {
            lock (chunks)
            {
                position = taken++;
                try
                {
                    if (failure is not null || !chunks.TryRead(chunk))
                    {
                        return false;
                    }
                }
                catch (Exception error)
                {
                    Fail(position, error);
                    return false;
                }

                for (int i = 1; position == 0 && !chunks.AtEnd && i < Math.Min(Environment.ProcessorCount, 8); i++)
                {
                    threads.Add(new Thread(Work) { IsBackground = true });
                    threads[^1].Start();
                }

                return true;
            }
        }

        void Fail(int position, Exception error)
        {
            if (position < failedAt)
            {
                (failedAt, failure) = (position, ExceptionDispatchInfo.Capture(error));
            }
        }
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
            bool enough = layout.Body.Count >= 20 && sample.NextLine > (Settings.HeaderLine ?? 0)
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
