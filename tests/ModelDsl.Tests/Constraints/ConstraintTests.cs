using static ModelDsl.Tests.Constraints.Rules;

namespace ModelDsl.Tests.Constraints;

/// <summary>How constraints read, and which are refused.</summary>
public class ConstraintTests
{
    private static readonly double[] X = Grid(0, 1, 10);

    [Fact]
    public void They_read_as_they_would_be_written()
    {
        Assert.Equal("a + b + c = 1", Equal(1, ("a", 1), ("b", 1), ("c", 1)).ToString());
        Assert.Equal("p <= q", Below("p", "q").ToString());
        Assert.Equal("q >= 2*p", Between(0, Inf, ("p", -2), ("q", 1)).ToString());
        Assert.Equal("-a - 0.5*b >= 0", Between(0, Inf, ("a", -1), ("z", 0), ("b", -0.5)).ToString());
        Assert.Equal("0 <= a - 2*b <= 1", Between(0, 1, ("a", 1), ("b", -2)).ToString());
    }

    [Theory]
    [InlineData(double.NaN, 0, 1, "the coefficient of a must be finite, but is NaN")]
    [InlineData(Inf, 0, 1, "the coefficient of a must be finite")]
    [InlineData(0, 0, 1, "needs a parameter whose coefficient is not 0")]
    [InlineData(2, 3, 1, "on 2*a leave no room: 3..1")]
    [InlineData(1, double.NaN, 1, "leave no room")]
    [InlineData(1, Inf, Inf, "leave no room")]
    public void Bad_numbers_are_refused(double coefficient, double lower, double upper, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<ArgumentException>(() => Between(lower, upper, ("a", coefficient))).Message,
            StringComparison.Ordinal);

    [Fact]
    public void An_unknown_name_is_refused() => Assert.Equal(
        "There is no parameter \"z\" to constrain. The parameters are: a, b, c.", Refusal(Under(Below("a", "z"))));

    [Fact]
    public void Nulls_are_refused()
    {
        Assert.Throws<ArgumentNullException>("Constraints", () => new FitOptions { Constraints = null! });
        Assert.Equal("A constraint is null.", Refusal(Under([null!])));
    }

    [Fact]
    public void A_contradiction_names_only_the_constraints_involved() => Assert.Equal(
        "These cannot all hold: the constraint a <= b; the constraint b <= c; the constraint a - c >= 1. "
            + "Drop or loosen one of them.",
        Refusal(Under(
            Below("a", "b"), Between(-Inf, 0, ("a", 1), ("b", 1)), Below("b", "c"),
            Between(1, Inf, ("a", 1), ("c", -1)))));

    [Fact]
    public void Equalities_that_differ_slightly_contradict_each_other() => Assert.Contains(
        "the constraint a + b = 1; the constraint 2*a + 2*b = 2.000000001.",
        Refusal(Under(Equal(1, ("a", 1), ("b", 1)), Equal(2.000000001, ("a", 2), ("b", 2)))),
        StringComparison.Ordinal);

    [Fact]
    public void A_contradiction_names_the_bounds_and_the_fixed_values() => Assert.Contains(
        "the constraint a + b + c = 1; the bounds 0..1 of a; the bounds 0..1 of b; c fixed at 1.5.",
        Refusal(Under(Equal(1, ("a", 1), ("b", 1), ("c", 1))).Within(0, 1, "a", "b").Fixing(("c", 1.5))),
        StringComparison.Ordinal);

    [Fact]
    public void Fixed_values_need_only_satisfy_it_to_rounding()
    {
        FitOptions options = Under(Equal(0.3, ("a", 1), ("b", 1))).Fixing(("a", 0.1), ("b", 0.2));

        Assert.True(Parabola.Fit(X, X, options).Converged);
    }

    private static string Refusal(FitOptions options) =>
        Assert.Throws<ArgumentException>(() => Parabola.Fit(X, X, options)).Message;
}
