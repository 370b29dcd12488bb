using System.Runtime.CompilerServices;

namespace ModelDsl.Calculus;

/// <summary>
/// A piece with only its derivatives by the parameters; or with those by the columns as further outputs.
/// </summary>
internal sealed class WholeKernel(Kernel piece, bool givesSlopes) : Kernel(
    piece.ParameterCount,
    piece.ColumnCount,
    piece.OutputCount * (givesSlopes ? piece.ColumnCount + 1 : 1),
    piece.InvariantCount,
    piece.ScratchCount + (piece.OutputCount * piece.Width(true)))
{
    public Kernel Piece => piece;

    internal override Dynamics? Dynamics { get; } = piece.Dynamics;

    internal override double Roughness { get; } = piece.Roughness;

    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants) =>
        piece.Prepare(parameters, invariants);

    public override void Evaluate<T>(in Block<T> block)
    {
        if (givesSlopes)
        {
            Keep(in block, ParameterCount, ColumnCount);
        }
        else
        {
            piece.Evaluate(in block);
        }
    }

    public override void Differentiate<T>(in Block<T> block) => Keep(in block, 0, ParameterCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep<T>(in Block<T> block, int first, int count)
        where T : unmanaged, ILanes<T>
    {
        (int width, int results) = (piece.Width(true), block.Count * piece.OutputCount);
        Span<T> all = block.Scratch[..(results * width)];
        piece.Differentiate(block.Into(all, block.Scratch[all.Length..]));
        for (int k = 0; k < results; k++)
        {
            all.Slice((k * width) + first, count).CopyTo(block.Output[(k * (count + 1))..]);
            block.Output[(k * (count + 1)) + count] = all[((k + 1) * width) - 1];
        }
    }
}
