using System.Runtime.CompilerServices;

namespace ModelDsl.NoiseModels;

/// <summary>Divides each equation by its own sigma.</summary>
internal sealed unsafe class ScaledKernel(Kernel curve, SpreadLayout layout)
    : Kernel(curve.ParameterCount, layout.Typical + 1, curve.OutputCount, curve.InvariantCount, curve.ScratchCount)
{
    internal override Dynamics? Dynamics => curve.Dynamics;

    internal override double Roughness => curve.Roughness;

    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants) =>
        curve.Prepare(parameters, invariants);

    public override void Evaluate<T>(in Block<T> block) => Scale(in block, 1);

    public override void Differentiate<T>(in Block<T> block) => Scale(in block, ParameterCount + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale<T>(in Block<T> block, int width)
        where T : unmanaged, ILanes<T>
    {
        curve.Fill(in block, width);
        for (int i = 0, at = 0; i < block.Count; i++)
        {
            T unit = layout.Unit(block.Address(layout.Typical)[i]);
            foreach (int own in layout.Own)
            {
                T factor = unit / block.Address(own)[i];
                for (int j = 0; j < width; j++)
                {
                    block.Output[at++] *= factor;
                }
            }
        }
    }
}
