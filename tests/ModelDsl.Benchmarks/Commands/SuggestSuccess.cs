using ModelDsl.Benchmarks.Library;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>What is suggested first for data drawn from each model of the library. The tests use other seeds.</summary>
internal static class SuggestSuccess
{
    private const int Draws = 20;
    private const double Target = 0.95;

    public static bool Run(Settings settings)
    {
        var table = new MarkdownTable(
            "drawn from         ", "trials", "itself first", "within 2", "at most 2 worse", "first in the others");
        List<double> all = [];
        foreach ((int index, Recipe recipe) in Recipe.All.Index())
        {
            IEnumerable<int> seeds = Enumerable.Range((1000 * index) + 500, Draws);
            (string? First, double Lead)[] trials = [.. seeds.Select(seed => new DrawnCurve(recipe, seed).Suggest())];
            IEnumerable<string> others = trials.Where(t => !IsNear(t.Lead)).Select(t => t.First ?? "none").Distinct();
            Row(recipe.Model, [.. trials.Select(trial => trial.Lead)], string.Join(", ", others));
            all.AddRange(trials.Select(trial => trial.Lead));
        }

        Row("all", all, "");
        return all.Count(IsNoWorse) >= Target * all.Count;

        void Row(string name, List<double> leads, string others)
        {
            string Share(Func<double, bool> holds) => $"{100.0 * leads.Count(holds) / leads.Count:F1}%";
            table.Row(name, leads.Count, Share(lead => lead == 0), Share(IsNear), Share(IsNoWorse), others);
        }
    }

    private static bool IsNear(double lead) => Math.Abs(lead) <= 2;

    private static bool IsNoWorse(double lead) => lead >= -2;
}
