namespace ModelDsl.Tests.Robust;

public class RobustFitTests
{
    private static readonly double[] X = Grid(0, 10, 100);

    public static TheoryData<string> Losses => ["huber", "cauchy", "tukey", "l1", "trimmed", "mm"];

    [Theory]
    [InlineData(7)]
    [InlineData(20_001)]
    [InlineData(100_001)]
    public void L1_on_a_constant_is_the_median(int rows)
    {
        double[] y = Spoil(Observe(Grid(0, 1, rows), _ => 3, 1), 4);

        Digits(y.Order().ElementAt(rows / 2), Level.Fit([y], new() { Loss = Loss.L1() })["m"].Value, 13);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(4, true)]
    public void L1_and_trimmed_lines_match_an_exhaustive_search(int seed, bool tied)
    {
        double[] x = [.. Grid(0, 13, 14).Select(v => tied ? Math.Floor(v / 2) : v)];
        double[] y = [.. Spoil(Observe(x, v => v, 1, seed), 4, 3).Select(v => tied ? Math.Round(v) : v)];
        double absolute = (
            from i in Enumerable.Range(0, 14)
            from j in Enumerable.Range(0, i)
            where x[i] != x[j]
            select x.Zip(y, (a, b) => Math.Abs(b - y[i] - ((a - x[i]) * (y[j] - y[i]) / (x[j] - x[i])))).Sum()).Min();
        double trimmed = Enumerable.Range(0, 1 << 14).Where(set => int.PopCount(set) == 9).Min(set =>
            Synthetic.Line([.. x.Where((_, i) => (set >> i & 1) == 1)], [.. y.Where((_, i) => (set >> i & 1) == 1)])
                .Noise);

        Digits(absolute, Formulas.Line.Fit(x, y, new() { Loss = Loss.L1(), Scale = 1 }).Cost, 12);
        Digits(trimmed * trimmed * 7 / 2, Formulas.Line.Fit(x, y, new() { Loss = Loss.Trimmed() }).Cost, 9);
    }

    [Fact]
    public void Trimming_many_rows_ends_on_the_least_squares_fit_of_the_rows_that_it_keeps()
    {
        double[] x = Grid(0, 10, 100_000);
        double[] y = Observe(x, v => (2 * v) + 1, 0.5);

        FitResult fit = Formulas.Line.Fit(x, y, new() { Loss = Loss.Trimmed() });

        double[] residuals = Formulas.Line.Residuals([x, y], fit.Values);
        int[] kept = [.. Enumerable.Range(0, x.Length).OrderBy(i => Math.Abs(residuals[i])).Take(70_000)];
        Digits(Synthetic.Line([.. kept.Select(i => x[i])], [.. kept.Select(i => y[i])]).Slope, fit["a"].Value, 10);
    }

    [Fact]
    public void A_residual_whose_square_overflows_is_one_more_outlier_to_the_scale_of_mm()
    {
        double[] y = Observe(X, _ => 3, 0.1);
        FitOptions options = From(("m", 3)) with { Loss = Loss.MM() };
        y[7] = 1e3;
        FitResult expected = Level.Fit([y], options);

        y[7] = 1e160;

        Digits(expected.Scale, Level.Fit([y], options).Scale, 8);
    }

    [Fact]
    public void The_weights_of_a_large_fit_outlast_the_next_fit()
    {
        double[] y = Observe(Grid(0, 1, 20_001), _ => 3, 1);
        FitResult first = Level.Fit([y], new() { Loss = Loss.Cauchy(1), Scale = 1 });

        Level.Fit([y], new() { Loss = Loss.Trimmed() });

        double middle = first["m"].Value;
        Assert.Equal(
            y.Select(v => 1 / (1 + Math.Pow(v - middle, 2))), first.Weights, (a, b) => Math.Abs(a - b) < 1e-12);
        Digits(1 / (1 + Math.Pow(y[^1] - middle, 2)), first.Weights[20_000], 12);
    }

    [Fact]
    public void The_automatic_scale_is_that_of_the_final_residuals()
    {
        double[] y = Spoil(Observe(X, TrueWave, 0.1), 5);

        FitResult fit = Wave.Fit(X, y, NearWave with { Loss = Loss.Tukey() });

        double[] residuals = Wave.Residuals([X, y], fit.Values);
        Digits(residuals.Select(Math.Abs).Order().Skip(49).Take(2).Average() / 0.6744897501960817, fit.Scale, 8);
        Assert.Equal(Enumerable.Range(0, 20).Select(i => (5 * i) + 1), fit.Outliers);
        Assert.All(Enumerable.Range(0, 100), i =>
            Assert.Equal(
                Math.Pow(Math.Max(0, 1 - Math.Pow(residuals[i] / fit.Scale / 4.685, 2)), 2), fit.Weights[i], 1e-9));
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData("mm", 100)]
    [InlineData("trimmed(0.55)", 100)]
    [InlineData("mm", 50_000)]
    [InlineData("trimmed(0.55)", 50_000)]
    public void Leverage_points_do_not_capture_the_fit(string loss, int rows)
    {
        double[] x = [.. Grid(0, 10, rows).Select((v, i) => i % 5 < 2 ? 50 + (v / 10) : v)];
        double[] y = Observe(x, v => v > 20 ? -30 : (2 * v) + 1, 0.1);

        FitResult fit = Formulas.Line.Fit(x, y, new() { Loss = Loss.Parse(loss) });

        Assert.InRange(fit["a"].Value, 1.97, 2.03);
        Assert.Equal(rows * 2 / 5, fit.Outliers.Count);
    }

    [Theory]
    [MemberData(nameof(Losses))]
    public void Exact_data_have_scale_zero_and_no_outliers(string loss)
    {
        FitResult fit = Decay.Fit(X, Observe(X, TrueDecay, 0), NearDecay with { Loss = Loss.Parse(loss) });

        Assert.True(fit.Converged, fit.Message);
        Digits(0.7, fit["k"].Value, 12);
        Assert.Equal(0, fit.Scale);
        Assert.Empty(fit.Outliers);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [MemberData(nameof(Losses))]
    public void Exact_data_with_wrong_rows_give_the_truth(string loss)
    {
        FitResult fit =
            Formulas.Line.Fit(X, Spoil(Observe(X, v => (2 * v) + 1, 0), 10), new() { Loss = Loss.Parse(loss) });

        Assert.True(fit.Converged, fit.Message);
        Digits(2, fit["a"].Value, 10);
        Assert.Equal(10, fit.Outliers.Count);
        Assert.Equal(["zero_scale"], fit.Codes());
    }

    [Theory]
    [MemberData(nameof(Losses))]
    public void Half_the_rows_identical_give_the_truth_or_a_warning(string loss)
    {
        double[] x = [.. X.Select((v, i) => i % 2 == 0 || i == 1 ? 5 : v)];
        double[] y = [.. Observe(x, v => (2 * v) + 1, 0.1).Select((v, i) => x[i] == 5 ? 11 : v)];

        FitResult fit = Formulas.Line.Fit(x, y, new() { Loss = Loss.Parse(loss) });

        Assert.Equal(11, (5 * fit["a"].Value) + fit["b"].Value, 1e-2);
        Assert.True(Math.Abs(fit["a"].Value - 2) < 0.03 || fit.Warnings.Count > 0, fit.ToString());
    }

    [Theory]
    [MemberData(nameof(Losses))]
    public void All_zero_data_and_one_absurd_value_are_survived(string loss)
    {
        double[] y = Observe(X, v => (2 * v) + 1, 0.1);
        y[40] = 9.9e37;
        FitOptions options = From(("a", 1), ("b", 0.5)) with { Loss = Loss.Parse(loss), Search = Search.Auto };

        FitResult zeros = Formulas.Line.Fit(X, new double[100], options);
        FitResult overload = Formulas.Line.Fit(X, y, options);

        Assert.True(zeros.Converged, zeros.Message);
        Assert.Equal(0, zeros["a"].Value, 1e-14);
        Assert.InRange(overload["a"].Value, 1.97, 2.03);
        Assert.Contains(40, overload.Outliers);
    }

    [Fact]
    public void Trimming_keeps_the_whole_number_that_the_share_means_and_breaks_ties_by_row()
    {
        FitResult fit = Level.Fit(
            [new double[] { 1, -1, 1, -1, 1, -1, 1, -1, 1, -1 }],
            new() { Loss = Loss.Trimmed(0.7), Fixed = { ["m"] = 0 } });

        Assert.Equal([1, 1, 1, 1, 1, 1, 1, 0, 0, 0], fit.Weights);
        Assert.Equal(57, Level.Fit([X], new() { Loss = Loss.Trimmed(0.57) }).Weights.Sum());
    }

    [Fact]
    public void A_fit_without_any_weight_has_not_converged()
    {
        FitResult fit =
            Wave.Fit(X, Observe(X, v => TrueWave(v) + 100, 0.1), NearWave with { Loss = Loss.Tukey(), Scale = 0.1 });

        Assert.Equal(FitStatus.Stalled, fit.Status);
        Assert.Equal(["mostly_outliers"], fit.Codes());
    }

    [Theory]
    [InlineData("tukey")]
    [InlineData("mm")]
    [InlineData("l1")]
    public void A_row_is_an_outlier_in_all_its_equations_or_in_none(string loss)
    {
        double[] u = Spoil(Observe(X, v => v + 2, 0.05), 10);
        double[] w = Observe(X, v => -v + 3, 0.05, seed: 2);

        FitResult fit = Model.Parse("u = x + p; w = q - x").Fit([X, u, w], new() { Loss = Loss.Parse(loss) });

        Assert.True(fit.Converged, fit.Message);
        Assert.InRange(fit["p"].Value, 1.97, 2.03);
        Assert.InRange(fit.Scale, 0.04, 0.07);
        Assert.Superset(Enumerable.Range(0, 10).Select(i => (10 * i) + 1).ToHashSet(), fit.Outliers.ToHashSet());
    }

    [Theory]
    [InlineData("l1")]
    [InlineData("trimmed")]
    [InlineData("mm")]
    public void Memory_is_linear_in_the_rows(string loss)
    {
        double[] x = Grid(0, 10, 400_000);
        double[] y = Spoil(Observe(x, TrueWave, 0.1), 5);

        long before = GC.GetAllocatedBytesForCurrentThread();
        FitResult fit = Wave.Fit(x, y, NearWave with { Loss = Loss.Parse(loss), Threads = 1 });

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5 * sizeof(double) * x.Length);
        Assert.True(fit.Converged, fit.Message);
        Digits(1.3, fit["b"].Value, 3);
    }

    [Fact]
    public void Least_absolute_deviations_fit_all_zeros()
    {
        FitResult fit = Formulas.Line.Fit(Grid(0, 1, 10), new double[10], new() { Loss = Loss.L1() });

        Assert.Equal((FitStatus.Converged, 0, 0), (fit.Status, fit["a"].Value, fit["b"].Value));
    }
}
