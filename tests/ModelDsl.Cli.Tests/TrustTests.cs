using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class TrustTests
{
    private static readonly string Weighted = Samples.Table("x,y,w", 12, i =>
        i is 1 or 7 ? $"{i},1000,0" : $"{i},{(2 * i) + 1 + (0.1 * Samples.Noise(i))},1");

    [Fact]
    public void A_better_optimum_is_told_and_the_own_one_kept()
    {
        string data = Samples.Table("x,y", 100, i =>
            $"{i},{i + (i == 20 ? 5 : 0) + (i == 70 ? 8 : 0) + (0.3 * Samples.Noise(i))}");
        JsonElement Fit(params string[] more) => Cli.Pipe(
            data, ["fit", "a*exp(-(x - m)^2) + b*x", "-", "--start", "m=20.2", "--json", .. more]).Succeeded().Json;

        JsonElement fit = Fit();

        Assert.Equal(20, fit.Number("parameters.m.value"), 0.2);
        Assert.Equal(["better_optimum"], fit.WarningCodes());
        Assert.Matches(@"m=(70\.0|69\.9)", fit.Text("warnings.0.message"));
        Assert.Empty(Fit("--search", "off").WarningCodes());
        Assert.Equal(70, Fit("--search", "always").Number("parameters.m.value"), 0.2);
    }

    [Fact]
    public void Rows_of_weight_zero_are_left_out_and_still_get_residuals()
    {
        using var scratch = new Scratch();

        Outcome fit = Cli.Pipe(
            Weighted, "fit", "a*x + b", "-", "--weight", "w", "--loss", "huber", "--residuals", scratch["r.csv"],
            "--plot", scratch["p.svg"], "--report", scratch["r.html"]).Succeeded();

        List<Dictionary<string, string>> rows = Cells.Read(scratch.Read("r.csv"));
        Assert.Matches(@"2\s+rows\s+of\s+weight\s+0\s+left\s+out", fit.Out);
        Assert.Contains("dof 8", fit.Out, StringComparison.Ordinal);
        Assert.Equal(12, rows.Count);
        Assert.Equal(985, rows[6].Number("residual"), 0.1);
        Assert.DoesNotMatch("NaN|Infinity", scratch.Read("p.svg"));
    }

    [Fact]
    public void A_negative_weight_is_refused() =>
        Cli.Pipe(Weighted + "12,25,-1\n", "fit", "a*x + b", "-", "--weight", "w").Refused("is negative");
}
