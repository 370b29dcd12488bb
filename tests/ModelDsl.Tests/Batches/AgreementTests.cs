using MathNet.Numerics.Distributions;
using ModelDsl.Vectors;

namespace ModelDsl.Tests.Batches;

/// <summary>Fits in vector lanes against the general method, which a fit takes when its steps are watched.</summary>
public class AgreementTests
{
    private const int Curves = 200;

    private static readonly double[] X = Grid(1, 48, 48);

    /// <summary>Each with the range of each parameter. The middles of those are the given starts.</summary>
    private static readonly (string Formula, (double Low, double High)[] Ranges)[] Families =
    [
        ("a*exp(-0.5*((x-m)/s)^2)+d", [(20, 200), (18, 30), (2, 7), (-5, 15)]),
        ("a/(1+((x-m)/s)^2)+d", [(-150, -30), (15, 33), (2, 8), (100, 200)]),
        ("a*exp(-k*x)+c", [(30, 300), (0.03, 0.3), (-10, 30)]),
        ("a*exp(-k*x)+b*exp(-q*x)", [(300, 900), (0.25, 0.6), (100, 300), (0.01, 0.05)]),
        ("a*cos(b*x+c)+d", [(10, 60), (0.27, 0.33), (-0.5, 1.5), (-5, 15)]),
        ("a*exp(-k*x)*sin(w*x)", [(40, 150), (0.01, 0.08), (0.45, 0.55)]),
        ("v*x/(k+x)", [(40, 300), (2, 25)]),
        ("d+a/(1+exp(-(x-m)/s))", [(0, 20), (30, 150), (14, 34), (1, 6)]),
        ("a*x^b", [(2, 20), (0.4, 1.4)]),
        ("a+b*x+c*x^2", [(-20, 50), (-3, 5), (-0.05, 0.1)]),
    ];

    [Theory]
    [InlineData("l2", true)]
    [InlineData("l2", false)]
    [InlineData("huber", true)]
    public void A_batch_loses_no_optimum_and_no_warning(string loss, bool hasStarts)
    {
        List<string> misses = [];
        foreach ((int seed, (string formula, (double Low, double High)[] ranges)) in Families.Index())
        {
            var model = Model.Parse(formula);
            var options = new FitOptions { Loss = loss == "huber" ? Loss.Huber() : null, Tolerance = 1e-8 };
            foreach ((string name, (double low, double high)) in model.Parameters.Zip(hasStarts ? ranges : []))
            {
                options.Start[name] = (low + high) / 2;
            }

            double[][] curves = Draw(model, ranges, new Random(seed));
            FitResult[] fits = model.FitMany(X, [.. curves.SelectMany(curve => curve)], options);
            misses.AddRange(curves.Zip(fits).Index().AsParallel()
                .Select(each => Miss(model, each.Item.First, each.Item.Second, options) is { } miss
                    ? $"{formula}, curve {each.Index}: {miss}"
                    : null)
                .OfType<string>());
        }

        Assert.True(misses.Count <= 0.001 * Curves * Families.Length, string.Join('\n', misses));
    }

    [Theory]
    [InlineData("l2")]
    [InlineData("sigma")]
    [InlineData("weights")]
    [InlineData("bound")]
    [InlineData("huber")]
    [InlineData("fixed scale")]
    public void Groups_with_their_own_rows_get_all_that_the_general_method_gives(string kind)
    {
        var random = new Random(5);
        int[] lengths = [.. Enumerable.Range(0, 23).Select(g => g == 7 ? 301 : 17 + random.Next(60))];
        string[] labels = [.. lengths.SelectMany((length, g) => Enumerable.Repeat($"g{g}", length))];
        double[] x = [.. labels.Select(_ => 64 * random.NextDouble())], spread = [.. x.Select(at => 2 + (at / 200))];
        double[] y =
            [.. x.Select(at => (80 * Math.Exp(-Math.Pow((at - 30) / 9, 2) / 2)) + Normal.Sample(random, 0, 2))];
        FitOptions options = From(("a", 90), ("m", 32), ("s", 8), ("d", 1)) with
        {
            Loss = kind is "huber" or "fixed scale" ? Loss.Huber() : null,
            Scale = kind == "fixed scale" ? 1.5 : null,
            Bounds = new Dictionary<string, (double, double)> { ["d"] = (kind == "bound" ? 0 : -1e3, 1e3) },
        };
        FitOptions Weighed(ReadOnlyMemory<double> own) => options with
        {
            Sigma = kind == "sigma" ? own : default,
            Weights = kind == "weights" ? own : default,
        };

        Assert.All(Bell.FitGroups([x, y], labels, null, Weighed(spread)).Groups, group =>
        {
            Range rows = group.Rows[0]..(group.Rows[^1] + 1);
            FitResult general = Bell.Fit(x[rows], y[rows], Weighed(spread[rows]) with { OnIteration = _ => { } });
            AssertSame(general, group.Result!);
            AssertSame(general, Bell.Fit(x[rows], y[rows], Weighed(spread[rows])));
        });
    }

    [Fact]
    public void Borrowed_starts_give_the_same_bits_on_any_number_of_threads()
    {
        var model = Model.Parse(Families[0].Formula);
        double[] y = [.. Draw(model, [(30, 3000), (2, 46), (1, 6), (8, 12)], new Random(2)).SelectMany(curve => curve)];

        Assert.Equal(
            model.FitMany(X, y, new() { Threads = 1 }).Select(fit => fit.ToJson()),
            model.FitMany(X, y, new() { Threads = 5 }).Select(fit => fit.ToJson()));
    }

    [Fact]
    public void Like_terms_come_in_order_whatever_start_was_borrowed()
    {
        var model = Model.Parse("a*exp(-((x-m)/s)^2) + b*exp(-((x-n)/t)^2)");
        double[][] curves = Draw(model, [(50, 150), (8, 40), (2, 4), (50, 150), (8, 40), (2, 4)], new Random(3));

        FitResult[] fits = model.FitMany(X, [.. curves.SelectMany(curve => curve)]);

        Assert.All(fits.Where(fit => fit.Converged), fit => Assert.True(fit["m"].Value <= fit["n"].Value + 1e-3));
    }

    [Fact]
    public void Parts_of_a_batch_give_the_values_of_the_whole_whatever_the_phase()
    {
        var model = Model.Parse("a*cos(b*x+c)+d");
        var random = new Random(4);
        double[] phases = [.. Enumerable.Range(0, 600).Select(_ => ContinuousUniform.Sample(random, -3.14, 3.14))];
        double[] y = [.. phases.SelectMany((c, i) => Observe(X, x => 20 * Math.Cos((0.3 * x) + c), 1, i))];

        FitResult[] whole = model.FitMany(X, y);
        FitResult[] parts = [.. y.Chunk(150 * X.Length).SelectMany(part => model.FitMany(X, part))];

        Assert.All(whole, fit => Assert.InRange(fit["c"].Value, -Math.PI, Math.PI));
        Assert.All(whole.Zip(parts), both =>
            Assert.Equal(both.First.Values.ToArray(), both.Second.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-8));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(64)]
    public unsafe void Selection_in_lanes_agrees_with_sorting(int distinct)
    {
        var random = new Random(distinct);
        for (int trial = 0; trial < 300; trial++)
        {
            double[] pool = [.. Enumerable.Range(0, distinct).Select(_ => Math.Exp(Normal.Sample(random, 0, 9)))];
            double[] values = random.GetItems(pool, 2 * random.Next(1, 30)), sorted = [.. values.Order()];
            int rank = random.Next(values.Length - 1);
            fixed (double* start = values)
            {
                var (value, next) = Evaluation.LaneSelection<Lanes1, Lanes128>.At(
                    (Lanes128*)start, values.Length / 2, rank, values.Length, pool[0] * trial);

                Assert.Equal((sorted[rank], sorted[rank + 1]), (Lanes1.First(value), Lanes1.First(next)));
            }
        }
    }

    /// <summary>A few are flat, hold a NaN or a spike, have noise that is uneven or drifts, or are rounded.</summary>
    private static double[][] Draw(Model model, (double Low, double High)[] ranges, Random random) =>
    [
        .. Enumerable.Range(0, Curves).Select(_ =>
        {
            double[] truth = [.. ranges.Select(range => ContinuousUniform.Sample(random, range.Low, range.High))];
            (int kind, int odd, double drift) = (random.Next(60), random.Next(X.Length), 0);
            return X.Select((x, i) =>
            {
                double y = model.Evaluate([x], truth), noise = Normal.Sample(random, 0, 1);
                return kind switch
                {
                    0 => 5 + noise,
                    1 when i == odd => double.NaN,
                    2 or 3 when i == odd => y + 25,
                    4 => y + (noise * Math.Sqrt(Math.Abs(y)) / 3),
                    5 => y + (drift = (0.7 * drift) + noise),
                    6 => Math.Round(y + noise),
                    7 => y + noise + (3 * Math.Sin(x / 2)),
                    _ => y + noise,
                };
            }).ToArray();
        }),
    ];

    private static string? Miss(Model model, double[] curve, FitResult fit, FitOptions options)
    {
        if (curve.Any(double.IsNaN))
        {
            return fit.Status == FitStatus.NotFinite ? null : $"{fit.Status} with a NaN";
        }

        FitResult general = model.Fit(X, curve, options with { OnIteration = _ => { } });
        (string ours, string theirs) = (string.Join(' ', fit.Codes()), string.Join(' ', general.Codes()));
        return fit.Cost > general.Cost * (1 + 1e-5) || ours != theirs
            ? $"cost {fit.Cost} against {general.Cost}; warnings [{ours}] against [{theirs}]"
            : null;
    }

    private static void AssertSame(FitResult expected, FitResult actual)
    {
        Assert.Equal(expected.Warnings.Select(warning => warning.Message), actual.Warnings.Select(w => w.Message));
        Assert.Equal(expected.Outliers, actual.Outliers);
        Assert.Equal((expected.Rows, expected.DegreesOfFreedom), (actual.Rows, actual.DegreesOfFreedom));
        Assert.Equal(expected.Outcome.Summary.Ranges, actual.Outcome.Summary.Ranges);
        Assert.All(Figures(expected).Zip(Figures(actual)), both => Assert.Equal(
            both.First, both.Second, double.IsNaN(both.First) ? 0 : 1e-7 * (1 + Math.Abs(both.First))));

        static double[] Figures(FitResult fit) =>
        [
            .. fit.Estimates.SelectMany(e => (double[])[e.Value, e.StandardError, e.Interval.Lower]), .. fit.Weights,
            fit.Rss, fit.Cost, fit.Scale, fit.RSquared, fit.ReducedChiSquared, fit.Aicc, fit.Predictor.Noise,
        ];
    }
}
