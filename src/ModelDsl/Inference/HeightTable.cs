using System.Runtime.CompilerServices;

namespace ModelDsl.Inference;

/// <summary>
/// The heights of a <see cref="Calibration"/> on a grid, cut into runs that only rise or only fall, so that a level is
/// found in each by bisection. It is a view of memory that others own.
/// </summary>
internal readonly ref struct HeightTable(
    ReadOnlySpan<double> x, ReadOnlySpan<double> heights, ReadOnlySpan<MonotoneRun> runs)
{
    /// <summary>The most points of a grid, and so the most runs and the most solutions.</summary>
    public const int Capacity = EvenSteps + GeometricSteps + 1;

    /// <summary>Two solutions closer than one of these may be missed.</summary>
    private const int EvenSteps = 2048;

    private const int GeometricSteps = 256;

    /// <summary>Even steps, and geometric ones toward the lower end, where a dose-response curve changes.</summary>
    private static readonly double[] Shares = MakeShares();

    public ReadOnlySpan<double> X { get; } = x;

    public ReadOnlySpan<double> Heights { get; } = heights;

    public ReadOnlySpan<MonotoneRun> Runs { get; } = runs;

    /// <summary>Makes the table for a reading in the memory given: twice <see cref="Capacity"/>, and once.</summary>
    public static HeightTable Of(
        Calibration curve, double y, double from, double to, Span<double> numbers, Span<MonotoneRun> runs)
    {
        Span<double> x = numbers[..Grid(from, to, numbers)], heights = numbers.Slice(Capacity, x.Length);

        // Where the heights need the reading, they replace it.
        heights.Fill(y);
        curve.Heights(x, heights, heights);
        return new(x, heights, runs[..Split(heights, runs)]);
    }

    /// <summary>Writes, in rising order, each point that is at the level or after which the heights cross it.</summary>
    /// <returns>Their number. Of neighbours that are all at the level, only the first counts.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(double level, Span<int> points)
    {
        ReadOnlySpan<double> heights = Heights;
        int count = 0;
        foreach ((int first, int last) in Runs)
        {
            double sign = heights[first] <= heights[last] ? 1 : -1, target = sign * level;
            if (!(sign * heights[first] <= target && target <= sign * heights[last]))
            {
                continue;
            }

            // Without a branch, which could not be predicted.
            int reached = first;
            for (int length = last - first + 1; length > 1; length -= length >> 1)
            {
                int half = length >> 1;
                reached += half & -(sign * heights[reached + half - 1] < target ? 1 : 0);
            }

            if (heights[reached] != level)
            {
                points[count++] = reached - 1;
            }
            else if ((reached == 0 || heights[reached - 1] != level) && (count == 0 || points[count - 1] != reached))
            {
                points[count++] = reached;
            }
        }

        return count;
    }

    private static double[] MakeShares()
    {
        var shares = new double[EvenSteps + GeometricSteps];
        for (int i = 0; i < shares.Length; i++)
        {
            shares[i] = i < EvenSteps ? (double)i / EvenSteps : Math.Pow(10, (EvenSteps - 1 - i) / 16.0);
        }

        Array.Sort(shares);
        return shares;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Grid(double from, double to, Span<double> x)
    {
        (int count, double last) = (0, double.NegativeInfinity);
        foreach (double share in Shares)
        {
            double next = from + ((to - from) * share);
            if (last < next && next < to)
            {
                x[count++] = last = next;
            }
        }

        x[count] = to;
        return count + 1;
    }

    /// <summary>Runs share the point at which the heights turn, and leave out NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Split(ReadOnlySpan<double> heights, Span<MonotoneRun> runs)
    {
        int count = 0;
        for (int first = 0, last = 0; first < heights.Length; first = last = Math.Max(last, first + 1))
        {
            while (last + 1 < heights.Length && heights[last + 1] == heights[last])
            {
                last++;
            }

            double sign = last + 1 < heights.Length && heights[last + 1] < heights[last] ? -1 : 1;
            while (last + 1 < heights.Length && sign * heights[last + 1] >= sign * heights[last])
            {
                last++;
            }

            if (!double.IsNaN(heights[first]) && (last > first || count == 0 || runs[count - 1].Last < first))
            {
                runs[count++] = new(first, last);
            }
        }

        return count;
    }
}

/// <summary>The points of a grid from one to another, both included.</summary>
internal readonly record struct MonotoneRun(int First, int Last);
