namespace ModelDsl.Tests.Solving;

/// <summary>Data in the forms that people hold. The line through them is exactly 2x + 1, with an RSS of 0.1.</summary>
public class CollectionTests
{
    private static readonly Model Line = Model.Parse("a*x + b");
    private static readonly int[] X = [1, 2, 3, 4, 5];
    private static readonly decimal[] Y = [3.1m, 4.8m, 7.0m, 9.2m, 10.9m];

    [Fact]
    public void A_lazy_sequence_is_read_once()
    {
        int reads = 0;

        FitResult fit = Line.Fit(X.Select(x => (uint)(x + (0 * reads++))), Y.ToList());

        Assert.Equal(5, reads);
        Assert.Equal(2, fit["a"].Value, 1e-12);
        Assert.Equal(0.1, fit.Rss, 1e-12);
    }

    [Fact]
    public void One_sigma_holds_for_all_rows_of_a_fit_a_batch_and_groups()
    {
        var options = new FitOptions { CommonSigma = 0.5 };
        FitResult[] fits =
        [
            Line.Fit(X, Y, options),
            Line.FitMany(X, new[] { Y, Y }, options)[1],
            Line.FitGroups([X.ToColumn(), Y.ToColumn()], ["g", "g", "g", "g", "g"], null, options).Groups[0].Result!,
        ];

        Assert.All(fits, fit => Assert.Equal(0.5 / Math.Sqrt(10), fit["a"].StandardError, 1e-12));
    }

    [Fact]
    public void What_cannot_be_used_is_refused_with_its_reason()
    {
        Refused("Curve 1 has 4 values, but x has 5", () => Line.FitMany(X, new[] { Y, Y[1..] }));
        Refused("must be positive", () => Line.Fit(X, Y, new() { CommonSigma = 0 }));
        Refused("not both", () => Line.Fit(X, Y, new() { CommonSigma = 1, Sigma = X.ToColumn() }));

        static void Refused(string reason, Func<object> fit) =>
            Assert.Contains(reason, Assert.Throws<ArgumentException>(fit).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_kind_of_result_prints_as_more_than_its_type()
    {
        List<Iteration> steps = [];
        FitResult fit = Line.Fit(X, Y, new() { OnIteration = steps.Add, Start = { ["a"] = 1, ["b"] = 0 } });
        GroupedResult groups = Line.FitGroups([X.ToColumn(), Y.ToColumn()], ["g", "g", "g", "g", "h"]);
        (object Result, string Part)[] results =
        [
            (fit, "a = 2 ± 0.0577"),
            (fit["b"], "b = 1 ± 0.191"),
            (fit.Predictor, "a = 2 ± 0.0577"),
            (fit.Predictor.Predict(3), "7 ± 0.0816"),
            (fit["a"].Interval, "1.816"),
            (groups, "Group \"h\""),
            (new Problem().Add(Line, [X.ToColumn(), Y.ToColumn()]).Fit(), "a = 2 ± 0.0577"),
            (Ranking.ByAicc(fit, Model.Parse("a*x").Fit(X, Y))[0], "ΔAICc 0.00"),
            (steps[0], "Step 1"),
        ];

        Assert.All(results, pair => Assert.Contains(pair.Part, pair.Result.ToString(), StringComparison.Ordinal));
    }
}
