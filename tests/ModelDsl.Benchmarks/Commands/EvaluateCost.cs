using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace ModelDsl.Benchmarks.Commands;

internal static class EvaluateCost
{
    private const int Rows = 1000;
    private const double From = 0.5, To = 5;

    private static readonly Bell.Parameters Truth = new(A: 3, M: 0.4, S: 1.3, D: 0.5);
    private static readonly double[] Values = [Truth.A, Truth.M, Truth.S, Truth.D];

    public static bool Run(Settings _)
    {
        double[] x = Generate.LinearSpaced(Rows, 1, 4), results = new double[Rows];
        new Random(1).Shuffle(x);
        double[] y = Array.ConvertAll(x, at => ByHand(at, Truth));
        Model parsed = Model.Parse(Bell.Model.Source!);
        double[] noisy = [.. y.Select((value, i) => value + (0.01 * Math.Sin(i)))];
        Predictor curve = Bell.Fit(x, noisy, Truth).Predictor;
        double[] readings = new double[Rows];
        Bell.Model.Evaluate(x, [.. curve.Parameters], readings);

        (string Name, Action Action, double[] Expected)[] cases =
        [
            ("hand-written", () => EachByHand(x, results), y),
            ("generated Evaluate", () => EachGenerated(x, results), y),
            ("parsed Evaluate", () => EachParsed(parsed, x, results), y),
            ("generated Evaluate, spans", () => Bell.Evaluate(x, Truth, results), y),
            ("parsed Evaluate, spans", () => parsed.Evaluate(x, Values, results), y),
            ("Invert, with its interval", () => EachInverted(curve, readings, results), x),
            ("Invert, spans", () => curve.Invert(readings, From, To, results), x),
        ];
        double[] times = Timing.Medians([.. cases.Select(entry => entry.Action)]);
        var table = new MarkdownTable("for each value           ", "ns", "ratio", "bytes");
        bool agrees = true;
        foreach (((string name, Action action, double[] expected), double time) in cases.Zip(times))
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            double bytes = (GC.GetAllocatedBytesForCurrentThread() - before) / (double)Rows;
            table.Row(name, time * 1e6 / Rows, time / times[0], bytes);
            agrees &= results.Zip(expected).All(pair => Math.Abs(pair.First - pair.Second) < 1e-12);
        }

        return agrees;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ByHand(double x, in Bell.Parameters p)
    {
        double z = (x - p.M) / p.S;
        return (p.A * Math.Exp(-0.5 * z * z)) + p.D;
    }

    private static void EachByHand(double[] x, double[] results)
    {
        Bell.Parameters p = new(Values[0], Values[1], Values[2], Values[3]);
        for (int i = 0; i < x.Length; i++)
        {
            results[i] = ByHand(x[i], p);
        }
    }

    private static void EachGenerated(double[] x, double[] results)
    {
        Bell.Parameters p = new(Values[0], Values[1], Values[2], Values[3]);
        for (int i = 0; i < x.Length; i++)
        {
            results[i] = Bell.Evaluate(x[i], p);
        }
    }

    private static void EachParsed(Model model, double[] x, double[] results)
    {
        for (int i = 0; i < x.Length; i++)
        {
            results[i] = model.Evaluate([x[i]], Values);
        }
    }

    private static void EachInverted(Predictor curve, double[] y, double[] results)
    {
        for (int i = 0; i < y.Length; i++)
        {
            results[i] = curve.Invert(y[i], From, To)[0].Value;
        }
    }
}
