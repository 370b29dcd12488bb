using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class NoiseTests
{
    private const string Rows = "x,y,s\n1,2,0.5\n2,5,0.5\n3,5,1\n4,9,1\n5,9,2\n";

    [Theory]
    [InlineData("--weight", "1/x", 2)]
    [InlineData("--weight", "1/fitted", 2)]
    [InlineData("--sigma", "y=sqrt(x)", 2)]
    [InlineData("--sigma", "y=2", 108.0 / 55)]
    [InlineData("--sigma", "0.5", 108.0 / 55)]
    [InlineData("--weight", "if(s==0.5,1,0)", 2.4)]
    public void A_sigma_or_weight_may_be_a_formula(string flag, string text, double slope) =>
        Cli.Pipe(Rows, "fit", "a*x", "-", flag, text, "--json").Succeeded().Json.Number("parameters.a.value").Is(slope);

    [Theory]
    [InlineData("a*x", "--sigma", "1/(x-2)", "Row 1 (line 2): The sigma of y is -1")]
    [InlineData("a*x", "--sigma", "2*t", "has no such column as t")]
    [InlineData("a*x", "--sigma", "2*", "Nor is it a formula")]
    [InlineData("y ~ poisson(a*x)", "--sigma", "s", "takes no sigmas or weights")]
    [InlineData("y ~ binomial(5, a*x)", "--seed", "1", "Row 4 (line 5): y is 9, which is more than the 5 trials")]
    [InlineData("log(y) ~ poisson(a*x)", "--seed", "1", "FIT023")]
    [InlineData("model M(x) { param a; y = a*x; sigma y = a }", "--seed", "1", "holds no parameter")]
    [InlineData("model M(x) { param a; y = a*x; sigma y = t }", "--seed", "1", "no column for t")]
    public void Mistakes_are_refused(string model, string flag, string text, string reason) =>
        Cli.Pipe(Rows, "fit", model, "-", flag, text).Refused(reason);

    [Fact]
    public void A_model_and_the_options_say_the_same_and_errors_in_x_get_bars()
    {
        using var scratch = new Scratch();
        JsonElement Fit(string model, string picture, params string[] options) =>
            Cli.Pipe(Rows, ["fit", model, "-", "--json", "--plot", scratch[picture], .. options]).Succeeded().Json;

        JsonElement declared = Fit("model M(x) { param a; y = a*x; sigma x = 0.2; sigma y = s }", "both.svg");

        Assert.Equal(Fit("a*x", "same.svg", "--sigma", "x=0.2", "--sigma", "s").Number("rss"), declared.Number("rss"));
        Assert.NotEqual(Fit("a*x", "upright.svg", "--sigma", "s").Number("rss"), declared.Number("rss"));
        Assert.Equal(5, Strokes("same.svg") - Strokes("upright.svg"));

        int Strokes(string picture) => scratch.Read(picture).Split("<polyline").Length;
    }

    [Fact]
    public void A_stored_count_fit_predicts_whole_counts()
    {
        string stored = Cli.Pipe(Rows, "fit", "y ~ poisson(a*x)", "-", "--json").Succeeded().Out;

        Prediction at = Predictor.FromJson(Model.Parse("y ~ poisson(a*x)"), stored).Predict(1);

        at.Value.Is(2);
        Assert.Equal(0, at.PredictionBand.Lower);
        Assert.True(double.IsInteger(at.PredictionBand.Upper));
        Cli.Pipe(stored, "predict", "-", "x=1").Succeeded();
    }

    [Fact]
    public void Noise_models_of_one_column_are_ranked()
    {
        string data = Samples.Table("x,y", 60, i => $"{i + 1},{(i + 1) * (1 + (0.2 * Samples.Noise(i + 1)))}");

        JsonElement ranking = Cli.Pipe(data, "compare", "-", "a*x", "y ~ normal(a*x, s*x)", "--json").Succeeded().Json;

        Assert.Equal("y ~ normal(a*x, s*x)", ranking.Text("models.0.model"));
        ranking.Number("models.1.delta_aicc").Is(ranking.Number("models.1.aicc") - ranking.Number("models.0.aicc"));
    }
}
