using System.Runtime.CompilerServices;

namespace ModelDsl.NoiseModels;

/// <summary>Its argument is the mean.</summary>
internal sealed unsafe class Poisson : Counts
{
    private const double LeastMean = 1e-30;

    public override int Arguments => 1;

    public override double Mean(ReadOnlySpan<double> arguments) => arguments[0];

    public override double Most(ReadOnlySpan<double> arguments) => double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Root<T>(in Cells<T> cells)
    {
        int last = cells.Width - 1;
        for (int i = 0; i < cells.Count; i++)
        {
            T* from = cells.From + (i * cells.FromStride);
            T mean = from[last], half =
                HalfDeviance(cells.Observed[i], ref mean, LeastMean, out T pull, out T information);
            WriteRoot(from, cells.To + (i * cells.ToStride), last, half, pull, information);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score<T>(in Cells<T> cells)
    {
        int last = cells.Width - 1;
        for (int i = 0; i < cells.Count; i++)
        {
            T* from = cells.From + (i * cells.FromStride), to = cells.To + (i * cells.ToStride);
            T variance = from[last];
            cells.Costs[i] += HalfDeviance(cells.Observed[i], ref variance, LeastMean, out T pull, out T information);
            T deviation = T.Sqrt(variance), slope = -(deviation * information);
            for (int j = 0; j < last; j++)
            {
                to[j] = from[j] * slope;
            }

            to[last] = pull * deviation;
        }
    }

    public override double Normalization(ReadOnlySpan<double> observed, Func<int, double[]> argument) =>
        SumOfRemainders(observed);
}
