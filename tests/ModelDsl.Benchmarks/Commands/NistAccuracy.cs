namespace ModelDsl.Benchmarks.Commands;

internal static class NistAccuracy
{
    private const double SolvedDigits = 4;

    public static bool Run(Settings settings)
    {
        NistProblem[] problems = NistProblem.ReadAll(settings);
        if (problems.Length == 0)
        {
            return true;
        }

        var table = new MarkdownTable("problem", "start", "parameter digits", "error digits", "iterations", "status");
        List<double> scores = [];
        foreach (NistProblem problem in problems)
        {
            foreach ((int index, Dictionary<string, double> start) in problem.Starts.Index())
            {
                FitResult fit = problem.Model.Fit(problem.Columns, new() { Start = start, Search = Search.Off });
                double errors = Digits.Shared([.. fit.Estimates.Select(e => e.StandardError)], problem.StandardErrors);
                scores.Add(Digits.Shared(Digits.Values(fit), problem.Values));
                table.Row(problem.Name, index + 1, scores[^1], errors, fit.Iterations, fit.Status);
            }
        }

        int solved = scores.Count(digits => digits >= SolvedDigits);
        Console.WriteLine(
            $"\n{solved} of {scores.Count} solved to {SolvedDigits} digits; " +
            $"mean {scores.Average():F1} digits, least {scores.Min():F1}.");
        return solved == scores.Count;
    }
}
