using ModelDsl.Dynamic.Emit;
using ModelDsl.Evaluation;
using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class DerivativeTests
{
    public static TheoryData<string> FunctionNames => [.. Sample.Unary.Keys];

    /// <summary>The expected numbers are the limits, worked by hand: the derivatives, then the value.</summary>
    [Theory]
    [InlineData("a*x^b", 0, new[] { 2, 0.5 }, new[] { 0.0, 0, 0 })]
    [InlineData("a*x^b", 0, new[] { 2, 2.5 }, new[] { 0.0, 0, 0 })]
    [InlineData("(x/c)^b", 0, new[] { 3, 0.5 }, new[] { 0.0, 0, 0 })]
    [InlineData("(x/c)^b", 0, new[] { 3, 1.0 }, new[] { 0.0, 0, 0 })]
    [InlineData("(a*x)^0.3", 0, new[] { 3.0 }, new[] { 0.0, 0 })]
    [InlineData("(x - m)^b", 2, new[] { 2, 1.0 }, new[] { -1.0, 0, 0 })]
    [InlineData("(x - m)^b", 2, new[] { 2, 1.5 }, new[] { 0.0, 0, 0 })]
    [InlineData("(x - m)^2", 2, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("sqrt(a*x)", 0, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("cbrt(a*x)", 0, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("sqrt(a)*x", 0, new[] { 0.0 }, new[] { 0.0, 0 })]
    [InlineData("sqrt(1 - exp(-k*x))", 0, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("sqrt(max(x - m, 0))", 1, new[] { 1.0 }, new[] { 0.0, 0 })]
    [InlineData("max(0, x - m)^b", 1, new[] { 2, 0.5 }, new[] { 0.0, 0, 0 })]
    [InlineData("acos(1 - a*x)", 0, new[] { 2.0 }, new[] { 0.0, 0 })]
    [InlineData("a*sinc(w*(x - m))", 1, new[] { 2.0, 3, 1 }, new[] { 1.0, 0, 0, 2 })]
    [InlineData("hypot(x - m, a*x)", 0, new[] { 0.0, 2 }, new[] { 0.0, 0, 0 })]
    [InlineData("a/(1 + exp(-k*(x - m)))", -1000, new[] { 2.0, 1, 0 }, new[] { 0.0, 0, 0, 0 })]
    [InlineData("a/(1 + exp(-k*(x - m)))", 1000, new[] { 2.0, 1, 0 }, new[] { 1.0, 0, 0, 2 })]
    [InlineData("a/(1 + exp(b - c*x))^(1/d)", -1000, new[] { 2.0, 1, 1, 2 }, new[] { 0.0, 0, 0, 0, 0 })]
    [InlineData("a*exp(k*x)/(1 + exp(k*x))", 1000, new[] { 2.0, 1 }, new[] { 1.0, 0, 2 })]
    [InlineData("x/(1 + exp(a))", 1, new[] { 1000.0 }, new[] { 0.0, 0 })]
    [InlineData("log(1 + exp(k*x))", 1000, new[] { 2.0 }, new[] { 1000.0, 2000 })]
    [InlineData("a*exp(-b*exp(-c*x))", -1000, new[] { 2.0, 1, 1 }, new[] { 0.0, 0, 0, 0 })]
    [InlineData("a*exp(-b/x)", 0, new[] { 2.0, 1 }, new[] { 0.0, 0, 0 })]
    [InlineData("a*exp(-(log(x) - m)^2/s)", 0, new[] { 2.0, 1, 1 }, new[] { 0.0, 0, 0, 0 })]
    [InlineData("a*atan(b/x)", 0, new[] { 2.0, 1 }, new[] { Math.PI / 2, 0, Math.PI })]
    [InlineData("lo + (hi - lo)/(1 + (x/e)^s)", 0, new[] { 1.0, 5, 2, 0.7 }, new[] { 0.0, 1, 0, 0, 5 })]
    [InlineData("lo + (hi - lo)/(1 + (x/e)^s)", 0, new[] { 1.0, 5, 2, -0.7 }, new[] { 1.0, 0, 0, 0, 1 })]
    [InlineData("if(x > 0, a*log(b*x), c)", -1, new[] { 2.0, 3, 4 }, new[] { 0.0, 0, 1, 4 })]
    [InlineData("if(x < m, 0, a*sqrt(x - m))", 0, new[] { 1.0, 3 }, new[] { 0.0, 0, 0 })]
    [InlineData("if(s == 0, a, x/s)", 1, new[] { 0.0, 3 }, new[] { 0.0, 1, 3 })]
    public void A_singular_point_has_the_limit_as_its_derivative(
        string formula, double x, double[] parameters, double[] expected) =>
        Assert.Equal(expected, Run.Gradient(formula, x, parameters));

    [Fact]
    public void A_slope_that_is_truly_infinite_stays_so() =>
        Assert.Equal(double.PositiveInfinity, Run.Gradient("sqrt(a*x)", 1, 0)[0]);

    [Theory]
    [InlineData("sqrt(r^2 - x^2)")]
    [InlineData("sqrt(1 - x/r)")]
    [InlineData("(1 - x/r)^0.3")]
    [InlineData("acos(x/r)")]
    [InlineData("if(x/r < 1, 1, 0)")]
    public void Faster_instructions_do_not_step_over_the_edge_of_a_domain(string formula)
    {
        var model = Model.Parse(formula);
        for (double r = 0.1; r < 60; r += 0.3)
        {
            Assert.Equal(0, Math.Abs(model.Residuals([new[] { r }, new double[1]], [r])[0]));
        }
    }

    [Fact]
    public void A_timestamp_is_subtracted_before_it_is_scaled() =>
        Run.AssertClose(0.25 / 3, Run.Gradient("(x - m)/s", 1.7e15 + 0.25, 1.7e15, 3)[2], 3e-16);

    [Fact]
    public void The_samples_cover_every_function() => Assert.Equal(
        Functions.Names.Concat(BuiltInShapes.Names).Order(),
        Sample.Unary.Keys.Concat([.. Sample.Binary.Keys, .. Sample.Peaks.Keys, "if", "digamma", "trigamma"]).Order());

    /// <summary>These two have too few derivatives for the samples. ψ(1) = -γ and ψ′(1) = π²/6.</summary>
    [Fact]
    public void The_derivatives_of_lgamma_have_names_as_far_as_they_go()
    {
        double[] actual = Run.Gradient("digamma(a*x)", 1, 1);
        Run.AssertClose(Math.PI * Math.PI / 6, actual[0], 1e-14);
        Run.AssertClose(-0.5772156649015329, actual[1], 1e-14);
        Run.AssertClose(Math.PI * Math.PI / 6, Run.Calculate("trigamma(1)"), 1e-14);
        Assert.Equal("FIT007", Assert.Single(new FitFile("trigamma(a*x)").Diagnostics).Id);
    }

    [Theory]
    [InlineData("fn digamma(u) = 2*u\ndigamma(a*x)")]
    [InlineData("2*digamma*x")]
    [InlineData("x*trigamma\n+ trigamma*x")]
    public void A_texts_own_use_of_a_newer_name_wins(string text) => Assert.Equal([6, 30], Run.Gradient(text, 3, 5));

    [Theory]
    [MemberData(nameof(FunctionNames))]
    public void Each_function_has_the_slope_and_curvature_of_its_finite_differences(string name)
    {
        const double H = 1e-3;
        var f = Sample.Unary[name];
        double[] points = name is "acosh" or "coth" or "bessely1" or "besselk1" ? [1.6, 3] : [0.3, 0.55];
        var graph = new Graph(Budget.ForCompiling());
        var body = Functions.Find(name)!.Of(graph.Leaf(Operation.Variable, 0));
        var kernel = new DynamicKernel(KernelCompiler.CompileLoss(body, 0, graph.Budget));
        double[] actual =
            Evaluation.Evaluator.Widest.Outputs(kernel, new Rows([points], points.Length), [], derivatives: false);
        for (int i = 0; i < points.Length; i++)
        {
            double u = points[i], near = f(u + H), far = f(u + (2 * H)), nearBelow = f(u - H),
            farBelow = f(u - (2 * H));
            Assert.Equal(f(u), actual[3 * i], 1e-13);
            Assert.Equal(((8 * (near - nearBelow)) - (far - farBelow)) / (12 * H), actual[(3 * i) + 1], 1e-7);
            Assert.Equal(
                ((16 * (near + nearBelow)) - far - farBelow - (30 * f(u))) / (12 * H * H), actual[(3 * i) + 2], 1e-6);
        }
    }

    [Theory]
    [InlineData("k^2 * log(cosh(u/k))", 1e-9, 5e-19, 1e-9, 1)]
    [InlineData("k^2 * log(cosh(u/k))", 5000, 10000 - (4 * 0.6931471805599453), 2, 0)]
    [InlineData("u^k", 0, 0, 0, 2)]
    [InlineData("u^(k + 1)", 2, 8, 12, 12)]
    [InlineData("if(u < k, u^2/2, k*u - k^2/2)", 1, 0.5, 1, 1)]
    [InlineData("if(u < k, u^2/2, k*u - k^2/2)", 3, 4, 2, 0)]
    public void A_loss_has_its_value_slope_and_curvature(
        string body, double u, double value, double slope, double curvature)
    {
        var kernel = new DynamicKernel(new FitFile($"loss own(u, k = 2) = {body}").Checked().Losses[0].Kernel!);
        double[] actual =
            Evaluation.Evaluator.Widest.Outputs(kernel, new Rows([new[] { u }], 1), [2], derivatives: false);
        Assert.All(new[] { value, slope, curvature }, (expected, i) => Run.AssertClose(expected, actual[i] + 0, 1e-14));
    }
}
