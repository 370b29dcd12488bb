using System.Text.Json;
using System.Xml.Linq;

namespace ModelDsl.Cli.Tests;

public sealed class SeveralFilesTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string A => _scratch.Write("a.csv", Enzymes.Treated);

    private string B => _scratch.Write("b.csv", Enzymes.Untreated);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_file_is_a_group_with_its_own_order_of_columns()
    {
        JsonElement fit = Fit(A, B, "--json").Succeeded().Json;

        Assert.Equal([A, B], fit.List("groups").Select(group => group.Text("group")));
        fit.Number("groups.0.parameters.Vm.value").Is(Enzymes.TreatedVm);
        fit.Number("groups.1.parameters.K.value").Is(Enzymes.UntreatedK);
    }

    [Fact]
    public void Columns_found_by_place_are_followed_by_their_headers() =>
        Cli.Run("fit", "Vm*x/(K+x)", A, B, "--csv").Succeeded().Csv[1].Number("K").Is(Enzymes.UntreatedK);

    [Fact]
    public void Standard_input_may_be_among_them() =>
        Cli.Pipe(Enzymes.Untreated, "fit", Samples.Enzyme, A, "-", "--csv").Csv[1].Number("K").Is(Enzymes.UntreatedK);

    [Fact]
    public void A_parameter_is_shared_across_the_files_that_can_be_read() =>
        Fit(_scratch["no.csv"], A, B, "--shared", "K", "--json").Json.Number("parameters.K.value").Is(Enzymes.SharedK);

    [Theory]
    [InlineData(null, "no such file")]
    [InlineData("", "bad.csv")]
    [InlineData("\0\u0001\u0002", "bad.csv")]
    [InlineData("conc,rate\n", "no rows")]
    [InlineData("rate\n1\n2\n3\n", "no column for conc")]
    [InlineData("dose,rate\n1,2\n2,3\n3,4\n", "no column for conc")]
    [InlineData("conc,speed\n1,2\n2,3\n3,4\n", "no column for rate")]
    [InlineData("conc,rate\n1,2\n2,3\n3,oops\n4,5\n", "bad.csv line 4")]
    [InlineData("conc,rate\n1,2\n", "row")]
    public void A_bad_file_fails_its_own_group_wherever_it_stands(string? text, string reason)
    {
        string bad = text is null ? _scratch["bad.csv"] : _scratch.Write("bad.csv", text);

        Outcome first = Fit(bad, A, "--json"), middle = Fit(A, bad, B, "--csv"), last = Fit(A, bad);

        Assert.Equal((1, 1, 1), (first.Code, middle.Code, last.Code));
        Assert.Equal((bad, "failed"), (first.Json.Text("groups.0.group"), first.Json.Text("groups.0.status")));
        Assert.Contains(reason, first.Json.Text("groups.0.message"), StringComparison.Ordinal);
        first.Json.Number("groups.1.parameters.Vm.value").Is(Enzymes.TreatedVm);
        Assert.Equal(["converged", "failed", "converged"], middle.Csv.Select(row => row["status"]));
        Assert.All([middle.Error, last.Out], said => Assert.Contains(reason, said, StringComparison.Ordinal));
    }

    [Fact]
    public void A_first_file_without_a_second_input_does_not_make_it_a_parameter()
    {
        string full =
            _scratch.Write("full.csv", Samples.Table("x,z,y", 6, i => $"{i},{i * i},{(2 * i) + (3 * i * i)}"));

        JsonElement fit = Cli.Run("fit", "a*x+b*z", _scratch.Write("short.csv", Samples.Line), full, "--json").Json;

        Assert.Equal("failed", fit.Text("groups.0.status"));
        fit.Number("groups.1.parameters.b.value").Is(3);
    }

    [Fact]
    public void Slips_that_concern_every_file_are_input_errors()
    {
        Fit(_scratch["1.csv"], _scratch["2.csv"]).Refused("None of the 2 files", "1.csv: no such file");
        Fit(A, B, "--start", "Km=1").Refused("no parameter \"Km\"");
        Fit(A, B, "--decimal", "dot").Refused("error: --decimal takes");
        Fit(A, B, A).Refused("given twice");
        Fit(A, B, "--residuals", B).Refused("would overwrite an input");
        Cli.Run("fit", "a*x", "-", "b", A).Refused("Put a formula in quotes");
    }

    [Fact]
    public void Rows_are_counted_in_their_own_file_and_weighed_by_its_own_sigmas()
    {
        string Line(int i) => $"{(3 * i) + (0.05 * Samples.Noise(i)) + (i == 9 ? 40 : 0)}";
        string one = _scratch.Write("1.csv", Samples.Table("x,y,s", 8, i => $"{i},{Line(i)},0.1"));
        string two = _scratch.Write("2.csv", Samples.Table("s,y,x", 12, i => $"0.2,{(i == 2 ? "" : Line(i))},{i}"));

        string report =
            Cli.Run("fit", "a*x", one, two, "--sigma", "s", "--loss", "mm", "--residuals", _scratch["r.csv"]).Out;

        Assert.Contains($"was skipped: row 2 of {two}.", report, StringComparison.Ordinal);
        Assert.Contains($"1 row: 9 of {two}", report, StringComparison.Ordinal);
        Dictionary<string, string> row = Cells.Read(_scratch.Read("r.csv")).Single(row => row["outlier"] == "1");
        Assert.Equal(("9", two, "0.2"), (row["row"], row["group"], row["s"]));
    }

    [Fact]
    public void A_refused_row_is_named_with_its_file() => Cli.Run(
        "fit", "y ~ poisson(a*x)", _scratch.Write("1.csv", "x,y\n1,2\n2,4\n"),
        _scratch.Write("2.csv", "x,y\n1,2\n2,-4\n"))
        .Refused($"Row 2 (line 3) of {_scratch["2.csv"]}");

    [Fact]
    public void Labels_join_the_file_and_its_groups()
    {
        string wide = _scratch.Write("wide.csv", Enzymes.Wide);

        List<Dictionary<string, string>> by = Fit(A, Samples.Puromycin, "--by", "state", "--csv").Csv;
        List<Dictionary<string, string>> each = Fit(A, wide, "--each", "rate", "--csv").Succeeded().Csv;

        Assert.Equal(
            [A, $"{Samples.Puromycin}: treated", $"{Samples.Puromycin}: untreated"], by.Select(r => r["group"]));
        Assert.Equal([$"{A}: rate", $"{wide}: treated", $"{wide}: untreated"], each.Select(r => r["group"]));
        Assert.All([by, each], rows => rows[2].Number("K").Is(Enzymes.UntreatedK));
    }

    [Fact]
    public void Dates_of_all_files_lie_on_one_axis()
    {
        string Days(int from) =>
            _scratch.Write($"{from}.csv", Samples.Table("x,y", 4, i => $"2024-03-{from + i},{2 * (from + i - 11)}"));
        string[] words = ["fit", "a*x+b", Days(10), Days(20), _scratch.Write("plain.csv", Samples.Line), "--json"];

        JsonElement fit = Cli.Run(words).Json;

        Assert.Equal("2024-03-11", fit.Text("inputs.x.origin"));
        Assert.Equal(0, fit.Number("groups.1.parameters.b.value"), 8);
        Assert.Equal("failed", fit.Text("groups.2.status"));
        Cli.Run([.. words, "--shard", "1/2"]).Refused("files with dates");
    }

    [Fact]
    public void Pictures_and_predictions_take_the_names_as_text()
    {
        string odd = _scratch.Write("a&b.csv", Enzymes.Untreated);
        Outcome fit =
            Fit(_scratch["no.csv"], A, odd, "--json", "--plot", _scratch["p.svg"], "--report", _scratch["r.html"]);

        Outcome predicted = Cli.Run("predict", _scratch.Write("fit.json", fit.Out), "conc=1e9", $"file={A}", "--json");

        predicted.Succeeded().Json.List("predictions").Single().Number("value").Is(Enzymes.TreatedVm);
        Assert.Contains("a&b.csv", XDocument.Load(_scratch["p.svg"]).Root!.Value, StringComparison.Ordinal);
        Assert.Contains("a&amp;b.csv", _scratch.Read("r.html"), StringComparison.Ordinal);
    }

    private static Outcome Fit(params string[] words) => Cli.Run(["fit", Samples.Enzyme, .. words]);
}
