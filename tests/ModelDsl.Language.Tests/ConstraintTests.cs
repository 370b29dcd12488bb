namespace ModelDsl.Language.Tests;

public class ConstraintTests
{
    private const double Inf = double.PositiveInfinity;

    [Theory]
    [InlineData("a + b = 1", 1, 1, 1, 1)]
    [InlineData("(a - 1)/2 == 3*(b + 1)", 0.5, -3, 3.5, 3.5)]
    [InlineData("-a <= 2*pi*b", -1, -2 * Math.PI, -Inf, 0)]
    [InlineData("2*a + 1 > a - b", 1, 1, -1, Inf)]
    public void A_constraint_is_brought_to_its_coefficients(string text, double a, double b, double lower, double upper)
    {
        var bound = Assert.Single(ConstraintFormula.Parse(text, "--constraint"));

        Assert.Equal([("a", a), ("b", b)], bound.Terms);
        Assert.Equal((lower, upper), (bound.Lower, bound.Upper));
    }

    [Theory]
    [InlineData("y = a*x + b\nconstraint a < 2*b")]
    [InlineData("constraint (a - b) < b; a*x + b")]
    [InlineData("model M(x) { param a, b; const k = 2; let twice = k*b; constraint a < twice; y = a*x + b }")]
    public void A_formula_and_a_block_carry_theirs_into_their_source(string text)
    {
        Constraint constraint = Assert.Single(Model.Parse(Model.Parse(text).Source!).Definition.Constraints);

        Assert.Equal("a <= 2*b", constraint.ToString());
    }
}
