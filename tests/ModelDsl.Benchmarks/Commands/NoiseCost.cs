using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ModelDsl.Benchmarks.Peers;

namespace ModelDsl.Benchmarks.Commands;

internal static class NoiseCost
{
    private const double SigmaX = 0.05, SigmaY = 1;
    private const int PeerRepeats = 5;

    public static bool Run(Settings _)
    {
        var table =
            new MarkdownTable("fit       ", "rows     ", "ms", "against      ", "its ms", "ratio", "digits shared");
        return Counts(table) & Orthogonal(table);
    }

    private static double Truth(double x) => (100 * Math.Exp(-0.5 * x)) + 5;

    private static double[] Grid(int rows) => [.. Enumerable.Range(0, rows).Select(i => 10.0 * i / rows)];

    private static bool Counts(MarkdownTable table)
    {
        (double[] x, Random random, FitOptions options) = (Grid(1_000_000), new(1), new() { Threads = 1 });
        double[] y = Array.ConvertAll(x, at => (double)Poisson.Sample(random, Truth(at)));
        double[] times = Timing.Medians(() => CountedDecay.Fit(x, y, options), () => Decay.Fit(x, y, options));
        double digits =
            Digits.Shared(Digits.Values(CountedDecay.Fit(x, y, options)), Digits.Values(Decay.Fit(x, y, options)));
        table.Row("poisson", x.Length, times[0], "least squares", times[1], times[0] / times[1], digits);
        return digits > 2;
    }

    private static bool Orthogonal(MarkdownTable table)
    {
        if (ExternalPeer.MissingSciPy is { } remedy)
        {
            Console.WriteLine($"The orthogonal fit is left out: {remedy}");
            return true;
        }

        (double[] exact, Random random) = (Grid(100_000), new(2));
        double[] x = Array.ConvertAll(exact, at => Normal.Sample(random, at, SigmaX));
        double[] y = Array.ConvertAll(exact, at => Normal.Sample(random, Truth(at), SigmaY));
        var options =
            new FitOptions { Threads = 1, Spreads = { ["x"] = Spread.Sigma(SigmaX), ["y"] = Spread.Sigma(SigmaY) } };
        double ours = Timing.Medians(() => Decay.Fit(x, y, options))[0];

        using var scratch = new ScratchFolder();
        File.WriteAllBytes(
            scratch["input"], MemoryMarshal.AsBytes<double>([PeerRepeats, SigmaX, SigmaY, 80, 0.6, 8, .. x, .. y]));
        string[] words = ExternalPeer.Python("odr_peer.py");
        ChildProcess.Run(words[0], words[1], scratch["input"], scratch["output"]);
        double[] output = [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(scratch["output"]).AsSpan())];
        double theirs = output[..PeerRepeats].Median();
        double digits = Digits.Shared(Digits.Values(Decay.Fit(x, y, options)), output[PeerRepeats..]);
        table.Row("orthogonal", x.Length, ours, "ODRPACK", theirs, theirs / ours, digits);
        return digits > 4;
    }
}
