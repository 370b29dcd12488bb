using System.Runtime.CompilerServices;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Cells;

/// <summary>Its values are the reader's own buffer, which the next batch overwrites.</summary>
internal sealed record BatchColumn(double[] Values, List<string> Labels, Evidence Evidence);

/// <summary>Consecutive rows, converted. Rows are counted from the batch's start, lines from the file's.</summary>
internal sealed record Batch(int Count, int RowsSeen, BatchColumn[] Columns, RowMap Map, List<int> Skipped)
{
    public int LeftOut { get; init; }
}

/// <summary>Gathers the cells that its <see cref="Cells"/> convert into batches of complete rows.</summary>
internal sealed class RowReader
{
    public const int MostSkippedListed = 20;

    private const int RowsInBatch = 1 << 16;

    private readonly RowChoice? choice;
    private RowMap map = new();
    private List<int> skipped = [];
    private int rowsSeen;
    private int leftOut;
    private int nextLine;
    private int capacity;

    public RowReader(Table table, ScanPlan plan)
    {
        (Cells, choice) = (new CellReader[plan.Columns.Length], plan.Choice);
        for (int i = 0; i < Cells.Length; i++)
        {
            Cells[i] = new CellReader(table, plan.Columns[i]);
            capacity = Cells[i].Values.Length;
        }
    }

    public CellReader[] Cells { get; }

    /// <summary>The rows kept so far, and so the place for the cells of the next.</summary>
    public int Count { get; private set; }

    /// <summary>Ends the row if it is not among the chosen, and says whether it did.</summary>
    public bool PassesOver(int line)
    {
        var verdict = choice?[line] ?? Verdict.Kept;
        if (verdict == Verdict.LeftOut)
        {
            (rowsSeen, leftOut) = (rowsSeen + 1, leftOut + 1);
        }
        else if (verdict == Verdict.Unknown)
        {
            EndRow(complete: false, line);
        }

        return verdict != Verdict.Kept;
    }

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
            map.StartRun(Count, rowsSeen, line);
        }

        nextLine = line + 1;
        if (++Count == capacity)
        {
            Grow();
        }
    }

    /// <summary>Hands a full batch to the store, so that the buffers stay small.</summary>
    public void Spill(ColumnStore store, double progress)
    {
        if (Count == RowsInBatch)
        {
            store.Add(Finish(), progress);
        }
    }

    public Batch Finish()
    {
        var columns = new BatchColumn[Cells.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Cells[i].Finish();
        }

        var batch = new Batch(Count, rowsSeen, columns, map, skipped) { LeftOut = leftOut };
        (map, skipped, Count, rowsSeen, leftOut, nextLine) = (new(), [], 0, 0, 0, 0);
        return batch;
    }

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
