namespace ModelDsl.NoiseModels;

/// <summary>
/// Runs the kernel of the distributions' arguments, and has each distribution turn its own into results.
/// </summary>
/// <param name="arguments">That kernel.</param>
/// <param name="distributions">One for each equation.</param>
/// <param name="observed">The column of each.</param>
/// <param name="isScoring">Whether it gives scores and costs, or roots of the deviance.</param>
internal sealed unsafe class LikelihoodKernel(
    Kernel arguments, Distribution[] distributions, int[] observed, bool isScoring)
    : Kernel(
        arguments.ParameterCount,
        arguments.ColumnCount,
        isScoring ? distributions.Sum(distribution => distribution.Scores) : distributions.Length,
        arguments.InvariantCount,
        1 + (arguments.OutputCount * (arguments.ParameterCount + 1)) + arguments.ScratchCount)
{
    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants) =>
        arguments.Prepare(parameters, invariants);

    public override void Evaluate<T>(in Block<T> block) => Run(in block, 1);

    public override void Differentiate<T>(in Block<T> block) => Run(in block, ParameterCount + 1);

    private void Run<T>(in Block<T> block, int width)
        where T : unmanaged, ILanes<T>
    {
        (int count, int stride) = (block.Count, arguments.OutputCount * width);
        block.Scratch[..count].Clear();
        arguments.Fill(
            block.Into(block.Scratch.Slice(count, count * stride), block.Scratch[(count * (1 + stride))..]), width);
        fixed (T* costs = block.Scratch, output = block.Output)
        {
            T* from = costs + count, to = output;
            for (int e = 0; e < distributions.Length; e++)
            {
                var cells = new Cells<T>(
                    block.Address(
                        Math.Max(0, observed[e])), from, stride, to, OutputCount * width, costs, count, width);
                if (isScoring)
                {
                    distributions[e].Score(in cells);
                }
                else
                {
                    distributions[e].Root(in cells);
                }

                from += distributions[e].Arguments * width;
                to += (isScoring ? distributions[e].Scores : 1) * width;
            }
        }
    }
}
