using System.Runtime.InteropServices;

namespace ModelDsl.Calculus;

/// <summary>
/// An integral for each row, with its derivatives by Leibniz's rule. Rows need different subdivisions, so the lanes
/// hold the nodes of one row's rule rather than rows.
/// </summary>
internal sealed unsafe class IntegralKernel(Kernel body, Kernel ends, string variable)
    : PairKernel(body, ends, 1, 2 * ends.Width(true))
{
    internal override double Roughness => Math.Max(base.Roughness, 1e-13);

    protected override void Run<T>(in Block<T> block, bool derivatives)
    {
        int width = this.Width(derivatives), lanes = T.Count;
        T* limits = Room(in block);
        RunSecond(in block, limits, derivatives);
        using var integrand = new Integrand<T>(First, InvariantCount, derivatives, block.Course);
        using var quadrature = new Quadrature(integrand, width);
        Span<double> sums = new double[width];
        for (int row = 0; row < block.Count * lanes; row++)
        {
            (int i, int lane) = Math.DivRem(row, lanes);
            double* low = (double*)(limits + (2 * i * width)) + lane, high = low + (width * lanes);
            (double from, double to) = (low[(width - 1) * lanes], high[(width - 1) * lanes]);

            // Padding repeats a row, and so may the data.
            if (integrand.MoveTo(in block, i, lane) || row == 0)
            {
                bool converges = block.Course?.Cancellation.IsCancellationRequested != true
                    && quadrature.Integrate(from, to, sums);
                if (!converges)
                {
                    sums.Fill(double.NaN);
                    block.Course?.OnTrouble?.Invoke(
                        $"The integral over {variable} from {from:G6} to {to:G6} does not converge, or its integrand is not finite");
                }

                AddEnd(integrand, from, -1, low, sums[..^1]);
                AddEnd(integrand, to, 1, high, sums[..^1]);
            }

            for (int j = 0; j < width; j++)
            {
                MemoryMarshal.Cast<T, double>(block.Output)[(((i * width) + j) * lanes) + lane] = sums[j];
            }
        }
    }

    private static void AddEnd<T>(Integrand<T> integrand, double end, int sign, double* slopes, Span<double> sums)
        where T : unmanaged, ILanes<T>
    {
        double? value = null;
        for (int j = 0; j < sums.Length && double.IsFinite(end); j++)
        {
            sums[j] += slopes[j * T.Count] == 0 ? 0 : sign * slopes[j * T.Count] * (value ??= integrand.At(end));
        }
    }
}
