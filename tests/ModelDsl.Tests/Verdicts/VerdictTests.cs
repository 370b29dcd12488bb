namespace ModelDsl.Tests.Verdicts;

public class VerdictTests
{
    private static readonly double[] X = Grid(0, 8, 50);
    private static readonly double[] Y = Observe(X, TrueDecay, 0.05);

    [Fact]
    public void A_redundant_pair_is_named_and_the_others_keep_their_errors()
    {
        FitResult reduced = Decay.Fit(X, Y, NearDecay);

        FitResult fit = Model.Parse(
            "model M(x) { param a, k, q, c; y = a*exp(q - k*x) + c; derive top = a*exp(q); derive half = a/2 }")
            .Fit(X, Y, From(("a", 2), ("k", 1), ("q", 0.3), ("c", 0)));

        Assert.True(fit.Converged);
        Assert.Equal(["unidentifiable"], fit.Codes());
        Assert.Equal(["a", "q"], fit.Warnings[0].Parameters);
        Assert.All(new[] { "a", "q", "half" }, name => Assert.True(double.IsNaN(fit[name].StandardError)));
        Digits(reduced["k"].StandardError, fit["k"].StandardError, 7);
        Digits(reduced["a"].StandardError, fit["top"].StandardError, 7);
        Digits(reduced.Predictor.Predict(3).StandardError, fit.Predictor.Predict(3).StandardError, 7);
        Assert.Equal(reduced.DegreesOfFreedom, fit.DegreesOfFreedom);
    }

    [Fact]
    public void Too_few_distinct_inputs_predict_only_where_there_are_data()
    {
        double[] x = [1, 1, 1, 4, 4, 4];

        FitResult fit = Decay.Fit(x, Observe(x, TrueDecay, 0.05), NearDecay);

        Assert.Contains("unidentifiable", fit.Codes());
        Digits(fit.Scale / Math.Sqrt(3), fit.Predictor.Predict(4).StandardError, 6);
        Assert.True(double.IsNaN(fit.Predictor.Predict(2).StandardError));
    }

    [Theory]
    [InlineData("l2")]
    [InlineData("huber")]
    public void A_cubic_in_timestamps_gives_the_best_that_doubles_allow_and_says_so(string loss)
    {
        double[] time = Grid(1.7e9, 1.7e9 + 30_000, 200);
        double[] y = Observe(time, t => Math.Pow((t - 1.7e9) / 1e4, 2), 0.1);

        FitResult fit = Model.Parse("a + b*x + c*x^2 + d*x^3").Fit(time, y, new() { Loss = Loss.Parse(loss) });

        Assert.InRange(fit.Scale, 0.08, 0.12);
        Assert.Equal(["a", "b", "c", "d"], Assert.Single(fit.Warnings).Parameters);
    }

    [Fact]
    public void Parameters_that_mimic_each_other_are_poorly_determined()
    {
        double[] y = [.. X.Select((x, i) => x - (1e-4 * x * x) + (i % 2 == 0 ? 0.05 : -0.05))];
        Model model = Model.Parse("a*(1 - exp(-b*x))");

        Assert.Equal(["poorly_determined"], model.Fit(X, y, From(("a", 100), ("b", 0.01))).Codes());
        Assert.Equal(["poorly_determined"], model.FitMany(X, y, From(("a", 100), ("b", 0.01)))[0].Codes());
    }

    [Fact]
    public void A_plateau_that_the_data_never_approach_runs_away()
    {
        double[] y = Observe(X, x => x + (0.01 * x * x), 0.05);

        FitResult fit = Model.Parse("v*x/(k + x)").Fit(X, y, From(("v", 10), ("k",
            5)) with
        { Bounds = new Dictionary<string, (double, double)> { ["k"] = (0, double.PositiveInfinity) } });

        Assert.Equal(["v", "k"], fit.Warnings.Single(warning => warning.Code == "unbounded").Parameters);
    }

    [Fact]
    public void A_sigmoid_on_a_step_runs_away()
    {
        double[] y = [.. X.Select((x, i) => x < 4 ? -0.01 * (i % 3) : 1 + (0.01 * (51 - i)))];

        FitResult fit = Model.Parse("a/(1 + exp(-k*(x - m)))").Fit(X, y, From(("a", 1), ("k", 2), ("m", 3)));

        Assert.Contains("k", fit.Warnings.Single(warning => warning.Code == "unbounded").Parameters);
    }

    [Fact]
    public void What_is_not_finite_is_named_with_its_row()
    {
        FitResult fit = Model.Parse("a*sqrt(c - x) + 1").Fit([1, 2, 3, 4], [4, 3, 2, 1], From(("a", 1), ("c", 2.5)));

        FitWarning warning = Assert.Single(fit.Warnings);
        Assert.Equal((FitStatus.NotFinite, "not_finite", 2), (fit.Status, warning.Code, warning.Row));
        Assert.StartsWith("sqrt(c - x) is undefined at c = 2.5, x = 3.", warning.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(150)]
    [InlineData(-150)]
    public void An_optimum_beyond_doubles_is_said_to_be(double exponent)
    {
        double[] years = Grid(2000, 2020, 21);

        FitResult fit = Model.Parse("a*x^b").Fit(
            years, Observe(years, x => 5 * Math.Pow(x / 2010, exponent), 0.01), From(("a", 1), ("b", 1)));

        Assert.False(fit.Converged);
        Assert.Equal(["out_of_range"], fit.Codes());
    }

    [Theory]
    [InlineData(15, "l2")]
    [InlineData(200, "l2")]
    [InlineData(200, "huber")]
    [InlineData(100_000, "l2")]
    public void A_line_through_a_curve_leaves_a_pattern_in_any_row_order(int rows, string loss)
    {
        double[] x = Grid(0, 8, rows);
        new Random(3).Shuffle(x);

        Assert.Contains(
            "residual_pattern",
            Formulas.Line.Fit(x, Observe(x, TrueDecay, 0.1), new() { Loss = Loss.Parse(loss) }).Codes());
    }

    [Fact]
    public void Good_fits_get_no_warning()
    {
        int warned = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            // Even and odd seeds have constant and proportional noise; every third has replicates sorted by size.
            double[] x = [.. Grid(0, 8, 12 + (seed % 190)).Select(v => seed % 3 == 0 ? Math.Round(v) : v)];
            double[] noise = Observe(x, _ => 0, 0.03, seed);
            double[] y = [.. x.Select((v, i) => (X: v, Y: TrueDecay(v)
                + (noise[i] * (seed % 2 == 0 ? 1 : TrueDecay(v))))).Order().Select(row => row.Y)];

            warned += Decay.Fit(x, y, NearDecay).Codes().Count(
                code => !code.EndsWith("_noise", StringComparison.Ordinal));
        }

        // The two warnings on the noise have a rate of their own, which is tested with their intervals.
        Assert.InRange(warned, 0, 1);
    }

    [Fact]
    public void A_run_of_wrong_rows_is_no_pattern_under_a_robust_loss()
    {
        double[] y = [.. Y.Select((value, i) => i is > 20 and < 30 ? value + 3 : value)];

        Assert.Empty(Decay.Fit(X, y, NearDecay with { Loss = Loss.MM() }).Warnings);
    }

    [Fact]
    public void A_wrong_frequency_is_reported_or_replaced()
    {
        double[] x = Grid(0, 60, 90);
        double[] y = Observe(x, v => TrueWave(2 * v), 0.1);
        FitOptions wrong = From(("a", 1), ("b", 0.5), ("c", 0), ("d", 1));

        FitResult kept = Wave.Fit(x, y, wrong);
        FitResult searched = Wave.Fit(x, y, wrong with { Search = Search.Auto });

        Assert.Equal(["flat_fit"], kept.Codes());
        Assert.Equal(["starts_replaced"], searched.Codes());
        Digits(2.6, Math.Abs(searched["b"].Value), 3);
    }

    [Fact]
    public void Sigmas_that_are_far_too_small_are_reported()
    {
        Assert.Empty(Decay.Fit(X, Y, NearDecay with { Sigma = X.Select(_ => 0.05).ToArray() }).Warnings);
        Assert.Equal(
            ["sigma_mismatch"], Decay.Fit(X, Y, NearDecay with { Sigma = X.Select(_ => 0.01).ToArray() }).Codes());
    }

    [Fact]
    public void As_many_rows_as_parameters_give_no_errors()
    {
        FitResult fit = Formulas.Line.Fit([1, 2], [3, 5]);

        Digits(2, fit["a"].Value, 13);
        Assert.True(double.IsNaN(fit["a"].StandardError));
        Assert.Equal(["no_freedom"], fit.Codes());
    }

    [Fact]
    public void A_frequency_that_goes_to_zero_is_named_first()
    {
        FitResult fit = Model.Parse("a*sin(w*x)")
            .Fit(X, [.. X.Select(x => x + (0.002 * x * x * x))], From(("a", 10), ("w", 0.1)));

        Assert.Equal(["w", "a"], Assert.Single(fit.Warnings, warning => warning.Code == "unbounded").Parameters);
    }

    [Fact]
    public void An_error_that_dwarfs_its_value_is_told()
    {
        // The decay is over by the second row, so that any faster one fits as well.
        double[] x = Grid(0, 20, 21);
        double[] y = [.. x.Select(v => v == 0 ? 5 : v == 1 ? 1e-7 : 0.1 * Math.Cos(2.5 * v))];

        FitResult fit = Model.Parse("a*exp(-k*x)").Fit(x, y, From(("a", 5), ("k", 17)));

        Assert.True(fit["k"].StandardError > 1e3 * fit["k"].Value);
        Assert.Contains(fit.Warnings, warning => warning.Parameters.Contains("k"));
    }

    [Fact]
    public void A_value_that_is_merely_near_zero_gets_no_warning()
    {
        double[] x = [-2, -1, 0, 1, 2], y = [1, -1, 0, -1, 1 + 1e-9];

        Assert.DoesNotContain("poorly_determined", Formulas.Line.Fit(x, y).Codes());
    }

    [Fact]
    public void One_cause_gives_one_warning()
    {
        FitResult idle = Model.Parse("a + if(x > 9, b + c*x + d*x^2, 0) + 0*f").Fit(X, X, From());
        FitResult bounded = Decay.Fit(X, Y, new() { Bounds = { ["k"] = (2, 3), ["c"] = (2, 3) } });

        Assert.Equal(["b", "c", "d", "f"], Assert.Single(idle.Warnings, w => w.Code == "unidentifiable").Parameters);
        Assert.Equal(["k", "c"], Assert.Single(bounded.Warnings, w => w.Code == "at_bound").Parameters);
    }
}
