using System.Text;
using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class PredictTests : IDisposable
{
    private readonly Scratch _scratch = new();

    /// <summary>A result that version 0.1 saved. Every later version must read it.</summary>
    private static string Stored { get; } =
        Path.Join(Samples.Root, "tests", "ModelDsl.Cli.Tests", "Stored", "enzyme-schema-1.json");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_stored_result_gives_the_bands_of_the_delta_method()
    {
        JsonElement answer = Cli.Pipe("conc\n0.4\n2\n", "predict", Stored, "-", "--json").Succeeded().Json;

        answer.Number("predictions.0.value").Is(183.300143);
        answer.Number("predictions.0.stderr").Is(4.07203844);
        answer.Number("predictions.0.confidence.0").Is(174.227076);
        answer.Number("predictions.0.prediction.1").Is(209.296554);
        answer.Number("predictions.1.prediction.0").Is(178.156174);
        Assert.Equal([false, true], answer.List("predictions").Select(row => row.At("extrapolated").GetBoolean()));
    }

    [Fact]
    public void Every_key_of_the_stored_result_is_still_written_with_its_value()
    {
        JsonElement now = Cli.Pipe(Samples.Treated, "fit", Samples.Enzyme, "-", "--json").Json;

        AssertWithin(JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Stored)), now);

        static void AssertWithin(JsonElement then, JsonElement now)
        {
            Assert.Equal(then.ValueKind, now.ValueKind);
            switch (then.ValueKind)
            {
                case JsonValueKind.Object:
                    // The solver may change its path, its wording and its choice among the factors of one covariance.
                    Assert.All(then.EnumerateObject(), member => AssertWithin(
                        member.Name is "iterations" or "message" or "factor" ? now.At(member.Name) : member.Value,
                        now.At(member.Name)));
                    break;
                case JsonValueKind.Array:
                    Assert.Equal(then.GetArrayLength(), now.GetArrayLength());
                    Assert.All(
                        then.EnumerateArray().Zip(now.EnumerateArray()), pair => AssertWithin(pair.First, pair.Second));
                    break;
                case JsonValueKind.Number:
                    now.GetDouble().Is(then.GetDouble());
                    break;
                default:
                    Assert.Equal(then.ToString(), now.ToString());
                    break;
            }
        }
    }

    [Fact]
    public Task Values_may_be_typed_and_are_printed_as_a_table() =>
        Snapshot.Of(Cli.Run("predict", Stored, "conc=0.4", "conc=2").Succeeded().Out);

    [Fact]
    public void A_result_may_come_from_a_pipe_or_from_PowerShell()
    {
        string json = File.ReadAllText(Stored);

        Cli.Pipe(json, "predict", "-", "conc=0.4", "--csv").Csv[0].Number("value").Is(183.300143);
        Cli.Run("predict", _scratch.Write("r.json", json, Encoding.Unicode), "conc=0.4", "--csv").Csv[0].Number("value")
            .Is(183.300143);
    }

    [Fact]
    public void With_sigmas_the_bands_are_normal_and_the_noise_can_be_given()
    {
        string saved = Save(Samples.Table("x,y,s", 5, i => $"{i},{2 * i},2"), "a*x+b", "--sigma", "s");

        Dictionary<string,
            string> row = Cli.Run("predict", saved, "x=3", "--noise", "1", "--level", "0.99", "--csv").Csv[0];

        row.Number("confidence_upper").Is(6 + (2.5758293035 * Math.Sqrt(4.0 / 5)));
        row.Number("prediction_upper").Is(6 + (2.5758293035 * Math.Sqrt((4.0 / 5) + 1)));
    }

    [Fact]
    public void A_calibration_curve_is_read_backwards()
    {
        JsonElement answer = Cli.Run("predict", Stored, "rate=150", "rate=500", "--inverse", "--json").Succeeded().Json;

        JsonElement solution = Assert.Single(answer.List("inversions.0.solutions"));
        solution.Number("value").Is(0.153439979);
        Assert.InRange(0.153439979, solution.Number("interval.0"), solution.Number("interval.1"));
        Assert.Empty(answer.List("inversions.1.solutions"));
    }

    [Fact]
    public void None_or_several_solutions_are_reported_as_such()
    {
        string saved = Save(Samples.Table("x,y", 11, i => $"{i - 6},{(i - 6) * (i - 6)}"), "a*x^2+b");

        string text = Cli.Run("predict", saved, "y=4", "y=-1", "--inverse").Succeeded().Out;
        var rows = Cli.Run("predict", saved, "y=4", "y=-1", "y=49", "--inverse", "--range", "0..10", "--csv").Csv;

        Assert.Matches(@" -2 .*solution 1 of 2\n.* 2 .*solution 2 of 2\n.*none .*no solution in -5 \.\. 5\n", text);
        Assert.Equal(["1", "0", "1"], rows.Select(row => row["solutions"]));
        rows[2].Number("value").Is(7);
    }

    [Fact]
    public void Dates_are_counted_from_the_origin_of_the_fit()
    {
        string saved = Save(Samples.Table("day,level", 9, i => $"2024-03-{i:00},{3 * i}"), "a*x+b");

        Dictionary<string, string> forward = Cli.Pipe("day\n2024-03-20\n", "predict", saved, "-", "--csv").Csv[0];
        Dictionary<string, string> back = Cli.Run("predict", saved, "level=16.5", "--inverse", "--csv").Csv[0];

        Assert.Equal("2024-03-20", forward["day"]);
        forward.Number("value").Is(60);
        Assert.Equal("2024-03-05T12:00:00", back["value"]);
        Cli.Run("predict", Stored, "conc=2024-03-20").Refused("the fit was made on numbers");
    }

    [Fact]
    public void Each_row_takes_the_curve_of_its_group_or_else_of_every_group()
    {
        string saved = Save(File.ReadAllText(Samples.Puromycin), Samples.Enzyme, "--by", "state");

        var labelled =
            Cli.Pipe("state,conc\nuntreated,0.4\ntreated,0.4\nuntreated,1\n", "predict", saved, "-", "--csv").Csv;

        Assert.Equal(["untreated", "treated", "untreated"], labelled.Select(row => row["group"]));
        labelled[0].Number("value").Is(160.280046 * 0.4 / 0.4477081846);
        labelled[1].Number("value").Is(183.300143);
        Assert.Equal(
            ["treated", "untreated"], Cli.Run("predict", saved, "conc=1", "--csv").Csv.Select(row => row["group"]));
        Cli.Run("predict", saved, "conc=1", "state=boiled").Refused("no group \"boiled\"");
    }

    [Fact]
    public void A_model_keeps_its_functions_inputs_and_equations()
    {
        string data = Samples.Table("p,q,u,v", 6, i => $"{i},{i % 3},{(2 * i * i) + (i % 3)},{5 * (i % 3)}");
        string saved = Save(data, "fn square(z) = z^2; u = a*square(p) + q; v = b*q");

        var rows = Cli.Run("predict", saved, "q=2", "p=10", "--csv").Csv;

        Assert.Equal(["u", "v"], rows.Select(row => row["observed"]));
        rows[0].Number("value").Is(202);
        rows[1].Number("value").Is(10);
        Cli.Run("predict", saved, "u=1", "--inverse").Refused("one input and one observed");
    }

    [Fact]
    public void A_fit_that_did_not_converge_is_not_passed_off_as_good()
    {
        string saved = _scratch.Write(
            "r.json", File.ReadAllText(Stored).Replace("\"converged\"", "\"stalled\"", StringComparison.Ordinal));

        Outcome outcome = Cli.Run("predict", saved, "conc=0.4");

        Assert.Equal(1, outcome.Code);
        Assert.StartsWith("warning (not_converged)", outcome.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"schema\": 1", "\"schema\": 2", "Update modeldsl")]
    [InlineData("\"schema\": 1,", "\"schema\": 1", "line 3", "not JSON")]
    [InlineData("\"predictor\"", "\"other\"", "lacks \"predictor\"")]
    [InlineData("\"rank\": 2", "\"rank\": 3", "\"rank\" is not as")]
    [InlineData("\"level\": 0.95", "\"level\": \"high\"", "\"level\" is not as")]
    [InlineData("(K+conc)", "(K+conc+c)", "lacks \"c\"")]
    public void A_damaged_result_is_refused(string part, string replacement, params string[] message)
    {
        string damaged = File.ReadAllText(Stored).Replace(part, replacement, StringComparison.Ordinal);

        Cli.Pipe(damaged, "predict", "-", "conc=1").Refused(message);
    }

    [Fact]
    public void Measured_values_are_not_taken_for_inputs()
    {
        Cli.Pipe("rate\n150\n", "predict", Stored, "-").Refused("no column for conc", "add --inverse");
        Cli.Run("predict", Stored, "dose=1").Refused("add conc=VALUE");
    }

    [Theory]
    [InlineData("conc=1,5")]
    [InlineData("conc=high")]
    public void A_typed_value_must_be_a_number(string word) =>
        Cli.Run("predict", Stored, word).Refused("as in conc=1.5");

    private string Save(string data, string formula, params string[] options) =>
        _scratch.Write("saved.json", Cli.Pipe(data, ["fit", formula, "-", "--json", .. options]).Succeeded().Out);
}
