namespace ModelDsl.Cli.Tests;

/// <summary>
/// Headers with units, and names in backticks. In each table the observed is 2 times the input plus 1.
/// </summary>
public sealed class HeaderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("y (V),x (s),z", "a*x+b")]
    [InlineData("rate [1/s],conc (uM),z", "rate = a*conc+b")]
    [InlineData("y,x,a (mm)", "a*x+b")]
    [InlineData("V out,Time (s),z", "`V out` = a*`Time (s)`+b")]
    [InlineData("y,pi,e", "a*`pi`+b + 0*`e`^2")]
    [InlineData("y,m.t',z", "model M(`m.t'`) { param a, b; y = a*`m.t'` + b }")]
    [InlineData("y,T,z", "a*`t`+b")]
    public void A_name_finds_its_column(string header, string formula)
    {
        var json = Cli.Pipe(Table(header), "fit", formula, "-", "--json").Succeeded().Json;

        json.Number("parameters.a.value").Is(2);
        json.Number("parameters.b.value").Is(1);
    }

    [Fact]
    public void Several_inputs_may_have_units() =>
        Cli.Pipe(Table("v (V),t (s),u (A)"), "fit", "v = a*t + b*u", "-", "--json")
        .Succeeded().Json.Number("parameters.a.value").Is(2);

    [Fact]
    public void Compared_models_find_them_too() => Assert.Contains(
        "t=t (s), v=v (V)", Cli.Pipe(Table("v (V),t (s),u"), "compare", "-", "v = a*t", "v = a*t^b").Out);

    [Fact]
    public void The_unit_stands_once_on_its_axis()
    {
        Cli.Pipe(Table("y (V),x (s),z"), "fit", "a*x+b", "-", "--plot", _scratch["p.svg"]).Succeeded();

        Assert.Contains(">x (s)<", _scratch.Read("p.svg"));
    }

    [Fact]
    public void A_stored_fit_with_backticks_predicts()
    {
        string result = _scratch.Write(
            "r.json", Cli.Pipe(Table("V out,Time (s),z"), "fit", "`V out` = a*`Time (s)`+b", "-", "--json").Out);

        Cli.Run("predict", result, "Time (s)=10", "--csv").Succeeded().Csv[0].Number("value").Is(21);
    }

    [Fact]
    public void The_REPL_calculates_with_them_and_saves_them()
    {
        string data = _scratch.Write("d.csv", Table("V out,t (s),z"));
        string session = $":load {data}\n`V out` - 2*t\n:fit `V out` = a*`t (s)`+b\n:save {_scratch["Line.fit"]}\n";

        Cli.Pipe(session, "repl").Succeeded();

        Cli.Run("fit", _scratch["Line.fit"], data, "--json").Json.Number("parameters.a.value").Is(2);
    }

    [Theory]
    [InlineData("a*`Tine`+b", "no column for Tine")]
    [InlineData("a*`Tine (s)`+b", "no column for `Tine (s)`")]
    [InlineData("a*`Time (s)+b", "between two backticks")]
    [InlineData("a*` `", "no header between")]
    [InlineData("a*`Time (s)`(b)", "needs an operator")]
    [InlineData("model M(x) { param `a b`; y = x }", "is a column")]
    [InlineData("a*`Time\u001B`", "unexpected character U+001B")]
    [InlineData("a*\"Time (s)\"", "in backticks")]
    public void A_name_in_backticks_is_never_guessed(string formula, string reason) =>
        Cli.Pipe("Time (s),y\n1,3\n2,5\n3,7\n", "fit", formula, "-").Refused(reason);

    private static string Table(string header) => Samples.Table(header, 5, x => $"{(2 * x) + 1},{x},1");
}
