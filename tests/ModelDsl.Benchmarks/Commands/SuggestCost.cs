using System.Text.Json.Nodes;
using ModelDsl.Benchmarks.Library;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>Suggesting models for 200 rows: the warm call, and the whole process from start to exit.</summary>
internal static class SuggestCost
{
    private static readonly string[] Drawn = ["Line", "Logistic", "DoseResponse4", "Gaussian", "DampedSine"];

    public static bool Run(Settings settings)
    {
        bool hasTool = WholeCommand.HasTool(settings), agreed = true;
        using var scratch = new ScratchFolder();
        string csv = scratch["curve.csv"];
        var table = new MarkdownTable("drawn from   ", "first        ", "call, ms", "on one core", "command, ms");
        foreach (string name in Drawn)
        {
            var curve = new DrawnCurve(Recipe.All.Single(recipe => recipe.Model == name), seed: 1, rows: 200);
            File.WriteAllLines(csv, ["x,y", .. curve.X.Zip(curve.Y, (x, y) => $"{x},{y}")]);
            (string? first, double lead) = curve.Suggest();
            agreed &= lead >= -2 && (!hasTool || (string?)JsonNode.Parse(
                ChildProcess.Run(settings.Tool, "suggest", csv, "--json"))!["models"]![0]!["model"] == $"lib:{first}");
            Action[] calls =
            [
                () => ModelLibrary.Suggest(curve.X, curve.Y),
                () => ModelLibrary.Suggest(curve.X, curve.Y, new() { Threads = 1 }),
                () => ChildProcess.Run(settings.Tool, "suggest", csv),
            ];
            double[] times = Timing.Medians(hasTool ? calls : calls[..^1]);
            table.Row(name, first ?? "none", times[0], times[1], hasTool ? times[2] : "not run");
        }

        return agreed;
    }
}
