using ModelDsl.Language.Interactive;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class SumTests
{
    [Theory]
    [InlineData("sum(i = 1..100, i)", 5050)]
    [InlineData("sum(i in 1..3, sum(j = i..3, 10*i + j))", 11 + 12 + 13 + 22 + 23 + 33)]
    [InlineData("sum(i = 1..2, sum(i = 5..6, i) + i)", 25)]
    [InlineData("2*sum(k = -1..1, k + 1)^2", 18)]
    [InlineData("fn f(i) = 2*i; sum(i = 1..3, f(i = i))", 12)]
    [InlineData("sum(e = 2..3, e^2)", 13)]
    public void A_sum_has_the_value_of_its_terms(string text, double value) => Assert.Equal(value, Run.Calculate(text));

    [Fact]
    public void Indices_are_worked_out_into_names() => Assert.Equal(
        ["p[0]", "p[1]", "p[2]", "p[3]", "p[-1]", "p"],
        Model.Parse("sum(i = 0..1, p[2*i]*x^p[2*i + 1]) + p[ 1 - 2 ] + p").Parameters);

    [Fact]
    public void A_block_declares_ranges_and_may_use_their_index()
    {
        var model = new FitFile("""
            model M(x) {
                const n = 3
                param a[1..n] in 0..inf, m[i = 1..n] = 10*i
                const s[i = 1..n] = i/2
                y = sum(i = 1..n, a[i]*gaussian(x, m[i], s[i]))
                prior m[i = 2..n] = 10*i sigma 1
                derive gap[i = 1..n - 1] = m[i + 1] - m[i]
            }
            """).Checked().Models[0];

        Assert.Equal([null, null, null, 10, 20, 30], model.Parameters.Select(parameter => parameter.Start));
        Assert.Equal(3, model.Parameters.Count(parameter => parameter.Lower == 0));
        Assert.Equal([("m[2]", 20.0), ("m[3]", 30.0)], model.Priors.Select(prior => (prior.Parameter, prior.Mean)));
        Assert.Equal(["gap[1]", "gap[2]"], model.DerivedNames);
    }

    [Fact]
    public void A_saved_sum_keeps_its_settings_and_constraints()
    {
        var settings = new SavedSettings { Starts = { ["a[1]"] = 2 }, Fixed = { ["a[2]"] = 5 } };
        string saved =
            new Session().Save("sum(i = 1..3, a[i]*e^(i*x)) + e; constraint 0 < a[1] < a[3]", ["x", "y"], settings);
        Model model = Model.Parse(saved);

        Assert.Equal(["a[1]", "a[3]", "e"], model.Parameters);
        Assert.Equal(["a[1] >= 0", "a[1] <= a[3]"], model.Definition.Constraints.Select(c => Plain(c.ToString())));
        double[] x = [1], y = [0];
        Assert.Equal(-((2 * Math.E) + (5 * Math.Exp(2)) + 7), model.Residuals([x, y], [2, 0, 7])[0], 1e-12);

        static string Plain(string constraint) =>
            constraint.Replace("-a[1] <= 0", "a[1] >= 0", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sum(i = 1..1000000, sum(j = 1..1000000, a*x))")]
    [InlineData("sum(i = 1..2000, a[i]*x)")]
    [InlineData("model M(x) { param a[-1000000..1000000]; y = x }")]
    public void A_short_text_cannot_unroll_without_end(string text) =>
        Assert.Contains(new FitFile(text).Diagnostics, diagnostic => diagnostic.Id == "FIT007");
}
