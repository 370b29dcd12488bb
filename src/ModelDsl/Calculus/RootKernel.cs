using System.Runtime.CompilerServices;

namespace ModelDsl.Calculus;

/// <summary>
/// A root within a bracket for each row, by Chandrupatla's method: inverse quadratic interpolation where that is safe,
/// and bisection elsewhere. Its derivatives come from the implicit function theorem.
/// </summary>
internal sealed unsafe class RootKernel(Kernel body, Kernel ends, string variable)
    : PairKernel(body, ends, 1, 1 + Bracket<Lanes1>.Size + Math.Max(2, body.Width(true)))
{
    /// <summary>Enough bisections to find a root 10⁶⁰ times smaller than its bracket.</summary>
    private const int MostSteps = 260;

    /// <summary>An infinite end is approached in steps of this factor, as far as the doubles go.</summary>
    private const double Stride = 256;

    internal override double Roughness => Math.Max(base.Roughness, 4 * Arithmetic.Epsilon);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Run<T>(in Block<T> block, bool derivatives)
    {
        int count = block.Count;
        T* x = Room(in block), f = x + (count * (1 + Bracket<T>.Size));
        var brackets = (Bracket<T>*)(x + count);
        RunSecond(in block, f, derivatives: false);
        for (int i = 0; i < count; i++)
        {
            brackets[i] = new(f[2 * i], f[(2 * i) + 1]);
        }

        Open(in block, brackets, x, f);
        for (int step = 0; ; step++)
        {
            uint open = 0;
            for (int i = 0; i < count; i++)
            {
                x[i] = brackets[i].Next();
                open |= T.LessMask(0.0, brackets[i].IsOpen);
            }

            if (open == 0 || step == MostSteps)
            {
                break;
            }

            RunFirst(in block, x, f, derivatives: false);
            for (int i = 0; i < count; i++)
            {
                brackets[i].Narrow(x[i], f[i]);
            }
        }

        for (int i = 0; i < count; i++)
        {
            block.Output[((i + 1) * this.Width(derivatives)) - 1] = x[i] = brackets[i].Root;
        }

        if (derivatives)
        {
            Differentiate(in block, x, f);
        }

        if (block.Course?.OnTrouble is { } tell && double.IsNaN(*(double*)x))
        {
            (double low, double high) = (*(double*)&brackets->Low, *(double*)&brackets->High);
            tell($"solve finds no root for {variable} between {low:G6} and {high:G6}");
        }
    }

    /// <summary>Takes the body's values at the ends, and walks toward an infinite end until its sign changes.</summary>
    private void Open<T>(in Block<T> block, Bracket<T>* brackets, T* x, T* f)
        where T : unmanaged, ILanes<T>
    {
        for (double reach = 1; ; reach *= Stride)
        {
            uint unsettled = 0;
            for (int side = 0; side < 2; side++)
            {
                for (int i = 0; i < block.Count; i++)
                {
                    x[i] = brackets[i].End(side, reach);
                }

                RunFirst(in block, x, f, derivatives: false);
                for (int i = 0; i < block.Count; i++)
                {
                    unsettled |= brackets[i].Take(side, x[i], f[i]);
                }
            }

            if (unsettled == 0 || double.IsInfinity(reach * Stride))
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate<T>(in Block<T> block, T* roots, T* slopes)
        where T : unmanaged, ILanes<T>
    {
        RunFirst(in block, roots, slopes, derivatives: true);
        for (int i = 0, width = this.Width(true); i < block.Count; i++, slopes += width + 1)
        {
            T factor = -1.0 / slopes[width - 1];
            for (int j = 0; j < width - 1; j++)
            {
                block.Output[(i * width) + j] = T.Chain(factor, slopes[j]);
            }
        }
    }
}
