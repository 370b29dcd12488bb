using System.Runtime.CompilerServices;

namespace ModelDsl.Calculus;

/// <summary>The chain rule: the outputs of the inner piece are the last columns of the outer one.</summary>
internal sealed unsafe class Composite(Kernel outer, Kernel inner) : PairKernel(
    outer,
    inner,
    outer.OutputCount,
    (inner.OutputCount * (inner.Width(true) + 1)) + (outer.OutputCount * outer.Width(true)))
{
    public Kernel Outer => First;

    public Kernel Inner => Second;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Run<T>(in Block<T> block, bool derivatives)
    {
        (int count, int links, int width) = (block.Count, Inner.OutputCount, this.Width(derivatives));
        T* columns = Room(in block), inner = columns + (count * links), outer = inner + (count * links * width);
        RunSecond(in block, inner, derivatives);
        for (int i = 0; i < count; i++)
        {
            for (int k = 0; k < links; k++)
            {
                columns[(k * count) + i] = inner[(((i * links) + k + 1) * width) - 1];
            }
        }

        fixed (T* output = block.Output)
        {
            RunFirst(in block, columns, derivatives ? outer : output, derivatives);
            T* to = output;
            for (int i = 0; derivatives && i < count; i++, inner += links * width)
            {
                for (int e = 0; e < OutputCount; e++, to += width, outer += width + links)
                {
                    for (int j = 0; j < width - 1; j++)
                    {
                        to[j] = outer[j];
                    }

                    to[width - 1] = outer[width + links - 1];
                    for (int k = 0; k < links; k++)
                    {
                        // An equation reads few of the states.
                        T factor = outer[width - 1 + k];
                        bool isRead = T.LessMask(T.IfEqual(factor, 0.0, 0.0, -1.0), 0.0) != 0;
                        for (int j = 0; isRead && j < width - 1; j++)
                        {
                            to[j] += T.Chain(factor, inner[(k * width) + j]);
                        }
                    }
                }
            }
        }
    }
}
