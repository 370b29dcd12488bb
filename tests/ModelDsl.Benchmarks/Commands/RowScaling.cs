namespace ModelDsl.Benchmarks.Commands;

internal static class RowScaling
{
    public static bool Run(Settings settings)
    {
        var table = new MarkdownTable("workload", "1M, ms", "10M, ms", "ratio", "1M, kB", "10M, kB");
        bool right = true;
        foreach (Workload small in settings.SelectedWorkloads.Where(workload => workload.Curves == 1))
        {
            var large = Workload.Named(small.Name, rows: 10_000_000);
            FitOptions options = small.Options;
            double[] times = Timing.Medians(() => small.FitGenerated(options), () => large.FitGenerated(options));
            table.Row(small.Name, times[0], times[1], times[1] / times[0], Kilobytes(small), Kilobytes(large));
            right &= Digits.Shared(Digits.Values(large.FitGenerated(options)), large.Truth) >= 2;
        }

        return right;
    }

    /// <summary>What one fit allocates on the managed heap.</summary>
    private static double Kilobytes(Workload workload)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        workload.FitGenerated(workload.Options);
        return (GC.GetTotalAllocatedBytes(precise: true) - before) / 1e3;
    }
}
