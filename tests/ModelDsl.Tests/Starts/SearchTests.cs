namespace ModelDsl.Tests.Starts;

public class SearchTests
{
    private static readonly double[] X = Grid(0, 30, 150);
    private static readonly double[] Y = Observe(X, TrueWave, 0.1);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Of_equal_optima_the_plain_one_is_given(int seed)
    {
        FitResult wave = Wave.Fit(X, Y, new() { Seed = seed });
        Assert.Equal([2.5, 1.3, 0.4, 1], wave.Values.ToArray(), (a, b) => Math.Abs(a - b) < 0.05);
        double[] peak = Observe(X, x => Math.Exp(-0.5 * Math.Pow((x - 12) / 2, 2)), 0.01);
        Digits(2, Bell.Fit(X, peak, new() { Seed = seed }).Parameters["s"], 1.5);
    }

    [Fact]
    public void The_lowest_alias_wins()
    {
        double[] x = Grid(0, 39, 40);
        FitResult fit = Wave.Fit(x, Observe(x, t => Math.Cos(((2 * Math.PI) + 0.7) * t), 0.01));
        Digits(0.7, fit.Parameters["b"], 3);
    }

    [Fact]
    public void Bounds_choose_another_alias()
    {
        double[] x = Grid(0, 39, 40);
        FitResult fit = Wave.Fit(x, Observe(x, t => Math.Cos(0.7 * t), 0.01), new() { Bounds = { ["b"] = (6.5, 9) } });
        Digits((2 * Math.PI) + 0.7, fit.Parameters["b"], 3);
    }

    [Fact]
    public void A_prior_chooses_between_two_peaks()
    {
        double[] y = Observe(X, x => (1.05 * Math.Exp(-Math.Pow(x - 8, 2))) + Math.Exp(-Math.Pow(x - 22, 2)), 0.02);
        Digits(8, Bell.Fit(X, y).Parameters["m"], 2);
        Digits(22, new Problem().Add(Bell, [X, y]).AddPrior("m", 20, 2).Fit()["m"].Value, 2);
    }

    [Fact]
    public void A_given_start_tells_like_terms_apart()
    {
        var model = Model.Parse("a*exp(-(x - m)^2) + b*exp(-(x - n)^2)");
        double[] y = Observe(X, x => (2 * Math.Exp(-Math.Pow(x - 8, 2))) + Math.Exp(-Math.Pow(x - 22, 2)), 0.02);
        Digits(8, model.Fit(X, y, new() { Start = { ["m"] = 21.5 } }).Parameters["n"], 2);
        Digits(22, model.Fit(X, y, new() { Start = { ["m"] = 8.5 } }).Parameters["n"], 2);
    }

    [Fact]
    public void A_fixed_parameter_stays_while_the_others_are_found()
    {
        FitResult fit = Wave.Fit(X, Y, new() { Fixed = { ["a"] = -2.5 } });
        Assert.Equal(-2.5, fit.Parameters["a"]);
        Digits(1.3, fit.Parameters["b"], 2.5);
        Digits(0.4 - Math.PI, fit.Parameters["c"], 1.5);
    }

    [Fact]
    public void Terms_in_different_units_share_a_rate()
    {
        double[] t = Grid(0, 2e-3, 80);
        ProblemResult fit = new Problem()
            .Add(Decay, [t, Observe(t, s => 1e9 * Math.Exp(-2000 * s), 1e7)])
            .Add(
                Model.Parse("b*exp(-k*x)*sin(w*x)"),
                [t, Observe(t, s => 1e-6 * Math.Exp(-2000 * s) * Math.Sin(4e4 * s), 1e-8)])
            .Fit();
        Digits(2000, fit["k"].Value, 1.5);
        Digits(4e4, fit["w"].Value, 2.5);
    }

    [Theory]
    [InlineData("mm")]
    [InlineData("trimmed(0.55)")]
    [InlineData("tukey")]
    public void A_third_of_the_rows_may_be_wrong(string loss)
    {
        FitResult fit = Wave.Fit(X, Spoil(Y, every: 3, size: 5), new() { Loss = Loss.Parse(loss) });
        Digits(1.3, fit.Parameters["b"], 2.5);
        Digits(2.5, fit.Parameters["a"], 1.3);
    }

    [Fact]
    public void The_loss_that_was_asked_for_has_the_last_word()
    {
        // Under l1, a wave through every third row is the better fit: the true one leaves 50 residuals of about 20.
        FitResult fit = Wave.Fit(X, Spoil(Y, every: 3, size: 5), new() { Loss = Loss.L1() });
        Digits(2 * Math.PI / (3 * X[1]), fit.Parameters["b"], 3);
    }

    [Fact]
    public void A_peak_on_few_rows_is_not_taken_for_wrong_rows()
    {
        double[] y = Spoil(Observe(X, x => Math.Exp(-0.5 * Math.Pow(x - 12, 2)), 0.01), every: 4, size: 100);
        Digits(12, Bell.Fit(X, y, new() { Loss = Loss.MM() }).Parameters["m"], 2.5);
    }

    [Fact]
    public void Wrong_rows_at_far_inputs_do_not_capture_a_line()
    {
        double[] x = [.. Grid(0, 10, 40), .. Grid(100, 101, 8)];
        double[] y = Observe(x, t => t < 50 ? 2 * t : -30, 0.1);
        Digits(2, Formulas.Line.Fit(x, y, new() { Loss = Loss.Tukey() }).Parameters["a"], 2);
    }

    [Fact]
    public void Rounding_errors_are_not_used_to_fit_the_noise()
    {
        // This sigmoid can only approach an exponential, with terms that cancel more and more.
        double[] x = Grid(0, 5, 12);
        double[] y = Observe(x, t => 200 - (150 * Math.Exp(-Math.Sqrt(t))), 5);
        double limit = Decay.Fit(x, y, From(("a", -150), ("k", 1), ("c", 200))).Rss;
        var model = Model.Parse("lo + (hi - lo)/(1 + exp(-k*(x - m)))");
        Assert.All(Enumerable.Range(0, 8), seed => Digits(limit, model.Fit(x, y, new() { Seed = seed }).Rss, 3));
    }

    [Fact]
    public void One_seed_gives_one_answer_on_any_number_of_threads()
    {
        double[] x = Grid(0, 30, 40_000);
        double[] y = Observe(x, TrueWave, 0.1);
        Assert.Equal(
            Wave.Fit(x, y, new() { Seed = 5, Threads = 1 }).Values.ToArray(),
            Wave.Fit(x, y, new() { Seed = 5, Threads = 4 }).Values.ToArray());
    }

    [Fact]
    public void Cancelling_ends_the_search()
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        Model model = Model.FromFunction(["a", "b"], (x, p) =>
        {
            if (++calls == 20_000)
            {
                source.Cancel();
            }

            return Math.Sin(p[0] * x[0]) * Math.Cos(p[1] * x[0]);
        });
        Assert.Equal(FitStatus.Cancelled, model.Fit(X, Y, new() { CancellationToken = source.Token }).Status);
        Assert.InRange(calls, 20_000, 50_000);
    }

    [Fact]
    public void A_formula_that_is_nowhere_finite_is_given_up() =>
        Assert.Equal(FitStatus.NotFinite, Model.Parse("sqrt(-1 - (a*x)^2) + b").Fit(X, Y).Status);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 0)]
    [InlineData(0, 7)]
    [InlineData(3, 7)]
    public void Data_that_do_not_vary_are_fitted(double x, double y)
    {
        foreach (Model model in (Model[])[Wave, Bell, Decay])
        {
            double[] observed = [.. X.Select(_ => y)];
            Assert.InRange(model.Fit([.. X.Select(_ => x)], observed).Rss, 0, 1e-20);
            Assert.InRange(model.Fit(X, observed, new() { Loss = Loss.Huber() }).Rss, 0, 1e-20);
        }
    }

    [Fact]
    public void One_row_and_no_input_are_enough() =>
        Digits(Math.Log(5e8), Model.Parse("y = exp(a)").Fit([new[] { 5e8 }]).Parameters["a"], 10);
}
