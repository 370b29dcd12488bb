using System.Runtime.CompilerServices;

namespace ModelDsl.Calculus;

/// <summary>
/// Hands on the states that were integrated for a block's rows. It has no derivatives by the columns.
/// </summary>
internal sealed unsafe class StateKernel(Dynamics dynamics, int columns)
    : Kernel(dynamics.Rates.ParameterCount, columns, dynamics.Shown.Count, 0, 0)
{
    internal override Dynamics Dynamics => dynamics;

    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
    {
    }

    public override void Evaluate<T>(in Block<T> block) => Copy(in block, 0, 1);

    public override void Differentiate<T>(in Block<T> block) => Copy(in block, ParameterCount, this.Width(true));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy<T>(in Block<T> block, int slopes, int width)
        where T : unmanaged, ILanes<T>
    {
        block.Output.Clear();
        for (int k = 0; k < OutputCount; k++)
        {
            for (int j = 0; j <= slopes; j++)
            {
                var column = (T*)block.States[(k * (slopes + 1)) + j];
                for (int i = 0; i < block.Count; i++)
                {
                    block.Output[(((i * OutputCount) + k) * width) + (j < slopes ? j : width - 1)] = column[i];
                }
            }
        }
    }
}
