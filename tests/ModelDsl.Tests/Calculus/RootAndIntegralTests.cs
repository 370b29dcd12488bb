using MathNet.Numerics;
using static ModelDsl.Tests.Calculus.Curves;

namespace ModelDsl.Tests.Calculus;

public class RootAndIntegralTests
{
    private static readonly double[] X = Grid(0.2, 5, 21);

    private static readonly Dictionary<string, Func<double, double>> Known = new()
    {
        ["solve(u in 0..10, u^3 = a*x + b)"] = x => Math.Cbrt((2 * x) + 0.7),
        ["solve(u in -inf..inf, exp(a*u) = b*x)"] = x => Math.Log(0.7 * x) / 2,
        ["solve(u in 0..a*x, u^2 + b*u = a*x*b)"] = x => (Math.Sqrt(0.49 + (5.6 * x)) - 0.7) / 2,
        ["integral(u in 0..a*x, exp(-b*u^2))"] =
            x => Math.Sqrt(Math.PI / 2.8) * SpecialFunctions.Erf(2 * x * Math.Sqrt(0.7)),
        ["integral(u in 0..inf, u^a*exp(-b*x*u))"] = x => 2 / Math.Pow(0.7 * x, 3),
        ["integral(u in -inf..inf, a/(b*x + u^2))"] = x => 2 * Math.PI / Math.Sqrt(0.7 * x),
        ["integral(u in 0..x, a*u^(b - 1))"] = x => 2 * Math.Pow(x, 0.7) / 0.7,
        ["integral(u in a..x, b/u)"] = x => 0.7 * Math.Log(x / 2),
        ["integral(u in 0..x, solve(v in 0..100, v/a = b*u + 1))"] = x => (0.7 * x * x) + (2 * x),
        ["solve(v in 0..100, integral(u in 0..v, a*u) = b*x)"] = x => Math.Sqrt(0.7 * x),
    };

    public static TheoryData<string> Formulas { get; } = [.. Known.Keys];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void Values_and_slopes_are_right(string formula)
    {
        Model model = Model.Parse(formula);

        Assert.All(Values(model, [2, 0.7], X), (value, i) => Digits(Known[formula](X[i]), value, 9));
        HasItsSlopes(model, [2, 0.7], X);
    }

    [Fact]
    public void A_root_is_fitted_with_no_starts()
    {
        FitResult fit = Model.Parse("solve(u in 0..1000, u + a*u^3 = b*x)")
            .Fit([.. X.Select(u => (u + (0.3 * u * u * u)) / 7)], X);

        Digits(0.3, fit["a"].Value, 8);
        Digits(7, fit["b"].Value, 8);
    }

    [Theory]
    [InlineData("solve(u in 0..2, u = a*x)", "no root", 2)]
    [InlineData("integral(u in 1..inf, u^(a*x - 3))", "does not converge", 2)]
    public void A_failure_is_named_with_its_row(string formula, string reason, int row)
    {
        FitResult fit = Model.Parse(formula).Fit([0.5, 1, 3], [1, 2, 3], From(("a", 1)) with { Search = Search.Off });

        FitWarning warning = Assert.Single(fit.Warnings, warning => warning.Code == "not_finite");
        Assert.Contains(reason, warning.Message, StringComparison.Ordinal);
        Assert.Equal(row, warning.Row);
    }
}
