using System.Runtime.ExceptionServices;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Tables.Text;

/// <summary>
/// Parses the chunks of a text file on several threads. They take turns in the file's order to hand in their rows or
/// their fault, so the outcome does not depend on how many they are.
/// </summary>
internal sealed class ParallelScan(TextTable table, ScanPlan plan, ChunkReader chunks, CancellationToken cancellation)
{
    private const int MostThreads = 8;

    private readonly ColumnStore store = new(table, plan.Columns);
    private readonly List<Thread> threads = [];
    private int taken;
    private int handedIn;
    private bool hasStopped;
    private ExceptionDispatchInfo? failure;

    public ColumnStore Run()
    {
        Work();
        threads.ForEach(thread => thread.Join());
        failure?.Throw();
        return store;
    }

    private void Work()
    {
        var chunk = new Chunk();
        var parser = new ChunkParser(table, plan);
        int turn = 0;
        try
        {
            while (Take(chunk, out turn))
            {
                cancellation.ThrowIfCancellationRequested();
                HandIn(turn, parser.Parse(chunk), chunk.Progress, null);
            }
        }
        catch (Exception error)
        {
            HandIn(turn, null, 0, error);
        }
    }

    private bool Take(Chunk chunk, out int turn)
    {
        lock (chunks)
        {
            turn = taken++;
            bool isOver = hasStopped || Volatile.Read(ref failure) is not null;

            // If reading throws, no thread may read on.
            hasStopped = true;
            hasStopped = isOver || !chunks.TryRead(chunk);
            for (int i = 1; turn == 0 && !chunks.AtEnd && i < Math.Min(Environment.ProcessorCount, MostThreads); i++)
            {
                threads.Add(new Thread(Work) { IsBackground = true });
                threads[^1].Start();
            }

            return !hasStopped;
        }
    }

    private void HandIn(int turn, Batch? batch, double progress, Exception? error)
    {
        // Waking a sleeping thread takes about as long as a chunk does, so this one spins.
        for (SpinWait wait = default; Volatile.Read(ref handedIn) != turn;)
        {
            wait.SpinOnce(sleep1Threshold: 2000);
        }

        if (failure is null && batch is not null)
        {
            store.Add(batch, progress);
        }

        failure ??= error is null ? null : ExceptionDispatchInfo.Capture(error);
        Volatile.Write(ref handedIn, turn + 1);
    }
}
