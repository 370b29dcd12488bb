using ModelDsl.Benchmarks.Library;

namespace ModelDsl.Tests.Library;

public sealed class SuggestTests
{
    private static readonly double[] X = [.. Enumerable.Range(1, 40).Select(i => i / 4.0)];

    [Fact]
    public void Every_model_can_be_drawn() =>
        Assert.Equal(ModelLibrary.Names.Order(), Recipe.All.Select(recipe => recipe.Model).Order());

    /// <summary>Among so many models, chance puts a wrong one over 2 ahead of the truth in about a tenth.</summary>
    [Fact]
    public void The_first_model_is_about_as_good_as_the_true_one()
    {
        double[] leads = [.. Recipe.All.Select((recipe, i) => new DrawnCurve(recipe, 1000 * i).Suggest().Lead)];

        Assert.InRange(leads.Count(lead => lead >= -2), 0.95 * leads.Length, leads.Length);
        Assert.InRange(leads.Count(lead => Math.Abs(lead) <= 2), 0.85 * leads.Length, leads.Length);
    }

    [Fact]
    public void The_number_of_threads_changes_no_bit()
    {
        DrawnCurve curve = Draw("Gompertz", 1);
        string[] Results(int threads) =>
            [.. ModelLibrary.Suggest(curve.X, curve.Y, new() { Threads = threads }).Select(p => p.Fit.ToJson())];

        Assert.Equal(Results(1), Results(5));
    }

    [Fact]
    public void The_first_fit_is_the_one_that_its_model_gives_alone()
    {
        DrawnCurve curve = Draw("DampedSine", 2);

        RankedFit first = ModelLibrary.Suggest(curve.X, curve.Y)[0];

        Assert.Equal(curve.Model.Fit(curve.X, curve.Y).ToJson(), first.Fit.ToJson());
    }

    [Fact]
    public void A_line_is_not_taken_for_a_faint_wave() => Assert.InRange(
        Enumerable.Range(0, 10).Count(seed => Draw("Line", seed).Suggest().First is "SineTrend"), 0, 2);

    [Fact]
    public void Of_exact_fits_only_the_simplest_is_ranked()
    {
        string[] names = Names(X, Array.ConvertAll(X, x => 0.3 - (0.7 * x)));

        Assert.Equal("Line", names[0]);
        Assert.Empty(names.Intersect(["Quadratic", "Cubic"]));
    }

    [Theory]
    [InlineData(1, 40, "Power", true)]
    [InlineData(0, 40, "Power", true)]
    [InlineData(-1, 40, "Power", false)]
    [InlineData(1, 40, "Logarithmic", true)]
    [InlineData(0, 40, "Logarithmic", false)]
    [InlineData(-1, 40, "Gaussian", true)]
    [InlineData(1, 6, "Quadratic", true)]
    [InlineData(1, 5, "Quadratic", false)]
    public void A_model_applies_if_it_has_the_rows_and_the_domain(double first, int rows, string name, bool applies)
    {
        double[] x = [first, .. X[1..rows]];

        var screening = new Dynamic.Screening([x, Array.ConvertAll(x, Math.Atan)], new());

        Assert.Equal(applies, screening.Trials.Any(trial => trial.Model.Name == name));
    }

    [Fact]
    public void A_row_of_weight_zero_rules_no_model_out()
    {
        double[] x = [-1, .. X], y = [0, .. X.Select(value => 2 + Math.Log(value))], weights = [0, .. X];

        Assert.Equal("Logarithmic", Names(x, y, new() { Weights = weights })[0]);
    }

    [Fact]
    public void Nothing_is_ranked_if_nothing_fits()
    {
        double[] x = [.. Enumerable.Range(1, 200).Select(i => (double)i)];

        Assert.Empty(Names(x, Array.ConvertAll(x, value => (value % 37) + Math.Pow(value / 40, 2))));
    }

    [Fact]
    public void What_has_no_meaning_is_refused()
    {
        Refuses("least squares", X, new() { Loss = Loss.Huber() });
        Refuses("parameters of its own", X, new() { Fixed = { ["offset"] = 0 } });
        Refuses("search cannot be off", X, new() { Search = Search.Off });
        Refuses("at least 4 rows", X[..3], new());
        Refuses("must be finite", [.. X, double.NaN], new());

        static void Refuses(string reason, double[] x, FitOptions options) => Assert.Contains(
            reason, Assert.Throws<ArgumentException>(() => Names(x, x, options)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cancelled_call_gives_no_partial_ranking() =>
        Assert.Throws<OperationCanceledException>(() => Names(X, X, new() { CancellationToken = new(canceled: true) }));

    private static DrawnCurve Draw(string model, int seed) =>
        new(Recipe.All.Single(recipe => recipe.Model == model), seed);

    private static string[] Names(double[] x, double[] y, FitOptions? options = null) =>
        [.. ModelLibrary.Suggest(x, y, options).Select(place => place.Model.Name)];
}
