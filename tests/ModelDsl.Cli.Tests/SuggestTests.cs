using System.Text.Json;
using ModelDsl.Cli.Commands;

namespace ModelDsl.Cli.Tests;

public sealed class SuggestTests
{
    private static readonly string Peak = Samples.Table(
        "sd,wave length,counts",
        60,
        i => $"0.06,{i},{1 + (9 / (1 + Math.Pow((i - 25) / 4.0, 2))) + (Samples.Noise(i) / 10)}");

    [Fact]
    public void The_ranking_is_that_of_compare_with_the_same_keys()
    {
        JsonElement suggested = Suggest(Samples.Treated, "--json").Succeeded().Json;
        string[] models = [.. suggested.List("models").Take(3).Select(model => model.Text("model")!)];
        JsonElement compared = Cli.Pipe(Samples.Treated, ["compare", "-", .. models, "--json"]).Succeeded().Json;
        static string[] Keys(JsonElement json) => [.. json.EnumerateObject().Select(member => member.Name)];

        Assert.Equal(Keys(compared), Keys(suggested));
        Assert.Equal(Keys(compared.At("models.0")), Keys(suggested.At("models.0")));
        Assert.All([0, 1, 2], i => suggested.Number($"models.{i}.aicc").Is(compared.Number($"models.{i}.aicc")));
        Assert.Equal(
            ModelLibrary.Names.Count,
            suggested.List("models").Count + suggested.WarningCodes().Count(code => code == "not_ranked"));
    }

    [Fact]
    public void The_command_to_paste_keeps_the_options_and_gives_the_first_fit()
    {
        using var scratch = new Scratch();
        string[] words = [scratch.Write("my run.csv", Peak), "--column", "x=wave length", "--sigma", "sd"];

        string text = Cli.Run(["suggest", .. words]).Succeeded().Out;

        string command = text.Split('\n')[^2];
        Assert.Equal($"  modeldsl fit lib:Lorentzian '{words[0]}' --column 'x=wave length' --sigma sd", command);
        Assert.Contains("no evidence of a mechanism", text, StringComparison.Ordinal);
        Assert.Matches(@"Dropped \d+: \d+ for a pattern in the residuals", text.Replace('\n', ' '));
        Assert.Equal(
            Cli.Run(["suggest", .. words, "--json"]).Json.Number("models.0.rss"),
            Cli.Run([.. ShellWords.Split(command).Skip(1), "--json"]).Json.Number("rss"));
    }

    [Fact]
    public void A_header_cannot_act_on_the_terminal()
    {
        Outcome outcome = Suggest(Samples.Treated.Replace("conc", "it's\e[2J"), "--column", "x=it's\e[2J").Succeeded();

        Assert.DoesNotContain('\e', outcome.Out + outcome.Error);
        Assert.EndsWith(@"--column 'x=it'\''s\u001B[2J'" + "\n", outcome.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void CSV_has_only_the_ranking_and_the_rest_goes_to_stderr()
    {
        Outcome outcome = Suggest(Peak, "--sigma", "sd", "--loss", "l2", "--csv").Succeeded();

        Assert.Equal("lib:Lorentzian", outcome.Csv[0]["model"]);
        Assert.Contains("modeldsl fit lib:Lorentzian - --sigma sd", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void It_says_so_when_nothing_fits()
    {
        string saw = Samples.Table("x,y", 200, i => $"{i},{(i % 37) + Math.Pow(i / 40.0, 2)}");

        (Outcome text, Outcome json) = (Suggest(saw), Suggest(saw, "--json"));

        Assert.Equal((1, 1), (text.Code, json.Code));
        Assert.StartsWith("No model of the library fits these data soundly.\n", text.Out, StringComparison.Ordinal);
        Assert.Contains("The closest was dropped for a pattern", text.Out, StringComparison.Ordinal);
        Assert.Empty(json.Json.List("models"));
    }

    [Fact]
    public void A_dropped_model_that_is_far_better_than_the_first_is_named()
    {
        // A sigmoid fits these, but runs to a width of 0. The rows are too few to show the others' pattern.
        static double Error(int i) => i is 7 or 8 ? (2 * i) - 15 : Samples.Noise(i);
        string step = Samples.Table("x,y", 14, i => $"{i},{(i < 8 ? 1 : 5) + (Error(i) / 100)}");

        string text = Suggest(step).Succeeded().Out.Replace('\n', ' ');

        Assert.Matches(@"lib:\w+ has an AICc [\d.]+ below the first, but was dropped for a parameter", text);
    }

    [Theory]
    [InlineData("parameters of its own", "--start", "k=1")]
    [InlineData("parameters of its own", "--fix", "k=1")]
    [InlineData("parameters of its own", "--bound", "k=0..1")]
    [InlineData("parameters of its own", "--constraint", "a<b")]
    [InlineData("have no starts", "--search", "off")]
    [InlineData("needs least squares", "--loss", "mm")]
    [InlineData("a ranking of its own", "--by", "state")]
    [InlineData("It takes x, y", "--column", "t=conc")]
    [InlineData("exclude each other", "--json", "--csv")]
    [InlineData("one word too many", "lib:Line")]
    public void What_has_no_meaning_is_refused_with_the_reason(string reason, params string[] words) =>
        Suggest(Samples.Treated, words).Refused(reason);

    [Theory]
    [InlineData("x,y\n1,2\n2,3\n3,5\n4,NA\n", "at least 4 rows, not 3")]
    [InlineData("a,b,c\n1,2,3\n2,3,4\n", "--column x=COLUMN")]
    public void Data_that_cannot_be_used_are_refused(string data, string reason) => Suggest(data).Refused(reason);

    [Fact]
    public void An_interruption_prints_no_ranking()
    {
        var terminal = new FakeTerminal { Input = Samples.Treated, Interrupt = () => new(canceled: true) };

        Assert.Equal(new(130, "", "Interrupted.\n"), terminal.Run("suggest", "-"));
    }

    [Fact]
    public void The_REPL_gives_a_command_of_its_own() => Assert.EndsWith(
        "\n  :fit lib:Logarithmic --weight '1 / rate'\n",
        Transcript.Of(":load samples/data/puromycin.csv", ":suggest --weight '1 / rate'"),
        StringComparison.Ordinal);

    private static Outcome Suggest(string data, params string[] words) => Cli.Pipe(data, ["suggest", "-", .. words]);
}
