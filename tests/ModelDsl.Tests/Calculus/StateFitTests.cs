namespace ModelDsl.Tests.Calculus;

/// <summary>A fit of differential equations must equal that of their solution, written as a formula.</summary>
public class StateFitTests
{
    private const string Cooling = "model M(x) { param a, k, c; state u = a + c; u' = -k*(u - c); ";

    private static readonly Model Flowing = Model.Parse(Cooling + "y = u }");
    private static readonly double[] X = Grid(0, 8, 60), Y = Observe(X, TrueDecay, 0.05);

    private static void Agree(FitResult expected, FitResult actual)
    {
        Assert.Equal(expected.Codes(), actual.Codes());
        Assert.Equal(expected.DegreesOfFreedom, actual.DegreesOfFreedom);
        Assert.All(expected.Estimates, estimate =>
        {
            Digits(estimate.Value, actual[estimate.Name].Value, 6);
            Digits(estimate.StandardError, actual[estimate.Name].StandardError, 4);
            Digits(estimate.Interval.Upper, actual[estimate.Name].Interval.Upper, 4);
        });
    }

    [Theory]
    [InlineData("l2", IntervalMethod.Wald)]
    [InlineData("l2", IntervalMethod.Profile)]
    [InlineData("l2", IntervalMethod.Sandwich)]
    [InlineData("l2", IntervalMethod.Serial)]
    [InlineData("huber", IntervalMethod.Wald)]
    [InlineData("cauchy", IntervalMethod.Wald)]
    public void Losses_and_intervals_agree(string loss, IntervalMethod interval)
    {
        var options = new FitOptions { Loss = Loss.Parse(loss), Interval = interval };
        double[] y = loss == "l2" ? Y : Spoil(Y, 9);

        Agree(Decay.Fit(X, y, options), Flowing.Fit(X, y, options));
    }

    [Fact]
    public void High_breakdown_losses_find_the_wrong_rows()
    {
        var options = new FitOptions { Loss = Loss.MM() };
        double[] y = Spoil(Y, 4, 3);

        Assert.Equal(Decay.Fit(X, y, options).Outliers, Flowing.Fit(X, y, options).Outliers);
    }

    [Theory]
    [InlineData("y ~ poisson(U)")]
    [InlineData("y = U; sigma y = 0.1*fitted")]
    public void Noise_models_agree(string equation)
    {
        double[] counts = [.. Y.Select(y => Math.Round(20 * y))];
        Model closed = Model.Parse($"model M(x) {{ param a, k, c; let U = a*exp(-k*x) + c; {equation} }}");

        Agree(closed.Fit(X, counts), Model.Parse($"{Cooling} let U = u; {equation} }}").Fit(X, counts));
    }

    [Theory]
    [InlineData(1e-7, 1e9)]
    [InlineData(1e6, 1e-12)]
    public void The_search_works_in_any_units(double time, double amount)
    {
        Model model = Model.Parse("model M(t) { param r, top, n0; state n = n0; n' = r*n*(1 - n/top); y = n }");
        double[] y = [.. X.Select(t => amount * 50 / (1 + (24 * Math.Exp(-1.1 * t))))];

        FitResult fit = model.Fit([.. X.Select(t => t * time)], y);

        Digits(1.1 / time, fit["r"].Value, 6);
        Digits(2 * amount, fit["n0"].Value, 6);
    }

    [Fact]
    public void Groups_share_a_rate()
    {
        ReadOnlyMemory<double>[] columns =
            [X.Concat(X).ToArray(), Y.Concat(Observe(X, x => 2 * TrueDecay(x), 0.05, 2)).ToArray()];
        string[] labels = [.. Enumerable.Range(0, 120).Select(row => row < 60 ? "first" : "second")];

        Agree(Decay.FitGroups(columns, labels, ["k"]).Joint!, Flowing.FitGroups(columns, labels, ["k"]).Joint!);
    }

    [Fact]
    public void Bands_reach_beyond_the_data()
    {
        (Prediction expected, Prediction actual) =
            (Decay.Fit(X, Y).Predictor.Predict(11), Flowing.Fit(X, Y).Predictor.Predict(11));

        Digits(expected.Value, actual.Value, 6);
        Digits(expected.PredictionBand.Lower, actual.PredictionBand.Lower, 6);
    }

    [Fact]
    public void An_empty_cell_skips_only_its_own_equation()
    {
        double[] even = [.. Y.Select((y, i) => i % 2 == 0 ? y : double.NaN)];
        double[] odd = [.. Y.Select((y, i) => i % 2 == 1 ? y : double.NaN)];

        Agree(Decay.Fit(X, Y), Model.Parse(Cooling + "p = u; q = u }").Fit([X, even, odd]));
    }

    [Fact]
    public void A_row_before_the_start_is_refused() => Assert.Contains(
        "before the states start at 0",
        Assert.ThrowsAny<ArgumentException>(() => Flowing.Fit([1, 2, -3, 4], [4, 3, 2, 1])).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_state_that_explodes_is_named_with_its_time()
    {
        Model model = Model.Parse("model M(t) { param k; state heat = 1; heat' = k*heat^2; y = heat }");

        FitResult fit = model.Fit(X, Y, From(("k", 0.5)) with { Search = Search.Off });

        Assert.False(fit.Converged);
        Assert.Matches("stops at t = 2: .* heat = ", fit.Warnings.Single(w => w.Code == "not_finite").Message);
    }

    [Fact]
    public void Steps_are_limited()
    {
        Model model = Model.Parse("model M(t) { param w; state x = 1, x' = 0; x'' = -w^2*x; y = x }");

        FitResult fit = model.Fit(X, Y, From(("w", 1e7)) with { Search = Search.Off });

        Assert.Contains(fit.Warnings, w => w.Message.Contains("over 1000000 steps", StringComparison.Ordinal));
    }

    [Fact]
    public void Cancellation_ends_an_integration()
    {
        var course = Models.Course.Default with { Cancellation = new(canceled: true) };
        var rows = new Evaluation.Rows([X, Y], X.Length).On(course);

        Assert.Equal(double.NaN, Evaluation.Evaluator.Widest.Outputs(Flowing.Core.Kernel, rows, [5, 1, 1], false)[^1]);
    }
}
