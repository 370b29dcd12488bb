namespace ModelDsl.Tests.Statistics;

public class WeightingTests
{
    private static readonly double[] X = Grid(0, 8, 40);
    private static readonly double[] Y = Observe(X, TrueDecay, 0.05);

    [Fact]
    public void Each_group_of_a_joint_fit_has_its_own_noise()
    {
        double[] sigma = [.. X.Select((_, i) => i < 20 ? 0.01 : 1)];

        GroupedResult fits =
            Formulas.Line.FitGroups([X, Y], [.. sigma.Select(s => $"{s}")], ["a"], new() { Sigma = sigma });

        Digits(0.01, fits.Groups[0].Result!.Predictor.Noise, 12);
        Digits(1, fits.Groups[1].Result!.Predictor.Noise, 12);
    }

    [Fact]
    public void The_typical_noise_does_not_depend_on_the_order_of_the_rows()
    {
        double[] x = Grid(0, 1, 2048), sigma = [.. x.Select((_, i) => i % 2 == 0 ? 0.1 : 10)];

        Digits(Math.Sqrt(50.005), Formulas.Line.Fit(x, x, new() { Sigma = sigma }).Predictor.Noise, 12);
    }

    [Fact]
    public void A_row_that_weighs_nothing_does_not_spoil_R_squared()
    {
        double[] x = [0, 1, 2, 3, 4], y = [1e9, 1, 3, 2, 6];

        FitResult fit = Formulas.Line.Fit(x, y, new() { Sigma = new[] { 1e12, 1, 1, 1, 1 } });

        // The other four rows have Sxx = 5, Sxy = 7 and Syy = 14.
        Digits(49.0 / 70, fit.RSquared, 6);
    }

    [Fact]
    public void A_prior_on_a_fixed_parameter_changes_nothing()
    {
        FitOptions options = From(("a", 4), ("k", 1));
        options.Fixed["c"] = 1;
        FitResult plain = Decay.Fit(X, Y, options);

        FitResult fit = new Problem().Add(Decay, [X, Y]).AddPrior("c", 3, 0.5).Fit(options);

        Digits(plain.RSquared, fit.RSquared, 12);
        Digits(plain.Aicc, fit.Aicc, 12);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(100)]
    public void Beside_a_prior_a_robust_loss_takes_sigmas_as_relative_for_value_and_error(double size)
    {
        double[] y = Observe(X, _ => 5, 1), sigma = [.. X.Select(_ => size)];
        var options = new FitOptions { Loss = Loss.Huber() };
        FitResult plain = new Problem().Add(Level, [y]).AddPrior("m", 4.5, 0.2).Fit(options);

        FitResult fit = new Problem().Add(Level, [y], sigma: sigma).AddPrior("m", 4.5, 0.2).Fit(options);

        Digits(plain["m"].Value, fit["m"].Value, 7);
        Digits(plain["m"].StandardError, fit["m"].StandardError, 6);
    }

    [Theory]
    [InlineData("l2")]
    [InlineData("mm")]
    public void A_weight_of_zero_leaves_its_row_out(string loss)
    {
        double[] y = Spoil(Y, 7), weights = [.. X.Select((_, i) => i % 5 == 0 ? 0.0 : 1 + (i % 2))];
        int[] kept = [.. Enumerable.Range(0, X.Length).Where(i => weights[i] > 0)];
        var options = new FitOptions { Loss = Loss.Parse(loss), Weights = weights };
        double[] Kept(double[] all) => [.. kept.Select(i => all[i])];
        FitResult expected = Decay.Fit(Kept(X), Kept(y), options with { Weights = Kept(weights) });

        FitResult[] fits = [Decay.Fit(X, y, options), Decay.FitMany(X, [.. y, .. y], options)[1]];

        Assert.All(fits, fit =>
        {
            Assert.Equal((32, 29), (fit.Rows, fit.DegreesOfFreedom));
            Digits(expected["k"].Value, fit["k"].Value, 7);
            Digits(expected["k"].StandardError, fit["k"].StandardError, 6);
            Assert.Equal(expected.Outliers.Select(i => kept[i]), fit.Outliers);
            Assert.Equal((40, 0), (fit.Weights.Count, fit.Weights[35]));
        });
    }

    [Fact]
    public void Weights_that_leave_too_few_rows_are_refused() => Assert.Contains(
        "fewer rows (2)",
        Assert.Throws<ArgumentException>(
            () => Decay.Fit(X, Y, new() { Weights = (double[])[1, 1, .. new double[38]] })).Message,
        StringComparison.Ordinal);
}
