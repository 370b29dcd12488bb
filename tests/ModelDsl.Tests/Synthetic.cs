using MathNet.Numerics.Distributions;

namespace ModelDsl.Tests;

/// <summary>Seeded data from a C# function, and comparisons by digits.</summary>
internal static class Synthetic
{
    public static double[] Grid(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(i => from + ((to - from) * i / (count - 1)))];

    public static double[] Observe(double[] x, Func<double, double> truth, double noise, int seed = 1)
    {
        var random = new Random(seed);
        return [.. x.Select(value => truth(value) + (noise * Normal.Sample(random, 0, 1)))];
    }

    /// <summary>Raises every n-th value by 2 to 6 times <paramref name="size"/>.</summary>
    public static double[] Spoil(double[] y, int every, double size = 1)
    {
        var random = new Random(7);
        return [.. y.Select((value, i) => i % every == 1 ? value + (size * (2 + (4 * random.NextDouble()))) : value)];
    }

    public static FitOptions From(params (string Name, double Value)[] starts) =>
        new() { Search = Search.Off, Start = starts.ToDictionary(start => start.Name, start => start.Value) };

    public static void Digits(double expected, double actual, double digits) => Assert.True(
        Math.Abs(actual - expected) <= Math.Pow(10, -digits) * Math.Abs(expected),
        $"{actual:R} is not {expected:R} to {digits} digits");

    public static string[] Codes(this FitResult fit) => [.. fit.Warnings.Select(warning => warning.Code)];

    /// <summary>The textbook straight line, with its standard errors.</summary>
    public static (double Slope, double Intercept, double SlopeError, double InterceptError, double Noise) Line(
        double[] x, double[] y)
    {
        (double meanX, double meanY) = (x.Average(), y.Average());
        double spread = x.Sum(value => (value - meanX) * (value - meanX));
        double slope = x.Zip(y, (a, b) => (a - meanX) * (b - meanY)).Sum() / spread;
        double intercept = meanY - (slope * meanX);
        double noise = Math.Sqrt(x.Zip(y, (a, b) => Math.Pow(b - intercept - (slope * a), 2)).Sum() / (x.Length - 2));
        double interceptError = noise * Math.Sqrt((1.0 / x.Length) + (meanX * meanX / spread));
        return (slope, intercept, noise / Math.Sqrt(spread), interceptError, noise);
    }
}

/// <summary>Models that many tests share, so that each is compiled once.</summary>
internal static class Formulas
{
    public static Model Line { get; } = Model.Parse("a*x + b");

    public static Model Level { get; } = Model.Parse("y = m");

    public static Model Decay { get; } = Model.Parse("a*exp(-k*x) + c");

    public static Model Wave { get; } = Model.Parse("a*cos(b*x + c) + d");

    public static Model Bell { get; } = Model.Parse("a*exp(-0.5*((x - m)/s)^2) + d");

    public static FitOptions NearDecay => Synthetic.From(("a", 4), ("k", 1), ("c", 0.5));

    public static FitOptions NearWave => Synthetic.From(("a", 2), ("b", 1.25), ("c", 0.2), ("d", 0.5));

    public static double TrueDecay(double x) => (5 * Math.Exp(-0.7 * x)) + 1;

    public static double TrueWave(double x) => (2.5 * Math.Cos((1.3 * x) + 0.4)) + 1;
}
