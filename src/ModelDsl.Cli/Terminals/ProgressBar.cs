using System.Diagnostics;

namespace ModelDsl.Cli.Terminals;

/// <summary>A line on stderr that appears once work has taken a while, and is wiped when the work ends.</summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int Cells = 20;
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly Terminal _terminal;
    private readonly string _activity;
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly ManualResetEventSlim _done = new();
    private readonly Thread _painter;
    private double _share = double.NaN;
    private int _iteration;

    private ProgressBar(Terminal terminal, string activity)
    {
        (_terminal, _activity) = (terminal, activity);

        // A thread of its own, since a fit keeps those of the pool busy.
        _painter = new Thread(Paint) { IsBackground = true };
        _painter.Start();
    }

    /// <summary>Null unless stderr is a terminal.</summary>
    public static ProgressBar? Start(Terminal terminal, string activity) =>
        terminal.ErrorIsTerminal ? new(terminal, activity) : null;

    /// <summary>The bar fills up to the share that is done; while that is unknown, a block moves to and fro.</summary>
    public static string Frame(string activity, double share, int iteration, TimeSpan elapsed)
    {
        int swing = Math.Abs((int)(elapsed.TotalSeconds * 10 % (2 * (Cells - 3))) - (Cells - 3));
        string bar = double.IsNaN(share)
            ? new string(' ', Cells - 3 - swing) + "==="
            : new string('=', (int)(Math.Clamp(share, 0, 1) * Cells));
        string state = !double.IsNaN(share) ? $"{(int)(share * 100)}%, " : iteration > 0 ? $"step {iteration}, " : "";
        return $"{activity} [{bar,-Cells}] {state}{(int)elapsed.TotalSeconds} s";
    }

    public void Report(double value) => Volatile.Write(ref _share, value);

    public void Report(Iteration iteration) => Volatile.Write(ref _iteration, iteration.Number);

    public void Dispose()
    {
        _done.Set();
        _painter.Join();
        _done.Dispose();
    }

    private void Paint()
    {
        int painted = 0;
        for (TimeSpan wait = Patience; !_done.Wait(wait); wait = TimeSpan.FromMilliseconds(100))
        {
            string frame = Frame(
                _activity, Volatile.Read(ref _share), Volatile.Read(ref _iteration),
                    Stopwatch.GetElapsedTime(_started));

            // A line that wrapped could not be wiped.
            frame = frame[..Math.Min(frame.Length, _terminal.Width - 1)];
            _terminal.Error.Write("\r" + frame.PadRight(painted));
            painted = Math.Max(painted, frame.Length);
        }

        if (painted > 0)
        {
            // Two more cells for the "^C" that the terminal echoes.
            _terminal.Error.Write("\r" + new string(' ', Math.Min(painted + 2, _terminal.Width - 1)) + "\r");
        }
    }
}
