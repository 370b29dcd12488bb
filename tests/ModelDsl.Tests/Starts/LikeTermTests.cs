using System.Numerics;

namespace ModelDsl.Tests.Starts;

public class LikeTermTests
{
    private static readonly double[] X = Grid(0, 30, 300);
    private static readonly Model Three = Model.Parse("sum(i = 1..3, a[i]*gaussian(x, m[i], s[i]))");

    [Theory]
    [InlineData("a*exp(-p*x) + b*exp(-q*x) + c", "p: a p | b q")]
    [InlineData("sum(i = 1..3, a[i]/s*exp(-((x - m[i])/s)^2))", "m[1]: a[1] m[1] | a[2] m[2] | a[3] m[3]")]
    [InlineData("sum(i = 1..2, g[i]/(g[i]^2 + (x - m[i])^2))", "m[1]: g[1] m[1] | g[2] m[2]")]
    [InlineData("a*sin(v*x + c) + b*sin(w*x + d)", "v: a v c | b w d")]
    [InlineData("a*cos(v*x) + b*sin(v*x) + c*cos(w*x) + d*sin(w*x)", "v: a v b | c w d")]
    [InlineData("complex(u, v) = R/(1 + 1i*x*t) + S/(1 + 1i*x*w)", "t: R t | S w")]
    [InlineData("a*exp(-p*x) - b*exp(-q*x)", "")]
    [InlineData("sum(k = 1..3, a[k]*cos(k*w*x))", "")]
    [InlineData("(a*exp(-p*x) + b*exp(-q*x))*p", "")]
    [InlineData("u = a*exp(-p*x) + b*exp(-q*x); v = p*x", "")]
    public void Terms_are_alike_if_they_can_trade_their_values(string formula, string expected)
    {
        Model model = Model.Parse(formula);

        Assert.Equal(expected, string.Concat(model.Core.LikeTerms.Select(family =>
            $"{model.Parameters[family.Terms[0][family.Position]]}: " + string.Join(
                " | ", family.Terms.Select(term => string.Join(' ', term.Select(j => model.Parameters[j])))))));
    }

    [Fact]
    public void Like_terms_come_in_order_of_position_under_any_seed()
    {
        double[] y = Observe(X, x => Peak(x, 1, 6, 1) + Peak(x, 5, 14, 2) + Peak(x, 3, 24, 0.7), 0.02);

        Assert.All(
            Enumerable.Range(0, 6),
            seed => Assert.Equal([6, 14, 24], Positions(Three.Fit(X, y, new() { Seed = seed }), 3)));
    }

    [Fact]
    public void A_start_tells_its_term_apart()
    {
        double[] y = Observe(X, x => Peak(x, 1, 6, 1) + Peak(x, 5, 14, 2) + Peak(x, 3, 24, 0.7), 0.02);

        Assert.Equal([24, 6, 14], Positions(Three.Fit(X, y, new() { Start = { ["m[1]"] = 23.8 } }), 3));
    }

    [Theory]
    [InlineData(30, 1)]
    [InlineData(8, -1)]
    public void Many_peaks_are_found_with_no_starts(int count, int sign)
    {
        var random = new Random(count);
        double[] x = Grid(0, 10 * count, 40 * count);
        (double Height, double At, double Width)[] peaks = [.. Enumerable.Range(0, count).Select(k =>
            (sign * (1 + (9 * random.NextDouble())), (10.0 * k) + random.Next(3, 8), 0.6 + random.NextDouble()))];
        double[] y = Observe(x, at => 2 + (at / 100) + peaks.Sum(p => Peak(at, p.Height, p.At, p.Width)), 0.1);

        FitResult fit = Model.Parse($"sum(i = 1..{count}, a[i]*gaussian(x, m[i], s[i])) + b + c*x").Fit(x, y);

        Assert.Equal(peaks.Select(peak => peak.At), Positions(fit, count));
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void An_impedance_is_found_with_no_starts()
    {
        double[] f = [.. Grid(-1, 6, 60).Select(power => Math.Pow(10, power))];
        Complex Z(double at) =>
            15 + (900 / (1 + new Complex(0, 2 * Math.PI * at * 0.03)))
                + (300 / (1 + new Complex(0, 2 * Math.PI * at * 2e-5)));

        FitResult fit = Model.Parse("complex(re, im) = Rs + sum(i = 1..2, R[i]/(1 + 2i*pi*x*tau[i]))")
            .Fit([f, Observe(f, at => Z(at).Real, 0.1), Observe(f, at => Z(at).Imaginary, 0.1, seed: 2)]);

        double[] truth = [15, 300, 2e-5, 900, 0.03];
        Assert.All(truth.Zip(fit.Values.ToArray()), pair => Digits(pair.First, pair.Second, 2));
    }

    private static double Peak(double x, double height, double at, double width) =>
        height * Math.Exp(-0.5 * Math.Pow((x - at) / width, 2));

    private static IEnumerable<double> Positions(FitResult fit, int count) =>
        Enumerable.Range(1, count).Select(i => Math.Round(fit[$"m[{i}]"].Value));
}
