using System.Runtime.CompilerServices;

namespace ModelDsl.NoiseModels;

/// <summary>
/// Its arguments are the chance and the trials. Its deviance is that of the successes and the failures.
/// </summary>
internal sealed unsafe class Binomial : Counts
{
    public override int Arguments => 2;

    public override double Mean(ReadOnlySpan<double> arguments) => arguments[0] * arguments[1];

    public override double Most(ReadOnlySpan<double> arguments) => arguments[1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Root<T>(in Cells<T> cells)
    {
        for (int i = 0; i < cells.Count; i++)
        {
            T half = HalfDeviance(in cells, i, out T pull, out T information);
            WriteRoot(
                cells.From + (i * cells.FromStride), cells.To + (i * cells.ToStride), cells.Width - 1, half, pull,
                information);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score<T>(in Cells<T> cells)
    {
        int last = cells.Width - 1;
        for (int i = 0; i < cells.Count; i++)
        {
            T* from = cells.From + (i * cells.FromStride), to = cells.To + (i * cells.ToStride);
            cells.Costs[i] += HalfDeviance(in cells, i, out T pull, out T information);
            T slope = T.Sqrt(information);
            for (int j = 0; j < last; j++)
            {
                to[j] = -(from[j] * slope);
            }

            to[last] = T.IfEqual(slope, 0.0, 0.0, pull / slope);
        }
    }

    public override double Normalization(ReadOnlySpan<double> observed, Func<int, double[]> argument)
    {
        double[] trials = argument(1), failures = [.. trials.Zip(observed.ToArray(), (all, count) => all - count)];
        return SumOfRemainders(observed) + SumOfRemainders(failures) - SumOfRemainders(trials);
    }

    /// <summary>The slope and the curvature are by the chance. One minus it is known to no more than 1e-16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T HalfDeviance<T>(in Cells<T> cells, int i, out T pull, out T information)
        where T : unmanaged, ILanes<T>
    {
        T* from = cells.From + (i * cells.FromStride) + cells.Width - 1;
        T chance = *from, trials = from[cells.Width], count = cells.Observed[i];
        T successes = trials * chance, failures = trials * (1.0 - chance);
        T half = HalfDeviance(count, ref successes, 1e-30, out T up, out T first)
            + HalfDeviance(trials - count, ref failures, (trials + 1.0) * 1e-16, out T down, out T second);
        pull = trials * (up - down);
        information = trials * trials * (first + second);
        return half;
    }
}
