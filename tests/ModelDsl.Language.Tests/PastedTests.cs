using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Interactive;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

/// <summary>Formulas as other tools spell them.</summary>
public class PastedTests
{
    [Theory]
    [InlineData("a*np.exp(-k*x) + numpy.pi", "a*exp(-k*x) + pi")]
    [InlineData("a*math.e**(-k*x)*math.inf", "a*exp(-k*x)*inf")]
    [InlineData("a*Math.Pow(x, k)*System.Math.PI + MathF.Sqrt(x)", "a*x^k*pi + sqrt(x)")]
    [InlineData("a*Math.Log(x) + Math.Log(x, k) + np.log(k) + Log(x)", "a*log(x) + log(x)/log(k) + log(k) + log(x)")]
    [InlineData("scipy.special.expit(a*x) + special.gammaln(k)", "sigmoid(a*x) + lgamma(k)")]
    [InlineData("np.arctan2(a, x) + ArcSinh(k) + np.maximum(a, x)", "atan2(a, x) + asinh(k) + max(a, x)")]
    [InlineData("np.sinc(a*x)", "sinc(pi*(a*x))")]
    [InlineData("=a*EXP(-(x^2))*PI()+LN(x)+LOG10(x)+LOG(x,k)", "a*exp(-(x^2))*pi + log(x) + log10(x) + log(x)/log(k)")]
    [InlineData("=IF(x=0,a,IF(AND(x<>1,x<k),POWER(x,k),2))", "if(x == 0, a, if(x != 1, if(x < k, x^k, 2), 2))")]
    [InlineData("a.*x.^k./(1+2.*x).^2", "a*x^k/(1 + 2*x)^2")]
    [InlineData("y ~ ifelse(x > 1 & x ~= 2, a, k)", "if(x > 1, if(x != 2, a, k), k)")]
    [InlineData("f(x) = a*x", "a*x")]
    [InlineData("gaussian(x) = a*x", "a*x")]
    [InlineData("f(x, a) = a*x", "a*x")]
    [InlineData("x < 1 ? a : x < 2 ? k : 3", "if(x < 1, a, if(x < 2, k, 3))")]
    [InlineData("a if x < 1 else k if x < 2 else 3", "if(x < 1, a, if(x < 2, k, 3))")]
    [InlineData("np.where((x > 0) | (x < -1), a, 0)", "if(x > 0, a, if(x < -1, a, 0))")]
    [InlineData("a*(x >= 1)", "a*if(x >= 1, 1, 0)")]
    [InlineData("y = a*x > 1", "if(a*x > 1, 1, 0)")]
    [InlineData("x ? a : 2", "if(x == 0, 2, a)")]
    public void Another_tools_spelling_gives_the_same_model(string pasted, string own)
    {
        (Model actual, Model expected) = (Model.Parse(pasted), Model.Parse(own));

        Assert.Equal(expected.Definition.Structure, actual.Definition.Structure);
        Assert.Equal([.. expected.Inputs, .. expected.Observed], actual.Inputs.Concat(actual.Observed));
    }

    [Theory]
    [InlineData("p > 0 or q > 0 and r > 0")]
    [InlineData("p || q && r")]
    [InlineData("p ∨ q ∧ r")]
    [InlineData("not p <= 0 or not(q == 0 or not r)")]
    [InlineData("!(!p & !(q & r))")]
    [InlineData("OR(p, AND(q, r))")]
    public void And_binds_tighter_than_or(string condition)
    {
        foreach (int bits in Enumerable.Range(0, 8))
        {
            (int p, int q, int r) = (bits & 1, bits & 2, bits & 4);
            Assert.Equal(p > 0 || (q > 0 && r > 0) ? 1 : 0, Run.Calculate(condition, ("p", p), ("q", q), ("r", r)));
        }
    }

    [Theory]
    [InlineData("N(t) = N0*exp(-k*t)", "t N", "t", "N")]
    [InlineData("N(t) = N0*exp(-k*t)", "", "t", "y")]
    [InlineData("f(x, y) = a*x + b*y", "", "x y", "z")]
    [InlineData("N(t) ~ poisson(N0*exp(-k*t))", "t N", "t", "N")]
    [InlineData("n(x) ~ binomial(n, a*x)", "x n y", "x n", "y")]
    [InlineData("t(t) = a*t", "", "t", "y")]
    public void A_header_names_the_input(string text, string columns, string inputs, string observed)
    {
        Model model = Model.Parse(text, columns.Split(' '));
        string saved = new Session().Save(model.Source!, [.. model.Inputs, .. model.Observed], new());

        Assert.All([model, Model.Parse(saved)], each => Assert.Equal(
            (inputs, observed), (string.Join(' ', each.Inputs), Assert.Single(each.Observed))));
    }

    [Theory]
    [InlineData("f(x') = a*x")]
    [InlineData("f(x, x') = a*x")]
    [InlineData("model M(x) { param a; f(x') = a*x }")]
    public void A_function_of_a_derivative_is_no_header(string text) =>
        Assert.Contains(new FitFile(text).Diagnostics, report => report.Message.Contains("unknown function 'f'"));

    [Theory]
    [InlineData("and + or*not - else + if*x", "and or not else if")]
    [InlineData("constraint*x + sum + real + i*j + Exp + np", "constraint sum real i j Exp np")]
    [InlineData("y = not - x*PI", "not PI")]
    [InlineData(
        "model M(x) { param a = 2in 0..5, not in 0..1, constraint; y = a*x + not + constraint }", "a not constraint")]
    public void No_new_word_is_reserved(string text, string parameters) =>
        Assert.Equal(parameters.Split(' '), Model.Parse(text).Parameters);

    [Theory]
    [InlineData("fn gaussian(u) = 7*u; gaussian(2)")]
    [InlineData("fn LOG(u) = 7*u; LOG(2)")]
    [InlineData("fn sum(i, j) = i*j; sum(i = 7, j = 2)")]
    [InlineData("fn real(u) = 7*u; real(2)")]
    [InlineData("fn not(u) = 7*u; if(not(1) > 6, not (2), 0)")]
    [InlineData("fn power(u, v) = u*v; power(7, 2)")]
    public void A_function_of_ones_own_wins(string text) => Assert.Equal(14, Run.Calculate(text));

    [Theory]
    [InlineData("fn f(x) = 2*x; =a*f(x)")]
    [InlineData("fn f(x) = 2*x; -a*f(x)")]
    public void A_source_that_starts_with_an_operator_parses_back(string text) => Assert.Equal(
        Model.Parse(text).Definition.Structure, Model.Parse(Model.Parse(text).Source!).Definition.Structure);

    [Fact]
    public Task Where_tools_disagree_the_message_says_what_to_write()
    {
        string[] texts =
        [
            "a*LOG(x)", "=a*log(x)", "=ATAN2(a,x)", "=a*EXP(-x^2)", "=a^x^2", "a.^x.^2", "a.*sinc(x)", "a*(0 < x < 1)",
            "a*(!x > 1)", "a*(not (x - 1) > 0)",
        ];
        var reports = texts.Select(text => Assert.Single(new FitFile(text, "a.fit").Diagnostics)).ToList();

        Assert.All(reports, report => Assert.Equal(Fault.Ambiguous, report.Fault));
        return Verify(string.Join("\n\n", reports));
    }
}
