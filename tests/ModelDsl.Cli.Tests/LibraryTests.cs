using System.Text.Json;
using System.Text.RegularExpressions;
using ModelDsl.Cli.Repl;

namespace ModelDsl.Cli.Tests;

public sealed class LibraryTests
{
    private const string Load = ":load samples/data/puromycin.csv";

    [Fact]
    public void Columns_bind_by_place_or_by_option()
    {
        string wide = Samples.Table("a,b,c", 9, i => $"{8 * Math.Pow(0.5, i / 3.0)},0,{i}");

        JsonElement byPlace = Cli.Pipe(Samples.Treated, "fit", "lib:michaelismenten", "-", "--json").Succeeded().Json;
        JsonElement chosen = Cli.Pipe(wide, "fit", "lib:Decay", "-", "--column", "x=c,y=a", "--json").Succeeded().Json;

        byPlace.Number("parameters.Vmax.value").Is(212.6837, 6);
        chosen.Number("derived.half_life.value").Is(3);
    }

    [Fact]
    public void A_stored_result_holds_the_text_and_predicts()
    {
        using var scratch = new Scratch();
        string json = Cli.Pipe(Samples.Line, "fit", "lib:line", "-", "--json").Succeeded().Out;

        Assert.DoesNotContain("lib:", json, StringComparison.Ordinal);
        Assert.Contains("y = intercept + slope*x", json.Replace("\\u002B", "+"), StringComparison.Ordinal);
        Cli.Run("predict", scratch.Write("line.json", json), "x=10", "--json").Json
            .Number("predictions.0.value").Is(21);
    }

    [Fact]
    public void A_reference_is_compared_with_a_formula()
    {
        JsonElement answer =
            Cli.Pipe(Samples.Treated, "compare", "-", "lib:Line", Samples.Enzyme, "--json").Succeeded().Json;

        Assert.Equal([Samples.Enzyme, "lib:Line"], answer.List("models").Select(model => model.Text("model")));
    }

    [Fact]
    public void A_reference_is_evaluated_and_emitted()
    {
        Assert.Equal("7\n", Cli.Run("eval", "lib:line", "x=3", "slope=2", "intercept=1").Succeeded().Out);
        Cli.Run("eval", "lib:line", "x=3", "slope=2").Refused("intercept has no value");
        Assert.Contains("partial class Hill", Cli.Run("emit", "lib:hill").Succeeded().Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fit", "lib:logistik", "-")]
    [InlineData("compare", "-", "lib:Line", "lib:logistik")]
    [InlineData("emit", "lib:logistik")]
    [InlineData("eval", "lib:logistik")]
    [InlineData("models", "logistik")]
    public void An_unknown_name_gets_a_suggestion(params string[] words) =>
        Cli.Pipe(Samples.Line, words).Refused("no model 'logistik'", "did you mean 'Logistic'?");

    [Fact]
    public void An_unknown_name_cannot_act_on_the_terminal() =>
        Assert.DoesNotContain('\e', Cli.Run("models", "\e[2Jred").Error);

    [Fact]
    public void The_printed_text_is_a_file_that_fits_alike()
    {
        using var scratch = new Scratch();
        string copy = scratch.Write("Copy.fit", Cli.Run("models", "hill").Succeeded().Out);
        string Fit(string model) => Cli.Pipe(Samples.Treated, "fit", model, "-", "--json").Succeeded().Out;

        Assert.Equal(Fit("lib:Hill"), Fit(copy));
    }

    [Fact]
    public void The_list_and_the_manual_show_every_model()
    {
        string list = Cli.Run("models").Succeeded().Out;
        string[] manual = File.ReadAllLines(Path.Join(Samples.Root, "docs", "library.md"));
        List<JsonElement> models = Cli.Run("models", "--json").Succeeded().Json.List("models");

        Assert.Equal(ModelLibrary.Names, models.Select(model => model.Text("name")));
        Assert.All(models, model =>
        {
            (string? name, string formula) = (model.Text("name"), model.Text("formula")!);
            string derived = string.Join(", ", model.List("derived").Select(value => $"`{value}`"));
            Assert.Matches($@"\n{name} +{Regex.Escape(formula)} +\S", list);
            Assert.Contains($"| `{name}` | `{formula["y = ".Length..]}` | {derived} |".Replace("|  |", "| |"), manual);
        });
    }

    [Fact]
    public void The_REPL_fits_saves_and_loads_a_reference()
    {
        string screen = Transcript.Of(
            Load, "Km = 5", ":fit lib:michaelismenten", ":s Enzyme.fit", ":load lib:hill", "lib:hill");

        Assert.Matches(@"\nKm +0\.06038898 ", screen);
        Assert.Contains("Wrote Enzyme.fit.\n", screen, StringComparison.Ordinal);
        Assert.Contains("Defined Hill.\n", screen, StringComparison.Ordinal);
        Assert.EndsWith("lib:Hill is a model. Fit it with :fit lib:Hill.\n", screen, StringComparison.Ordinal);
    }

    [Fact]
    public void The_users_losses_reach_a_reference_but_not_their_functions()
    {
        string Fit(string definition, string options) =>
            Transcript.Of(Load, definition, $":fit lib:LogNormal {options}").Split("Data ")[1];

        Assert.Equal(Fit("", ""), Fit("fn gaussian(x, mid, sigma) = x + mid + sigma", ""));
        Assert.Matches(@"Loss +soft", Fit("loss soft(u) = log(cosh(u))", "--loss soft"));
    }

    [Fact]
    public void The_REPL_completes_a_reference()
    {
        using var workspace = new Workspace();

        var completions = Completions.At(":fit lib:Gom", 12, workspace);

        Assert.Equal((9, "Gompertz"), (completions.Start, Assert.Single(completions.Words)));
    }
}
