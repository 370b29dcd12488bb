using System.Numerics;
using ModelDsl.Evaluation;

namespace ModelDsl.Objectives;

/// <summary>
/// How an instrument has rounded its readings. It matters only where readings repeat: elsewhere rounding is one more
/// source of noise, which the residuals show.
/// </summary>
/// <param name="Step">What one step adds to a typical residual, in the equation where that is least; else 0.</param>
/// <param name="Commonest">The share of the rows that have the commonest reading.</param>
internal sealed record Resolution(double Step, double Commonest)
{
    private const int MostRows = 1024;

    /// <summary>The share of the readings that must repeat another.</summary>
    private const double LeastRepeats = 0.1;

    /// <summary>How far a gap may be from a whole number of steps: scaled counts are rounded again in print.</summary>
    private const double Play = 0.22;

    public static Resolution Of(ResidualModel model, ResidualBlock[] blocks)
    {
        if (blocks is [{ Rows: { Count: > 0 and <= MostRows } only }] && model.Observed.Count > 0
            && model.Kernel.Dynamics is null && !MayShow(only.Columns[model.Inputs.Count].Span))
        {
            return new(0, 0);
        }

        var random = new SplitMix(0);
        var sample = new List<(double[] Row, double Precision)>();
        for (int b = 0; b < blocks.Length; b += 1 + (blocks.Length / 32))
        {
            Rows rows = blocks[b].Rows.Sample(MostRows / Math.Min(blocks.Length, 32), ref random);
            sample.AddRange(Enumerable.Range(0, rows.Count).Select(i => (rows.Row(i), rows.Precision(i))));
        }

        double[][] readings = [.. Enumerable.Range(model.Inputs.Count, model.Observed.Count)
            .Select(column => sample.Select(entry => entry.Row[column]).Where(double.IsFinite).ToArray())];
        double[] steps = Array.ConvertAll(readings, StepOf);
        if (steps is [] || !model.IsPlain || steps.Contains(0))
        {
            return new(0, 0);
        }

        // A left side that holds a parameter gives NaN, and so no step.
        double[] unknown = [.. model.Parameters.Select(_ => double.NaN)];
        double least = Enumerable.Range(0, model.Equations).Min(e => Selection.Partition(
            [.. sample.Select(entry => Rise(e, entry.Row) * entry.Precision)], sample.Count / 2));
        double commonest = readings.Min(column => column.CountBy(reading => reading).Max(tie => tie.Value));
        return new(double.IsFinite(least) ? least : 0, commonest / sample.Count);

        double Rise(int equation, double[] row)
        {
            double[] above = [.. row.Select((value, c) => value + steps.ElementAtOrDefault(c - model.Inputs.Count))];
            double rise = Math.Abs(model.LeftSide(equation, above, unknown) - model.LeftSide(equation, row, unknown));
            return double.IsFinite(rise) ? rise : double.PositiveInfinity;
        }
    }

    /// <summary>Whether so many readings may repeat others that they show a step. It errs toward yes.</summary>
    public static bool MayShow(ReadOnlySpan<double> readings)
    {
        int bits = Math.Max(12, BitOperations.Log2((uint)readings.Length) + 6), repeats = 0;
        Span<ulong> seen = stackalloc ulong[1 << (bits - 6)];
        seen.Clear();
        foreach (double reading in readings)
        {
            ulong mixed = BitConverter.DoubleToUInt64Bits(reading + 0.0);
            int place = (int)(((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15) >> (64 - bits));
            repeats += (int)(seen[place >> 6] >> place) & 1;
            seen[place >> 6] |= 1UL << place;
        }

        return repeats >= LeastRepeats * readings.Length;
    }

    /// <summary>The spacing of the grid that the readings lie on, else their last decimal place, else 0.</summary>
    private static double StepOf(double[] readings)
    {
        Array.Sort(readings);
        double[] gaps = [.. readings.Zip(readings.Skip(1), (below, above) => above - below).Where(gap => gap > 0)];
        if (gaps is [] || readings.Length - 1 - gaps.Length < LeastRepeats * readings.Length)
        {
            return 0;
        }

        Array.Sort(gaps);
        double[] single = Array.FindAll(gaps, gap => gap < 1.5 * gaps[0]);
        double step = single[single.Length / 2];
        if (single.Length > 1 && Array.TrueForAll(gaps, gap => gap > 4.5 * step || IsWhole(gap / step, Play)))
        {
            return step;
        }

        double size = Math.Max(-readings[0], readings[^1]);
        for (double place = 1; place > 1e-9 * size; place /= 10)
        {
            if (gaps[0] > place / 2 && Array.TrueForAll(readings, reading => IsWhole(reading / place, 1e-5)))
            {
                return place;
            }
        }

        return 0;
    }

    private static bool IsWhole(double value, double play) => Math.Abs(value - Math.Round(value)) <= play;
}
