using System.Globalization;
using ModelDsl.Language.Tests.Support;
using Xunit.Abstractions;

namespace ModelDsl.Language.Tests.Peaks;

public class PeakTests(ITestOutputHelper output)
{
    /// <summary>The bounds are those of docs/functions.md.</summary>
    [Theory]
    [InlineData("gaussian(x, m, s)", 5e-13, 5e-13)]
    [InlineData("lorentzian(x, m, g)", 1e-15, 1e-14)]
    [InlineData("pseudovoigt(x, m, g, f)", 5e-13, 5e-13)]
    [InlineData("voigt(x, m, s, g)", 5e-13, 1e-9)]
    [InlineData("emg(x, m, s, t)", 5e-13, 1e-9)]
    public void A_peak_and_its_derivatives_are_near_the_exact_ones_at_every_width(
        string formula, double valueBound, double slopeBound)
    {
        var kernel = Model.Parse(formula).Core.Kernel;
        int count = formula.Split(',').Length;
        List<(double Error, bool IsValue, string Line)> errors = [];
        foreach (string line in File.ReadLines(Path.Combine(AppContext.BaseDirectory, "PeakValues.txt"))
            .Where(line => formula.StartsWith(line.Split(' ')[0] + "(", StringComparison.Ordinal)))
        {
            double[] numbers = [.. line.Split(' ').Skip(1).Select(n => double.Parse(n, CultureInfo.InvariantCulture))];
            double[][] widths =
                [.. Run.Evaluators.Select(e => Run.Outputs(e, kernel, numbers[..1], numbers[1..count], true))];
            Assert.All(widths, wide => Assert.Equal(Run.Bits(widths[0]), Run.Bits(wide)));
            errors.AddRange(numbers[count..].Chunk(2).Select((exact, j) =>
                (Math.Abs(widths[0][j] + exact[0]) / exact[1], j == count - 1, $"output {j} of {line}")));
        }

        foreach (var (isValue, bound) in new[] { (true, valueBound), (false, slopeBound) })
        {
            var worst = errors.Where(e => e.IsValue == isValue).MaxBy(e => double.IsNaN(e.Error) ? 1 : e.Error);
            output.WriteLine($"{worst.Error:G2} in {worst.Line}");
            Assert.True(worst.Error <= bound, $"an error of {worst.Error} in {worst.Line}");
        }
    }

    [Theory]
    [InlineData("gaussian(x, m, s)", new[] { 1.0, 2 })]
    [InlineData("lorentzian(x, m, g)", new[] { 1.0, 2 })]
    [InlineData("pseudovoigt(x, m, g, f)", new[] { 1.0, 2, 0.3 })]
    [InlineData("voigt(x, m, s, g)", new[] { 1.0, 2, 3 })]
    [InlineData("emg(x, m, s, t)", new[] { 1.0, 2, 3 })]
    [InlineData("emg(x, m, s, t)", new[] { 1.0, 2, -1e-200 })]
    [InlineData("emg(x, m, s, t)", new[] { 1.0, 1e-100, 1e-50 })]
    public void A_peak_vanishes_far_out_with_its_derivatives(string formula, double[] parameters)
    {
        double[] outputs = [.. Run.Gradient(formula, 1e140, parameters), .. Run.Gradient(formula, -1e140, parameters)];
        Assert.All(outputs, value => Assert.InRange(value, -1e-270, 1e-270));
    }

    [Theory]
    [InlineData("gaussian(x, m, s)", new[] { 0.4 })]
    [InlineData("lorentzian(x, m, g)", new[] { 0.4 })]
    [InlineData("pseudovoigt(x, m, g, f)", new[] { 0.4, 0.3 })]
    [InlineData("voigt(x, m, s, g)", new[] { 0.4, 0.25 })]
    [InlineData("emg(x, m, s, t)", new[] { 0.4, -0.9 })]
    public void The_search_finds_a_peak(string peak, double[] widths)
    {
        double[] truth = [30, 107.5, .. widths, 2], x = [.. Enumerable.Range(0, 200).Select(i => 100 + (i / 10.0))];
        var shape = Sample.Peaks[peak.Split('(')[0]].Value;
        double[] y = [.. x.Select(at => (30 * shape(at - 107.5, widths[0], widths[^1])) + 2)];

        var fit = Model.Parse($"a*{peak} + d").Fit(x, y);

        Assert.True(fit.Converged);
        Assert.All(truth, (value, j) => Run.AssertClose(Math.Abs(value), Math.Abs(fit.Estimates[j].Value), 1e-3));
    }

    [Fact]
    public void A_fit_leaves_a_half_width_of_0()
    {
        double[] x = [.. Enumerable.Range(-50, 100).Select(i => i / 10.0)];
        var model = Model.Parse("model M(x) { param g = 0 in 0..inf; y = voigt(x, 0, 0.7, g) }");

        var fit = model.Fit(x, [.. x.Select(at => Reference.Voigt(at, 0.7, 0.9))]);

        Assert.Equal(0.9, fit.Estimates[0].Value, 1e-9);
    }

    [Fact]
    public void A_texts_own_peak_wins() =>
        Assert.Equal([6, 30], Run.Gradient("fn voigt(u) = 2*u\nvoigt(a*x)", 3, 5));
}
