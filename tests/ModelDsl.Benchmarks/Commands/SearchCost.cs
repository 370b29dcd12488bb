using MathNet.Numerics.Statistics;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>What it costs to leave out the starts: on NIST's problems, and on a million rows.</summary>
internal static class SearchCost
{
    private const int Seeds = 9;

    public static bool Run(Settings settings) => Small(NistProblem.ReadAll(settings)) & Large(settings);

    /// <summary>The time is that of the whole fit, of which the search is a part.</summary>
    private static bool Small(NistProblem[] problems)
    {
        if (problems.Length == 0)
        {
            return true;
        }

        _ = Timing.Medians(() => Array.ForEach(problems, problem => problem.Model.Fit(problem.Columns)));
        var table = new MarkdownTable("problem ", $"optimum found, of {Seeds} seeds", "median ms", "longest ms");
        List<double> medians = [];
        (int found, double longest) = (0, 0);
        foreach (NistProblem problem in problems)
        {
            List<FitResult> fits = [];
            double[] times =
            [
                .. Enumerable.Range(0, Seeds).Select(seed =>
                    Timing.Once(
                        () => fits.Add(problem.Model.Fit(problem.Columns, new() { Seed = seed, Threads = 1 })))),
            ];

            // Lanczos1 is exact to 13 digits, so its sum of squares is known only as well as doubles hold its data.
            double rounding = 1e-24 * problem.Columns[^1].ToArray().Sum(y => y * y);
            int hits = fits.Count(fit => fit.Rss <= problem.Rss * (1 + 1e-6) + rounding);
            table.Row(problem.Name, hits, times.Median(), times.Max());
            medians.Add(times.Median());
            (found, longest) = (found + hits, Math.Max(longest, times.Max()));
        }

        Console.WriteLine(
            $"\n{found} of {Seeds * problems.Length} optima found; " +
            $"median {medians.Median():G3} ms, longest {longest:G3} ms.");
        return found == Seeds * problems.Length;
    }

    private static bool Large(Settings settings)
    {
        var table = new MarkdownTable("workload", "good starts, ms", "no starts, ms", "ratio");
        bool agree = true;
        foreach (Workload workload in settings.SelectedWorkloads.Where(workload => workload.Curves == 1))
        {
            FitOptions given = workload.Options, none = given with { Start = new Dictionary<string, double>() };
            double[] times = Timing.Medians(() => workload.FitGenerated(given), () => workload.FitGenerated(none));
            table.Row(workload.Name, times[0], times[1], times[1] / times[0]);
            agree &= workload.FitGenerated(none)[0].Cost <= workload.FitGenerated(given)[0].Cost * (1 + 1e-6);
        }

        return agree;
    }
}
