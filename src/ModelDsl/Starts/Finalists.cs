using ModelDsl.Estimators;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>Lets the caller's own loss choose among the few points that the search ends with.</summary>
internal static class Finalists
{
    private const int SampleRows = 2000;

    /// <summary>Of points that are equally good, the earliest wins.</summary>
    public static double[] Best(Objective objective, List<double[]> points, Controls controls)
    {
        if (points.Count == 1 || controls.IsCancelled)
        {
            return points[0];
        }

        // Under least squares the points are at their optima already, and a sample could miss what sets them apart.
        if (objective.IsSingle && !objective.Terms[0].Loss.IsRobust)
        {
            return points[Cheapest(objective.Copy(), points)];
        }

        Objective sample = objective.Sample(SampleRows, controls.Seed);
        Controls inner = controls.Inner(1e-4, 60);
        var refined = new List<double[]>();
        (Objective? judge, double least) = (null, double.PositiveInfinity);
        foreach (double[] point in points)
        {
            Solution solution = new Refitter(sample.Copy(), inner).Refine(point);
            refined.Add(solution.At.IsFinite ? solution.Point : point);
            if (solution.At.IsFinite && Looseness(solution.Objective) is var looseness && looseness < least)
            {
                (judge, least) = (solution.Objective, looseness);
            }
        }

        // A point that was refined on a sample may have lost a feature that rests on few rows.
        bool isSampled = objective.IsSingle && sample.RowCount < objective.RowCount;
        return judge is null ? points[0] : (isSampled ? points : refined)[Cheapest(judge, refined)];
    }

    /// <summary>Costs compare only at one set of scales, and the smallest tell fits apart best.</summary>
    private static double Looseness(Objective objective) =>
        objective.Terms.Sum(term => term.Count * term.Multiplicity * Math.Log(term.Scale));

    private static int Cheapest(Objective judge, List<double[]> points)
    {
        (int best, double least) = (0, double.PositiveInfinity);
        double margin = 100 * Candidate.Tie / Math.Sqrt(judge.RowCount);
        for (int k = 0; k < points.Count; k++)
        {
            double cost = judge.Linearize(points[k]).Cost;
            bool? isCloser = k > 0 ? Closeness.Prefers(judge, points[k], points[best]) : null;
            (best, least) = isCloser ?? cost < least * (1 - margin) ? (k, cost) : (best, least);
        }

        return best;
    }
}
