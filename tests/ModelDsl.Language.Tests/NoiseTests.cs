using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class NoiseTests
{
    private static readonly double[] X = [1, 2, 3, 4, 5], Y = [2, 5, 5, 9, 9], S = [0.5, 0.5, 1, 1, 2];

    [Theory]
    [InlineData("y ~ poisson(a*x)")]
    [InlineData("y ~ binomial(10, sigmoid(a*x + b))")]
    [InlineData("y ~ normal(a*x, s*x)")]
    [InlineData("model Noisy(x) { param a, b; y = a*x^b; sigma x = 0.1; sigma y = hypot(s, 0.1*fitted) }")]
    public void Generated_code_fits_as_parsed_code_does(string text)
    {
        Model parsed = Model.Parse(text);
        ReadOnlyMemory<double>[] columns = parsed.NoiseColumns.Count > 0 ? [X, Y, S] : [X, Y];

        FitResult fit = Consumer.Load([Consumer.File("Noisy.fit", text)]).GeneratedModel("Lab.Noisy").Fit(columns);

        Assert.True(fit.Converged, fit.Message);
        Assert.Equal(parsed.Fit(columns).Values, fit.Values);
    }

    [Theory]
    [InlineData("y ~ 2*a*x")]
    [InlineData("fn poisson(u) = 2*u\ny ~ poisson(a*x)")]
    [InlineData("model M(x) { param weight; const sigma = 2\n y = weight*x*\n sigma\n prior weight = 1*\n sigma sigma 1 }")]
    public void No_word_is_reserved(string text) => Assert.Equal(30, Model.Parse(text).Evaluate([3], [5]));

    [Theory]
    [InlineData("y ~ poisson(a*x); u = a", "FIT023")]
    [InlineData("y ~ poisson(a*y)", "FIT023")]
    [InlineData("y ~ poisson(a, 2)", "FIT012")]
    [InlineData("model M(x) { param a; y = a*x; sigma z = 1 }", "FIT010")]
    [InlineData("model M(x) { param a; y = a*x; sigma y = 1; weight x = 1 }", "FIT023")]
    [InlineData("model M(x) { param a; y ~ poisson(a*x); sigma y = 1 }", "FIT023")]
    public void Mistakes_are_reported(string text, string id) =>
        Assert.Equal(id, Assert.Single(new FitFile(text).Diagnostics).Id);
}
