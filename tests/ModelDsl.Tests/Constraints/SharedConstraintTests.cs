using static ModelDsl.Tests.Constraints.Rules;

namespace ModelDsl.Tests.Constraints;

/// <summary>Constraints on several curves: batches, groups, joint fits and problems.</summary>
public class SharedConstraintTests
{
    private static readonly double[] X = Grid(0, 8, 40);

    [Fact]
    public void Each_curve_of_a_batch_is_held()
    {
        double[] curves = Curves(9, TrueDecay);

        FitResult[] fits = Decay.FitMany(X, curves, NearDecay with { Constraints = [SumOfSix] });

        Assert.All(Substituted.FitMany(X, curves).Zip(fits), pair => Agree(pair.First, pair.Second, 9, 7));
    }

    [Theory]
    [InlineData("", "", IntervalMethod.Wald)]
    [InlineData("k", "k", IntervalMethod.Wald)]
    [InlineData("k", "k", IntervalMethod.Sandwich)]
    [InlineData("k", "k", IntervalMethod.Profile)]
    [InlineData("a c", "a", IntervalMethod.Wald)]
    [InlineData("c", "a", IntervalMethod.Wald)]
    [InlineData("c", "a", IntervalMethod.Serial)]
    public void Each_group_is_held(string shared, string sharedByHand, IntervalMethod method)
    {
        (double[] y, var options) = (Curves(4, TrueDecay), new FitOptions { Interval = method });

        GroupedResult expected = Fit(Substituted, y, sharedByHand, options);
        GroupedResult fits = Fit(Decay, y, shared, options with { Constraints = [SumOfSix] });

        Assert.All(expected.Groups.Zip(fits.Groups), pair => Agree(pair.First.Result!, pair.Second.Result!, 9, 6));
    }

    [Theory]
    [InlineData("", "p", "q")]
    [InlineData("p", "p", "q")]
    [InlineData("p", "q", "p")]
    [InlineData("p q", "p", "q")]
    [InlineData("p q", "q", "p")]
    public void Each_group_gets_the_labels_that_satisfy_it(string shared, string slow, string fast)
    {
        double[] y = Curves(3, x => (30 * Math.Exp(-0.4 * x)) + (20 * Math.Exp(-2.5 * x)));

        GroupedResult fits = Fit(TwoDecays, y, shared, Under(Below(slow, fast)));

        Assert.True(fits.Converged);
        Assert.All(fits.Groups, group => Assert.Equal(0.4, group.Result![slow].Value, 0.02));
    }

    [Fact]
    public void Shared_starts_that_break_it_are_moved()
    {
        double[] y = Curves(3, TrueDecay);

        GroupedResult fits = Fit(Decay, y, "a c", NearDecay with { Constraints = [SumOfSix] });

        Agree(Fit(Substituted, y, "a", new()).Joint!, fits.Joint!, 9, 7);
    }

    [Fact]
    public void Among_many_groups_it_stops_some_and_names_them()
    {
        double[] y = Curves(300, TrueDecay);

        GroupedResult fits =
            Fit(Decay, y, "k", NearDecay with { Constraints = [Between(-Inf, 6, ("a", 1), ("c", 1))] });

        GroupedResult expected = Fit(
            Model.Parse("a*exp(-k*x) + top - a"), y, "k",
            From(("a", 4), ("k", 1), ("top", 5)).Within(-Inf, 6, "top"));
        Agree(expected.Joint!, fits.Joint!, 9, 7);
        Assert.Equal(expected.Groups.Select(IsStopped), fits.Groups.Select(IsStopped));
        Assert.InRange(fits.Groups.Count(IsStopped), 100, 200);

        static bool IsStopped(GroupResult group) => group.Result!.Codes().Contains("at_bound");
    }

    [Theory]
    [InlineData(IntervalMethod.Wald)]
    [InlineData(IntervalMethod.Sandwich)]
    public void It_may_join_the_terms_of_a_problem(IntervalMethod method)
    {
        double[] decay = Observe(X, TrueDecay, 0.05), line = Observe(X, x => (2 * x) + 3, 0.2, seed: 2);
        Problem With(string formula) =>
            new Problem().Add(Decay, [X, decay]).Add(Model.Parse(formula), [X, line]).AddPrior("m", 2.1, 0.05);
        var options = new FitOptions { Interval = method };

        ProblemResult expected = With("m*x + (10 - a - m)").Fit(options);
        ProblemResult fit =
            With("m*x + b").Fit(options with { Constraints = [Equal(10, ("a", 1), ("b", 1), ("m", 1))] });

        Agree(expected, fit, 8, 6);
        Digits(
            expected.Terms[1].Predictor.Predict(1).StandardError, fit.Terms[1].Predictor.Predict(1).StandardError, 6);
    }

    private static double[] Curves(int count, Func<double, double> truth) =>
        [.. Enumerable.Range(1, count).SelectMany(seed => Observe(X, truth, 0.05, seed))];

    private static GroupedResult Fit(Model model, double[] y, string shared, FitOptions options) => model.FitGroups(
        [y.Select((_, i) => X[i % X.Length]).ToArray(), y],
        [.. y.Select((_, i) => $"g{i / X.Length}")],
        shared.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        options);
}
