using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>From the optimum of a sample, the whole data needs two or three passes.</summary>
internal static class StagedSampling
{
    public const int SampleRows = 8192;

    /// <summary>
    /// The optimum of a sample, which may have taken one of its own. Null if there is little data, or if the sample
    /// cannot stand for it.
    /// </summary>
    public static double[]? Approach(Objective objective, double[] start, Controls controls)
    {
        if (objective.RowCount < 4L * SampleRows * objective.Blocks.Length || !controls.Solver.IsStandard)
        {
            return null;
        }

        Objective sample =
            objective.Sample(Estimator.Of(objective.Terms[0].Loss).SampleRows(objective, controls), controls.Seed);

        // A parameter that rests on a few rows, as a narrow peak's do, looks different in a thinner sample.
        Objective plain = sample.Under(Loss.L2());
        Linearization dense = plain.Linearize(start);
        double[] thin = plain.Sample(SampleRows / 8, controls.Seed).Linearize(start).Norms;
        if (dense.Norms.Where((norm, j) => plain.Space.Free[j] && norm / thin[j] is not (> 1 / 1.5 and < 1.5)).Any())
        {
            return null;
        }

        Solution solution = new Refitter(sample, controls.Inner(1e-4, controls.MaxIterations)).Solve(start);
        return solution.Stop.Converged && (!solution.IsDeficient || IsDeficient(plain, dense)) ? solution.Point : null;
    }

    private static bool IsDeficient(Objective objective, Linearization at)
    {
        var steps = new StepSolver(objective);
        steps.Newton(at, new double[objective.Space.Count]);
        return steps.IsDeficient;
    }
}
