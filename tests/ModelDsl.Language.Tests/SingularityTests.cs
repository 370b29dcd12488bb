using ModelDsl.Language.Algebra;
using ModelDsl.Language.Singularities;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

/// <summary>The expected derivatives and value are mpmath's, with 600 digits, within 1e-39 of the point.</summary>
public class SingularityTests
{
    [Theory]
    [InlineData("(1-exp(-x/t))/(x/t)", 0, new[] { 2.0 }, new[] { 0.0, 1 })]
    [InlineData("sin(k*x)/(k*x)", 0, new[] { 2.0 }, new[] { 0.0, 1 })]
    [InlineData("(1-exp(-k*x))/(k*x)", 0, new[] { 0.0 }, new[] { 0.0, 1 })]
    [InlineData("(1-exp(-k*x))/(k*x)", 3, new[] { 0.0 }, new[] { -1.5, 1 })]
    [InlineData("sin(k*(x-m))/(x-m)", 1.5, new[] { 2.0, 1.5 }, new[] { 1.0, 0, 2 })]
    [InlineData("(exp(k*(x-m))-1)/(m-x)", 1.5, new[] { 2.0, 1.5 }, new[] { -1.0, 2, -2 })]
    [InlineData("(1-cos(k*x))/x^2", 0, new[] { 3.0 }, new[] { 3.0, 4.5 })]
    [InlineData("a*x*log(x)", 0, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("x*log10(k*x)", 0, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("a*x^3/(exp(b*x)-1)", 0, new[] { 2.0, 3 }, new[] { 0.0, 0, 0 })]
    [InlineData("a/x^5/(exp(b/x)-1)", 0, new[] { 2.0, 3 }, new[] { 0.0, 0, 0 })]
    [InlineData("a/(x^5*(exp(b/x)-1))", 0, new[] { 2.0, 3 }, new[] { 0.0, 0, 0 })]
    [InlineData("a*x^-5/expm1(b/x)", 0, new[] { 2.0, 3 }, new[] { 0.0, 0, 0 })]
    [InlineData("(x^p-1)/p", 3, new[] { 0.0 }, new[] { 0.6034744804063, 1.098612288668 })]
    [InlineData("(exp(-a*x)-exp(-b*x))/(b-a)", 2, new[] { 0.5, 0.5 },
        new[] { -0.7357588823429, -0.7357588823429, 0.7357588823429 })]
    [InlineData("a/(a-b)*(exp(-b*x)-exp(-a*x))", 2, new[] { 0.5, 0.5 },
        new[] { 0.3678794411714, -0.3678794411714, 0.3678794411714 })]
    [InlineData("2*(exp(-k*x)-1+k*x)/(k*x)^2", 0, new[] { 2.0 }, new[] { 0.0, 1 })]
    [InlineData("(3*(sin(r*(x-m))-r*(x-m)*cos(r*(x-m)))/(r*(x-m))^3)^2", 1, new[] { 2.0, 1 }, new[] { 0.0, 0, 1 })]
    [InlineData("1/tanh(k*(x-m))-1/(k*(x-m))", 1, new[] { 2.0, 1 }, new[] { 0.0, -0.6666666666667, 0 })]
    [InlineData("(x-m)/(1-exp(-(x-m)/s))", 1, new[] { 1.0, 4 }, new[] { -0.5, 1, 4 })]
    [InlineData("(x-m)/log(x/m)", 2, new[] { 2.0 }, new[] { 0.5, 2 })]
    [InlineData("sin(n*x/2)/sin(x/2)", 0, new[] { 5.0 }, new[] { 1.0, 5 })]
    [InlineData("(1+b*d*x)^(-1/b)", 2, new[] { 0.0, 0.5 },
        new[] { 0.1839397205857, -0.7357588823429, 0.3678794411714 })]
    [InlineData("exp(-(log(x)-m)^2/s)/x", 0, new[] { 1.0, 2 }, new[] { 0.0, 0, 0 })]
    [InlineData("(t/x)^2*exp(t/x)/(exp(t/x)-1)^2", 0, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("x^p*log(x)", 0, new[] { 0.75 }, new[] { 0.0, 0 })]
    [InlineData("(1-exp(-k*x))/sqrt(x)", 0, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("tanh(sqrt(k*x))/sqrt(k*x)", 3, new[] { 0.0 }, new[] { -1.0, 1 })]
    [InlineData("exp(-abs(x))*sin(k*x)/x", 0, new[] { 2.0 }, new[] { 1.0, 2 })]
    [InlineData("a*x/(b*x+c*x^2)", 0, new[] { 1.0, 2, 3 }, new[] { 0.5, -0.25, 0, 0.5 })]
    [InlineData("erf(k*x)/x", 0, new[] { 2.0 }, new[] { 1.128379167096, 2.256758334191 })]
    [InlineData("sin(x-m)/(x^2-m^2)", 2, new[] { 2.0 }, new[] { -0.0625, 0.25 })]
    public void A_removable_singularity_has_the_limits_value_and_slopes(
        string formula, double x, double[] parameters, double[] expected) =>
        AssertGradient(formula, x, parameters, expected, 1e-12);

    [Theory]
    [InlineData("exp(k/2*(2*m+k*s^2-2*x))*erfc((m+k*s^2-x)/(sqrt(2)*s))", 1, new[] { 10000000.0, 4, 2 },
        new[] { -1.295175762383e-15, -9.713819270199e-09, 8.094850093386e-09, 1.295175859521e-08 })]
    [InlineData("exp((s/t)^2/2-(x-m)/t)*erfc((s/t-(x-m)/s)/sqrt(2))", 1, new[] { 2.0, 0.0625, 3 },
        new[] { 0.0004565647427858, 0.2269040880072, -0.007547317493011, 0.01465146293913 })]
    [InlineData("exp(a*x)*erfc(b*x)", 30, new[] { 30.0, 1 },
        new[] { 0.5638766658425, -33.85137501287, 0.01879588886142 })]
    [InlineData("erfc(b*x)/c*-exp(a*x)", 30, new[] { 1.0, 2, 30 },
        new[] { 16.92568750643, 0.004698972215354, -0.2819383329213, -0.009397944430708 })]
    [InlineData("exp(a*x)*erfc(x)*exp(b*x)", 30, new[] { 2.0, 28 },
        new[] { 0.5638766658425, 0.5638766658425, 0.01879588886142 })]
    [InlineData("exp(a*x)*(1-erf(b*x))", 30, new[] { 30.0, 1 },
        new[] { 0.5638766658425, -33.85137501287, 0.01879588886142 })]
    [InlineData("(1+erf(b*x))/exp(a*x)", -30, new[] { 1.0, 30 },
        new[] { -33.85137501287, 0.5638766658425, 0.01879588886142 })]
    [InlineData("exp(a*x)*erfc(b*x)", -1, new[] { 2.0, 0.5 },
        new[] { -0.2057772816251, 0.1189302892236, 0.2057772816251 })]
    [InlineData("exp(a)*erfc(x-m)", 1, new[] { 2.0, 1 }, new[] { 7.389056098931, 8.337656966533, 7.389056098931 })]
    public void An_exponential_times_a_tail_does_not_overflow(
        string formula, double x, double[] parameters, double[] expected) =>
        AssertGradient(formula, x, parameters, expected, 1e-11);

    [Theory]
    [InlineData("sin(a*x)/x^2", 2)]
    [InlineData("(sin(a*x) + 1e-30)/x", 2)]
    [InlineData("(1.000000000000001 - exp(a*x))/x", 2)]
    [InlineData("a*log(x)", 2)]
    [InlineData("a*abs(x)/x", 2)]
    [InlineData("sin(a*x)/abs(x)", 2)]
    [InlineData("a*sqrt(x)/x", 2)]
    [InlineData("x^a*log(x)", -1)]
    [InlineData("1/x^5/(exp(a/x) - 1)", -1)]
    [InlineData("exp(a/x)*x*log(x)", 1)]
    [InlineData("exp(a*log(x))/x", 0.5)]
    [InlineData("(sin(x) + x^2*exp(a/x))/x", 1)]
    [InlineData("x*sin(a/x)/x", 1)]
    [InlineData("x^2/(exp(a*x) - 1)", 0)]
    public void A_pole_or_a_jump_at_zero_stays_not_finite(string formula, double a) =>
        Assert.False(double.IsFinite(Run.Gradient(formula, 0, a)[1]));

    [Fact]
    public void Exponents_whose_difference_is_only_rounding_give_no_value() =>
        Assert.Equal(double.NaN, Run.Gradient("exp(a)*erfc(x)", 1e9, 1e18)[1]);

    [Fact]
    public void A_limit_with_an_infinite_slope_keeps_it() =>
        Assert.Equal([double.PositiveInfinity, 0], Run.Gradient("(x - m)*log(x - m)", 1, 1));

    [Theory]
    [InlineData("v*x/(k + x)")]
    [InlineData("a/s*exp(-(x - m)^2/(2*s^2))")]
    [InlineData("a*w/((x - m)^2 + w^2)")]
    [InlineData("a*exp(-b/x)")]
    [InlineData("a*x^n/(k^n + x^n)")]
    [InlineData("(a + b*x)/(1 + c*x + d*x^2)")]
    [InlineData("a + b*log(x) + c/x")]
    [InlineData("a/(1 + exp(b - c*x))^(1/d)")]
    [InlineData("exp(a*x) + erfc(b*x)")]
    public void Other_formulas_are_left_as_they_are(string formula)
    {
        Node[] roots = [new FitFile(formula).Checked().Models[0].Equations[0].Right];

        Assert.Null(Removal.Of(roots));
        Assert.Null(ScaledTails.Of(roots));
    }

    [Fact]
    public void Generated_code_and_the_calculator_have_the_limit_too()
    {
        const string Text = "sin(k*x)/x";
        var generated = Consumer.Load([Consumer.File("Slit.fit", Text)]).GeneratedModel("Lab.Slit");

        Assert.Equal(3, generated.Evaluate([0], [3]));
        Assert.Equal(3, Run.Calculate(Text, ("k", 3), ("x", 0)));
    }

    [Fact]
    public void The_search_finds_a_curve_with_a_row_at_its_limit()
    {
        double[] x = [.. Enumerable.Range(0, 40).Select(i => i / 4.0)];
        double[] y = [.. x.Select(v => v == 0 ? 2 * 1.7 : 2 * Math.Sin(1.7 * v) / v)];

        var fit = Model.Parse("a*sin(k*x)/x").Fit(x, y);

        Assert.True(fit.Converged);
        Assert.Equal(1.7, Math.Abs(fit.Estimates[1].Value), 1e-9);
    }

    [Fact]
    public void More_quotients_than_can_be_examined_still_compile()
    {
        string text = string.Join(" + ", Enumerable.Range(1, 4000).Select(i => $"sin(a*(x - {i}))/(a*x - {i}*a)"));

        Assert.False(new FitFile(text).HasErrors);
    }

    private static void AssertGradient(
        string formula, double x, double[] parameters, double[] expected, double tolerance) => Assert.All(
        Run.Gradient(formula, x, parameters),
        (actual, i) => Run.AssertClose(expected[i], actual + 0, tolerance, $"output {i}"));
}
