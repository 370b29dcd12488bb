using MathNet.Numerics.Statistics;
using ModelDsl.Benchmarks.Peers;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>The time for a curve of the batch workload, fitted in many ways, against TinySolver's plain fit.</summary>
internal static class SmallFits
{
    private const int Curves = 20_000, Turns = 7, Checked = 300;
    private const double WarmUpMilliseconds = 2000;

    public static bool Run(Settings settings)
    {
        var peer = ExternalPeer.TinySolver();
        if (peer.Missing is not null)
        {
            Console.WriteLine($"Not run: {peer.Name} is not installed. On Debian: {peer.Missing}");
            return true;
        }

        Workload plain = Workload.Batch(Curves), wide = Workload.Scattered(Curves), level = Workload.Grounded(Curves);
        FitOptions given = plain.Options, none = given with { Start = new Dictionary<string, double>() };
        FitOptions bounded = given with { Bounds = new Dictionary<string, (double, double)> { ["d"] = (0, 100) } };
        double tolerance = PeerComparison.LoosestTolerance(
            peer, plain, Digits.Values(plain.FitGenerated(given with { Tolerance = 1e-11 }))).Tolerance;
        var table = new MarkdownTable("case                            ", "µs a curve", "TinySolver", "times that");
        bool agreed = true;
        Compare(
            "Fit in a loop", plain, given, () => [.. Enumerable.Range(0, Curves).Select(c => Alone(plain, c, given))]);
        Compare("FitMany", plain, given);
        Compare("FitMany, ten times the curves", Workload.Batch(10 * Curves), given);
        Compare("FitMany under huber", plain, given with { Loss = Loss.Huber() });
        Compare("FitMany with a bound", level, bounded);
        Compare("FitMany with no starts", plain, none);
        Compare("no starts, ten times the curves", Workload.Batch(10 * Curves), none);
        Compare("no starts, peaks anywhere", wide, none);
        Compare("FitMany under mm", Workload.Batch(Checked), given with { Loss = Loss.MM() });
        if (WholeCommand.HasTool(settings))
        {
            using var scratch = new ScratchFolder();
            File.WriteAllLines(
                scratch["groups.csv"],
                plain.Y.Select((y, i) => $"c{i / plain.X.Length},{plain.X[i % plain.X.Length]},{y:F4}")
                    .Prepend("g,x,y"));
            string[] words =
            [
                .. OperatingSystem.IsLinux() ? ["taskset", "--cpu-list", "0"] : Array.Empty<string>(), settings.Tool,
                "fit", plain.Formula, scratch["groups.csv"], "--by", "g", "--csv", "--threads", "1",
                "--tolerance", "1e-6",
                .. plain.Start.SelectMany(p => new[] { "--start", $"{p.Name}={p.Value}" }),
            ];
            agreed &= ChildProcess.Run(words[0], words[1..]).Split(",converged,").Length == Curves + 1;
            Time("the command, --by and --csv", Curves, () => ChildProcess.Run(words[0], words[1..]));
        }

        return agreed;

        void Compare(string name, Workload workload, FitOptions options, Func<FitResult[]>? fit = null)
        {
            fit ??= () => workload.FitGenerated(options);

            // A fit that is watched takes no short cut.
            FitOptions watched = options with { OnIteration = _ => { } };
            agreed &= fit().Index().TakeLast(Checked)
                .All(each => each.Item.Cost <= Alone(workload, each.Index, watched).Cost * (1 + 1e-3));
            Time(name, workload.Curves, () => fit());
        }

        void Time(string name, int curves, Action action)
        {
            for (double spent = 0; spent < WarmUpMilliseconds;)
            {
                spent += Timing.Once(action);
            }

            // Taking turns keeps a change in the machine's speed out of the ratio.
            (double Ours, double Theirs)[] turns =
            [
                .. Enumerable.Range(0, Turns).Select(_ =>
                    (Timing.Once(action) / curves, peer.Fit(plain, tolerance, repeats: 1).Milliseconds[0] / Curves)),
            ];
            table.Row(
                name, 1000 * turns.Select(turn => turn.Ours).Median(),
                1000 * turns.Select(turn => turn.Theirs).Median(),
                turns.Select(turn => turn.Ours / turn.Theirs).Median());
        }
    }

    private static FitResult<Bell.Parameters> Alone(Workload workload, int curve, FitOptions options) =>
        Bell.Fit(workload.X, workload.Y.AsSpan(curve * workload.X.Length, workload.X.Length), options);
}
