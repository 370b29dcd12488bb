namespace ModelDsl.Benchmarks.Commands;

internal static class HessianChoice
{
    public static bool Run(Settings _)
    {
        var table = new MarkdownTable("loss          ", "hessian", "ms", "times irls", "iterations", "digits shared");
        var workload = Workload.Named("robust");
        Hessian[] choices = [Hessian.Irls, Hessian.Triggs, Hessian.Auto];
        bool agreed = true;
        foreach (Loss loss in new[] { Loss.Huber(), Loss.Cauchy(), Loss.Tukey() })
        {
            FitOptions[] options = [.. choices.Select(each => workload.Options with { Loss = loss, Hessian = each })];
            double[] times = Timing.Medians([.. options.Select(each => (Action)(() => workload.FitGenerated(each)))]);
            FitResult[] fits = [.. options.SelectMany(workload.FitGenerated)];
            for (int i = 0; i < choices.Length; i++)
            {
                double digits = Digits.Shared(Digits.Values(fits[i]), Digits.Values(fits[0]));
                table.Row(loss, choices[i], times[i], times[i] / times[0], fits[i].Iterations, digits);
                agreed &= digits >= 5;
            }
        }

        return agreed;
    }
}
