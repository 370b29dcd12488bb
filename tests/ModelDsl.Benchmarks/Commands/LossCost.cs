namespace ModelDsl.Benchmarks.Commands;

internal static class LossCost
{
    public static bool Run(Settings _)
    {
        var table = new MarkdownTable("data", "loss        ", "ms", "times l2", "iterations", "digits of the truth");
        Loss[] losses = [Loss.L2(), Loss.Trimmed(), Loss.L1(), Loss.MM()];
        bool converged = true;
        foreach (Workload workload in new[] { "cosine", "robust" }.Select(name => Workload.Named(name)))
        {
            FitOptions[] options = [.. losses.Select(loss => workload.Options with { Loss = loss, Scale = null })];
            double[] times = Timing.Medians([.. options.Select(each => (Action)(() => workload.FitGenerated(each)))]);
            for (int i = 0; i < losses.Length; i++)
            {
                FitResult fit = workload.FitGenerated(options[i])[0];
                double digits = Digits.Shared(Digits.Values(fit), workload.Truth);
                table.Row(workload.Name, losses[i], times[i], times[i] / times[0], fit.Iterations, digits);
                converged &= fit.Converged;
            }
        }

        return converged;
    }
}
