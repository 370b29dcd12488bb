namespace ModelDsl.Tests.Solving;

public class CustomModelTests
{
    private static readonly double[] X = Grid(0, 8, 50);
    private static readonly double[] Y = Spoil(Observe(X, TrueDecay, 0.05), 7);

    [Theory]
    [InlineData("l2")]
    [InlineData("huber")]
    [InlineData("l1")]
    public void Finite_differences_and_a_gradient_give_the_fit_of_the_formula(string loss)
    {
        FitOptions options = NearDecay with { Loss = Loss.Parse(loss) };
        FitResult expected = Decay.Fit(X, Y, options);

        FitResult numeric = Model.FromFunction(["a", "k", "c"], Value).Fit(X, Y, options);
        FitResult own = new HandWritten(1).Fit(X, Y, options);

        Assert.True(numeric.Converged && own.Converged);
        Digits(expected["k"].Value, numeric["k"].Value, 7);
        Digits(expected["k"].StandardError, numeric["k"].StandardError, 6);
        Digits(expected["k"].Value, own["k"].Value, 9);
    }

    [Fact]
    public void A_wrong_gradient_is_named()
    {
        Assert.Empty(new HandWritten(1).CheckGradient([X], [5, 0.7, 1]));

        FitWarning warning = Assert.Single(new HandWritten(1.01).CheckGradient([X], [5, 0.7, 1]));

        Assert.Equal(("wrong_gradient", "k"), (warning.Code, Assert.Single(warning.Parameters)));
    }

    [Fact]
    public void A_fit_that_a_wrong_gradient_stops_says_so() =>
        Assert.Contains("wrong_gradient", new HandWritten(-1).Fit(X, Y, NearDecay).Codes());

    [Fact]
    public void A_parameter_that_is_zero_still_has_a_finite_difference()
    {
        double[] x = Grid(-1, 1, 21);
        CustomModel model = Model.FromFunction(["a", "b"], (row, p) => (p[0] * row[0]) + p[1]);
        double[] y = [.. x.Select(v => 3 + (v * v))];

        Digits(Synthetic.Line(x, y).SlopeError, model.Fit(x, y, From())["a"].StandardError, 4);
    }

    [Fact]
    public void Finite_differences_resolve_a_narrow_peak_far_from_zero()
    {
        double[] x = Grid(4e9 - 2e5, 4e9 + 2e5, 80);
        double[] y = Observe(x, v => (3 * Math.Exp(-0.5 * Math.Pow((v - 4e9) / 3e4, 2))) + 1, 0.05);
        FitOptions start = From(("a", 2), ("m", 4e9 + 1e4), ("s", 2e4), ("d", 0));
        FitResult expected = Bell.Fit(x, y, start);

        FitResult fit = Model
            .FromFunction(Bell.Parameters, (v, p) => (p[0] * Math.Exp(-0.5 * Math.Pow((v[0] - p[1]) / p[2], 2))) + p[3])
            .Fit(x, y, start);

        Assert.True(fit.Converged, fit.Message);
        Digits(expected["m"].Value - 4e9, fit["m"].Value - 4e9, 5);
        Digits(expected["m"].StandardError, fit["m"].StandardError, 5);
    }

    [Fact]
    public void An_exception_of_the_function_reaches_the_caller_as_it_is()
    {
        CustomModel model = Model.FromFunction(["a"], (_, _) => throw new TimeoutException());

        Assert.Throws<TimeoutException>(
            () => model.Fit(Grid(0, 1, 20_000), new double[20_000], From() with { Threads = 2 }));
    }

    private static double Value(ReadOnlySpan<double> x, ReadOnlySpan<double> p) =>
        (p[0] * Math.Exp(-p[1] * x[0])) + p[2];

    private sealed class HandWritten(double fault) : CustomModel(["a", "k", "c"])
    {
        protected override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters) =>
            CustomModelTests.Value(inputs, parameters);

        protected override void Gradient(
            ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, Span<double> gradient)
        {
            gradient[0] = Math.Exp(-parameters[1] * inputs[0]);
            gradient[1] = -fault * parameters[0] * inputs[0] * gradient[0];
            gradient[2] = 1;
        }
    }

    [Fact]
    public void Finite_differences_stay_within_the_bounds()
    {
        CustomModel model = Model.FromFunction(
            ["a", "k", "c"], (row, p) =>
                p[1] is < 0.2 or > 0.5 ? throw new InvalidOperationException() : Value(row, p));
        FitOptions options = From(("a", 4), ("k", 0.2), ("c", 0));
        options.Bounds["k"] = (0.2, 0.5);

        FitResult fit = model.Fit(X, Y, options);

        Assert.Equal(0.5, fit["k"].Value);
        Digits(Decay.Fit(X, Y, options)["k"].StandardError, fit["k"].StandardError, 5);
    }

    [Fact]
    public void An_exception_in_one_worker_stops_the_others()
    {
        const int Curves = 20_000;
        (int calls, double[] x) = (0, [1, 2, 3]);
        CustomModel model = Model.FromFunction(
            ["a"], (row, p) => Interlocked.Increment(ref calls) == 100 ? throw new TimeoutException() : p[0] * row[0]);

        Assert.Throws<TimeoutException>(() => model.FitMany(x, Grid(1, 2, 3 * Curves), From() with { Threads = 4 }));

        // Each curve takes at least 18 calls.
        Assert.InRange(calls, 100, 9 * Curves);
    }
}
