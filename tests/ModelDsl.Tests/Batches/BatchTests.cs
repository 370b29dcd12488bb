namespace ModelDsl.Tests.Batches;

public class BatchTests
{
    private static readonly double[] X = Grid(0, 63, 70);
    private static readonly FitOptions Near = From(("a", 90), ("m", 32), ("s", 4.5), ("d", 5));

    public static TheoryData<string> Kinds => ["plain", "sigma", "weights", "fixed", "bound", "robust"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_curve_gets_the_result_of_a_single_fit(string kind)
    {
        double[] spread = [.. X.Select(x => 2 + (x / 100))];
        FitOptions options = kind switch
        {
            "sigma" => Near with { Sigma = spread },
            "weights" => Near with { Weights = spread },
            "fixed" => Near with { Fixed = new Dictionary<string, double> { ["s"] = 5 } },
            "bound" => Near with { Bounds = new Dictionary<string, (double, double)> { ["a"] = (0, 100) } },
            "robust" => Near with { Loss = Loss.Huber() },
            _ => Near,
        };
        double[][] curves = Curves(21);

        FitResult[] fits = Bell.FitMany(X, [.. curves.SelectMany(curve => curve)], options);

        Assert.All(fits.Zip(curves.Select(curve => Bell.Fit(X, curve, options))), pair =>
        {
            Assert.Equal(pair.Second.Codes(), pair.First.Codes());
            Assert.All(pair.Second.Estimates.Zip(pair.First.Estimates), both =>
            {
                Digits(both.First.Value, both.Second.Value, 9);
                Digits(both.First.Interval.Upper, both.Second.Interval.Upper, 8);
            });
            Digits(pair.Second.Rss, pair.First.Rss, 10);
            Digits(pair.Second.Cost, pair.First.Cost, 10);
            Digits(pair.Second.Scale, pair.First.Scale, 10);
            Digits(
                pair.Second.Predictor.Predict(30).PredictionBand.Upper,
                pair.First.Predictor.Predict(30).PredictionBand.Upper,
                8);
            Assert.Equal(pair.Second.RSquared, pair.First.RSquared, 1e-10);
        });
    }

    [Fact]
    public void Bad_curves_leave_the_others_whole()
    {
        double[][] curves = Curves(600);
        FitResult[] clean = Bell.FitMany(X, [.. curves.SelectMany(curve => curve)], Near with { Threads = 1 });
        curves[3][10] = double.NaN;
        curves[4] = new double[X.Length];
        curves[5] = [.. curves[5].Select((y, i) => y + i)];

        FitResult[] fits = Bell.FitMany(X, [.. curves.SelectMany(curve => curve)], Near with { Threads = 3 });

        Assert.Equal((FitStatus.NotFinite, 10), (fits[3].Status, fits[3].Warnings[0].Row));
        Assert.Contains("unidentifiable", fits[4].Codes());
        Assert.Contains("residual_pattern", fits[5].Codes());
        Assert.All(
            Enumerable.Range(0, 600).Except([3, 4, 5]),
            i => Assert.Equal(clean[i].Values.ToArray(), fits[i].Values.ToArray()));
    }

    [Fact]
    public void A_fit_allocates_no_more_than_its_result()
    {
        double[] curves = [.. Curves(4000).SelectMany(curve => curve)];
        FitOptions options = Near with { Threads = 1 };
        Bell.FitMany(X, curves, options);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Bell.FitMany(X, curves, options);

        // 25 numbers, an object of 40 bytes and a reference make 248.
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / 4000, 0, 300);
    }

    private static double[][] Curves(int count) =>
    [
        .. Enumerable.Range(0, count).Select(i =>
            Observe(X, x => Peak(x, 80 + (i * 7 % 40), 28 + (i % 9), 4.8 + (i % 5 / 10.0)), 2, i)),
    ];

    private static double Peak(double x, double height, double middle, double width) =>
        (height * Math.Exp(-0.5 * Math.Pow((x - middle) / width, 2))) + 10;
}
