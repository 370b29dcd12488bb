namespace ModelDsl.Calculus;

/// <summary>
/// A piece that runs two others. Their invariants lie one after the other, and they share their scratch.
/// </summary>
/// <param name="first">One of them.</param>
/// <param name="second">The other, whose columns are those of the whole.</param>
/// <param name="outputs">The number of outputs for each row.</param>
/// <param name="room">The scratch that it needs for itself, before theirs.</param>
internal abstract class PairKernel(Kernel first, Kernel second, int outputs, int room) : Kernel(
    first.ParameterCount,
    second.ColumnCount,
    outputs,
    first.InvariantCount + second.InvariantCount,
    room + Math.Max(first.ScratchCount, second.ScratchCount))
{
    internal sealed override Dynamics? Dynamics => first.Dynamics ?? second.Dynamics;

    internal override double Roughness => Math.Max(first.Roughness, second.Roughness);

    protected Kernel First => first;

    protected Kernel Second => second;

    public sealed override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
    {
        first.Prepare(parameters, invariants[..first.InvariantCount]);
        second.Prepare(parameters, invariants[first.InvariantCount..]);
    }

    public sealed override void Evaluate<T>(in Block<T> block) => Run(in block, derivatives: false);

    public sealed override void Differentiate<T>(in Block<T> block) => Run(in block, derivatives: true);

    /// <summary>A block's scratch is pinned, as its columns are.</summary>
    protected static unsafe T* Room<T>(in Block<T> block)
        where T : unmanaged, ILanes<T>
    {
        fixed (T* scratch = block.Scratch)
        {
            return scratch;
        }
    }

    protected abstract void Run<T>(in Block<T> block, bool derivatives)
        where T : unmanaged, ILanes<T>;

    /// <param name="block">The rows.</param>
    /// <param name="more">Its further columns, one after the other.</param>
    /// <param name="output">Gets the results.</param>
    /// <param name="derivatives">Whether they are wanted.</param>
    protected unsafe void RunFirst<T>(in Block<T> block, T* more, T* output, bool derivatives)
        where T : unmanaged, ILanes<T>
    {
        Span<nint> columns = stackalloc nint[first.ColumnCount];
        for (int c = 0; c < columns.Length; c++)
        {
            columns[c] = c < ColumnCount ? block.Columns[c] : (nint)(more + ((c - ColumnCount) * block.Count));
        }

        Run(first, in block, columns, block.Invariants[..first.InvariantCount], output, derivatives);
    }

    protected unsafe void RunSecond<T>(in Block<T> block, T* output, bool derivatives)
        where T : unmanaged, ILanes<T> =>
        Run(second, in block, block.Columns, block.Invariants[first.InvariantCount..], output, derivatives);

    private unsafe void Run<T>(
        Kernel piece, in Block<T> block, ReadOnlySpan<nint> columns, ReadOnlySpan<T> invariants, T* output,
        bool derivatives)
        where T : unmanaged, ILanes<T>
    {
        int width = piece.Width(derivatives);
        var results = new Span<T>(output, block.Count * piece.OutputCount * width);
        piece.Fill(block.Into(columns, invariants, results, block.Scratch[(room * block.Count)..]), width);
    }
}
