using System.Text.Json.Nodes;

namespace ModelDsl.Tests.Storage;

public class StoredResultTests
{
    private static readonly double[] X = Grid(1, 9, 40);
    private static readonly double[] Y = Observe(X, x => (2 * x) + 1, 0.1);

    [Fact]
    public void A_stored_fit_predicts_the_same_bits()
    {
        FitResult fit = Formulas.Line.Fit(X, Y, new() { Sigma = X });

        Assert.Equal(fit.Predictor.Predict(3.3), Predictor.FromJson(Formulas.Line, fit.ToJson()).Predict(3.3));
    }

    [Fact]
    public void Rows_count_from_one_and_the_range_is_that_of_the_input()
    {
        double[] y = [.. Y];
        y[6] += 50;

        JsonNode json = JsonNode.Parse(Formulas.Line.Fit(X, y, new() { Loss = Loss.MM() }).ToJson())!;

        Assert.Contains(7, json["outliers"]!.AsArray().GetValues<int>());
        Assert.Equal("[1,9]", json["predictor"]!["ranges"]!["x"]!.ToJsonString());
    }

    [Fact]
    public void A_curve_of_a_batch_can_be_stored()
    {
        FitResult fit = Formulas.Line.FitMany(X, [.. X, .. Y], new() { Search = Search.Off })[1];

        Assert.Equal(fit.Predictor.Predict(2), Predictor.FromJson(Formulas.Line, fit.ToJson()).Predict(2));
    }

    [Fact]
    public void A_group_is_restored_by_its_label()
    {
        string[] labels = [.. X.Select((_, i) => i == 0 ? "lone" : i % 2 == 0 ? "even" : "odd")];
        GroupedResult fits = Formulas.Line.FitGroups([X, Y], labels);
        string json = fits.ToJson();

        Assert.Equal(
            fits.Groups[2].Result!.Predictor.Predict(2), Predictor.FromJson(Formulas.Line, json, "even").Predict(2));
        Refused("has groups", () => Predictor.FromJson(Formulas.Line, json));
        Refused("no fit of a group \"lone\"", () => Predictor.FromJson(Formulas.Line, json, "lone"));
    }

    [Fact]
    public void What_is_no_result_of_the_model_is_refused()
    {
        string json = Formulas.Line.Fit(X, Y).ToJson();

        Refused("not JSON", () => Predictor.FromJson(Formulas.Line, json[..^9]));
        Refused("lacks \"other\"", () => Predictor.FromJson(Model.Parse("other*x"), json));
    }

    private static void Refused(string reason, Func<object> read) =>
        Assert.Contains(reason, Assert.Throws<ArgumentException>(read).Message, StringComparison.Ordinal);
}
