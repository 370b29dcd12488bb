using MathNet.Numerics.Distributions;

namespace ModelDsl.Benchmarks;

/// <summary>Seeded data with its model and start. Y holds one or more curves as long as X, laid end to end.</summary>
internal sealed class Workload
{
    /// <summary>The tolerance of all our timed fits.</summary>
    public const double Tolerance = 1e-6;

    public const double CauchyK = 2.385, CauchyScale = 0.1;

    public static string[] Names { get; } = ["cosine", "robust", "peaks", "batch"];

    public required string Name { get; init; }

    public required string Formula { get; init; }

    public required (string Name, double Value)[] Start { get; init; }

    public required double[] X { get; init; }

    public required double[] Y { get; init; }

    /// <summary>The parameters that made each curve, laid end to end.</summary>
    public required double[] Truth { get; init; }

    public bool IsRobust => Name == "robust";

    public int Curves => Y.Length / X.Length;

    /// <summary>One core, the given start, and the workload's loss.</summary>
    public FitOptions Options => new()
    {
        Start = Start.ToDictionary(),
        Tolerance = Tolerance,
        Threads = 1,
        Loss = IsRobust ? Loss.Cauchy(CauchyK) : null,
        Scale = IsRobust ? CauchyScale : null,
    };

    public static Workload Named(string name, int rows = 1_000_000) => name switch
    {
        "cosine" => Wave(name, rows, wrongShare: 0),
        "robust" => Wave(name, rows, wrongShare: 0.2),
        "peaks" => TwoPeaks(rows),
        "batch" => Batch(20_000),
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such workload."),
    };

    /// <summary>Bells of 64 rows each. With <paramref name="width"/>, all have that width.</summary>
    public static Workload Batch(int curves, double? width = null) =>
        Bells(curves, draw => [draw(80, 120), draw(28, 36), width ?? draw(4, 6), draw(8, 12)]);

    /// <summary>Such bells anywhere, 1 to 6 rows wide and 30 to 3,000 high.</summary>
    public static Workload Scattered(int curves) =>
        Bells(curves, draw => [30 * Math.Pow(100, draw(0, 1)), draw(0, 63), draw(1, 6), draw(8, 12)]);

    /// <summary>Such bells on a baseline of 0, so that half of the fits want a negative one.</summary>
    public static Workload Grounded(int curves) => Bells(curves, draw => [draw(80, 120), draw(28, 36), draw(4, 6), 0]);

    /// <summary>Fits with the class that the generator made of the workload's .fit file.</summary>
    public FitResult[] FitGenerated(FitOptions options) => Name switch
    {
        "batch" => Bell.FitMany(X, Y, options),
        "peaks" => [Peaks.Fit(X, Y, options)],
        _ => [Cosine.Fit(X, Y, options)],
    };

    public FitResult[] Fit(Model model, FitOptions options) =>
        Curves > 1 ? model.FitMany(X, Y, options) : [model.Fit(X, Y, options)];

    public void WriteCsv(string path) =>
        File.WriteAllLines(path, X.Zip(Y, (x, y) => $"{x:G9},{y:G9}").Prepend("x,y"));

    private static Workload Bells(int curves, Func<Func<double, double, double>, double[]> shape)
    {
        var random = new Random(1);
        double[] x = Spaced(64, 0, 63);
        List<double> y = [], truth = [];
        for (int curve = 0; curve < curves; curve++)
        {
            double[] p = shape((low, high) => ContinuousUniform.Sample(random, low, high));
            truth.AddRange(p);
            y.AddRange(x.Select(
                t => p[0] * Math.Exp(-0.5 * Math.Pow((t - p[1]) / p[2], 2)) + p[3] + Normal.Sample(random, 0, 2)));
        }

        return new()
        {
            Name = "batch",
            Formula = "a*exp(-0.5*((x-m)/s)^2)+d",
            Start = [("a", 90), ("m", 32), ("s", 4.5), ("d", 5)],
            X = x,
            Y = [.. y],
            Truth = [.. truth],
        };
    }

    private static Workload Wave(string name, int rows, double wrongShare)
    {
        var random = new Random(1);
        double[] x = Spaced(rows, 0, 10);
        return new()
        {
            Name = name,
            Formula = "a*cos(b*x+c)+d",
            Start = [("a", 2), ("b", 1.25), ("c", 0.2), ("d", 0.5)],
            X = x,
            Y = [.. x.Select(t => 2.5 * Math.Cos(1.3 * t + 0.4) + 1 + Normal.Sample(random, 0, 0.1) + Fault())],
            Truth = [2.5, 1.3, 0.4, 1],
        };

        double Fault() => random.NextDouble() < wrongShare ? ContinuousUniform.Sample(random, 2, 6) : 0;
    }

    private static Workload TwoPeaks(int rows)
    {
        var random = new Random(1);
        double[] x = Spaced(rows, 1, 250);
        return new()
        {
            Name = "peaks",
            Formula = "a*exp(-k*x) + b*exp(-((x-m)/s)^2) + c*exp(-((x-n)/t)^2)",
            Start = [("a", 97), ("k", 0.009), ("b", 100), ("m", 65), ("s", 20), ("c", 70), ("n", 178), ("t", 16.5)],
            X = x,
            Y = [.. x.Select(t => Curve(t) + Normal.Sample(random, 0, 2.5))],
            Truth = [99, 0.0105, 100, 67.5, 23, 72, 179, 18.4],
        };

        static double Curve(double t) =>
            99 * Math.Exp(-0.0105 * t)
            + 100 * Math.Exp(-Math.Pow((t - 67.5) / 23, 2))
            + 72 * Math.Exp(-Math.Pow((t - 179) / 18.4, 2));
    }

    private static double[] Spaced(int count, double first, double last) =>
        [.. Enumerable.Range(0, count).Select(i => first + (last - first) * i / (count - 1))];
}
