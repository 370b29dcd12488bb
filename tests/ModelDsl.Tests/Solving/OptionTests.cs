using System.Reflection;

namespace ModelDsl.Tests.Solving;

public class OptionTests
{
    private static readonly double[] X = Grid(0, 8, 50);
    private static readonly double[] Y = Observe(X, TrueDecay, 0.05);

    [Fact]
    public void Changing_a_copy_leaves_the_original()
    {
        var original = new FitOptions { Start = { ["a"] = 1 }, Fixed = { ["c"] = 2 }, Bounds = { ["k"] = (0, 1) } };

        FitOptions copy = original with { Seed = 1 };
        copy.Start["a"] = 5;
        copy.Fixed.Clear();
        copy.Bounds["a"] = (3, 4);

        Assert.Equal((1, 2, 1), (original.Start["a"], original.Fixed["c"], original.Bounds.Count));
        Assert.Equal((5, (0, 1)), (copy.Start["a"], copy.Bounds["k"]));
    }

    [Fact]
    public void A_copy_has_every_setting()
    {
        using var source = new CancellationTokenSource();
        var original = new FitOptions
        {
            Start = { ["a"] = 1 },
            Fixed = { ["c"] = 2 },
            Bounds = { ["k"] = (0, 1) },
            Constraints = [new(new Dictionary<string, double> { ["a"] = 1, ["k"] = 1 }, 0, 2)],
            Spreads = { ["x"] = Spread.Sigma(1) },
            Sigma = X,
            CommonSigma = 3,
            Weights = Y,
            Loss = Loss.Tukey(),
            Scale = 2,
            Hessian = Hessian.Triggs,
            Solver = Solver.GaussNewton(),
            MaxIterations = 3,
            Tolerance = 0.1,
            Search = Search.Off,
            Seed = 4,
            Interval = IntervalMethod.Profile,
            Level = 0.5,
            BootstrapSamples = 500,
            Threads = 5,
            CancellationToken = source.Token,
            OnIteration = _ => { },
            Progress = new Progress<double>(),
        };

        FitOptions copy = original with { };

        Assert.Equal(original, copy);
        Assert.All(typeof(FitOptions).GetProperties(BindingFlags.Public | BindingFlags.Instance), property =>
            Assert.NotEqual(property.GetValue(new FitOptions()), property.GetValue(copy)));
    }

    [Fact]
    public void Null_starts_are_refused_by_name() =>
        Assert.Throws<ArgumentNullException>("Start", () => new FitOptions { Start = null! });

    [Theory]
    [InlineData(IntervalMethod.Profile, Search.Off)]
    [InlineData(IntervalMethod.Bootstrap, Search.Off)]
    [InlineData(IntervalMethod.Wald, Search.Always)]
    public void Cancelling_after_the_optimum_was_reached_is_cancelling(IntervalMethod interval, Search search)
    {
        using var source = new CancellationTokenSource();
        (int calls, int limit) = (0, int.MaxValue);
        CustomModel model = Model.FromFunction(["a", "k", "c"], (row, p) =>
        {
            if (++calls > limit)
            {
                source.Cancel();
            }

            return (p[0] * Math.Exp(-p[1] * row[0])) + p[2];
        });
        FitOptions options = NearDecay with { CancellationToken = source.Token, Threads = 1 };
        FitResult whole = model.Fit(X, Y, options);
        (calls, limit) = (0, calls + 500);

        FitResult fit = model.Fit(X, Y, options with { Interval = interval, Search = search });

        Assert.Equal(FitStatus.Cancelled, fit.Status);
        Assert.Empty(fit.Warnings);
        Assert.Equal(whole.Values, fit.Values);
    }
}
