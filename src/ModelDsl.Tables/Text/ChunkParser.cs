using System.Reflection;
using System.Runtime.CompilerServices;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Layouts;
using ModelDsl.Tables.Sources;
using nietras.SeparatedValues;

namespace ModelDsl.Tables.Text;

/// <summary>Splits chunks into rows and cells with Sep, and converts the cells in use. Each thread has one.</summary>
internal sealed class ChunkParser(TextTable table, ScanPlan plan)
{
    private const int LargeChunk = 1 << 16;
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    private static bool isWarm;

    private readonly RowReader rows = new(table, plan);
    private readonly int width = table.Columns.Count;
    private char[] text = [];

    /// <summary>
    /// Sep compiles its parser at its first use, which takes longer than all else in reading a small file. Another
    /// core does that while this one finds the header and the caller binds its columns.
    /// </summary>
    public static void WarmUp(long fileBytes)
    {
        if (!isWarm && Environment.ProcessorCount > 1)
        {
            isWarm = true;
            new Thread(Exercise) { IsBackground = true }.Start();
        }

        void Exercise()
        {
            using var reader = Split(['1', ',', '2', '\n'], 4, ',');
            while (reader.MoveNext())
            {
            }

            if (fileBytes > LargeChunk)
            {
                RuntimeHelpers.PrepareMethod(
                    typeof(ChunkParser).GetMethod(nameof(ReadManyRows), Private)!.MethodHandle);
            }
        }
    }

    /// <summary>The batch is good until the next call.</summary>
    public Batch Parse(Chunk chunk)
    {
        if (text.Length < chunk.Length)
        {
            text = GC.AllocateUninitializedArray<char>(chunk.Length > LargeChunk ? chunk.Bytes.Length : chunk.Length);
        }

        var dialect = table.Dialect;
        int length = TextEncoding.Decode(chunk.Bytes.AsSpan(0, chunk.Length), text, out _);
        length = dialect.Rewrite(text.AsSpan(0, length));
        using var reader = Split(text, length, dialect.PlainSeparator);
        if (chunk.Length > LargeChunk && !chunk.HasTallRows)
        {
            ReadManyRows(reader, chunk.FirstLine);
        }
        else
        {
            // Sep's own count of lines is one too high for the first row when there is no header.
            for (int line = chunk.FirstLine; reader.MoveNext(); line++)
            {
                ReadRow(reader.Current, line);
                line += chunk.HasTallRows ? Dialect.CountLineEnds(reader.Current.Span) : 0;
            }
        }

        return rows.Finish();
    }

    private static SepReader Split(char[] text, int length, char separator) =>
        new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableFastFloat = true,
        }.From(new CharReader(text, length));

    /// <summary>
    /// The route for rows of plain numbers. It is compiled with everything inlined at its first call, which a large
    /// file repays and a small one would not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadManyRows(SepReader reader, int firstLine)
    {
        var (cells, choice) = (rows.Cells, plan.Choice);
        for (int line = firstLine; reader.MoveNext(); line++)
        {
            var row = reader.Current;
            var whole = row.Span;
            if (whole.IsEmpty)
            {
                continue;
            }

            int count = row.ColCount;
            if ((count != width && (count != width + 1 || !row[width].Span.IsEmpty))
                || whole[0] is ' ' or '#' or '%' or '/' || cells.Length == 0
                || (choice is not null && choice[line] != Verdict.Kept))
            {
                ReadRow(row, line);
                continue;
            }

            int done = 0;
            for (; done < cells.Length; done++)
            {
                var cell = row[cells[done].Index].Span;
                if (!cells[done].TryAddPlain(cell, rows.Count) && !cells[done].TryAddKnownLabel(cell, rows.Count))
                {
                    break;
                }
            }

            if (done == cells.Length)
            {
                rows.EndRow(true, line);
            }
            else
            {
                ReadRow(row, line);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadRow(SepReader.Row row, int line)
    {
        try
        {
            ReadCells(row, line);
        }
        catch (TableException error) when (table.MayPartTables(row.Span, line))
        {
            throw new TableException($"{error.Message} {TableSpans.Remedy}", error);
        }
    }

    private void ReadCells(SepReader.Row row, int line)
    {
        int filled = row.ColCount;
        while (filled > 0 && Dialect.Unquote(row[filled - 1].Span).IsWhiteSpace())
        {
            filled--;
        }

        if (filled == 0 || table.IsComment(row.Span))
        {
            return;
        }

        // In aligned text an empty cell leaves no trace, and the cells after it would move to the wrong column.
        if (filled > width || (table.Dialect.IsAligned && row.ColCount < table.FewestCells))
        {
            throw table.WrongCellCount(line, filled);
        }

        if (rows.PassesOver(line))
        {
            return;
        }

        bool complete = true;
        foreach (var cell in rows.Cells)
        {
            var span = cell.Index < filled ? Dialect.Unquote(row[cell.Index].Span) : [];
            complete &= cell.TryAddPlain(span, rows.Count)
                || cell.Add(span, rows.Count, line) || cell.AddGap(rows.Count);
        }

        // A lone cell that holds another separator is a row in another dialect, and not a row with gaps.
        if (!complete && row.ColCount == 1 && width > 1 && new SampleRow(line, [row.ToString()]).Values == 0
            && !NumberText.IsMissing(row.Span.Trim()))
        {
            throw table.WrongCellCount(line, 1);
        }

        rows.EndRow(complete, line);
    }

    private sealed class CharReader(char[] text, int length) : TextReader
    {
        private int position;

        public override int Peek() => position < length ? text[position] : -1;

        public override int Read() => position < length ? text[position++] : -1;

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int count = Math.Min(buffer.Length, length - position);
            text.AsSpan(position, count).CopyTo(buffer);
            position += count;
            return count;
        }
    }
}
