using System.Diagnostics;
using MathNet.Numerics.Statistics;
using ModelDsl.Benchmarks.Odes;
using ModelDsl.Benchmarks.Peers;
using Tolerances = ModelDsl.Benchmarks.Peers.CvodesPeer.Tolerances;
using Way = ModelDsl.Benchmarks.Peers.CvodesPeer.Way;

namespace ModelDsl.Benchmarks.Commands;

internal static class OdeComparison
{
    private const double AgreedDigits = 5, WarmUpSeconds = 1.5, TurnSeconds = 0.12;
    private const int Turns = 15;

    private static readonly Tolerances Tight = new(Integration: 1e-12, Stopping: 1e-9);

    private static readonly FitOptions Options =
        new() { Tolerance = Workload.Tolerance, Threads = 1, Search = Search.Off };

    public static bool Run(Settings settings)
    {
        bool alone = settings.OnlyUs;
        if (!alone && CvodesPeer.Missing is { } remedy)
        {
            Console.WriteLine($"CVODES is left out. {remedy}");
            alone = true;
        }

        string[] ours = ["problem  ", "ms", "digits"];
        var table = new MarkdownTable(alone ? ours : [.. ours, "CVODES      ", "ms", "digits", "tolerances", "ratio"]);
        bool agreed = true;

        // The JIT must be done with all three before any is timed.
        OdeProblem[] problems = OdeProblem.ReadAll();
        Array.ForEach([.. problems, .. problems], problem => OurMilliseconds(problem, WarmUpSeconds));
        foreach (OdeProblem problem in problems)
        {
            agreed &= alone ? Measure(problem, table) : Enum.GetValues<Way>().All(way => Compare(problem, way, table));
        }

        return agreed;
    }

    private static bool Measure(OdeProblem problem, MarkdownTable table)
    {
        double digits = OurDigits(problem, Digits.Values(problem.FitGenerated(Options with { Tolerance = 1e-11 })));
        double time = Enumerable.Range(0, Turns).Select(_ => OurMilliseconds(problem, TurnSeconds)).Median();
        table.Row(problem.Name, time, digits);
        return digits >= AgreedDigits;
    }

    private static bool Compare(OdeProblem problem, Way way, MarkdownTable table)
    {
        // Both are judged against the peer's fully converged answer, which owes nothing to our integrator.
        double[] optimum = CvodesPeer.Fit(problem, Way.Packed, Tight).Values;
        Tolerances loosest = LoosestTolerances(problem, way, optimum);
        double ourDigits = OurDigits(problem, optimum);
        double theirDigits = Digits.Shared(CvodesPeer.Fit(problem, way, loosest).Values, optimum);

        // Taking turns keeps a change in the machine's speed out of the ratio.
        List<double> ours = [], theirs = [];
        for (int turn = 0; turn < Turns; turn++)
        {
            ours.Add(OurMilliseconds(problem, TurnSeconds));
            theirs.Add(CvodesPeer.Fit(problem, way, loosest, TurnSeconds).Milliseconds);
        }

        table.Row(
            problem.Name, ours.Median(), ourDigits, $"{way}", theirs.Median(), theirDigits,
            $"{loosest.Integration:0e0}, {loosest.Stopping:0e0}", theirs.Median() / ours.Median());
        return Math.Min(ourDigits, theirDigits) >= AgreedDigits;
    }

    private static double OurDigits(OdeProblem problem, double[] optimum) =>
        Digits.Shared(Digits.Values(problem.FitGenerated(Options)), optimum);

    /// <summary>By the wall clock, since the processor time of this process would count the JIT's thread too.</summary>
    private static double OurMilliseconds(OdeProblem problem, double seconds)
    {
        (Stopwatch clock, int fits) = (Stopwatch.StartNew(), 0);
        for (; clock.Elapsed.TotalSeconds < seconds; fits++)
        {
            problem.FitGenerated(Options);
        }

        return clock.Elapsed.TotalMilliseconds / fits;
    }

    /// <summary>The loosest integration that can give the digits, and with it the earliest stop that does.</summary>
    private static Tolerances LoosestTolerances(OdeProblem problem, Way way, double[] optimum)
    {
        IEnumerable<Tolerances> candidates =
            from integration in Enumerable.Range(3, 8)
            from stopping in Enumerable.Range(2, 6)
            select new Tolerances(Math.Pow(10, -integration), Math.Pow(10, -stopping));
        return candidates.FirstOrDefault(
            tolerances => Digits.Shared(CvodesPeer.Fit(problem, way, tolerances).Values, optimum) >= AgreedDigits,
            candidates.Last());
    }
}
