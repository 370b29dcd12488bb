using static ModelDsl.Tests.Constraints.Rules;

namespace ModelDsl.Tests.Constraints;

/// <summary>A fit under an equality must be that of the model with the equality put in by hand.</summary>
public class EqualityTests
{
    private static readonly double[] X = Grid(0, 8, 60);
    private static readonly double[] Y = Observe(X, x => TrueDecay(x) + (0.2 * Math.Exp(-x)), 0.1);

    private static readonly Dictionary<string, Loss> Losses = new[]
    {
        Loss.L2(), Loss.Huber(), Loss.Cauchy(), Loss.Tukey(), Loss.MM(), Loss.L1(), Loss.Trimmed(0.8),
    }.ToDictionary(loss => loss.ToString());

    public static TheoryData<string> LossNames => [.. Losses.Keys];

    [Fact]
    public void Figures_and_bands_are_those_of_the_substituted_model()
    {
        FitResult expected = Substituted.Fit(X, Y), fit = Decay.Fit(X, Y, Under(SumOfSix));

        Agree(expected, fit, 10, 8);
        Assert.Empty(fit.Warnings);
        Digits(6, fit["a"].Value + fit["c"].Value, 15);
        Digits(expected["a"].StandardError, fit["c"].StandardError, 8);
        Digits(-1, fit.Correlation[0, 2], 14);
        Digits(expected.Covariance[0, 1], -fit.Covariance[2, 1], 8);
        Digits(expected.Aicc, fit.Aicc, 11);
        Digits(expected.Bic, fit.Bic, 11);
        foreach (Predictor predictor in new[] { fit.Predictor, Predictor.FromJson(Decay, fit.ToJson()) })
        {
            Digits(expected.Predictor.Predict(3).StandardError, predictor.Predict(3).StandardError, 8);
            Digits(expected.Predictor.Predict(3).PredictionBand.Upper, predictor.Predict(3).PredictionBand.Upper, 9);
            Assert.InRange(predictor.Predict(0).StandardError, 0, 1e-15);
        }
    }

    [Theory]
    [MemberData(nameof(LossNames))]
    public void It_holds_under_each_loss(string loss)
    {
        (double[] y, var options) = (Spoil(Y, 9), new FitOptions { Loss = Losses[loss] });

        Agree(Substituted.Fit(X, y, options), Decay.Fit(X, y, options with { Constraints = [SumOfSix] }), 9, 7);
    }

    [Theory]
    [InlineData("lm")]
    [InlineData("marquardt")]
    [InlineData("gn")]
    [InlineData("gd")]
    [InlineData("rate")]
    public void Each_solver_keeps_it_at_every_step(string name)
    {
        Solver solver = name switch
        {
            "lm" => Solver.LevenbergMarquardt(),
            "marquardt" => Solver.Marquardt(),
            "gn" => Solver.GaussNewton(),
            _ => Solver.GradientDescent(name == "gd" ? null : 0.004),
        };
        var sums = new List<double>();

        FitResult fit = Decay.Fit(X, Y, NearDecay with
        {
            Constraints = [SumOfSix],
            Solver = solver,
            OnIteration = step => sums.Add(step.Parameters[0] + step.Parameters[2]),
        });

        Agree(Substituted.Fit(X, Y), fit, 9, 7);
        Assert.NotEmpty(sums);
        Assert.All(sums, sum => Digits(6, sum, 15));
    }

    [Theory]
    [InlineData(IntervalMethod.Profile)]
    [InlineData(IntervalMethod.Bootstrap)]
    [InlineData(IntervalMethod.Sandwich)]
    [InlineData(IntervalMethod.Serial)]
    public void Each_kind_of_interval_respects_it(IntervalMethod method)
    {
        var options = new FitOptions { Interval = method, BootstrapSamples = 200 };

        FitResult expected = Substituted.Fit(X, Y, options);
        FitResult fit = Decay.Fit(X, Y, options with { Constraints = [SumOfSix] });

        Agree(expected, fit, 10, 6);
        Digits(6 - expected["a"].Interval.Upper, fit["c"].Interval.Lower, 6);
    }

    [Theory]
    [InlineData("y ~ poisson(10*(CURVE))")]
    [InlineData("param s; y ~ normal(10*(CURVE), s*(CURVE))")]
    [InlineData("y = 10*(CURVE); sigma y = 0.05*fitted")]
    [InlineData("y = 10*(CURVE); sigma y = 1; sigma x = 0.05")]
    [InlineData("y = 10*(CURVE); prior a = 4.8 sigma 0.05; prior k = 0.6 sigma 0.1")]
    public void It_holds_under_noise_models_and_priors(string body)
    {
        double[] counts = [.. Y.Select(y => Math.Round(10 * y))];
        Model With(string offset) => Model.Parse($"model M(x) {{ param a, k; {offset}; {body} }}"
            .Replace("CURVE", "a*exp(-k*x) + c", StringComparison.Ordinal));

        Agree(With("let c = 6 - a").Fit(X, counts), With("param c").Fit(X, counts, Under(SumOfSix)), 8, 6);
    }

    [Fact]
    public void A_derived_value_that_it_settles_has_no_error()
    {
        Model model = Model.Parse("model M(x) { param a, k, c; y = a*exp(-k*x) + c; derive top = a + c, gap = a - c }");

        FitResult fit = model.Fit(X, Y, Under(SumOfSix));

        Assert.InRange(fit["top"].StandardError, 0, 1e-15);
        Digits(2 * Substituted.Fit(X, Y)["a"].StandardError, fit["gap"].StandardError, 8);
    }

    [Fact]
    public void It_can_make_a_model_identifiable()
    {
        FitResult fit = Model.Parse("s*(a*exp(-k*x) + c)").Fit(X, Y, Under(SumOfSix));

        Agree(Model.Parse("s*(a*exp(-k*x) + 6 - a)").Fit(X, Y), fit, 9, 7);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_small_share_is_not_vague_for_a_likeness_that_it_removes()
    {
        // The columns of a and b are nearly the same, but the sum of 1 leaves only their difference to be fitted.
        double[] y = Wiggle(X, x => 1e5 + (0.99 * Math.Sin(x)) + (0.001 * Math.Cos(x)), 0.1);

        FitResult fit =
            Model.Parse("a*(1e5 + sin(x)) + b*(1e5 + cos(x)/10)").Fit(X, y, Under(Equal(1, ("a", 1), ("b", 1))));

        Assert.True(fit["b"].StandardError > 2 * Math.Abs(fit["b"].Value), fit.ToString());
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_blind_direction_along_it_is_still_reported()
    {
        FitResult fit = Model.Parse("(a + c)*exp(-k*x) + d").Fit(X, Y, Under(SumOfSix));

        Assert.Equal(["a", "c"], fit.Warnings.Single(warning => warning.Code == "unidentifiable").Parameters);
        Agree(Model.Parse("6*exp(-k*x) + d").Fit(X, Y), fit, 9, 7);
    }

    [Fact]
    public void Redundant_constraints_count_once()
    {
        FitResult fit = Decay.Fit(X, Y, Under(
            SumOfSix, Equal(0.6, ("a", 0.1), ("c", 0.1)), SumOfSix, Between(-Inf, 6, ("a", 1), ("c", 1))));

        Agree(Substituted.Fit(X, Y), fit, 10, 8);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_parameter_that_is_left_one_value_is_fixed()
    {
        FitResult fit = Decay.Fit(X, Y, Under(SumOfSix).Fixing(("c", 1)));

        Assert.Equal((5, 0, true), (fit["a"].Value, fit["a"].StandardError, fit["a"].IsFixed));
        Agree(Model.Parse("5*exp(-k*x) + 1").Fit(X, Y), fit, 10, 8);
    }

    [Fact]
    public void Parameters_may_differ_widely_in_size()
    {
        Model model = Model.Parse("1e-15*a*exp(-k*x) + 1e12*c");

        FitResult expected = Substituted.Fit(X, Y), fit = model.Fit(X, Y, Under(Equal(6, ("a", 1e-15), ("c", 1e12))));

        Digits(1e15 * expected["a"].Value, fit["a"].Value, 10);
        Digits(1e-12 * expected["a"].StandardError, fit["c"].StandardError, 8);
    }

    [Fact]
    public void A_tiny_term_of_a_sum_keeps_its_digits()
    {
        FitResult fit = Model.Parse("a*exp(-k*x) + 1e12*c").Fit(X, Y, Under(Equal(5, ("a", 1), ("c", 1))));

        Agree(Model.Parse("(5 - c)*exp(-k*x) + 1e12*c").Fit(X, Y), fit, 10, 8);
    }

    [Fact]
    public void It_saves_a_row()
    {
        FitResult fit = Parabola.Fit([2, 3], [7, 14], Under(Equal(2, ("a", 1), ("b", 1), ("c", 1))));

        // The parabola through (1, 2), (2, 7) and (3, 14).
        Assert.Equal([-1, 2, 1], fit.Values.ToArray().Select(value => Math.Round(value, 12)));
        Assert.Equal(0, fit.DegreesOfFreedom);
        Assert.Contains("than parameters (2)", Assert.Throws<ArgumentException>(
            () => Parabola.Fit([2], [7], Under(Equal(2, ("a", 1), ("b", 1))))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void It_holds_on_many_rows()
    {
        double[] x = Grid(0, 8, 40_000), y = Spoil(Observe(x, TrueDecay, 0.1), 9);
        foreach (FitOptions options in new[] { Loss.L2(), Loss.L1() }.Select(loss => new FitOptions { Loss = loss }))
        {
            Agree(Substituted.Fit(x, y, options), Decay.Fit(x, y, options with { Constraints = [SumOfSix] }), 9, 6);
        }
    }

    [Fact]
    public void Those_of_the_options_add_to_those_of_the_model()
    {
        Model model = Model.Parse("model M(x) { param a, k, c; y = a*exp(-k*x) + c; constraint a + c = 6 }");

        FitResult fit = model.Fit(X, Y, Under(Equal(0, ("a", 1), ("k", -7))));

        Agree(Model.Parse("a*exp(-a/7*x) + 6 - a").Fit(X, Y), fit, 10, 8);
    }
}
