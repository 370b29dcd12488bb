using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class WideTableTests
{
    /// <summary>Lines through 0 with the slopes 2, 3 and 4.</summary>
    private const string Slopes = "x,a,b,c\n1,2,3,4\n2,4,6,8\n3,6,9,12\n";

    [Theory]
    [InlineData(Samples.Enzyme, "rate")]
    [InlineData(Samples.Enzyme, "rate=2..3")]
    [InlineData(Samples.Enzyme, "rate=2..")]
    [InlineData("Vm*x/(K+x)", "y")]
    [InlineData("Vm*x/(K+x)", "y=treated..untreated")]
    [InlineData("Vm*conc/(K+conc)", "y=treated,3")]
    public void Each_column_is_a_group_and_keeps_the_rows_that_others_lack(string formula, string each)
    {
        Outcome fit = Cli.Pipe(Enzymes.Wide, "fit", formula, "-", "--each", each, "--csv").Succeeded();

        Assert.Equal([("treated", "12"), ("untreated", "11")], fit.Csv.Select(row => (row["group"], row["rows"])));
        fit.Csv[0].Number("Vm").Is(Enzymes.TreatedVm);
        fit.Csv[1].Number("K").Is(Enzymes.UntreatedK);
        Assert.Contains("row 12 of column \"untreated\"", fit.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--shared K")]
    [InlineData("--weight 1/rate")]
    [InlineData("--sigma conc")]
    [InlineData("--sigma rate=0.1*fitted")]
    [InlineData("--loss huber --bound K=0.05..1")]
    public void The_result_is_that_of_the_long_form(string options)
    {
        string[] rest = [.. options.Split(' '), "--csv"];

        Assert.Equal(
            Cli.Run(["fit", Samples.Enzyme, Samples.Puromycin, "--by", "state", .. rest]).Succeeded().Out,
            Cli.Pipe(Enzymes.Wide, ["fit", Samples.Enzyme, "-", "--each", "rate", .. rest]).Out);
    }

    [Fact]
    public void A_column_without_values_or_with_a_bad_cell_fails_alone()
    {
        const string Plate = "x,none,p,bad,p,sd,who\n1,,2,1,3,1,me\n2,,4,OVER,6,1,me\n3,,6,3,9,1,me\n";

        Outcome fit = Cli.Pipe(Plate, "fit", "k*x", "-", "--each", "y", "--sigma", "sd", "--json");

        Assert.Equal(1, fit.Code);
        Assert.Equal(
            ["none failed", "p (column 3) converged", "bad failed", "p (column 5) converged"],
            fit.Json.List("groups").Select(group => $"{group.Text("group")} {group.Text("status")}"));
        Assert.Contains("line 3, column \"bad\"", fit.Json.Text("groups.2.message"), StringComparison.Ordinal);
        fit.Json.Number("groups.3.parameters.k.value").Is(3);
        Assert.Contains("hold no numbers: \"who\"", fit.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_listed_header_is_no_name_of_the_formula() =>
        Cli.Pipe(Slopes, "fit", "a*x", "-", "--each", "y=a..c", "--csv").Succeeded().Csv[2].Number("a").Is(4);

    [Fact]
    public void A_stored_fit_predicts_for_one_column()
    {
        using var scratch = new Scratch();
        string stored = scratch.Write("fit.json", Cli.Pipe(Slopes, "fit", "k*x", "-", "--each", "y", "--json").Out);

        Cli.Run("predict", stored, "x=10", "column=b", "--json")
            .Json.List("predictions").Single().Number("value").Is(30);
    }

    [Fact]
    public void Replicates_are_one_curve()
    {
        using var scratch = new Scratch();

        JsonElement fit = Cli.Pipe(
            Enzymes.Wide, "fit", Samples.Enzyme, "-", "--column", "rate=2..3", "--json", "--residuals",
            scratch["r.csv"])
            .Succeeded().Json;

        fit.Number("parameters.Vm.value").Is(Enzymes.PooledVm, digits: 6);
        Assert.Equal((23, 1), (fit.Number("rows"), fit.Number("rows_skipped")));
        Dictionary<string, string> row = Cells.Read(scratch.Read("r.csv"))[12];
        Assert.Equal(("1", "untreated", "67"), (row["row"], row["replicate"], row["rate"]));
    }

    [Fact]
    public void Compare_suggest_and_the_REPL_take_replicates()
    {
        using var scratch = new Scratch();
        string wide = scratch.Write("wide.csv", Enzymes.Wide);
        string[] Ranks(params string[] words) =>
            [.. Cli.Run([.. words, "--json"]).Succeeded().Json.List("models").Select(m => $"{m.Number("rss"):G7}")];

        Assert.Equal("7276.547", Ranks("compare", wide, Samples.Enzyme, "rate = a*conc", "--column", "rate=2..3")[0]);
        Assert.Equal(Ranks("suggest", Samples.Puromycin), Ranks("suggest", wide, "--column", "y=2..3"));
        Assert.Contains(
            "190.8064",
            Transcript.Of([$":load \"{wide}\"", $":fit {Samples.Enzyme} --column rate=2..3"]),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Lists_for_two_names_are_paired() => Cli.Pipe(
        "p,q,r,s\n1,2,10,20\n2,4,20,40\n", "fit", "k*x", "-", "--column", "x=1,3", "--column", "y=2,4", "--csv")
        .Succeeded().Csv[0].Number("k").Is(2);

    [Fact]
    public void A_header_that_reads_like_a_range_keeps_its_meaning() =>
        Cli.Pipe(
            Slopes.Replace(",c", ",2..4", StringComparison.Ordinal), "fit", "k*x", "-", "--column", "y=2..4", "--csv")
            .Succeeded().Csv[0].Number("k").Is(4);

    [Theory]
    [InlineData("--each y=2..9", "no such column")]
    [InlineData("--each y=4..2", "runs backwards")]
    [InlineData("--each y=1..3", "another job")]
    [InlineData("--each y=2,2", "twice")]
    [InlineData("--each y=", "write it as")]
    [InlineData("--each z", "--each z: the model takes no data")]
    [InlineData("--each y --column y=2", "both name y")]
    [InlineData("--each y=2..3 --column x=1,4", "every other name takes one column")]
    [InlineData("--column y=2..4 --sigma c", "another job")]
    [InlineData("--column y=2..4 --column x=1..1", "as many columns")]
    public void A_bad_list_is_refused(string options, string reason) =>
        Cli.Pipe(Slopes, ["fit", "k*x", "-", .. options.Split(' ')]).Refused(reason);
}
