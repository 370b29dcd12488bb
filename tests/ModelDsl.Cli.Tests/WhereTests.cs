namespace ModelDsl.Cli.Tests;

public sealed class WhereTests : IDisposable
{
    /// <summary>y is 2x + 1 in the first five rows, which have no remark.</summary>
    private const string Mixed =
        "x,y,sd,remark\n1,3,1,\n2,5,1,\n3,7,1,\n4,9,1,\n5,11,1,\n6,n.d.,0,bad\n7,40,1,odd one\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("x < 6", 5)]
    [InlineData("x > 1 and x <= 5", 4)]
    [InlineData("remark == \"\"", 5)]
    [InlineData("not (remark == 'bad' or \"odd one\" == `remark`)", 5)]
    [InlineData("mod(x, 2) == 1 && remark != \"odd one\"", 3)]
    public void Only_the_chosen_rows_are_read(string condition, int rows)
    {
        var json = Cli.Pipe(Mixed, "fit", "a*x+b", "-", "--where", condition, "--sigma", "sd", "--json").Succeeded()
            .Json;

        Assert.Equal(rows, json.Number("rows"));
        json.Number("parameters.a.value").Is(2);
        Assert.DoesNotContain("rows_skipped", json.WarningCodes());
    }

    [Fact]
    public void A_label_gives_the_fit_of_those_rows_alone()
    {
        string[] where = ["--where", "state == \"treated\"", "--csv"];

        Assert.Equal(
            Cli.Pipe(Samples.Treated, "fit", Samples.Enzyme, "-", "--csv").Out,
            Cli.Run(["fit", Samples.Enzyme, Samples.Puromycin, .. where]).Succeeded().Out);
        Assert.Equal(
            Cli.Pipe(Samples.Treated, "compare", "-", Samples.Enzyme, "rate = a*conc", "--csv").Out,
            Cli.Run(["compare", Samples.Puromycin, Samples.Enzyme, "rate = a*conc", .. where]).Succeeded().Out);
        Assert.Equal(
            Cli.Pipe(Samples.Treated, "suggest", "-", "--csv").Out,
            Cli.Run(["suggest", Samples.Puromycin, .. where]).Succeeded().Out);
    }

    [Fact]
    public void The_REPL_takes_it() => Assert.Contains(
        "(leaves out 11 rows)",
        Cli.Pipe($":load {Samples.Puromycin}\n:fit {Samples.Enzyme} --where 'state == \"treated\"'\n", "repl").Out);

    [Fact]
    public void Rows_keep_their_numbers_and_one_that_cannot_be_judged_is_skipped()
    {
        string table = "x,y,q\n1,0,0\n2,5,1\n3,7,\n4,9,1\n5,11,1\n";

        Outcome fit = Cli.Pipe(table, "fit", "a*x+b", "-", "--where", "q", "--residuals", _scratch["r.csv"]);

        Assert.Contains("was skipped: row 3.", fit.Succeeded().Out);
        Assert.Equal(["2", "4", "5"], Cells.Read(_scratch.Read("r.csv")).Select(row => row["row"]));
    }

    [Theory]
    [InlineData("t >= \"2024-01-03\"")]
    [InlineData("t >= 2")]
    public void Dates_keep_the_origin_of_the_whole_table(string condition)
    {
        string table = Samples.Table("t,y", 6, day => $"2024-01-0{day},{(day < 3 ? 50 : (2 * day) - 1)}");

        var json = Cli.Pipe(table, "fit", "a*t+b", "-", "--where", condition, "--json").Succeeded().Json;

        Assert.Equal(4, json.Number("rows"));
        json.Number("parameters.b.value").Is(1);
    }

    [Fact]
    public void It_holds_in_each_file_and_each_column()
    {
        string table = Samples.Table("x,p,q", 6, x => x == 6 ? "6,0,0" : $"{x},{2 * x},{3 * x}");
        string[] files = [_scratch.Write("a.csv", table), _scratch.Write("b.csv", table)];

        Outcome fit =
            Cli.Run(["fit", "k*x", .. files, "--each", "y", "--where", "x < 6", "--csv", "--plot", _scratch["p.svg"]]);

        Assert.Equal([2, 3, 2, 3], fit.Succeeded().Csv.Select(row => Math.Round(row.Number("k"), 9)));
        Assert.Equal(4 + 1, _scratch.Read("p.svg").Split("rgb(200,205,211)").Length - 1);
    }

    [Fact]
    public void Pictures_show_the_other_rows_faintly_and_say_what_they_lack()
    {
        var terminal = new FakeTerminal { Input = Mixed.Replace("40", "20"), Window = 80 };

        string text = terminal.Run("fit", "a*x+b", "-", "--where", "x < 6").Succeeded().Out;

        Assert.Matches(@"[┤│] +\.\n", text);
        Assert.Contains(". left out", text);
        Assert.Contains("The picture lacks 1 of the 2 rows that --where left out.", text);
    }

    [Theory]
    [InlineData("x = 3", "compare with '=='")]
    [InlineData("x > 99", "leaves no row")]
    [InlineData("remark == \"Bad\"", "It has \"\", \"bad\", \"odd one\"")]
    [InlineData("remark == bad", "holds text")]
    [InlineData("remark < \"a\"", "no order")]
    [InlineData("z > 1", "no such column as z")]
    [InlineData("x + \"a\"", "can only be compared with a column")]
    [InlineData("1 > 0", "names no column")]
    [InlineData("y > 0", "\"n.d.\" is not a number")]
    public void A_faulty_condition_is_refused(string condition, string reason) =>
        Cli.Pipe(Mixed, "fit", "a*x+b", "-", "--where", condition).Refused(reason);
}
