namespace ModelDsl.Tests.Batches;

public class GroupTests
{
    private static readonly double[] X = [.. Grid(0, 8, 90)];
    private static readonly string[] Labels = [.. X.Select((_, i) => "pqr"[i % 3].ToString())];
    private static readonly double[] Y =
        [.. Observe(X, x => Math.Exp(-0.7 * x), 0.01).Select((y, i) => (y * (1 + (i % 3))) + (i % 3))];

    [Fact]
    public void Groups_are_fitted_apart_and_one_that_fails_is_marked()
    {
        string[] labels = ["lone", .. Labels[1..]];

        GroupedResult fits = Formulas.Line.FitGroups([X, Y], labels, options: new() { Threads = 3 });

        Assert.Equal(["lone", "q", "r", "p"], fits.Groups.Select(group => group.Label));
        Assert.Contains("fewer rows (1)", fits.Groups[0].Error, StringComparison.Ordinal);
        Assert.False(fits.Converged);
        Assert.Equal("group_failed", Assert.Single(fits.Warnings).Code);
        Assert.All(fits.Groups.Skip(1), group => Digits(
            Synthetic.Line([.. group.Rows.Select(i => X[i])], [.. group.Rows.Select(i => Y[i])])
                .Slope, group.Result!["a"].Value, 11));
    }

    [Theory]
    [InlineData("l2", IntervalMethod.Wald)]
    [InlineData("l2", IntervalMethod.Profile)]
    [InlineData("huber", IntervalMethod.Wald)]
    public void A_joint_fit_equals_one_model_with_a_parameter_for_each_group(string loss, IntervalMethod interval)
    {
        var options = new FitOptions { Loss = Loss.Parse(loss), Interval = interval, Start = { ["k"] = 1 } };
        Model dense = Model.Parse(
            "model M(x, g) { param k, a0, a1, a2, c0, c1, c2; "
            + "y = if(g < 0.5, a0, if(g < 1.5, a1, a2))*exp(-k*x) + if(g < 0.5, c0, if(g < 1.5, c1, c2)) }");
        FitResult expected = dense.Fit([X, X.Select((_, i) => (double)(i % 3)).ToArray(), Y], options);

        GroupedResult fits = Decay.FitGroups([X, Y], Labels, ["k"], options);

        Assert.True(fits.Converged);
        Digits(expected["k"].Value, fits.Joint!["k"].Value, 8);
        Digits(expected["k"].StandardError, fits.Joint["k"].StandardError, 7);
        Assert.Equal(expected.DegreesOfFreedom, fits.Joint.DegreesOfFreedom);
        Assert.Equal(expected.Outliers, fits.Joint.Outliers);
        for (int g = 0; g < 3; g++)
        {
            FitResult own = fits.Groups[g].Result!;
            Digits(expected[$"a{g}"].Interval.Upper, own["a"].Interval.Upper, 7);
            Digits(expected.Covariance[0, 1 + g], own.Covariance[1, 0], 6);
        }
    }

    [Fact]
    public void A_group_too_small_alone_borrows_the_shared_parameter()
    {
        GroupedResult fits = Decay.FitGroups(
            [(double[])[.. X, 0, 1], (double[])[.. Y, 7, 5 + (2 * Math.Exp(-0.7))]], [.. Labels, "s", "s"], ["k"]);

        Assert.True(fits.Converged);
        Digits(2, fits.Groups[3].Result!["a"].Value, 1.5);
    }

    [Fact]
    public void A_thousand_groups_need_no_dense_matrix()
    {
        double[] x = [.. Enumerable.Range(0, 10_000).Select(i => i % 10 * 0.8)];
        string[] labels = [.. x.Select((_, i) => $"g{i / 10}")];
        double[] y = Observe(x, TrueDecay, 0.05);

        long before = GC.GetAllocatedBytesForCurrentThread();
        GroupedResult fits = Decay.FitGroups([x, y], labels, ["k"], NearDecay);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2001 * 2001 * sizeof(double) / 2);
        Digits(0.7, fits.Joint!["k"].Value, 2.3);
    }

    [Fact]
    public void A_joint_fit_retries_bad_starts()
    {
        double[] y = [.. Observe(X, x => Math.Sin(2.1 * x), 0.05).Select((value, i) => value * (1 + (i % 3)))];

        GroupedResult fits =
            Model.Parse("a*sin(w*x)").FitGroups([X, y], Labels, ["w"], new() { Start = { ["w"] = 0.5 } });

        Digits(2.1, Math.Abs(fits.Joint!["w"].Value), 2);
        Assert.Contains("starts_replaced", fits.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void The_joint_weights_cover_a_failed_group_that_comes_last()
    {
        GroupedResult fits = Decay.FitGroups(
            [(double[])[.. X, 1], (double[])[.. Y, 7]], [.. Labels, "lone"], ["k"], new() { Loss = Loss.Huber() });

        Assert.NotNull(fits.Groups[3].Error);
        Assert.Equal(91, fits.Joint!.Weights.Count);
    }
}
