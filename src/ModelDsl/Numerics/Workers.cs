using System.Runtime.ExceptionServices;

namespace ModelDsl.Numerics;

/// <summary>Runs numbered jobs on several threads. Jobs write to their own slots, so the order cannot matter.</summary>
internal static class Workers
{
    public static void For(int count, int threads, Action<int> job, IProgress<double>? progress = null)
    {
        if (threads > 1 && count > 1)
        {
            Spread(count, Math.Min(threads, count), job, progress);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            job(i);
            progress?.Report((i + 1.0) / count);
        }
    }

    private static void Spread(int count, int threads, Action<int> job, IProgress<double>? progress)
    {
        int next = -1;
        int done = 0;
        try
        {
            Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, (_, loop) =>
            {
                for (int i; !loop.IsExceptional && (i = Interlocked.Increment(ref next)) < count;)
                {
                    job(i);
                    progress?.Report((double)Interlocked.Increment(ref done) / count);
                }
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}

/// <summary>
/// Cuts rows into stretches that depend on their number alone. Sums are made for each and merged in order, which
/// gives the same bits on any number of threads.
/// </summary>
internal readonly struct Chunks
{
    private const int Smallest = 8192;
    private const int Most = 64;
    private readonly int _rows;
    private readonly int _size;

    public Chunks(int rows, bool isWhole = false)
    {
        _rows = rows;
        _size = Math.Max(Smallest, isWhole ? rows : ((rows / Most) + 512) & ~511);
        Count = Math.Max(1, (int)(((long)rows + _size - 1) / _size));
    }

    public int Count { get; }

    public (int Start, int End) this[int chunk] => (chunk * _size, (int)Math.Min(_rows, (chunk + 1L) * _size));
}
