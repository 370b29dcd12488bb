namespace ModelDsl.NoiseModels;

/// <summary>
/// Runs the kernel of the distributions' arguments, and has each distribution turn its own into results.
/// </summary>
/// <param name="arguments">That kernel.</param>
/// <param name="distributions">One for each equation.</param>
/// <param name="curve">The model alone.</param>
/// <param name="isScoring">Whether it gives scores and costs, or roots of the deviance.</param>
internal sealed unsafe class LikelihoodKernel(
    Kernel arguments, Distribution[] distributions, ResidualModel curve, bool isScoring)
    : Kernel(
        arguments.ParameterCount,
        arguments.ColumnCount,
        isScoring ? distributions.Sum(distribution => distribution.Scores) : distributions.Length,
        arguments.InvariantCount,
        2 + (arguments.OutputCount * (arguments.ParameterCount + 1)) + arguments.ScratchCount)
{
    internal override Dynamics? Dynamics => arguments.Dynamics;

    internal override double Roughness => arguments.Roughness;

    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants) =>
        arguments.Prepare(parameters, invariants);

    public override void Evaluate<T>(in Block<T> block) => Run(in block, 1);

    public override void Differentiate<T>(in Block<T> block) => Run(in block, ParameterCount + 1);

    private void Run<T>(in Block<T> block, int width)
        where T : unmanaged, ILanes<T>
    {
        (int count, int stride) = (block.Count, arguments.OutputCount * width);
        block.Scratch[..(2 * count)].Clear();
        arguments.Fill(
            block.Into(block.Scratch.Slice(2 * count, count * stride), block.Scratch[(count * (2 + stride))..]), width);
        fixed (T* costs = block.Scratch, output = block.Output)
        {
            T* from = costs + (2 * count), to = output;
            for (int e = 0; e < distributions.Length; e++)
            {
                (int[] gaps, int results) = (curve.Gaps[e], (isScoring ? distributions[e].Scores : 1) * width);
                T* observed = block.Address(Math.Max(0, curve.Graph!.ExplicitColumns[e]));
                var cells = new Cells<T>(
                    observed, from, stride, to, OutputCount * width, gaps is [] ? costs : costs + count, count, width);
                if (isScoring)
                {
                    distributions[e].Score(in cells);
                }
                else
                {
                    distributions[e].Root(in cells);
                }

                if (gaps is not [])
                {
                    SkipGaps(in block, in cells, gaps, results, costs);
                }

                from += distributions[e].Arguments * width;
                to += results;
            }
        }
    }

    /// <summary>
    /// Zeroes the results of the rows that lack an observed value, and takes over the costs of the others.
    /// </summary>
    private static void SkipGaps<T>(in Block<T> block, in Cells<T> cells, int[] gaps, int results, T* costs)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < cells.Count; i++)
        {
            T sum = 0.0;
            foreach (int column in gaps)
            {
                sum += block.Address(column)[i];
            }

            for (int j = 0; j < results; j++)
            {
                cells.To[(i * cells.ToStride) + j] = T.IfEqual(sum, sum, cells.To[(i * cells.ToStride) + j], 0.0);
            }

            (costs[i], cells.Costs[i]) = (costs[i] + T.IfEqual(sum, sum, cells.Costs[i], 0.0), 0.0);
        }
    }
}
