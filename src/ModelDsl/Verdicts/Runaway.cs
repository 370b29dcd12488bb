using ModelDsl.Estimators;
using ModelDsl.Inference;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Verdicts;

/// <summary>
/// Finds parameters whose best value is infinite. With the others fitted again, the cost does not rise when such a one
/// is doubled, but does once it has been shrunk far enough; for one that is merely redundant it never rises.
/// </summary>
internal static class Runaway
{
    private const int SampleRows = 1024;
    private const int MostSuspects = 12;
    private const int MostParameters = 40;

    /// <summary>Those that grow without end, and those that shrink to 0 meanwhile.</summary>
    public static (string[] Growing, string[] Vanishing) Find(Assessment assessment, Controls controls)
    {
        (Solution solution, View view) = (assessment.Solution, assessment.Overview);
        ParameterSpace space = solution.Objective.Space;
        bool clean = IsClean(solution);
        var suspects = new List<int>();
        for (int j = 0; view.Parameters.Length == space.Count && space.Count <= MostParameters && j < space.Count; j++)
        {
            double value = solution.Point[j];
            double error = assessment.Deviation * view.Uncertainty.StandardError(j);
            bool open = space.Free[j] && value != 0 && double.IsInfinity(value > 0 ? space.Most[j] : space.Least[j]);
            if (open && (clean ? error > 1e3 * Math.Abs(value)
                && !solution.Objective.Linear[j] : !(error < Math.Abs(value) / 2)))
            {
                suspects.Add(j);
            }
        }

        return suspects.Count is 0 or > MostSuspects || !controls.Solver.IsStandard
            ? ([], [])
            : Probe(assessment, suspects, controls);
    }

    private static bool IsClean(Solution solution) =>
        solution.Stop.Reason is StopReason.SmallStep or StopReason.Vertex && !solution.IsDeficient;

    private static (string[], string[]) Probe(Assessment assessment, List<int> suspects, Controls controls)
    {
        Solution solution = assessment.Solution;
        Objective sample = solution.Objective.Sample(SampleRows, controls.Seed);
        Controls inner = controls.Inner(1e-9, 100);
        Solution best = Refitter.Frozen(sample, sample.Space, inner).Refine(solution.Point);
        if (!best.At.IsFinite || (IsClean(best) && !IsClean(solution)))
        {
            return ([], []);
        }

        double dispersion = assessment.Dispersion > 0 ? assessment.Dispersion * sample.Terms[0].Multiplicity : 0;
        double flat = best.Cost + (1e-6 * dispersion) + (100 * best.At.CostNoise);
        double risen = best.Cost + (1e-2 * dispersion) + (1e6 * best.At.CostNoise);
        int[] growing = [.. suspects.Where(RunsAway)];
        return (sample.Space.Names.At(growing), growing is [] ? [] : sample.Space.Names.At(Vanishing(growing[0])));

        // In a*sin(w*x) on a straight line it is w that the data cannot show, and a only makes up for that.
        int[] Vanishing(int j)
        {
            var refitter = Refitter.Frozen(sample, sample.Space.Holding(j), inner);
            double[] half = refitter.Refine(Times(best.Point, [.. growing], 0.5)).Point;
            double[] quarter = refitter.Refine(Times(half, [.. growing], 0.5)).Point;
            return Array.FindAll(Arithmetic.Indices(half.Length), k => !sample.Linear[k]
                && half[k] / best.Point[k] is > 1.15 and < 4.5 && quarter[k] / half[k] is > 1.15 and < 4.5);
        }

        bool RunsAway(int j)
        {
            var refitter = Refitter.Frozen(sample, sample.Space.Holding(j), inner);

            // Parameters may run away together, as those of a sigmoid do on its way to a step.
            if (!(refitter.Refine(Times(best.Point, [j], 2)).Cost <= flat
                || refitter.Refine(Times(best.Point, suspects, 2)).Cost <= flat))
            {
                return false;
            }

            double[] point = best.Point;
            for (int round = 0; round < 14; round++)
            {
                double factor = round < 4 ? 0.25 : 0.01;
                Solution smaller = refitter.Refine(Times(point, [j], factor));
                smaller = smaller.Cost > risen ? refitter.Refine(Times(point, suspects, factor)) : smaller;
                point = smaller.Point;
                if (smaller.Cost > risen)
                {
                    return smaller.At.IsFinite && !suspects.Exists(k => sample.Space.AtBound(k, point[k]))
                        && !sample.Space.Stopping(point).Any(wall => wall.Parameters.Contains(j));
                }
            }

            return false;
        }

        double[] Times(double[] point, List<int> which, double factor) =>
            [.. point.Select((value, k) => which.Contains(k) ? sample.Space.Clamp(k, value * factor) : value)];
    }
}
