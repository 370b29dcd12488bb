using ModelDsl.Language.Tests.Support;
using static ModelDsl.Language.Tests.Support.Consumer;

namespace ModelDsl.Language.Tests;

/// <summary>The expected derivatives and value are mpmath's, with 150 digits, within 1e-30 of the point.</summary>
public class SpecialFunctionTests
{
    [Theory]
    [InlineData("a*(2*besselj1(k*x)/(k*x))^2", 0, new[] { 3.0, 2 }, new[] { 1.0, 0, 3 })]
    [InlineData("besselj1(k*(x-m))/(x-m)", 1, new[] { 3.0, 1 }, new[] { 0.5, 0, 1.5 })]
    [InlineData("(1-besselj0(k*x))/x^2", 0, new[] { 3.0 }, new[] { 1.5, 2.25 })]
    [InlineData("(besselj1(k*x)-k*x/2)/x^3", 0, new[] { 3.0 }, new[] { -1.6875, -1.6875 })]
    [InlineData("2*besseli1(k*x)/(k*x*besseli0(k*x))", 0, new[] { 3.0 }, new[] { 0.0, 1 })]
    [InlineData("x*besselk1(x/l)", 0, new[] { 3.0 }, new[] { 1.0, 3 })]
    [InlineData("x*bessely1(k*x)", 0, new[] { 2.0 }, new[] { 0.1591549430919, -0.3183098861838 })]
    [InlineData("besselk0(k*x)+log(x)", 0, new[] { 3.0 }, new[] { -0.3333333333333, -0.9826807730097 })]
    [InlineData("bessely0(a*x)-bessely0(b*x)", 0, new[] { 2.0, 3 },
        new[] { 0.3183098861838, -0.2122065907892, -0.2581271048268 })]
    [InlineData("a*(coth(k*x)-1/(k*x))", 0, new[] { 3.0, 2 }, new[] { 0.0, 0, 0 })]
    [InlineData("coth(k*(x-m))-1/(k*(x-m))", 1, new[] { 2.0, 1 }, new[] { 0, -0.6666666666667, 0 })]
    [InlineData("x*coth(k*x)", 0, new[] { 2.0 }, new[] { -0.25, 0.5 })]
    [InlineData("lambertw(k*x)/x", 0, new[] { 2.0 }, new[] { 1.0, 2 })]
    public void A_removable_singularity_has_its_limit(string formula, double x, double[] at, double[] expected) =>
        AssertGradient(formula, x, at, expected);

    [Theory]
    [InlineData("besselj1(x-m)", 1, new[] { 1.0 }, new[] { -0.5, 0 })]
    [InlineData("besseli1(x-m)", 1, new[] { 1.0 }, new[] { -0.5, 0 })]
    [InlineData("lambertw(x-m)", 1, new[] { 1.0 }, new[] { -1.0, 0 })]
    [InlineData("lambertw(c*exp(k*x))", 5000, new[] { 1e-09, 2 },
        new[] { 999899709.8545, 4999.498549273, 9970.06939134 })]
    [InlineData("lambertw(c*exp(k*x))", 3, new[] { 0.0, 2 }, new[] { 403.4287934927, 0, 0 })]
    [InlineData("lambertw(c*exp(k*x))", -1, new[] { -1.0, 2 },
        new[] { 0.1884873694345, 0.1884873694345, -0.158594339563 })]
    [InlineData("lambertw(s/m*exp((s-x)/m))", 10, new[] { 50, 0.01 },
        new[] { 99.99500264349, -400000.0055755, 4000.223087781 })]
    [InlineData("lambertw(exp(x/a)*exp(b)/a)", 3000, new[] { 2.0, 1 },
        new[] { -749.997656728, 0.9993306552005, 1492.998311153 })]
    [InlineData("erfcx(k*x)", 1e+08, new[] { 2.0 }, new[] { -1.410473958869e-09, 2.820947917739e-09 })]
    [InlineData("erfcx(k*x)", 36, new[] { 2.0 }, new[] { -0.003916850089731, 0.007835210872945 })]
    [InlineData("normcdf((x-m)/s)", -59, new[] { 1.0, 2 },
        new[] { -7.368230674393e-197, 2.210469202318e-195, 4.906713927148e-198 })]
    [InlineData("coth(k*x)", 20, new[] { 2.0 }, new[] { -1.443881110276e-33, 1 })]
    [InlineData("gammainc(a,k*x)", 0, new[] { 1.5, 2 }, new[] { 0.0, 0, 0 })]
    [InlineData("gammainc(a,k*x)", 1.5, new[] { 2.5, 2 },
        new[] { -0.2275485512783, 0.2919130399778, 0.6937810815867 })]
    [InlineData("gammainc(a,k*x)", 250, new[] { 480.0, 2 },
        new[] { -0.01189566725655, 2.913022193782, 0.8200760131931 })]
    [InlineData("gammainc(a,k*x)", 0, new[] { 0.5, 2 }, new[] { 0.0, 0, 0 })]
    [InlineData("gammainc(a,k/x)", 0, new[] { 2.5, 2 }, new[] { 0.0, 0, 1 })]
    public void A_slope_holds_where_its_textbook_form_fails(string formula, double x, double[] at, double[] expected) =>
        AssertGradient(formula, x, at, expected);

    /// <summary>In doubles 1/0.1 is 10, but 0.1 fits only nine times.</summary>
    [Theory]
    [InlineData("mod(x-m,p)", -6, new[] { 1.0, 3 }, new[] { -1.0, 3, 2 })]
    [InlineData("mod(x,p)", 1, new[] { 0.1 }, new[] { -9, 0.09999999999999995 })]
    [InlineData("a*floor(k*x)+ceil(k*x)+round(k*x)", 1, new[] { 10, 2.5 }, new[] { 2.0, 0, 26 })]
    public void A_step_has_no_slope(string formula, double x, double[] at, double[] expected) =>
        Assert.Equal(expected, Run.Gradient(formula, x, at));

    [Theory]
    [InlineData("a*floor(x/w)")]
    [InlineData("a*mod(x - m, w)")]
    [InlineData("a*gammainc(w, x/m)")]
    [InlineData("a*besselj0(w*x)")]
    [InlineData("a*besselk0(w*x)")]
    [InlineData("a*lambertw(w*exp(x/m))")]
    public void The_search_beats_a_constant(string formula)
    {
        double[] x = [.. Enumerable.Range(1, 80).Select(i => i / 8.0)];
        double[] y = [.. x.Select(at => Run.Calculate(formula, ("x", at), ("a", 3), ("w", 2.3), ("m", 0.7)))];
        var model = Model.Parse(formula);

        double[] residuals = model.Residuals([x, y], [.. model.Fit(x, y).Estimates.Select(e => e.Value)]);

        Assert.InRange(residuals.Sum(r => r * r), 0, y.Sum(v => Math.Pow(v - y.Average(), 2)));
    }

    [Fact]
    public Task Generated_code_calls_them() => Verify(
        Driver([File("Mix.fit", "voigt(x, 0, s, 1) + besselj1(s*x)/x + lambertw(s*exp(x)) + gammainc(s, mod(x, 2))")])
            .RunGenerators(Project()));

    private static void AssertGradient(string formula, double x, double[] at, double[] expected) => Assert.All(
        Run.Gradient(formula, x, at), (actual, i) => Run.AssertClose(expected[i], actual + 0, 1e-11, $"output {i}"));
}
