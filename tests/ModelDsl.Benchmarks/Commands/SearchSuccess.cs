using ModelDsl.Benchmarks.Starts;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>How often a fit without starts succeeds, on clean data and with 40% of the rows wrong.</summary>
internal static class SearchSuccess
{
    private const int Draws = 20;
    private const double WrongShare = 0.4;
    private const double CleanTarget = 0.97, WrongTarget = 0.9;

    public static bool Run(Settings settings)
    {
        var table = new MarkdownTable(
            "family                    ", "problems", "clean", "40% wrong", "40% wrong, from the truth");
        int clean = 0, wrong = 0, informed = 0;
        foreach ((int index, Family family) in Family.All.Index())
        {
            int[] seeds = [.. Enumerable.Range(1000 * index, Draws)];
            int reached = seeds.Count(seed => ReachesOptimum(new(family, seed, 0)));
            DrawnProblem[] spoilt = [.. seeds.Select(seed => new DrawnProblem(family, seed, WrongShare))];
            int recovered = spoilt.Count(problem => Recovers(problem, new()));
            int possible =
                spoilt.Count(problem => Recovers(problem, new() { Start = problem.Truth, Search = Search.Off }));
            table.Row(family.Name, Draws, reached, recovered, possible);
            (clean, wrong, informed) = (clean + reached, wrong + recovered, informed + possible);
        }

        double total = Draws * Family.All.Length;
        table.Row(
            "all",
            (int)total,
            $"{100 * clean / total:F1}%",
            $"{100 * wrong / total:F1}%",
            $"{100 * informed / total:F1}%");
        return clean >= CleanTarget * total && wrong >= WrongTarget * total;
    }

    private static bool ReachesOptimum(DrawnProblem problem)
    {
        FitResult informed =
            problem.Model.Fit(problem.X, problem.Y, new() { Start = problem.Truth, Search = Search.Off });
        return problem.Model.Fit(problem.X, problem.Y).Cost <= informed.Cost * (1 + 1e-6);
    }

    private static bool Recovers(DrawnProblem problem, FitOptions options) =>
        problem.IsRecoveredBy(problem.Model.Fit(problem.X, problem.Y, options with { Loss = Loss.MM() }));
}
