namespace ModelDsl.Tests.Noise;

public class SpreadTests
{
    private static readonly double[] Truth = Grid(1, 9, 50);
    private static readonly double[] X = Observe(Truth, t => t, 0.3);
    private static readonly double[] Y = Observe(Truth, t => (2 * t) + 1, 0.6, seed: 2);

    private static FitOptions Both => new() { Spreads = { ["x"] = Spread.Sigma(0.3), ["y"] = Spread.Sigma(0.6) } };

    [Theory]
    [InlineData("y = a*x + b")]
    [InlineData("x*a + b - y = 0")]
    [InlineData("log(y) = log(a*x + b)")]
    public void A_line_with_errors_in_both_is_Demings_however_it_is_written(string formula)
    {
        double Moment(double[] u, double[] v) => u.Zip(v, (p, q) => (p - u.Average()) * (q - v.Average())).Sum();
        double excess = Moment(Y, Y) - (4 * Moment(X, X));
        double slope = (excess + Math.Sqrt((excess * excess) + (16 * Math.Pow(Moment(X, Y), 2)))) / 2 / Moment(X, Y);

        FitResult fit = ModelFile.ParseWithData(formula, null, ["x", "y"]).GetModel().Fit(X, Y, Both);

        Assert.True(fit.Converged, fit.Message);
        Digits(slope, fit["a"].Value, 8);
        Digits(X.Zip(Y, (x, y) =>
            Math.Pow(y - (slope * x) - fit["b"].Value, 2)).Sum() / (0.36 + (0.09 * slope * slope)), fit.Rss, 8);
    }

    [Fact]
    public void An_implicit_circle_is_fitted_by_its_distances()
    {
        double[] angles = Grid(0, 3, 40), x = Observe(angles, t => 3 * Math.Cos(t), 0.2);
        double[] y = Observe(angles, t => 3 * Math.Sin(t), 0.2, seed: 2);
        FitResult distances = Model.Parse("0 = hypot(x - m, y - n) - r").Fit(x, y);

        FitResult fit = Model.Parse("0 = (x - m)^2 + (y - n)^2 - r^2")
            .Fit(x, y, new() { Spreads = { ["x"] = Spread.Weight(1), ["y"] = Spread.Weight(1) } });

        Digits(distances.Rss, fit.Rss, 9);
        Digits(distances["n"].Value, fit["n"].Value, 7);
        Digits(distances["n"].StandardError, fit["n"].StandardError, 6);
    }

    [Fact]
    public void Two_equations_share_one_uncertain_input()
    {
        double[] z = Observe(Truth, t => -t, 0.6, seed: 3);
        var options = new FitOptions { Sigma = Grid(0.6, 0.6, 50), Spreads = { ["x"] = Spread.Sigma(0.3) } };

        FitResult fit = Model.Parse("u = a*x + b; v = c*x").Fit([X, Y, z], options);

        // Each row's best input is a weighted mean of what its three values say.
        (double a, double b, double c) = (fit["a"].Value, fit["b"].Value, fit["c"].Value);
        Digits(Enumerable.Range(0, 50).Sum(i =>
        {
            double t = ((4 * X[i]) + (a * (Y[i] - b)) + (c * z[i])) / (4 + (a * a) + (c * c));
            return ((4 * Math.Pow(X[i] - t, 2)) + Math.Pow(Y[i] - b - (a * t), 2) + Math.Pow(z[i] - (c * t), 2)) / 0.36;
        }), fit.Rss, 9);
        Assert.True(fit.Converged, fit.Message);
    }

    [Theory]
    [InlineData("mm")]
    [InlineData("trimmed(0.8)")]
    [InlineData("l1")]
    public void An_orthogonal_fit_takes_a_robust_loss(string loss)
    {
        FitResult fit = Formulas.Line.Fit(X, Spoil(Y, 10, 5), Both with { Loss = Loss.Parse(loss) });

        Assert.Equal(2, fit["a"].Value, 0.2);
        Assert.Superset(new HashSet<int> { 1, 11, 21, 31, 41 }, fit.Outliers.ToHashSet());
    }

    [Fact]
    public void Weights_of_one_over_fitted_give_the_ratio_of_the_sums_and_bands_that_follow()
    {
        Model model = Model.Parse("model M(x) { param a; y = a*x; weight y = w/fitted }");

        FitResult fit = model.Fit([Truth, Y, Grid(1, 1, 50)]);

        Prediction at = Predictor.FromJson(model, fit.ToJson()).Predict(20, 0.95);
        Assert.Equal(["w"], model.NoiseColumns);
        Digits(Y.Sum() / Truth.Sum(), fit["a"].Value, 9);
        Digits(
            double.Hypot(at.StandardError, fit.Scale * Math.Sqrt(at.Value)) / at.StandardError,
            (at.PredictionBand.Upper - at.Value) / (at.ConfidenceBand.Upper - at.Value), 8);
    }

    [Fact]
    public void The_sandwich_of_a_line_through_zero_is_HC3()
    {
        (double spread, double slope) = (X.Sum(x => x * x), X.Zip(Y, (x, y) => x * y).Sum() / X.Sum(x => x * x));

        FitResult fit = Model.Parse("a*x").Fit(X, Y, new() { Interval = IntervalMethod.Sandwich });

        double meat = X.Zip(Y, (x, y) => Math.Pow(x * (y - (slope * x)) / (1 - (x * x / spread)), 2)).Sum();
        Digits(Math.Sqrt(meat) / spread, fit["a"].StandardError, 9);
        Digits(2 * fit["a"].StandardError, fit.Predictor.Predict(2).StandardError, 12);
    }

    [Fact]
    public void The_sandwich_of_a_joint_fit_equals_that_of_one_model()
    {
        double[] group = [.. X.Select((_, i) => (double)(i % 2))];
        var options = new FitOptions { Interval = IntervalMethod.Sandwich };
        FitResult dense =
            Model.Parse("model M(x, g) { param a, p, q; y = a*x + if(g < 0.5, p, q) }").Fit([X, group, Y], options);

        GroupedResult fits = Formulas.Line.FitGroups([X, Y], [.. group.Select(g => $"{g}")], ["a"], options);

        Digits(dense["a"].StandardError, fits.Joint!["a"].StandardError, 8);
        Digits(dense["q"].StandardError, fits.Groups[1].Result!["b"].StandardError, 8);
    }

    [Theory]
    [InlineData(17)]
    [InlineData(6)]
    public void Exact_data_get_no_warning_of_their_noise(int digits)
    {
        double[] x = Grid(0, 8, 400);
        double[] y = [.. x.Select(v => double.Parse((5 * Math.Exp(-0.7 * v)).ToString($"G{digits}", null), null))];

        Assert.DoesNotContain(Decay.Fit(x, y).Codes(), code => code.EndsWith("_noise", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("x", "y needs a sigma too")]
    [InlineData("z", "given for z, but the data names are x, y")]
    public void A_missing_sigma_is_named(string name, string reason) => Assert.Contains(
        reason,
        Assert.Throws<ArgumentException>(
            () => Formulas.Line.Fit(X, Y, new() { Spreads = { [name] = Spread.Sigma(1) } })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void On_a_tight_bend_the_search_of_one_input_agrees_with_the_general_one()
    {
        double[] y = Observe(Truth, t => 10 / (1 + Math.Exp(-3 * (t - 5))), 0.6, seed: 2);
        FitResult Fit(string formula) => Model.Parse(formula).Fit(X, y, Both);

        (FitResult single, FitResult general) = (Fit("y = a*sigmoid(k*(x - m))"), Fit("2*y = 2*a*sigmoid(k*(x - m))"));

        Assert.True(single.Converged && general.Converged);
        Digits(general.Rss, single.Rss, 9);
        Assert.All(["a", "k", "m"], name => Digits(general[name].Value, single[name].Value, 7));
    }
}
