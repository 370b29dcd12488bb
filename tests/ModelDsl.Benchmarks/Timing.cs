using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace ModelDsl.Benchmarks;

internal static class Timing
{
    /// <summary>Long enough for the JIT to count calls, instrument, and optimise in the background.</summary>
    private const double WarmUpSeconds = 0.8;

    private const double MeasuredSeconds = 1.2;
    private const int LeastRounds = 5;

    /// <summary>
    /// A turn repeats its action for this long, so that it holds its share of collections and page faults.
    /// </summary>
    private const double TurnMilliseconds = 120;

    /// <summary>
    /// The median milliseconds of each action, after a warm-up. They take turns, so that a change in the machine's
    /// speed leaves their ratios alone.
    /// </summary>
    public static double[] Medians(params Action[] actions)
    {
        int[] calls =
        [
            .. actions.Select(
                action => (int)Math.Ceiling(TurnMilliseconds / Rounds([action], WarmUpSeconds, 1)[0].Median())),
        ];
        Action[] turns = [.. actions.Select((action, i) => (Action)(() => Repeat(action, calls[i])))];
        return [.. Rounds(turns, MeasuredSeconds * actions.Length, LeastRounds).Select((times, i) =>
            times.Median() / calls[i])];
    }

    /// <summary>The milliseconds of one call.</summary>
    public static double Once(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static void Repeat(Action action, int count)
    {
        for (int i = 0; i < count; i++)
        {
            action();
        }
    }

    private static List<double>[] Rounds(Action[] actions, double seconds, int least)
    {
        GC.Collect();
        List<double>[] times = [.. actions.Select(_ => new List<double>())];
        var clock = Stopwatch.StartNew();
        while (times[0].Count < least || clock.Elapsed.TotalSeconds < seconds)
        {
            for (int i = 0; i < actions.Length; i++)
            {
                times[i].Add(Once(actions[i]));
            }
        }

        return times;
    }
}
