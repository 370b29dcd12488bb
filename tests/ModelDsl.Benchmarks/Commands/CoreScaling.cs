namespace ModelDsl.Benchmarks.Commands;

internal static class CoreScaling
{
    public static bool Run(Settings settings)
    {
        var table = new MarkdownTable("workload", "1 core, ms", "2 cores, ms", "speed-up", "same bits");
        bool allSame = true;
        foreach (Workload workload in settings.SelectedWorkloads)
        {
            FitOptions one = workload.Options, two = one with { Threads = 2 };
            double[] times = Timing.Medians(() => workload.FitGenerated(one), () => workload.FitGenerated(two));
            bool same = Digits.Values(workload.FitGenerated(one))
                .Zip(Digits.Values(workload.FitGenerated(two)))
                .All(pair => pair.First == pair.Second);
            table.Row(workload.Name, times[0], times[1], times[0] / times[1], same ? "yes" : "no");
            allSame &= same;
        }

        return allSame;
    }
}
