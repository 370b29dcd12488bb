using System.Diagnostics;
using ModelDsl;
using ModelDsl.Benchmarks.Native;

// Prints a line for each case: its name, its median time in microseconds, and its sum of squares.
var random = new Random(1);
double[] x = [.. Enumerable.Range(0, 1_000_000).Select(i => i / 1e5)];
double[] y = [.. x.Select(t => (2.5 * Math.Cos((1.3 * t) + 0.4)) + 1 + Noise(0.1))];
double[] wrong = [.. y.Select((value, i) => i % 5 == 0 ? value + 4 + Noise(1) : value)];
double[] few = [.. Enumerable.Range(0, 64).Select(i => (double)i)];
double[] curves =
    [.. Enumerable.Range(0, 2000 * 64).Select(i => Bell.Evaluate(i % 64, new(100, 31, 5, 10)) + Noise(2))];
double[] curve = curves[..64];
var options = new FitOptions { Tolerance = 1e-6, Threads = 1 };
var robust = options with { Loss = Loss.Cauchy(), Scale = 0.1 };

Time("cosine", () => Cosine.Fit(x, y, new(2, 1.25, 0.2, 0.5), options));
Time("robust", () => Cosine.Fit(x, wrong, new(2, 1.25, 0.2, 0.5), robust));
Time("one small fit", () => Bell.Fit(few, curve, new(90, 32, 4.5, 5), options));
Time("the same without starts", () => Bell.Fit(few, curve, options));
Time("a batch of 2,000", () => Bell.FitMany(few, curves, new(90, 32, 4.5, 5), options)[^1]);

double Noise(double sigma) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, sigma);

static void Time(string name, Func<FitResult> fit)
{
    // The JIT gets the first two seconds to finish optimising.
    List<double> times = [];
    for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 3 || times.Count < 3;)
    {
        TimeSpan start = clock.Elapsed;
        fit();
        times.AddRange(start.TotalSeconds < 2 ? [] : [(clock.Elapsed - start).TotalMicroseconds]);
    }

    Console.WriteLine($"{name}\t{times.Order().ElementAt(times.Count / 2)}\t{fit().Rss}");
}
