using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class CompareTests
{
    private const string Straight = "rate = a*conc + b";
    private const string Logarithmic = "rate = a + b*log(conc)";

    [Fact]
    public void Models_are_ranked_by_AICc_with_their_weights()
    {
        JsonElement answer = Compare(Straight, Samples.Enzyme, Logarithmic, "--json").Succeeded().Json;

        Assert.Equal(
            [Logarithmic, Samples.Enzyme, Straight], answer.List("models").Select(model => model.Text("model")));
        answer.Number("models.0.aicc").Is((12 * Math.Log(1074.806068 / 12)) + 6 + (24.0 / 8));
        answer.Number("models.2.delta_aicc").Is(123.2035536 - 96.9943913);
        answer.Number("models.0.weight").Is(1 / (1 + Math.Exp(-1.2765774 / 2) + Math.Exp(-26.2091623 / 2)));
    }

    [Fact]
    public Task The_ranking_is_a_table() => Snapshot.Of(Compare(Straight, Samples.Enzyme, Logarithmic).Out);

    [Fact]
    public void A_row_that_one_model_cannot_use_is_withheld_from_all()
    {
        string data = Samples.Table("x,z,y", 12, i => $"{i},{(i == 4 ? "NA" : i % 3)},{i + Samples.Noise(i)}");

        JsonElement answer = Cli.Pipe(data, "compare", "-", "a*x", "a*x + b*z", "--json").Json;

        Assert.Equal([9, 10], answer.List("models").Select(model => model.Number("dof")).Order());
        Assert.Contains("rows_skipped", answer.WarningCodes());
    }

    [Fact]
    public void A_file_brings_all_its_models_and_options_hold_where_they_apply()
    {
        using var scratch = new Scratch();
        string file = scratch.Write(
            "All.fit", "model One(conc) { param a; rate = a*conc }\nmodel Two(conc) { param a, b; rate = a*conc + b }");

        var rows = Compare(file, "--fix", "b=100", "--csv").Succeeded().Csv;

        Assert.Equal([("Two", "11"), ("One", "11")], rows.Select(row => (row["model"], row["dof"])));
    }

    [Theory]
    [InlineData("log(rate) = a + b*log(conc)", "different scales")]
    [InlineData("rate/1000 = a*conc + b", "different scales")]
    [InlineData("conc = a*rate + b", "one explains \"rate\" and the other \"conc\"")]
    [InlineData("0 = rate - a*conc", "it is implicit")]
    [InlineData("model M(conc) { param a; rate = a*conc; loss huber }", "needs least squares")]
    [InlineData("model M(conc) { param a; rate = a*conc; prior a = 1 sigma 100 }", "priors")]
    public void What_is_not_comparable_is_not_ranked(string other, string reason) =>
        Compare(Straight, other).Refused("cannot be ranked", reason);

    [Fact]
    public void The_same_transformed_left_side_is_comparable() =>
        Assert.Equal(2, Compare("log(rate) = a + b*log(conc)", "ln(rate) = a + b*conc", "--csv").Succeeded().Csv.Count);

    [Fact]
    public void A_model_without_an_AICc_is_listed_but_not_ranked()
    {
        JsonElement answer = Cli.Pipe(Samples.Line, "compare", "-", "a*x^2 + b*x + c", "a*x + b", "--json").Json;

        Assert.Equal(("a*x + b", 1), (answer.Text("models.0.model"), answer.Number("models.0.weight")));
        Assert.Equal(JsonValueKind.Null, answer.At("models.1.rank").ValueKind);
        Assert.Contains("not_ranked", answer.WarningCodes());
    }

    [Fact]
    public void One_model_is_too_few() => Compare(Straight).Refused("two models or more");

    private static Outcome Compare(params string[] words) => Cli.Pipe(Samples.Treated, ["compare", "-", .. words]);
}
