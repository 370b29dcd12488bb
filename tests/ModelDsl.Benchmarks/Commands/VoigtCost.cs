using System.Runtime.InteropServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ModelDsl.Benchmarks.Peers;

namespace ModelDsl.Benchmarks.Commands;

internal static class VoigtCost
{
    private const int Rows = 100_000, PeerRepeats = 5;
    private const double Noise = 0.05;

    private static readonly VoigtPeak.Parameters Truth = new(10, 0.4, 0.8, 0.5, 0.5), Start = new(8, 0.2, 1, 0.3, 0.3);

    public static bool Run(Settings _)
    {
        if (ExternalPeer.MissingSciPy is { } remedy)
        {
            Console.WriteLine($"The Voigt fit is left out: {remedy}");
            return true;
        }

        // Both sides have one method for the core and a cheaper one for the wings, so the span matters.
        var table = new MarkdownTable("x        ", "rows   ", "ms", "SciPy, ms", "ratio", "digits shared");
        return Measure(table, 5) & Measure(table, 50);
    }

    private static bool Measure(MarkdownTable table, double reach)
    {
        (double[] x, Random random) = (Generate.LinearSpaced(Rows, -reach, reach), new(1));
        double[] y = Array.ConvertAll(x, at => Normal.Sample(random, VoigtPeak.Evaluate(at, Truth), Noise));
        var options = new FitOptions { Threads = 1 };
        double ours = Timing.Medians(() => VoigtPeak.Fit(x, y, Start, options))[0];

        using var scratch = new ScratchFolder();
        double[] input = [PeerRepeats, Start.A, Start.M, Start.S, Start.G, Start.D, .. x, .. y];
        File.WriteAllBytes(scratch["input"], MemoryMarshal.AsBytes<double>(input));
        string[] words = ExternalPeer.Python("voigt_peer.py");
        ChildProcess.Run(words[0], words[1], scratch["input"], scratch["output"]);
        double[] output = [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(scratch["output"]).AsSpan())];

        double theirs = output[..PeerRepeats].Median();
        double digits = Digits.Shared(Digits.Values(VoigtPeak.Fit(x, y, Start, options)), output[PeerRepeats..]);
        table.Row($"±{reach}", Rows, ours, theirs, theirs / ours, digits);
        return digits > 5;
    }
}
