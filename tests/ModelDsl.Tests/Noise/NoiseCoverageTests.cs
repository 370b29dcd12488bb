using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace ModelDsl.Tests.Noise;

/// <summary>A thousand experiments for each kind of noise, fitted with the model of that kind.</summary>
public class NoiseCoverageTests(ITestOutputHelper output)
{
    private const int Experiments = 1000;
    private const string Curve = "a*exp(-k*x) + c";
    private static readonly double[] X = Grid(0, 8, 60);
    private static readonly double[] Long = Grid(0, 8, 400);

    [Fact]
    public void Poisson_counts() => Covers(
        $"y ~ poisson(8*({Curve}))", random => [X, Draw(X, x => Poisson.Sample(random, 8 * TrueDecay(x)))]);

    [Fact]
    public void Binomial_counts() => Covers(
        $"y ~ binomial(40, ({Curve})/8)", random => [X, Draw(X, x => Binomial.Sample(random, TrueDecay(x) / 8, 40))]);

    [Fact]
    public void A_fitted_deviation() => Covers($"y ~ normal({Curve}, s*({Curve}))", Proportional);

    [Fact]
    public void Weights_that_follow_the_fit() =>
        Covers(Curve, Proportional, new() { Spreads = { ["y"] = Spread.Weight(fitted => 1 / (fitted * fitted)) } });

    [Fact]
    public void A_sigma_for_each_equation() => Covers(
        "u = a*exp(-k*x); v = c*(1 - exp(-k*x))",
        random =>
        [
            X, Draw(X, x => Normal.Sample(random, TrueDecay(x) - 1, 0.3)),
            Draw(X, x => Normal.Sample(random, 1 - Math.Exp(-0.7 * x), 0.01)),
        ],
        new() { Spreads = { ["u"] = Spread.Sigma(0.3), ["v"] = Spread.Sigma(0.01) } });

    [Fact]
    public void Errors_in_x() => Covers(
        Curve,
        random =>
            [Draw(X, x => Normal.Sample(random, x, 0.08)), Draw(X, x => Normal.Sample(random, TrueDecay(x), 0.05))],
        new() { Spreads = { ["x"] = Spread.Sigma(0.08), ["y"] = Spread.Sigma(0.05) } });

    [Theory]
    [InlineData("l2")]
    [InlineData("huber")]
    public void Sandwich_intervals(string loss) =>
        Covers(Curve, Proportional, new() { Interval = IntervalMethod.Sandwich, Loss = Loss.Parse(loss) }, 90, 99);

    [Theory]
    [InlineData("l2")]
    [InlineData("huber")]
    public void Serial_intervals(string loss) =>
        Covers(Curve, Drifting, new() { Interval = IntervalMethod.Serial, Loss = Loss.Parse(loss) }, 90, 99);

    [Fact]
    public void The_plain_fit_warns_of_uneven_and_of_correlated_noise_but_not_of_even_noise()
    {
        Assert.InRange(Warned(Proportional, "uneven_noise"), 80, 100);
        Assert.InRange(Warned(Drifting, "correlated_noise"), 80, 100);
        Assert.InRange(Warned(random => [X, Draw(X, x => Normal.Sample(random, TrueDecay(x), 0.1))], ""), 0, 2);
        Assert.InRange(Warned(random => [Long, Draw(Long, x => Normal.Sample(random, TrueDecay(x), 0.1))], ""), 0, 2);
    }

    private static double[] Draw(double[] x, Func<double, double> value) => [.. x.Select(value)];

    private static ReadOnlyMemory<double>[] Proportional(Random random) =>
        [X, Draw(X, x => TrueDecay(x) * Normal.Sample(random, 1, 0.1))];

    private static ReadOnlyMemory<double>[] Drifting(Random random)
    {
        double noise = Normal.Sample(random, 0, 0.1);
        return [Long, Draw(Long, x => TrueDecay(x) + (noise = Normal.Sample(random, 0.35 * noise, 0.094)))];
    }

    private static FitResult[] Fits(Model model, Func<Random, ReadOnlyMemory<double>[]> data, FitOptions options)
    {
        var random = new Random(1);
        options = options with { Start = NearDecay.Start };
        if (model.Parameters.Contains("s"))
        {
            options.Start["s"] = 0.2;
        }

        return [.. Enumerable.Range(0, Experiments).Select(_ => model.Fit(data(random), options))];
    }

    private double Warned(Func<Random, ReadOnlyMemory<double>[]> data, string code)
    {
        double percent = 100.0 / Experiments * Fits(Decay, data, new())
            .Count(fit => fit.Codes().Any(own => own.StartsWith(code, StringComparison.Ordinal)));
        output.WriteLine($"warned {code}: {percent:F1}");
        return percent;
    }

    private void Covers(
        string formula, Func<Random, ReadOnlyMemory<double>[]> data, FitOptions? options = null, int least = 93,
        int most = 97)
    {
        FitResult[] fits = Fits(Model.Parse(formula), data, options ?? new());

        double[] percents = [.. new[] { ("a", 5), ("k", 0.7), ("c", 1) }.Select(truth =>
            100.0 * fits.Count(fit => fit[truth.Item1].Interval.Contains(truth.Item2)) / Experiments)];

        output.WriteLine($"covered: {string.Join(", ", percents)}");
        Assert.All(fits, fit => Assert.True(fit.Converged, fit.Message));
        Assert.All(percents, percent => Assert.InRange(percent, least, most));
    }
}
