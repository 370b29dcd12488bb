namespace ModelDsl.Benchmarks.Commands;

/// <summary>Bells that each have their own height, middle and floor, and share one width.</summary>
internal static class GroupScaling
{
    private const double Width = 5;

    public static bool Run(Settings _)
    {
        int[] groups = [200, 2000];
        Func<GroupedResult>[] fits = [.. groups.Select(JointFit)];
        double[] times = Timing.Medians(() => fits[0](), () => fits[1]());

        var table = new MarkdownTable("groups", "ms", "ratio", "iterations", "shared width");
        bool right = true;
        for (int i = 0; i < groups.Length; i++)
        {
            FitResult joint = fits[i]().Joint!;
            table.Row(groups[i], times[i], times[i] / times[0], joint.Iterations, $"{joint["s"].Value:F4}");
            right &= joint.Converged && Math.Abs(joint["s"].Value - Width) < 5 * joint["s"].StandardError;
        }

        return right;
    }

    private static Func<GroupedResult> JointFit(int groups)
    {
        var batch = Workload.Batch(groups, Width);
        var model = Model.Parse(batch.Formula);
        double[] x = [.. Enumerable.Repeat(batch.X, groups).SelectMany(inputs => inputs)];
        string[] labels = [.. Enumerable.Range(0, groups).SelectMany(g => Enumerable.Repeat($"{g}", batch.X.Length))];
        return () => model.FitGroups([x, batch.Y], labels, ["s"], batch.Options);
    }
}
