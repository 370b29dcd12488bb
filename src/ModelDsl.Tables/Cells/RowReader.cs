using System.Runtime.CompilerServices;

namespace ModelDsl.Tables.Cells;

/// <summary>From the kept row at <paramref name="Index"/> on, data rows and lines both count up by one.</summary>
internal readonly record struct RowRun(int Index, int Row, int Line);

internal sealed record BatchColumn(double[] Values, List<string> Labels, Evidence Evidence);

/// <summary>Consecutive rows, converted. Rows are counted from the batch's start, lines from the file's.</summary>
internal sealed record Batch(int Count, int RowsSeen, BatchColumn[] Columns, List<RowRun> Runs, List<int> Skipped);

/// <summary>Gathers the cells that its <see cref="Cells"/> convert into batches of complete rows.</summary>
internal sealed class RowReader
{
    public const int MostSkippedListed = 20;

    private List<RowRun> runs = [];
    private List<int> skipped = [];
    private int rowsSeen;
    private int nextLine;
    private int capacity;

    public RowReader(Table table, ColumnPlan[] plans)
    {
        Cells = new CellReader[plans.Length];
        for (int i = 0; i < plans.Length; i++)
        {
            Cells[i] = new CellReader(table, plans[i]);
            capacity = Cells[i].Values.Length;
        }
    }

    public CellReader[] Cells { get; }

    /// <summary>The rows kept so far, and so the place for the cells of the next.</summary>
    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRow(bool complete, int line)
    {
        rowsSeen++;
        if (!complete)
        {
            Skip();
            return;
        }

        if (line != nextLine)
        {
            StartRun(line);
        }

        nextLine = line + 1;
        if (++Count == capacity)
        {
            Grow();
        }
    }

    public Batch Finish()
    {
        var columns = new BatchColumn[Cells.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Cells[i].Finish(Count);
        }

        var batch = new Batch(Count, rowsSeen, columns, runs, skipped);
        (runs, skipped, Count, rowsSeen, nextLine) = ([], [], 0, 0, 0);
        return batch;
    }

    private void StartRun(int line) => runs.Add(new RowRun(Count, rowsSeen, line));

    private void Skip()
    {
        if (skipped.Count < MostSkippedListed)
        {
            skipped.Add(rowsSeen);
        }
    }

    private void Grow()
    {
        capacity *= 2;
        foreach (var cell in Cells)
        {
            cell.Grow(capacity);
        }
    }
}
