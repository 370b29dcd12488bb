using MathNet.Numerics.Distributions;

namespace ModelDsl.Tests.Noise;

public class LikelihoodTests
{
    private static readonly double[] Counts = [0, 3, 1, 4, 2, 2];
    private static readonly Model Decaying = Model.Parse("y ~ poisson(a*exp(-x/t) + b)");

    [Fact]
    public void A_Poisson_level_is_the_mean()
    {
        FitResult fit = Model.Parse("y ~ poisson(m)").Fit([Counts]);

        double logLikelihood = Counts.Sum(count => Poisson.PMFLn(2, (int)count));
        double saturated = Counts.Sum(count => count == 0 ? 0 : Poisson.PMFLn(count, (int)count));
        Digits(2, fit["m"].Value, 10);
        Digits(Math.Sqrt(2.0 / 6), fit["m"].StandardError, 9);
        Digits(logLikelihood, fit.LogLikelihood, 10);
        Digits(2 * (saturated - logLikelihood), fit.Deviance, 10);
        Digits((-2 * logLikelihood) + (2.0 * 6 / 4), fit.Aicc, 10);
    }

    [Fact]
    public void A_binomial_chance_is_the_share_though_rows_are_empty_or_full()
    {
        double[] trials = [4, 3, 5, 4, 8, 6];

        FitResult fit = Model.Parse("y ~ binomial(n, p)").Fit([trials, Counts]);

        Digits(0.4, fit["p"].Value, 10);
        Digits(Math.Sqrt(0.4 * 0.6 / 30), fit["p"].StandardError, 9);
        Digits(Counts.Zip(trials, (y, n) => Binomial.PMFLn(0.4, (int)n, (int)y)).Sum(), fit.LogLikelihood, 10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_fitted_even_deviation_ranks_with_least_squares(double unit)
    {
        double[] x = Grid(0, 5, 30), y = Observe(x, v => unit * v, 0.1 * unit);
        FitResult plain = Formulas.Line.Fit(x, y);

        FitResult fit = Model.Parse("y ~ normal(a*x + b, s)").Fit(x, y);

        Digits(Math.Sqrt(plain.Rss / 30), fit["s"].Value, 8);
        Digits(fit["s"].Value / Math.Sqrt(60), fit["s"].StandardError, 7);
        Assert.Equal(0, Ranking.ByAicc(plain, fit)[1].DeltaAicc, 1e-7);
    }

    [Fact]
    public void Bands_of_counts_are_whole_and_possible()
    {
        double[] x = Grid(1, 1, 40_000);

        Prediction at =
            Model.Parse("y ~ poisson(m*x)").Fit(x, [.. x.Select((_, i) => Counts[i % 6])]).Predictor.Predict(1);

        // With a mean of 2, the chances of at most 0, 4 and 5 are 0.135, 0.947 and 0.983.
        Assert.Equal((0, 5), (at.PredictionBand.Lower, at.PredictionBand.Upper));
    }

    [Fact]
    public void A_background_that_wants_to_be_zero_still_converges()
    {
        (double[] x, Random random) = (Grid(0, 20, 80), new(3));
        for (int trial = 0; trial < 40; trial++)
        {
            FitResult fit = Decaying.Fit(x, [.. x.Select(v => (double)Poisson.Sample(random, 30 * Math.Exp(-v / 2)))]);

            Assert.True(fit.Converged, $"{trial}: {fit.Message}");
            Assert.InRange(fit["t"].Value, 1.5, 2.6);
        }
    }

    [Fact]
    public void A_robust_loss_acts_on_the_deviance()
    {
        (double[] x, Random random) = (Grid(0, 10, 80), new(3));
        double[] y =
            [.. x.Select((v, i) => Poisson.Sample(random, (900 * Math.Exp(-v / 2)) + 20) + (i % 20 == 9 ? 500.0 : 0))];

        FitResult fit = Decaying.Fit(x, y, new() { Loss = Loss.MM() });

        Assert.Equal(20, fit["b"].Value, 3.0);
        Assert.Superset(new HashSet<int> { 9, 29, 49, 69 }, fit.Outliers.ToHashSet());
    }

    [Fact]
    public void Groups_may_share_a_parameter_and_a_bad_curve_leaves_the_others()
    {
        Model model = Model.Parse("y ~ poisson(m*x)");
        double[] x = [1, 1, 1, 2, 2, 2];

        Digits(12.0 / 9, model.FitGroups([x, Counts], ["p", "p", "p", "q", "q", "q"], ["m"]).Joint!["m"].Value, 9);
        Assert.Equal([true, false], model.FitMany(x, [.. Counts, -1, .. Counts[1..]]).Select(fit => fit.Converged));
    }

    [Fact]
    public void Scatter_beyond_the_distribution_and_separation_are_told()
    {
        double[] x = Grid(0, 1, 40);

        Assert.Contains("overdispersed", Model.Parse("y ~ poisson(m)").Fit([Observe(x, _ => 100, 25)]).Codes());
        Assert.Contains(
            "unbounded", Model.Parse("y ~ binomial(1, sigmoid(a + b*x))").Fit(
                x, [.. x.Select(v => Math.Round(v))]).Codes());
    }

    [Theory]
    [InlineData("y ~ poisson(m*x)", -1, "l2", "index 2: y is -1")]
    [InlineData("y ~ binomial(3, m*x)", 4, "l2", "index 2: y is 4, which is more than the 3 trials")]
    [InlineData("y ~ normal(m*x, s)", 1, "huber", "no likelihood")]
    public void What_cannot_be_is_refused(string formula, double last, string loss, string reason) => Assert.Contains(
        reason,
        Assert.Throws<ArgumentException>(
            () => Model.Parse(formula).Fit([1, 2, 3], [1, 2, last], new() { Loss = Loss.Parse(loss) })).Message,
        StringComparison.Ordinal);
}
