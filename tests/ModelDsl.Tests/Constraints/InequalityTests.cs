using static ModelDsl.Tests.Constraints.Rules;

namespace ModelDsl.Tests.Constraints;

public class InequalityTests
{
    private static readonly double[] X = Grid(0, 8, 60);
    private static readonly double[] Y = Observe(X, x => TrueDecay(x) + (0.3 * Math.Exp(-x)), 0.1);
    private static readonly Constraint AtMostSix = Between(-Inf, 6, ("a", 1), ("c", 1));

    [Fact]
    public void A_mixture_with_a_share_on_its_bound_has_all_digits()
    {
        double[] y = Observe(X, x => (0.45 * Math.Sin(x)) + (0.65 * Math.Cos(x)) - (0.1 * Math.Exp(-x)), 0.01);
        FitOptions options = Under(Equal(1, ("a", 1), ("b", 1), ("c", 1))).Within(0, 1, "a", "b", "c");

        FitResult fit = Model.Parse("a*sin(x) + b*cos(x) + c*exp(-x)").Fit(X, y, options);

        double a = X.Zip(y, (x, value) => (value - Math.Cos(x)) * (Math.Sin(x) - Math.Cos(x))).Sum()
            / X.Sum(x => Math.Pow(Math.Sin(x) - Math.Cos(x), 2));
        Digits(a, fit["a"].Value, 14);
        Digits(1 - a, fit["b"].Value, 14);
        Assert.Equal(0, fit["c"].Value);
        Assert.Equal(["c"], fit.Warnings.Single(warning => warning.Code == "at_bound").Parameters);
        Assert.Equal(X.Length - 2, fit.DegreesOfFreedom);
    }

    [Fact]
    public void An_active_one_is_named_and_leaves_the_errors_as_a_bound_does()
    {
        FitResult fit = Decay.Fit(X, Y, Under(AtMostSix));

        FitResult expected =
            Model.Parse("a*exp(-k*x) + top - a").Fit(X, Y, new() { Bounds = { ["top"] = (-Inf, 6) } });
        FitWarning warning = fit.Warnings.Single(warning => warning.Code == "at_bound");
        Assert.Contains("a + c <= 6", warning.Message, StringComparison.Ordinal);
        Assert.Equal(["a", "c"], warning.Parameters);
        Assert.Equal(expected.DegreesOfFreedom, fit.DegreesOfFreedom);
        Digits(expected["a"].Value, fit["a"].Value, 10);
        Digits(expected["a"].StandardError, fit["a"].StandardError, 8);
    }

    [Fact]
    public void An_idle_one_changes_nothing()
    {
        FitResult fit = Decay.Fit(X, Y, Under(Below("c", "a")));

        Agree(Decay.Fit(X, Y), fit, 10, 8);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(IntervalMethod.Profile)]
    [InlineData(IntervalMethod.Bootstrap)]
    public void Refitted_intervals_respect_it_as_they_do_a_bound(IntervalMethod method)
    {
        var options = new FitOptions { Interval = method, BootstrapSamples = 200 };

        FitResult fit = Decay.Fit(X, Y, options with { Constraints = [Between(-Inf, 6.3, ("a", 1), ("c", 1))] });

        FitResult expected =
            Model.Parse("a*exp(-k*x) + top - a").Fit(X, Y, options.Within(-Inf, 6.3, "top"));
        Digits(expected["a"].Interval.Upper, fit["a"].Interval.Upper, 6);
        Digits(expected["k"].Interval.Lower, fit["k"].Interval.Lower, 6);
        Assert.True(fit["a"].Interval.Upper < Decay.Fit(X, Y, options)["a"].Interval.Upper - 0.01);
    }

    [Theory]
    [InlineData(IntervalMethod.Wald)]
    [InlineData(IntervalMethod.Profile)]
    public void An_interval_stops_where_the_bounds_of_others_leave_no_room(IntervalMethod method)
    {
        double edge = 6 - Substituted.Fit(X, Y)["a"].Value - 0.01;

        FitResult fit = Decay.Fit(X, Y, Under(SumOfSix).Within(edge, Inf, "c") with { Interval = method });

        Digits(6 - edge, fit["a"].Interval.Upper, 15);
        Assert.Equal((false, true), (fit["a"].Interval.LowerAtBound, fit["a"].Interval.UpperAtBound));
    }

    /// <summary>From SLSQP and trust-constr in SciPy 1.18, which agree to 9 digits.</summary>
    [Fact]
    public void Several_agree_with_SciPy()
    {
        double[] y = Wiggle(X, x => (3 * Math.Exp(-0.4 * x)) + (2 * Math.Exp(-2.5 * x)) + 0.5, 0.02);
        FitOptions options = Under(
            Equal(5.4, ("a", 1), ("b", 1), ("c", 1)),
            Between(-Inf, 0, ("p", 8), ("q", -1)),
            Between(-Inf, 2, ("a", 1), ("b", -1))).Within(0.45, Inf, "c");

        FitResult fit = Model.Parse("a*exp(-p*x) + b*exp(-q*x) + c").Fit(X, y, options);

        double[] expected = [3.3781898586, 0.45826650741, 1.4780468606, 3.6661320593, 0.54376328076];
        Assert.All(expected.Zip(fit.Values.ToArray()), pair => Digits(pair.First, pair.Second, 8));
    }

    /// <summary>From linprog in SciPy 1.18. The second optimum lies just inside its constraint.</summary>
    [Theory]
    [InlineData(1.4, Inf, 1.9666671862375635, -1.566667186237564)]
    [InlineData(-Inf, 1.4, 1.9676403958029784, -1.569262411745337)]
    public void Least_absolute_values_agree_with_a_linear_program(double lower, double upper, double b, double c)
    {
        double[] x = Grid(0, 1, 41), y = Wiggle(x, value => 1 + (2 * value) - (1.5 * value * value), 0.1);

        FitResult fit =
            Parabola.Fit(x, y, Under(Between(lower, upper, ("a", 1), ("b", 1), ("c", 1))) with { Loss = Loss.L1() });

        Assert.All(new[] { 1, b, c }.Zip(fit.Values.ToArray()), pair => Digits(pair.First, pair.Second, 12));
    }

    [Theory]
    [InlineData("huber")]
    [InlineData("mm")]
    [InlineData("trimmed")]
    [InlineData("gd")]
    public void It_acts_as_a_bound_on_its_sum_under_other_losses_and_solvers(string kind)
    {
        FitOptions options = kind switch
        {
            "huber" => new() { Loss = Loss.Huber() },
            "mm" => new() { Loss = Loss.MM() },
            "trimmed" => new() { Loss = Loss.Trimmed(0.85) },
            _ => new() { Solver = Solver.GradientDescent() },
        };
        double[] y = Spoil(Y, 9);

        FitResult fit = Decay.Fit(X, y, options with { Constraints = [AtMostSix] });

        FitResult expected =
            Model.Parse("a*exp(-k*x) + top - a").Fit(X, y, options.Within(-Inf, 6, "top"));
        Assert.Contains("at_bound", fit.Codes());
        Digits(expected["a"].Value, fit["a"].Value, 8);
        Digits(expected["k"].Value, fit["k"].Value, 8);
    }

    [Fact]
    public void A_parameter_that_it_keeps_from_shrinking_does_not_run_away()
    {
        FitResult fit = TwoDecays.Fit(X, Y, Under(Below("p", "q")) with { Search = Search.Off });

        Assert.Contains("at_bound", fit.Codes());
        Assert.DoesNotContain("unbounded", fit.Codes());
    }

    [Fact]
    public void A_corner_where_more_walls_meet_than_there_are_parameters_is_reached_exactly()
    {
        double[] y = Observe(X, x => 3 - x - (x * x), 0.1);
        FitOptions options = Under(Equal(1, ("a", 1), ("b", 1), ("c", 1)), Below("b", "a"), Below("c", "b"))
            .Within(0, 1, "a", "b", "c");

        FitResult fit = Parabola.Fit(X, y, options);

        Assert.True(fit.Converged);
        Assert.Equal([1, 0, 0], fit.Values.ToArray());
    }
}
