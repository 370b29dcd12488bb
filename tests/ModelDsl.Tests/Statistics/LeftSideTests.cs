namespace ModelDsl.Tests.Statistics;

/// <summary>Predictions are made on the left side's scale, and carried to y.</summary>
public class LeftSideTests
{
    private static readonly double[] X = Grid(0, 10, 21);

    public static TheoryData<string, Func<double, double>> Inverses => new()
    {
        { "log(y - 20)", v => 20 + Math.Exp(v) },
        { "log(20.5 - y)", v => 20.5 - Math.Exp(v) },
        { "log(y/(250 - y))", v => 250 / (1 + Math.Exp(-v)) },
        { "log((y - 3)/(3.5 - y))", v => 3 + (0.5 / (1 + Math.Exp(-v))) },
        { "log(-log(1 - y))", v => 1 - Math.Exp(-Math.Exp(v)) },
        { "atanh((y - 700)/4)", v => 700 + (4 * Math.Tanh(v)) },
        { "sqrt(y + 273) - 9", v => Math.Pow(v + 9, 2) - 273 },
        { "y^3", Math.Cbrt },
    };

    [Theory]
    [MemberData(nameof(Inverses), DisableDiscoveryEnumeration = true)]
    public void The_value_and_the_bands_are_those_of_the_line_carried_to_y(string left, Func<double, double> inverse)
    {
        double[] line = Observe(X, x => (0.4 * x) - 2.5, 0.05);
        Predictor plain = Formulas.Line.Fit(X, line).Predictor;

        Predictor carried = Model.Parse($"{left} = a*x + b").Fit(X, [.. line.Select(inverse)]).Predictor;

        Assert.All([0, 3, 9.5], x =>
        {
            (Prediction expected, Prediction actual) = (plain.Predict(x), carried.Predict(x));
            double[] ends = [inverse(expected.PredictionBand.Lower), inverse(expected.PredictionBand.Upper)];
            Digits(inverse(expected.Value), actual.Value, 8);
            Digits(ends.Min(), actual.PredictionBand.Lower, 8);
            Digits(ends.Max(), actual.PredictionBand.Upper, 8);
        });
    }

    [Fact]
    public void A_band_that_crosses_a_pole_is_open()
    {
        double[] line = Observe(X, x => 0.5 + x, 0.1);
        Prediction plain = Formulas.Line.Fit(X, line).Predictor.Predict(-0.4);

        Prediction at = Model.Parse("1/y = a*x + b").Fit(X, [.. line.Select(v => 1 / v)]).Predictor.Predict(-0.4);

        Assert.True(plain.Value > 0 && plain.PredictionBand.Contains(0));
        Digits(1 / plain.Value, at.Value, 8);
        Digits(1 / plain.PredictionBand.Upper, at.PredictionBand.Lower, 8);
        Assert.Equal(double.PositiveInfinity, at.PredictionBand.Upper);
    }
}
