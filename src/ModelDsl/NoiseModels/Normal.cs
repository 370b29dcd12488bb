using System.Runtime.CompilerServices;

namespace ModelDsl.NoiseModels;

/// <summary>Its arguments are the left side minus the mean, and the deviation.</summary>
internal sealed unsafe class Normal : Distribution
{
    private const double RootTwo = 1.4142135623730951;

    /// <summary>Solvers take a cost to be positive. This keeps log σ so, down to a deviation of 1e-43.</summary>
    private const double Offset = 100;

    public override int Arguments => 2;

    public override int Scores => 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Root<T>(in Cells<T> cells)
    {
        int last = cells.Width - 1;
        for (int i = 0; i < cells.Count; i++)
        {
            T* gap = cells.From + (i * cells.FromStride), sigma = gap + cells.Width, to =
                cells.To + (i * cells.ToStride);
            T precision = Precision(sigma[last]), z = to[last] = gap[last] * precision;
            for (int j = 0; j < last; j++)
            {
                to[j] = (gap[j] - (z * sigma[j])) * precision;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score<T>(in Cells<T> cells)
    {
        int last = cells.Width - 1;
        for (int i = 0; i < cells.Count; i++)
        {
            T* gap = cells.From + (i * cells.FromStride), sigma = gap + cells.Width, to =
                cells.To + (i * cells.ToStride);
            T precision = Precision(sigma[last]), z = gap[last] * precision;
            for (int j = 0; j <= last; j++)
            {
                to[j] = gap[j] * precision;
                to[cells.Width + j] = sigma[j] * precision * -RootTwo;
            }

            to[cells.Width + last] = ((z * z) - 1.0) * (RootTwo / 2);
            cells.Costs[i] += (z * z * 0.5) + (Offset - Lanes.Log(precision));
        }
    }

    public override double Variance(ReadOnlySpan<double> arguments) =>
        arguments[1] >= 0 ? arguments[1] * arguments[1] : double.NaN;

    public override double Normalization(ReadOnlySpan<double> observed, Func<int, double[]> argument) =>
        Normalization(argument(1));

    /// <summary>Σ log(2πσ²).</summary>
    public static double Normalization(ReadOnlySpan<double> sigmas)
    {
        double sum = 0;
        foreach (double sigma in sigmas)
        {
            sum += Math.Log(sigma);
        }

        return (2 * sum) + (sigmas.Length * Math.Log(Math.Tau));
    }

    public override FormattableString? Fault(string name, double observed, ReadOnlySpan<double> arguments) =>
        arguments[1] > 0 && double.IsFinite(arguments[1])
            ? null
            : (FormattableString)$"The deviation of {name} is {arguments[1]:G6}, but must be positive";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Precision<T>(T sigma)
        where T : unmanaged, ILanes<T> => T.IfLess(0.0, sigma, 1.0 / sigma, double.NaN);
}
