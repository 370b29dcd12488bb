using static ModelDsl.Tests.Constraints.Rules;

namespace ModelDsl.Tests.Constraints;

public class ConstrainedStartTests
{
    private static readonly double[] X = Grid(0, 8, 120);
    private static readonly double[] Y = Observe(X, x => (3 * Math.Exp(-0.4 * x)) + (2 * Math.Exp(-2.5 * x)), 0.02);

    [Theory]
    [InlineData("p", "q", "a")]
    [InlineData("q", "p", "b")]
    public void Without_starts_like_terms_take_the_labels_that_satisfy_it(string slow, string fast, string amplitude)
    {
        FitResult expected = TwoDecays.Fit(X, Y, From(("a", 3), ("p", 0.4), ("b", 2), ("q", 2.5)));

        FitResult fit = TwoDecays.Fit(X, Y, Under(Below(slow, fast)));

        Assert.Empty(fit.Warnings);
        Digits(expected["p"].Value, fit[slow].Value, 9);
        Digits(expected["a"].Value, fit[amplitude].Value, 9);
    }

    [Theory]
    [InlineData("a", "b", "q")]
    [InlineData("b", "a", "p")]
    public void The_order_of_amplitudes_labels_the_rates(string less, string more, string slow) =>
        Assert.Equal(0.4, TwoDecays.Fit(X, Y, Under(Below(less, more)))[slow].Value, 0.02);

    [Theory]
    [InlineData(Search.Off)]
    [InlineData(Search.Auto)]
    public void Starts_on_the_wrong_side_do_not_end_on_the_wall(Search search)
    {
        FitOptions options = From(("a", 2), ("p", 2), ("b", 3), ("q", 0.5));

        FitResult fit = TwoDecays.Fit(X, Y, options with { Constraints = [Below("p", "q")], Search = search });

        Assert.Empty(fit.Warnings);
        Assert.Equal(0.4, fit["p"].Value, 0.02);
    }

    [Fact]
    public void With_no_iterations_a_start_moves_to_the_nearest_point_that_is_allowed()
    {
        FitOptions options = From(("a", 1), ("b", 1), ("c", 1)) with { MaxIterations = 0 };

        FitResult fit = Parabola.Fit(X, Y, options with { Constraints = [Equal(1, ("a", 1), ("b", 1), ("c", 1))] });

        Assert.All(fit.Values.ToArray(), value => Digits(1.0 / 3, value, 14));
    }

    [Theory]
    [InlineData("l", "m", "n")]
    [InlineData("n", "m", "l")]
    [InlineData("m", "n", "l")]
    [InlineData("n", "l", "m")]
    public void Three_peaks_come_in_the_order_asked_for(string first, string second, string third)
    {
        static double Peak(double x, double height, double mid, double width) =>
            height * Math.Exp(-Math.Pow((x - mid) / width, 2));
        double[] y = Observe(X, x => Peak(x, 1, 1.5, 0.3) + Peak(x, 3, 4, 0.8) + Peak(x, 2, 6.5, 0.2), 0.02);
        Model model = Model.Parse("a*exp(-((x - l)/r)^2) + b*exp(-((x - m)/s)^2) + c*exp(-((x - n)/t)^2)");

        FitResult fit = model.Fit(X, y, Under(Below(first, second), Below(second, third)));

        Assert.Empty(fit.Warnings);
        Assert.Equal([1.5, 4, 6.5], new[] { first, second, third }.Select(name => Math.Round(fit[name].Value, 1)));
    }

    [Theory]
    [InlineData("v", "w")]
    [InlineData("w", "v")]
    public void A_harmonic_is_found_under_either_label(string low, string high)
    {
        double[] y = Observe(X, x => (2 * Math.Sin(3.1 * x)) + Math.Sin(6.2 * x), 0.05);

        FitResult fit = Model.Parse("a*sin(v*x) + b*sin(w*x)").Fit(X, y, Under(Equal(0, (low, 2), (high, -1))));

        Assert.Equal(3.1, Math.Abs(fit[low].Value), 0.01);
    }

    [Fact]
    public void Without_a_symmetry_the_best_allowed_optimum_is_found_far_from_the_wall()
    {
        // The strongest wave is ruled out, and the next lies several optima from the wall.
        double[] y = Observe(X, x => (2 * Math.Sin(9 * x)) + (1.5 * Math.Sin(2 * x)) + (3 * Math.Cos(5 * x)), 0.05);
        FitOptions options = Under(Below("v", "w")).Within(0, 12, "v", "w");

        FitResult fit = Model.Parse("a*sin(v*x) + b*cos(w*x)").Fit(X, y, options);

        Assert.Equal(2, fit["v"].Value, 0.1);
        Assert.Equal(5, fit["w"].Value, 0.1);
    }
}
