using Xunit.Abstractions;

namespace ModelDsl.Tests.Statistics;

/// <summary>A thousand experiments of 60 rows each: how often does the 95% interval hold the truth?</summary>
public class CoverageTests(ITestOutputHelper output)
{
    private const int Experiments = 1000;
    private static readonly double[] X = Grid(0, 8, 60);
    private static readonly (string Name, double Value)[] Truth = [("a", 5), ("k", 0.7), ("c", 1)];

    [Theory]
    [InlineData("l2", 93, 97)]
    [InlineData("huber", 93, 97)]
    [InlineData("tukey", 93, 97)]
    [InlineData("l1", 90, 98)]
    [InlineData("mm", 93, 97)]
    [InlineData("trimmed(0.5)", 93, 97)]
    [InlineData("trimmed", 93, 97)]
    [InlineData("trimmed(0.9)", 93, 97)]
    public void The_default_interval_holds_the_truth(string loss, double least, double most)
    {
        FitOptions options = NearDecay with { Loss = Loss.Parse(loss), Search = Search.Auto };
        FitResult[] fits = Decay.FitMany(X, [.. Enumerable.Range(0, Experiments).SelectMany(Experiment)], options);

        double[] percents = [.. Truth.Select(truth => 100.0 * fits.Count(fit =>
            fit[truth.Name].Interval.Contains(truth.Value)) / Experiments)];

        output.WriteLine($"{loss}: {string.Join(", ", percents)}");
        Assert.All(fits, fit => Assert.True(fit.Converged, fit.Message));
        Assert.All(percents, percent => Assert.InRange(percent, least, most));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void Among_few_rows_trimmed_intervals_err_on_the_wide_side(double keep)
    {
        double[] x = Grid(0, 8, 15);

        FitResult[] fits = Formulas.Line.FitMany(
            x, [.. Enumerable.Range(0, Experiments).SelectMany(seed => Observe(x, v => 2 * v, 1, seed))],
            new() { Loss = Loss.Trimmed(keep) });

        Assert.InRange(fits.Count(fit => fit["a"].Interval.Contains(2)), 930, Experiments - 1);
    }

    [Fact]
    public void The_bands_hold_the_curve_and_a_new_point()
    {
        (int curve, int point, int inverse) = (0, 0, 0);
        double[] measured =
            Observe([.. Enumerable.Repeat(1.5, Experiments)], TrueDecay, 0.1, seed: -1 + (2 * Experiments));
        for (int seed = 0; seed < Experiments; seed++)
        {
            Predictor predictor = Decay.Fit(X, Experiment(seed), NearDecay).Predictor;
            Prediction at = predictor.Predict(1.5);
            curve += at.ConfidenceBand.Contains(TrueDecay(1.5)) ? 1 : 0;
            point += at.PredictionBand.Contains(measured[seed]) ? 1 : 0;
            inverse += predictor.Invert(measured[seed], 0, 8)[0].Interval.Contains(1.5) ? 1 : 0;
        }

        output.WriteLine($"of {Experiments}: curve {curve}, new point {point}, inverse {inverse}");
        Assert.All(new[] { curve, point, inverse }, hits => Assert.InRange(hits, 930, 970));
    }

    private static double[] Experiment(int seed) => Observe(X, TrueDecay, 0.1, seed);
}
