using Xunit.Abstractions;

namespace ModelDsl.Tests.Robust;

/// <summary>A decay that is read in whole counts, and lies flat for two thirds of its rows.</summary>
public class RoundedReadingTests(ITestOutputHelper output)
{
    private const int Experiments = 200;
    private static readonly double[] X = Grid(0, 199, 200);
    private static readonly (string Name, double Value)[] Truth = [("a", 1000), ("k", 0.1), ("c", 50)];

    public static TheoryData<string> Losses =>
    [
        "l1", "huber", "soft_l1", "l1l2", "fair", "cauchy", "geman_mcclure", "welsch", "tukey", "arctan", "barron(0.5)",
        "trimmed", "mm",
    ];

    [Theory]
    [MemberData(nameof(Losses))]
    public void Every_loss_finds_the_curve_and_covers_it(string loss)
    {
        var options = new FitOptions { Loss = Loss.Parse(loss) };
        FitResult exact = Decay.Fit(X, Counts(0, 0), options);
        FitResult[] fits = Decay.FitMany(
            X, [.. Enumerable.Range(0, Experiments).SelectMany(seed => Counts(0.3, seed))], options);

        double[] percents = [.. Truth.Select(truth => 100.0 * fits.Count(fit =>
            fit[truth.Name].Interval.Contains(truth.Value)) / Experiments)];

        output.WriteLine($"{loss}: {string.Join(", ", percents)}");
        Assert.All([exact, .. fits], fit => Assert.True(fit.Converged, fit.Message));
        Assert.All([exact, .. fits], fit => Assert.All(Truth, truth => Digits(truth.Value, fit[truth.Name].Value, 2)));
        Assert.All(percents, percent => Assert.InRange(percent, 88, 100));
        Assert.Empty(exact.Outliers);
    }

    [Theory]
    [InlineData("mm", 1, 0)]
    [InlineData("tukey", 0.25, 0)]
    [InlineData("trimmed", 0.001, 7)]
    [InlineData("mm", 5.0 / 1024, -2.5)]
    public void Spikes_are_still_outliers_in_any_unit(string loss, double unit, double offset)
    {
        double[] y = [.. Spoil(Counts(0.2, 1), 10, 5).Select(count => (Math.Round(count) * unit) + offset)];

        FitResult fit = Decay.Fit(X, y, new() { Loss = Loss.Parse(loss) });

        Digits(1000 * unit, fit["a"].Value, 3);
        Assert.Equal(Enumerable.Range(0, 20).Select(i => (10 * i) + 1), fit.Outliers);
    }

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(1, false)]
    public void Rounding_that_noise_does_not_average_out_is_told(double noise, bool isTold) => Assert.Equal(
        isTold, Decay.Fit(X, Counts(noise, 1), new() { Loss = Loss.MM() }).Codes().Contains("coarse_readings"));

    [Fact]
    public void Trimming_says_that_it_kept_more_rows_than_asked()
    {
        FitResult fit = Decay.Fit(X, Counts(0, 0), new() { Loss = Loss.Trimmed(0.5) });

        Assert.Contains("keep_raised", fit.Codes());
        Assert.Equal(200, fit.Weights.Sum());
    }

    private static double[] Counts(double noise, int seed) =>
        [.. Observe(X, x => (1000 * Math.Exp(-0.1 * x)) + 50, noise, seed).Select(y => Math.Round(y))];
}
