namespace ModelDsl.Tests.Solving;

public class RefusalTests
{
    private static readonly double[] X = [1, 2, 3, 4];

    public static TheoryData<string> Messages => [.. Cases.Keys];

    private static Dictionary<string, Action> Cases => new()
    {
        ["x has 4 values, but y has 3"] = () => Decay.Fit(X, [1, 2, 3]),
        ["takes 2 columns (x, y), but 1"] = () => Decay.Fit([X]),
        ["y[2] is NaN"] = () => Decay.Fit(X, [1, 2, double.NaN, 4]),
        ["x[0] is Infinity"] = () => Decay.Fit([double.PositiveInfinity, 2, 3, 4], X),
        ["fewer rows (2) than parameters (3)"] = () => Decay.Fit([1, 2], [1, 2]),
        ["no rows"] = () => Decay.Fit([], [], null),
        ["sigma[1] is 0"] = () => Decay.Fit(X, X, new() { Sigma = new double[] { 1, 0, 1, 1 } }),
        ["weights[3] is -1"] = () => Decay.Fit(X, X, new() { Weights = new double[] { 1, 1, 1, -1 } }),
        ["4 rows, but 1 sigmas"] = () => Decay.Fit(X, X, new() { Sigma = new double[] { 1 } }),
        ["not both"] = () => Decay.Fit(X, X, new() { Sigma = X, Weights = X }),
        ["no parameter \"K\" to start. The parameters are: a, k, c"] = () => Decay.Fit(X, X, From(("K", 1))),
        ["start of k must be finite"] = () => Decay.Fit(X, X, From(("k", double.NaN))),
        ["outside its bounds 0..1"] = () =>
            Decay.Fit(X, X, new() { Start = { ["k"] = 2 }, Bounds = { ["k"] = (0, 1) } }),
        ["bounds of k leave no room"] = () => Decay.Fit(X, X, new() { Bounds = { ["k"] = (2, 1) } }),
        ["keeps 2 of the 4 rows, too few for 3"] = () => Decay.Fit(X, X, new() { Loss = Loss.Trimmed(0.5) }),
        ["level must lie between 0 and 1"] = () => Decay.Fit(X, X, new() { Level = 95 }),
        ["scale must be positive"] = () => Decay.Fit(X, X, new() { Scale = 0 }),
        ["k of huber must be positive"] = () => Loss.Huber(-1),
        ["nu must be above 1"] = () => Solver.Marquardt(nu: 1),
        ["do not make whole curves of 4 rows"] = () => Decay.FitMany(X, [1, 2, 3, 4, 5]),
        ["no parameter \"q\" to share"] = () => Decay.FitGroups([X, X], ["a", "a", "a", "a"], ["q"]),
        ["is implicit"] = () => Model.Parse("0 = x*x + y*y - r").Evaluate([1, 2], [1]),
    };

    [Theory]
    [MemberData(nameof(Messages))]
    public void Bad_input_is_refused_with_its_cause(string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(Cases[message]).Message, StringComparison.Ordinal);
}
