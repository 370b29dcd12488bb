using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class ExpressionTests
{
    [Theory]
    [InlineData("1/2", 0.5)]
    [InlineData("-3^2", -9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**3**2", 512)]
    [InlineData("2^-1", 0.5)]
    [InlineData("2^-1*4", 2)]
    [InlineData("8/4/2", 1)]
    [InlineData("8 - 4 - 2", 2)]
    [InlineData("1 + 2*3", 7)]
    [InlineData("+-+2 - -3", 1)]
    [InlineData("1./2 + .25 + 2.e1 + 1E-2", 20.76)]
    [InlineData("e^1", Math.E)]
    [InlineData("ln(e^2) + log(1)", 2)]
    [InlineData("min(3, 1, 2) + max(3, 7, 2) + hypot(2, 3, 6)", 15)]
    [InlineData("if(1 < 2, 3, 4) + if(1 >= 2, 30, 40) + if(1 != 1, 300, 400)", 443)]
    [InlineData("1/inf", 0)]
    [InlineData("(1 +\n 2\n)", 3)]
    [InlineData("1 + # a comment\n\n 2", 3)]
    [InlineData("1\n  // a comment\n  - 2\n  * 3", -5)]
    [InlineData("fn f(x, k = 3) = g(x)*k; fn g(x) = x + 1; f(1) + f(k = 10, x = 2)", 36)]
    public void An_expression_has_its_usual_value(string text, double expected) =>
        Assert.Equal(expected, Run.Calculate(text), 1e-14);

    [Theory]
    [InlineData("3 − 1 – 1", 1)]
    [InlineData("2 × 3 · 4 ⋅ 5 ÷ 6", 20)]
    [InlineData("2·π", 2 * Math.PI)]
    [InlineData("−3²", -9)]
    [InlineData("1.5×10⁻³", 0.0015)]
    [InlineData("1.5e−3", 0.0015)]
    [InlineData("2¹⁰ + (1 + 1)³", 1032)]
    [InlineData("2\u00A0*\u202F3\u2009+\u200B1", 7)]
    [InlineData("√9·2 + √(3² + 4²)", 11)]
    [InlineData("if(1 ≤ 1, 1, 0) + if(1 ≥ 2, 1, 0) + if(1 ≠ ∞, 1, 0)", 2)]
    [InlineData("𝑥·𝜏 + 𝜋", 6 + Math.PI)]
    [InlineData("τ + x₀", 10)]
    public void A_formula_pasted_from_a_paper_means_what_it_shows(string text, double expected) =>
        Assert.Equal(expected, Run.Calculate(text, ("x", 2), ("τ", 3), ("x₀", 7)), 1e-14);

    [Theory]
    [InlineData("gamma")]
    [InlineData("sigma")]
    [InlineData("scale")]
    [InlineData("const")]
    [InlineData("in")]
    [InlineData("loss")]
    [InlineData("model")]
    [InlineData("if")]
    [InlineData("e")]
    public void No_word_is_reserved(string name)
    {
        Assert.Equal([name], Model.Parse($"{name}*gamma(x)").Parameters);
        var model = Model.Parse(
            $"model M(x) {{ param {name} = 1 in 0..2; y = {name}*x; prior {name} = 1 sigma 2; loss huber scale 1 }}");
        Assert.Equal([name], model.Parameters);
    }

    /// <summary>The expected values are mpmath's, rounded to doubles.</summary>
    [Theory]
    [InlineData("expm1(1e-10)", 1.00000000005e-10)]
    [InlineData("expm1(-0.7)", -0.5034146962085905)]
    [InlineData("expm1(30)", 10686474581523.463)]
    [InlineData("log1p(1e-12)", 9.999999999995e-13)]
    [InlineData("log1p(-0.9)", -2.302585092994046)]
    [InlineData("cbrt(1e-300)", 1e-100)]
    [InlineData("cbrt(7)", 1.9129311827723892)]
    [InlineData("asinh(1e-09)", 1e-09)]
    [InlineData("asinh(-3)", -1.8184464592320668)]
    [InlineData("asinh(1e+200)", 461.2101657793691)]
    [InlineData("acosh(1.0001)", 0.014142017775251545)]
    [InlineData("acosh(1e+200)", 461.2101657793691)]
    [InlineData("atanh(1e-09)", 1e-09)]
    [InlineData("atanh(-0.999)", -3.8002011672501994)]
    [InlineData("erf(1e-09)", 1.1283791670955127e-09)]
    [InlineData("erf(0.99)", 0.8385080695553698)]
    [InlineData("erf(-2.5)", -0.999593047982555)]
    [InlineData("erfc(0.9)", 0.20309178757716786)]
    [InlineData("erfc(1)", 0.15729920705028513)]
    [InlineData("erfc(5.3)", 6.613081850340811e-14)]
    [InlineData("erfc(26)", 5.663192408856143e-296)]
    [InlineData("gamma(0.1)", 9.51350769866873)]
    [InlineData("gamma(3.3)", 2.6834373819557684)]
    [InlineData("gamma(-2.7)", -0.931082784838964)]
    [InlineData("gamma(170.2)", 1.1918411166366696e+305)]
    [InlineData("lgamma(1e-05)", 11.512919692895826)]
    [InlineData("lgamma(7.7)", 7.926541356269005)]
    [InlineData("lgamma(1000000000.0)", 19723265827.503716)]
    [InlineData("lgamma(-200.5)", -864.7382878706798)]
    [InlineData("sigmoid(-700)", 9.85967654375977e-305)]
    public void The_calculator_gives_special_functions_to_14_digits(string text, double expected) =>
        Run.AssertClose(expected, Run.Calculate(text), 1e-14);

    [Theory]
    [InlineData("gamma(5)", 24)]
    [InlineData("gamma(21)", 2432902008176640000)]
    [InlineData("cbrt(-27)", -3)]
    [InlineData("log2(8)", 3)]
    [InlineData("hypot(3, 4)", 5)]
    [InlineData("lgamma(2)", 0)]
    public void A_whole_result_is_exact(string text, double expected) => Assert.Equal(expected, Run.Calculate(text));
}
