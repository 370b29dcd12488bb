using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class CalculusTests
{
    private const string Chain = "model M(t) { param k; state A = 8, B = 0; A' = -k*A; B' = k*A; left = A; made = B }";

    /// <summary>A half-life of 1, with each quantity missing in some rows.</summary>
    private const string Rows = "t,left,made\n1,4,\n2,,6\n3,1,7\n4,,\n0,8,0\n";

    [Fact]
    public void A_fit_with_empty_cells_is_drawn_stored_and_asked_at_new_times()
    {
        using var scratch = new Scratch();

        Outcome fit = Cli.Pipe(Rows, "fit", Chain, "-", "--json", "--plot", scratch["fit.svg"]).Succeeded();
        string stored = scratch.Write("fit.json", fit.Out);
        var predicted = Cli.Pipe("t\n6\n0.5\n", "predict", stored, "-", "--csv").Succeeded().Out;

        fit.Json.Number("parameters.k.value").Is(Math.Log(2));
        Assert.All(["0.12", "7.87", "5.65685"], value => Assert.Contains(value, predicted, StringComparison.Ordinal));
        string picture = scratch.Read("fit.svg");
        Assert.All([">left<", ">made<"], label => Assert.Contains(label, picture, StringComparison.Ordinal));
        Assert.DoesNotContain("NaN", picture, StringComparison.Ordinal);
    }

    [Fact]
    public void The_lynx_and_the_hare_need_no_starts()
    {
        string samples = Path.Join(Samples.Root, "samples");

        JsonElement fit = Cli.Run(
            "fit", Path.Join(samples, "ModelDsl.Samples", "Models", "Pelts.fit"),
            Path.Join(samples, "data", "lynx.csv"),
            "--json").Succeeded().Json;

        // From SciPy's least_squares around solve_ivp, both at tight tolerances.
        fit.Number("rss").Is(594.7445608, digits: 6);
    }

    [Fact]
    public void A_row_before_the_start_is_named() =>
        Cli.Pipe(Rows + "-1,9,0\n", "fit", Chain, "-").Refused("line 7", "before the states start at 0");

    [Theory]
    [InlineData("solve(u in 0..9, u^2 = c)", "1.41421356237309")]
    [InlineData("integral(u in 1..c, 1/u)", "0.6931471805599")]
    public void The_calculator_solves_and_integrates(string expression, string digits) =>
        Assert.StartsWith(digits, Cli.Run("eval", expression, "c=2").Succeeded().Out, StringComparison.Ordinal);
}
