using System.Globalization;
using System.Xml.Linq;

namespace ModelDsl.Cli.Tests.Pictures;

/// <summary>The pictures that a program gets from the package.</summary>
public sealed class LibraryPictureTests
{
    private static readonly Model Line = Model.Parse("a*x + b");
    private static readonly double[] X = [1, 2, 3, 4, 5], Y = [3.1, 4.8, 7.0, 9.2, 10.9];

    [Fact]
    public void The_picture_is_the_command_s_in_any_culture()
    {
        using var scratch = new Scratch();
        string data = scratch.Write("line.csv", Samples.Line);
        Cli.Run("fit", "a*x + b", data, "--plot", scratch["fit.svg"], "--log", "y", "--level", "0.9").Succeeded();
        FitResult fit = Line.Fit(X, Y, new() { Level = 0.9 });
        var culture = CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" },
        };

        string svg = fit.ToSvg(Enumerable.Range(1, 5), Y.ToList(), new() { LogY = true });

        Assert.Same(culture, CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Assert.Equal(scratch.Read("fit.svg").ReplaceLineEndings(), svg.ReplaceLineEndings());
    }

    [Fact]
    public void The_report_has_the_estimates_and_keeps_titles_as_text()
    {
        var options = new FitOptions { CommonSigma = 0.1 };

        string html = Line.Fit(X, Y, options)
            .ToHtml(X, Y, new() { FitOptions = options, Titles = { ["x"] = "<script>time" } });

        // The error of the slope is 0.1 / √10.
        Assert.Contains("0.0316", html, StringComparison.Ordinal);
        Assert.Contains("absolute sigmas from the options", html, StringComparison.Ordinal);
        Assert.Contains("x = &lt;script&gt;time, y (5 rows)", html, StringComparison.Ordinal);
        Assert.DoesNotContain("<script", html, StringComparison.Ordinal);
        Assert.DoesNotContain("Command", html, StringComparison.Ordinal);
    }

    [Fact]
    public void Groups_are_named_and_a_failed_one_is_marked()
    {
        ReadOnlyMemory<double>[] columns = [(double[])[.. X, .. X, 1], (double[])[.. Y, .. X, 1]];
        string[] labels = [.. Enumerable.Repeat("warm", 5), .. Enumerable.Repeat("cold", 5), "lost"];
        GroupedResult fit = Line.FitGroups(columns, labels);

        Assert.Superset(new HashSet<string> { "warm", "cold", "lost (not fitted)" }, Texts(fit.ToSvg(columns)));
        Assert.Contains("group_failed", fit.ToHtml(columns), StringComparison.Ordinal);
    }

    [Fact]
    public void Results_of_batches_problems_and_functions_are_drawn_too()
    {
        FitResult[] results =
        [
            Line.FitMany(X, [.. Y, .. Y])[1],
            new Problem().Add(Line, [X, Y]).Fit().Terms[0],
            Line.Fit(X, Y, new() { Loss = Loss.Parse("mm") }),
            Model.FromFunction(["a", "b"], (x, p) => (p[0] * x[0]) + p[1]).Fit(X, Y),
        ];

        Assert.All(results, result => Assert.Contains("95% confidence band", Texts(result.ToSvg(X, Y))));
    }

    [Fact]
    public void Data_that_cannot_be_the_fit_s_are_refused()
    {
        FitResult fit = Line.Fit(X, Y);

        Refused("had 5 rows, but y has 4", () => fit.ToSvg(X, Y[1..]));
        Refused("columns x, y, but 1", () => fit.ToSvg([X]));
        Refused("Titles names t", () => fit.ToSvg(X, Y, new() { Titles = { ["t"] = "time" } }));
        Refused("had weights", () => Line.Fit(X, Y, new() { Weights = X }).ToSvg(X, Y));
        double[] negative = [.. Y.Select(y => -y)];
        Refused("no positive value", () => Line.Fit(X, negative).ToHtml(X, negative, new() { LogY = true }));

        static void Refused(string reason, Func<string> draw) =>
            Assert.Contains(reason, Assert.ThrowsAny<ArgumentException>(draw).Message, StringComparison.Ordinal);
    }

    private static HashSet<string> Texts(string svg) =>
        [.. XElement.Parse(svg).Descendants().Where(part => part.Name.LocalName == "text").Select(text => text.Value)];
}
