namespace ModelDsl.NoiseModels;

/// <summary>
/// Gives each row's distance from the curve, in sigmas. The row's own shift is found and removed within the row, so
/// the solver sees the parameters alone. At the nearest point, the distance has the derivatives of the curve there.
/// </summary>
/// <param name="curve">Gives the residuals.</param>
/// <param name="slopes">Gives for each equation its derivative by each column, then its residual.</param>
/// <param name="layout">Says which columns move.</param>
internal sealed unsafe class OrthogonalKernel(Kernel curve, Kernel slopes, SpreadLayout layout)
    : Kernel(
        curve.ParameterCount,
        layout.Typical + 1,
        curve.OutputCount,
        curve.InvariantCount + slopes.InvariantCount,
        FootSearch<Lanes1>.Size(layout) + slopes.OutputCount + Math.Max(curve.ScratchCount, slopes.ScratchCount))
{
    /// <summary>The vectors that are searched together. All go on until the slowest has settled.</summary>
    private const int Stretch = 16;

    private const int MostSteps = 60;

    internal override double Roughness => curve.Roughness;

    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants)
    {
        curve.Prepare(parameters, invariants[..curve.InvariantCount]);
        slopes.Prepare(parameters, invariants[curve.InvariantCount..]);
    }

    public override void Evaluate<T>(in Block<T> block) => Project(in block, 1);

    public override void Differentiate<T>(in Block<T> block) => Project(in block, ParameterCount + 1);

    private void Project<T>(in Block<T> block, int width)
        where T : unmanaged, ILanes<T>
    {
        nint* given = stackalloc nint[ColumnCount], shifted = stackalloc nint[ColumnCount];
        var columns = new ReadOnlySpan<nint>(shifted, ColumnCount);
        fixed (T* room = block.Scratch, output = block.Output)
        {
            for (int first = 0; first < block.Count; first += Stretch)
            {
                int count = Math.Min(Stretch, block.Count - first), size = count * FootSearch<T>.Size(layout);
                for (int c = 0; c < ColumnCount; c++)
                {
                    given[c] = shifted[c] = (nint)(block.Address(c) + first);
                }

                var local = new Block<T>(
                    count,
                    columns,
                    block.Invariants[curve.InvariantCount..],
                    new(room + size, count * slopes.OutputCount),
                    block.Scratch[(size + (count * slopes.OutputCount))..]);
                T* results = output + (first * OutputCount * width);
                var foot = new Block<T>(
                    count, columns, block.Invariants, new(results, count * OutputCount * width), local.Scratch);
                if (SingleFootSearch<T>.Suits(layout))
                {
                    Search(new SingleFootSearch<T>(layout, (T**)given, (T**)shifted, room, count), in local, in foot);
                }
                else
                {
                    Search(new FootSearch<T>(layout, (T**)given, (T**)shifted, room, count), in local, in foot);
                }
            }
        }
    }

    /// <param name="search">Moves the columns of both blocks.</param>
    /// <param name="local">Receives the slopes.</param>
    /// <param name="foot">Receives the results.</param>
    private void Search<T, TSearch>(TSearch search, in Block<T> local, in Block<T> foot)
        where T : unmanaged, ILanes<T>
        where TSearch : IFootSearch<T>
    {
        int steps = 0, width = foot.Output.Length / foot.Count / OutputCount;
        fixed (T* found = local.Output, results = foot.Output)
        {
            do
            {
                slopes.Evaluate(in local);
            }
            while (search.Advance(found, isFirst: steps == 0) && ++steps < MostSteps);

            if (width > 1)
            {
                search.ReturnToBest();
                curve.Differentiate(in foot);
            }

            search.Whiten(results, width);
        }
    }
}
