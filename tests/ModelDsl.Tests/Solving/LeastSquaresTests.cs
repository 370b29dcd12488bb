namespace ModelDsl.Tests.Solving;

public class LeastSquaresTests
{
    private static readonly double[] X = Grid(0, 8, 50);
    private static readonly double[] Y = Observe(X, TrueDecay, 0.05);

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    [InlineData(257)]
    [InlineData(100_003)]
    public void A_line_matches_the_textbook_formulas(int rows)
    {
        double[] x = Grid(-3, 9, rows);
        double[] y = Observe(x, v => (2 * v) + 7, 0.3);
        var expected = Synthetic.Line(x, y);

        FitResult fit = Formulas.Line.Fit(x, y);

        Assert.True(fit.Converged);
        Digits(expected.Slope, fit["a"].Value, 11);
        Digits(expected.Intercept, fit["b"].Value, 11);
        Digits(expected.SlopeError, fit["a"].StandardError, 9);
        Digits(expected.InterceptError, fit["b"].StandardError, 9);
        Digits(-x.Average() * expected.SlopeError * expected.SlopeError, fit.Covariance[0, 1], 9);
        Assert.Equal(rows - 2, fit.DegreesOfFreedom);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e9, 1e-9)]
    [InlineData(1e-10, 1e12)]
    [InlineData(1e60, 1e-60)]
    public void Units_do_not_matter(double xUnit, double yUnit)
    {
        FitResult plain = Decay.Fit(X, Y, NearDecay);

        FitResult fit = Decay.Fit(
            [.. X.Select(x => x * xUnit)],
            [.. Y.Select(y => y * yUnit)],
            From(("a", 4 * yUnit), ("k", 1 / xUnit), ("c", 0.5 * yUnit)));

        Digits(plain["k"].Value / xUnit, fit["k"].Value, 10);
        Digits(plain["a"].Value * yUnit, fit["a"].Value, 10);
        Digits(plain["k"].StandardError / xUnit, fit["k"].StandardError, 8);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Exact_data_give_the_truth_to_the_last_digits()
    {
        FitResult fit = Decay.Fit(X, Observe(X, TrueDecay, 0), From(("a", 100), ("k", 0.01), ("c", -50)));

        Assert.True(fit.Converged);
        Digits(0.7, fit["k"].Value, 13);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_cubic_in_years_keeps_its_digits()
    {
        double[] years = Grid(1990, 2030, 41);
        double[] y = Observe(years, x => Math.Pow(x - 2000, 3) + 5, 0);

        FitResult fit = Model.Parse("a + b*x + c*x^2 + d*x^3").Fit(years, y);

        Digits(1, fit["d"].Value, 7);
        Digits(-6000, fit["c"].Value, 7);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Derivatives_whose_squares_overflow_are_no_obstacle()
    {
        double[] years = Grid(2000, 2020, 21);
        double[] y = Observe(years, x => 3 * Math.Exp(0.25 * (x - 2000)), 0);

        FitResult fit = Model.Parse("a*exp(b*x)").Fit(years, y, From(("a", 1), ("b", 0.01)));

        Assert.True(fit.Converged);
        Digits(0.25, fit["b"].Value, 11);
        Digits(3 * Math.Exp(-500), fit["a"].Value, 9);
    }

    [Fact]
    public void A_bound_that_binds_gives_the_fit_with_that_parameter_fixed()
    {
        double[] shape = [.. X.Select(x => Math.Exp(-0.5 * x))];
        var expected = Synthetic.Line(shape, Y);

        FitResult bounded = Decay.Fit(
            X, Y, From(("k", 0.1)) with { Bounds = new Dictionary<string, (double, double)> { ["k"] = (0, 0.5) } });
        FitResult held = Decay.Fit(X, Y, new FitOptions { Fixed = { ["k"] = 0.5 } });

        Assert.Equal(0.5, bounded["k"].Value);
        Digits(expected.Slope, bounded["a"].Value, 10);
        Assert.Contains("at_bound", bounded.Codes());
        Assert.True(bounded["k"].Interval.UpperAtBound);
        Digits(expected.SlopeError, held["a"].StandardError, 9);
        Assert.Equal((0.5, 0, true), (held["k"].Value, held["k"].StandardError, held["k"].IsFixed));
    }

    [Fact]
    public void A_start_on_a_bound_leaves_it()
    {
        FitResult fit = Decay.Fit(X, Y, new FitOptions
        {
            Search = Search.Off,
            Start = { ["a"] = 0, ["k"] = 0.1, ["c"] = 0 },
            Bounds = { ["a"] = (0, 100), ["k"] = (0.1, 10), ["c"] = (0, 100) },
        });

        Digits(Decay.Fit(X, Y, NearDecay)["k"].Value, fit["k"].Value, 9);
    }

    [Fact]
    public void Sigmas_are_absolute_and_weights_relative()
    {
        double[] y = [9, 10, 14];
        double[] sigma = [1, 2, 2];

        FitResult absolute = Level.Fit([y], new() { Sigma = sigma });
        FitResult relative = Level.Fit([y], new() { Weights = new[] { 4.0, 1, 1 } });

        Digits(10, absolute["m"].Value, 13);
        Digits(Math.Sqrt(1 / 1.5), absolute["m"].StandardError, 12);
        Digits(5 / 2.0, absolute.ReducedChiSquared, 12);
        Digits(Math.Sqrt(2.5 / 1.5), relative["m"].StandardError, 12);
    }

    [Fact]
    public void An_optimum_on_a_corner_converges()
    {
        double[] x = Grid(0, 10, 11);
        double[] y = [.. x.Select(v => v == 4 ? -1 : Math.Abs(v - 4))];
        var expected = Synthetic.Line([.. x.Select(v => Math.Abs(v - 4))], y);

        FitResult fit = Model.Parse("a*abs(x - m) + b").Fit(x, y, From(("a", 2), ("m", 5.5), ("b", 1)));

        Assert.True(fit.Converged, fit.Message);
        Digits(4, fit["m"].Value, 6);
        Digits(expected.Slope, fit["a"].Value, 6);
    }

    [Fact]
    public void Many_parameters_are_fitted()
    {
        string formula = string.Join(" + ", Enumerable.Range(1, 23).Select(k => $"a{k}*sin({k}*x)"));
        double[] x = Grid(0, 6, 300);

        FitResult fit =
            Model.Parse(formula).Fit(x, Observe(x, v => Enumerable.Range(1, 23).Sum(k => Math.Sin(k * v) / k), 0));

        Assert.All(Enumerable.Range(1, 23), k => Digits(1.0 / k, fit[$"a{k}"].Value, 11));
    }

    [Theory]
    [InlineData("l2")]
    [InlineData("cauchy")]
    [InlineData("trimmed")]
    public void The_number_of_threads_changes_no_bit(string loss)
    {
        double[] x = Grid(0, 10, 70_001);
        double[] y = Spoil(Observe(x, TrueWave, 0.1), 5);
        FitOptions options = NearWave with { Loss = Loss.Parse(loss) };

        FitResult one = Wave.Fit(x, y, options with { Threads = 1 });
        FitResult five = Wave.Fit(x, y, options with { Threads = 5 });

        Assert.Equal(one.Values.ToArray(), five.Values.ToArray());
        Assert.Equal(one.Covariance, five.Covariance);
    }

    [Fact]
    public void A_peak_too_narrow_for_a_sample_is_not_lost()
    {
        double[] x = Grid(0, 1e5, 100_001);
        double[] y = Observe(x, v => 50 * Math.Exp(-0.5 * Math.Pow((v - 31_234) / 3, 2)), 1);

        FitResult fit = Bell.Fit(x, y, From(("a", 40), ("m", 31_232), ("s", 4), ("d", 0.1)));

        Assert.InRange(fit["m"].Value, 31_233.8, 31_234.2);
    }

    [Fact]
    public void A_large_fit_allocates_little()
    {
        double[] x = Grid(0, 10, 1_000_000);
        double[] y = Observe(x, TrueWave, 0.1);
        FitOptions options = NearWave with { Threads = 1 };
        Wave.Fit(x, y, options);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Wave.Fit(x, y, options);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    [Fact]
    public void Cancelling_gives_the_best_point_so_far()
    {
        using var source = new CancellationTokenSource();
        var seen = new List<Iteration>();

        FitResult fit = Decay.Fit(X, Y, From(("a", 1), ("k", 9), ("c", 9)) with
        {
            CancellationToken = source.Token,
            OnIteration = step =>
            {
                seen.Add(step);
                source.Cancel();
            },
        });

        Assert.Equal(FitStatus.Cancelled, fit.Status);
        Assert.Equal(Assert.Single(seen).Parameters, fit.Values.ToArray());
    }

    [Fact]
    public void Running_out_of_iterations_is_a_result()
    {
        FitResult fit = Decay.Fit(X, Y, NearDecay with { MaxIterations = 1, Search = Search.Auto });

        Assert.Equal((FitStatus.IterationLimit, 1), (fit.Status, fit.Iterations));
        Assert.Equal(["not_converged"], fit.Codes());
    }
}
