using ModelDsl.Numerics;

namespace ModelDsl.Tests.Statistics;

public class IntervalTests
{
    /// <summary>Student's t for 95% and 28 degrees of freedom.</summary>
    private const double T28 = 2.048407141795244;

    private static readonly double[] X = Grid(1, 10, 30);
    private static readonly double[] Y = Observe(X, x => (2 * x) + 1, 0.5);

    [Theory]
    [InlineData(0.95, 1, 12.706204736174694)]
    [InlineData(0.999, 2, 31.599054576445365)]
    [InlineData(0.5, 10, 0.6998120613124291)]
    [InlineData(0.95, 10_000, 1.9602012398906257)]
    [InlineData(0.99, double.PositiveInfinity, 2.5758293035489004)]
    public void Quantiles_match_the_tables(double level, double freedom, double expected) =>
        Digits(expected, Quantiles.TwoSided(level, freedom), 9);

    [Theory]
    [InlineData(IntervalMethod.Wald, 9)]
    [InlineData(IntervalMethod.Profile, 7)]
    [InlineData(IntervalMethod.Bootstrap, 0.6)]
    public void On_a_line_every_method_gives_the_textbook_interval(IntervalMethod method, double digits)
    {
        var line = Synthetic.Line(X, Y);

        Interval interval = Formulas.Line.Fit(X, Y, new() { Interval = method })["a"].Interval;

        Digits(T28 * line.SlopeError, interval.Upper - line.Slope, digits);
        Digits(T28 * line.SlopeError, line.Slope - interval.Lower, digits);
    }

    [Fact]
    public void A_profile_interval_follows_a_change_of_parameter()
    {
        var line = Synthetic.Line(X, Y);

        Interval interval =
            Model.Parse("x/q + b").Fit(X, Y, From(("q", 1)) with { Interval = IntervalMethod.Profile })["q"].Interval;

        Digits(1 / (line.Slope + (T28 * line.SlopeError)), interval.Lower, 8);
        Digits(1 / (line.Slope - (T28 * line.SlopeError)), interval.Upper, 8);
    }

    [Fact]
    public void A_profile_interval_says_where_it_is_open_or_stops_at_a_bound()
    {
        double[] y = [.. X.Select((x, i) => (0.02 * x) + (i % 2))];
        FitOptions options = From(("q", 30)) with { Interval = IntervalMethod.Profile };
        Model model = Model.Parse("x/q + b");

        Interval open = model.Fit(X, y, options)["q"].Interval;
        Interval stopped = model.Fit(X, y, options with
        {
            Bounds = new Dictionary<string,
            (double, double)>
            { ["q"] = (0, 500) }
        })["q"].Interval;

        Assert.Equal((double.PositiveInfinity, false), (open.Upper, open.UpperAtBound));
        Assert.Equal((500, true, false), (stopped.Upper, stopped.UpperAtBound, stopped.LowerAtBound));
    }

    [Theory]
    [InlineData("huber")]
    [InlineData("l1")]
    [InlineData("mm")]
    [InlineData("trimmed")]
    public void Under_a_robust_loss_the_methods_roughly_agree(string loss)
    {
        double[] x = Grid(0, 10, 400);
        double[] y = Spoil(Observe(x, v => (2 * v) + 1, 0.1), 10);

        double[] widths = [.. Enum.GetValues<IntervalMethod>()
            .Where(method => method <= IntervalMethod.Bootstrap || loss is not ("l1" or "trimmed"))
            .Select(method => Formulas.Line.Fit(x, y,
                new() { Loss = Loss.Parse(loss), Interval = method, BootstrapSamples = 200 })["a"].Interval)
            .Select(interval => interval.Upper - interval.Lower)];

        Assert.All(widths, width => Assert.InRange(width / widths[0], 0.5, 2));
    }

    [Fact]
    public void A_bootstrap_depends_on_its_seed_and_not_on_the_threads()
    {
        Interval Run(int seed, int threads) => Formulas.Line
            .Fit(X, Y, new()
            {
                Interval = IntervalMethod.Bootstrap,
                BootstrapSamples = 200,
                Seed = seed,
                Threads = threads
            })["a"].Interval;

        Assert.Equal(Run(1, 1), Run(1, 4));
        Assert.NotEqual(Run(1, 1), Run(2, 1));
    }

    [Fact]
    public void Derived_values_and_goodness_of_fit_follow_their_formulas()
    {
        var line = Synthetic.Line(X, Y);
        double rss = 28 * line.Noise * line.Noise;

        FitResult fit = Model.Parse("model M(x) { param a, b; y = a*x + b; derive middle = 5.5*a + b }").Fit(X, Y);

        Digits(Y.Average(), fit["middle"].Value, 12);
        Digits(line.Noise / Math.Sqrt(30), fit["middle"].StandardError, 10);
        Digits(1 - (rss / Y.Sum(y => Math.Pow(y - Y.Average(), 2))), fit.RSquared, 12);
        Digits((30 * Math.Log(rss / 30)) + 6 + (24.0 / 26), fit.Aicc, 10);
        Digits((30 * Math.Log(rss / 30)) + (3 * Math.Log(30)), fit.Bic, 10);
        Digits(-X.Average() / Math.Sqrt(X.Average(x => x * x)), fit.Correlation[0, 1], 10);
        Assert.True(double.IsNaN(fit.ReducedChiSquared));
        Assert.True(double.IsNaN(Formulas.Line.Fit(X, Y, new() { Loss = Loss.Huber() }).Aicc));
    }

    [Fact]
    public void Bands_of_a_line_are_the_textbook_ones_also_after_storing()
    {
        var line = Synthetic.Line(X, Y);
        double leverage = (1.0 / 30) + (Math.Pow(12 - 5.5, 2) / X.Sum(x => Math.Pow(x - 5.5, 2)));
        Predictor fitted = Formulas.Line.Fit(X, Y).Predictor;

        Prediction at = new Predictor(
            fitted.Model, [.. fitted.Parameters], fitted.CovarianceFactor, fitted.Rank, fitted.DegreesOfFreedom,
            fitted.Noise).Predict(12);

        Digits((12 * line.Slope) + line.Intercept, at.Value, 12);
        Digits(T28 * line.Noise * Math.Sqrt(leverage), at.ConfidenceBand.Upper - at.Value, 9);
        Digits(T28 * line.Noise * Math.Sqrt(1 + leverage), at.Value - at.PredictionBand.Lower, 9);
    }

    [Fact]
    public void A_transformed_left_side_predicts_the_observed_itself()
    {
        Prediction linear = Formulas.Line.Fit(X, Y).Predictor.Predict(4);

        Prediction at = Model.Parse("log(y) = a*x + b").Fit(X, [.. Y.Select(Math.Exp)]).Predictor.Predict(4);

        Digits(Math.Exp(linear.Value), at.Value, 10);
        Digits(Math.Exp(linear.PredictionBand.Lower), at.PredictionBand.Lower, 9);
    }

    [Fact]
    public void Inverse_prediction_finds_none_one_or_several()
    {
        double[] x = Grid(0, 10, 200);
        Predictor wave = Wave.Fit(x, Observe(x, TrueWave, 0.01), NearWave).Predictor;
        Predictor line = Formulas.Line.Fit(X, Y).Predictor;

        Estimate only = Assert.Single(line.Invert(9, 1, 10));

        Digits(9, line.Predict(only.Value).Value, 12);
        Digits(9, line.Predict(only.Interval.Lower).PredictionBand.Upper, 10);
        Assert.Empty(wave.Invert(5, 0, 10));
        Assert.Equal(
            Enumerable.Range(0, 4).Select(k => (((k + 0.5) * Math.PI) - 0.4) / 1.3),
            wave.Invert(1, 0, 10).Select(solution => solution.Value),
            (a, b) => Math.Abs(a - b) < 0.005);
        Assert.Equal(double.NegativeInfinity, line.Invert(9, only.Value - 0.01, 10)[0].Interval.Lower);
    }
}
