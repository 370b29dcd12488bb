using ModelDsl.Cli.Pictures;
using ModelDsl.Cli.Terminals;
using ModelDsl.Pictures.Figures;

namespace ModelDsl.Cli.Tests.Pictures;

public class TextPlotTests
{
    private static readonly string Spiked =
        Samples.Table("x,y", 20, i => $"{i},{(i == 8 ? 40 : 2 * i) + (Samples.Noise(i) / 4)}");

    [Fact]
    public Task A_fit_shows_its_rows_its_curve_and_its_outliers() =>
        Snapshot.Of(string.Join('\n', Plot(new() { Input = Spiked, Window = 60 }, "a*x + b", "--loss", "tukey")));

    [Theory]
    [InlineData(30)]
    [InlineData(47)]
    [InlineData(80)]
    [InlineData(300)]
    public void No_line_is_wider_than_the_window(int window)
    {
        string name = new('温', 90);
        string data = Samples.Table($"x,{name},g", 40, i =>
            $"{1.7e9 + i},{(i + Samples.Noise(i)) * 1e-9},{name}{i % 5}");
        string[] lines = Plot(new() { Input = data, Window = window }, "a*(x - 1.7e9)", "--column", "y=2", "--by", "g");
        Assert.InRange(lines.Length, 10, 30);
        Assert.All(lines, line => Assert.InRange(PlainText.Width(line), 1, window - 1));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(29)]
    public void Redirected_output_and_a_very_narrow_window_get_no_plot(int? window) => Assert.StartsWith(
        "Model", new FakeTerminal { Input = Samples.Line, Window = window }.Run("fit", "a*x + b", "-").Succeeded().Out);

    [Fact]
    public void Colour_adds_nothing_but_colour()
    {
        string plain = string.Join('\n', Plot(new() { Input = Samples.Line, Window = 60 }, "a*x + b"));
        string coloured =
            string.Join('\n', Plot(new() { Input = Samples.Line, Window = 60, Coloured = true }, "a*x + b"));
        Assert.DoesNotContain('\e', plain);
        Assert.Contains('\e', coloured);
        string[] parts = coloured.Split('\e');
        Assert.Equal(plain, parts[0] + string.Concat(parts.Skip(1).Select(part => part.Split('m', 2)[1])));
    }

    [Fact]
    public void A_name_cannot_act_on_the_terminal()
    {
        string[] lines =
            Plot(new() { Input = "x,\e[2Jy" + Samples.Line[3..], Window = 60 }, "a*x + b", "--column", "y=2");
        Assert.Equal("\\u001B[2Jy", lines[0]);
    }

    [Fact]
    public void An_empty_logarithmic_axis_falls_back_and_the_result_is_still_printed()
    {
        Outcome outcome = new FakeTerminal { Input = "x,y\n1,-1\n2,-2.1\n3,-3\n", Window = 60 }
            .Run("fit", "a*x", "-", "--log", "y").Succeeded();
        Assert.Contains("no positive value", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("└", outcome.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_pole_neither_flattens_a_curve_nor_joins_its_branches()
    {
        double[] x = [.. Enumerable.Range(0, 601).Select(i => (i - 300.001) / 60)];
        var terminal = new FakeTerminal();
        Picture.Draw(terminal, "x", "1/x", null, new(x, Array.ConvertAll(x, value => 1 / value)), LogAxes.None);
        Assert.Contains("\n 5 ┤", terminal.Out.ToString(), StringComparison.Ordinal);

        var panel = new Panel(new Ruler("x").Include(x), new Ruler("y").Include(-7, 7), []);
        Assert.Equal(2, Curves.Strokes(panel, x, Array.ConvertAll(x, value => 1 / value)).Count);
    }

    /// <summary>The lines before the first empty one.</summary>
    private static string[] Plot(FakeTerminal terminal, string model, params string[] options) =>
        terminal.Run(["fit", model, "-", .. options]).Succeeded().Out.Split("\n\n")[0].Split('\n');
}
