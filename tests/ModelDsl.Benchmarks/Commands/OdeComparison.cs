using MathNet.Numerics.Statistics;
using ModelDsl.Benchmarks.Odes;
using ModelDsl.Benchmarks.Peers;
using Tolerances = ModelDsl.Benchmarks.Peers.CvodesPeer.Tolerances;

namespace ModelDsl.Benchmarks.Commands;

internal static class OdeComparison
{
    private const double AgreedDigits = 5, TurnSeconds = 0.12;
    private const int Turns = 5;

    private static readonly Tolerances Tight = new(Integration: 1e-12, Stopping: 1e-9);

    public static bool Run(Settings _)
    {
        if (CvodesPeer.Missing is { } remedy)
        {
            Console.WriteLine($"CVODES is left out. {remedy}");
            return true;
        }

        var table = new MarkdownTable("problem  ", "CVODES ms", "its digits", "its tolerances");
        bool agreed = true;
        foreach (OdeProblem problem in OdeProblem.ReadAll())
        {
            agreed &= Compare(problem, table);
        }

        return agreed;
    }

    private static bool Compare(OdeProblem problem, MarkdownTable table)
    {
        double[] optimum = CvodesPeer.Fit(problem, Tight).Values;
        Tolerances loosest = LoosestTolerances(problem, optimum);
        double theirs =
            Enumerable.Range(0, Turns).Select(_ => CvodesPeer.Fit(problem, loosest, TurnSeconds).Milliseconds).Median();
        double digits = Digits.Shared(CvodesPeer.Fit(problem, loosest).Values, optimum);
        table.Row(problem.Name, theirs, digits, $"{loosest.Integration:0e0}, {loosest.Stopping:0e0}");
        return digits >= AgreedDigits;
    }

    /// <summary>The loosest integration that can give the digits, and with it the earliest stop that does.</summary>
    private static Tolerances LoosestTolerances(OdeProblem problem, double[] optimum)
    {
        IEnumerable<Tolerances> candidates =
            from integration in Enumerable.Range(3, 8)
            from stopping in Enumerable.Range(2, 6)
            select new Tolerances(Math.Pow(10, -integration), Math.Pow(10, -stopping));
        return candidates.FirstOrDefault(
            tolerances => Digits.Shared(CvodesPeer.Fit(problem, tolerances).Values, optimum) >= AgreedDigits,
            candidates.Last());
    }
}
