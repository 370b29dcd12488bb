namespace ModelDsl.Tests.Starts;

public class StepTests
{
    private static readonly double[] X = Grid(0, 500, 300);

    [Theory]
    [InlineData("a*floor(x/p) + b", 61.3)]
    [InlineData("a*ceil(x/p) + b", 47.9)]
    [InlineData("a*(x > p) + b", 212.5)]
    public void A_parameter_that_only_moves_a_step_is_found_and_has_no_error(string formula, double place)
    {
        Model model = Model.Parse(formula);
        FitResult fit = model.Fit(X, Observe(X, x => model.Evaluate([x], [3, place, 10]), 0.05));

        Assert.Equal(place, fit["p"].Value, 0.005 * place);
        Assert.Equal(3, fit["a"].Value, 0.02);
        Assert.False(double.IsFinite(fit["p"].StandardError));
        Assert.Contains("p acts only through a step", Assert.Single(fit.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_period_of_a_sawtooth_is_found_and_has_an_error()
    {
        FitResult fit = Model.Parse("a*mod(x, p)").Fit(X, Observe(X, x => 0.1 * (x % 73.1), 0.05));

        Assert.Equal(73.1, fit["p"].Value, 4 * fit["p"].StandardError);
        Assert.InRange(fit["p"].StandardError, 0, 0.1);
    }

    [Fact]
    public void An_optimum_of_exactly_zero_is_reached() => Assert.Equal(
        0, Bell.Fit(X, new double[X.Length], From(("a", 90), ("m", 230), ("s", 45), ("d", 5)))["a"].Value);

    [Fact]
    public void A_joint_fit_of_one_group_has_the_errors_of_a_plain_fit()
    {
        double[] x = Grid(0, 8, 40), y = Observe(x, TrueDecay, 0.1);
        GroupedResult joint = Decay.FitGroups([x, y], [.. x.Select(_ => "only")], ["k"]);

        Digits(Decay.Fit(x, y)["k"].StandardError, joint.Joint!["k"].StandardError, 8);
    }
}
