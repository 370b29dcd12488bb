namespace ModelDsl.Tests.Starts;

public class AmplitudeTests
{
    private static readonly Model Peaks = Model.Parse(
        "a*exp(-k*x) + b*exp(-p*(x - l)^2) + c*exp(-q*(x - m)^2) + d*exp(-r*(x - n)^2) + f*exp(-s*(x - o)^2)");

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Overlapping_peaks_are_not_taken_for_the_dips_between_them(int sign)
    {
        double Truth(double x) => sign * ((1.6 * Math.Exp(-0.3 * x)) + Peak(x, 0.5, 2.6, 1.8) + Peak(x, 0.8, 4.4, 1.2)
            + Peak(x, 0.6, 6.1, 2.5) + Peak(x, 0.9, 7.9, 1.1));
        AssertNoWorseThan(Truth);
    }

    [Fact]
    public void True_dips_among_peaks_are_kept() => AssertNoWorseThan(x => (1.6 * Math.Exp(-0.1 * x))
        + Peak(x, 0.5, 2, 4) + Peak(x, -0.8, 4, 5) + Peak(x, 0.6, 6, 3) + Peak(x, -0.4, 8, 6));

    private static double Peak(double x, double height, double place, double sharpness) =>
        height * Math.Exp(-sharpness * (x - place) * (x - place));

    private static void AssertNoWorseThan(Func<double, double> truth)
    {
        double[] x = Grid(0, 10, 90);
        double[] y = Observe(x, truth, 0.01);
        double noise = x.Zip(y, (at, value) => Math.Pow(value - truth(at), 2)).Sum();
        Assert.All([0, 1, 2, 3, 4, 5], seed => Assert.InRange(Peaks.Fit(x, y, new() { Seed = seed }).Rss, 0, noise));
    }
}
