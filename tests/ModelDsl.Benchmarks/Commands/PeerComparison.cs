using MathNet.Numerics.Statistics;
using ModelDsl.Benchmarks.Peers;

namespace ModelDsl.Benchmarks.Commands;

internal static class PeerComparison
{
    private const double AgreedDigits = 5;

    public static bool Run(Settings settings)
    {
        IPeer[] peers = settings.OnlyUs
            ? []
            : [ExternalPeer.TinySolver(), ExternalPeer.Ceres(), ExternalPeer.SciPy(), new MathNetPeer()];
        foreach (IPeer peer in peers.Where(peer => peer.Missing is not null))
        {
            Console.WriteLine($"{peer.Name} is not installed. On Debian: {peer.Missing}");
        }

        peers = [.. peers.Where(peer => peer.Missing is null)];
        var table = new MarkdownTable("workload", "fitter          ", "ms", "times ours", "digits", "tolerance");
        bool agreed = true;
        foreach (Workload workload in settings.SelectedWorkloads)
        {
            agreed &= Compare(workload, peers.Where(peer => peer.HasLosses || !workload.IsRobust), table);
        }

        return agreed;
    }

    private static bool Compare(Workload workload, IEnumerable<IPeer> peers, MarkdownTable table)
    {
        FitOptions options = workload.Options;
        var parsed = Model.Parse(workload.Formula);
        double[] ours = Timing.Medians(() => workload.FitGenerated(options), () => workload.Fit(parsed, options));

        // Everyone is judged against our fully converged answer, which each peer that agrees confirms.
        double[] optimum = Digits.Values(workload.FitGenerated(options with { Tolerance = 1e-11 }));
        bool agreed = true;
        Report("ModelDsl", ours[0], Digits.Values(workload.FitGenerated(options)), options.Tolerance);
        Report("Model.Parse", ours[1], Digits.Values(workload.Fit(parsed, options)), options.Tolerance);
        foreach (IPeer peer in peers)
        {
            (double tolerance, double time) = LoosestTolerance(peer, workload, optimum);
            PeerRun run = peer.Fit(workload, tolerance, repeats: Math.Clamp((int)(1500 / time), 3, 15));
            Report(peer.Name, run.Milliseconds.Median(), run.Values, tolerance);
        }

        return agreed;

        void Report(string name, double time, double[] values, double tolerance)
        {
            double digits = Digits.Shared(values, optimum);
            agreed &= digits >= AgreedDigits;
            table.Row(workload.Name, name, time, time / ours[0], digits, $"{tolerance:0e0}");
        }
    }

    /// <summary>Each fitter means something else by tolerance, so each stops as early as the digits allow.</summary>
    public static (double Tolerance, double Milliseconds) LoosestTolerance(
        IPeer peer, Workload workload, double[] optimum)
    {
        for (double tolerance = 1e-3; ; tolerance /= 10)
        {
            PeerRun run = peer.Fit(workload, tolerance, repeats: 1);
            if (Digits.Shared(run.Values, optimum) >= AgreedDigits || tolerance < 2e-14)
            {
                return (tolerance, run.Milliseconds[0]);
            }
        }
    }
}
