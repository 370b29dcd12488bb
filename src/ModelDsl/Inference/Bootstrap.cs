using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Inference;

/// <summary>
/// Fits to rows drawn with replacement, within each term and group. Priors are drawn too, or their own uncertainty
/// would be missing. Each sample has its own random stream, so threads cannot change the result.
/// </summary>
internal sealed class Bootstrap
{
    private readonly double[][] _points;
    private readonly int _parameters;

    /// <summary>The share of the samples beyond each end of an interval.</summary>
    private readonly double _tail;

    public Bootstrap(Assessment assessment, Controls controls, int samples, double level)
    {
        Solution solution = assessment.Solution;
        Controls inner = controls.Inner(1e-6, 200);
        var points = new double[]?[samples];
        Workers.For(samples, solution.Objective.Threads, i => points[i] = Refit(solution, inner, i), controls.Progress);
        _points = controls.IsCancelled ? [] : [.. points.OfType<double[]>()];
        _parameters = solution.Point.Length;

        // Plain percentiles act like z·σ with σ divided by n. This gives them the width of t, and of n − p
        // (Hesterberg).
        double widening = Math.Sqrt((double)solution.Objective.ResidualCount / assessment.DegreesOfFreedom);
        _tail = Quantiles.NormalTail(widening * Quantiles.TwoSided(level, assessment.DegreesOfFreedom));
    }

    /// <summary>The samples whose fit converged.</summary>
    public int Count => _points.Length;

    public Interval[] Intervals() => [.. Enumerable.Range(0, _parameters).Select(j => Percentiles(_points, j))];

    public Interval[] DerivedIntervals(Kernel kernel, int[] map)
    {
        double[][] values =
            Array.ConvertAll(_points, p => Evaluator.Widest.Outputs(kernel, new([], 1), p.At(map), false));
        return [.. Enumerable.Range(0, kernel.OutputCount).Select(d => Percentiles(values, d))];
    }

    private static double[]? Refit(Solution solution, Controls controls, int sample)
    {
        if (controls.IsCancelled)
        {
            return null;
        }

        var random = new SplitMix(controls.Seed, int.MinValue + sample);
        Objective drawn = solution.Objective.On(all =>
        {
            int[] rows = GC.AllocateUninitializedArray<int>(all.Count);
            for (int i = 0; i < rows.Length; i++)
            {
                rows[i] = random.Below(rows.Length);
            }

            return all.Gather(rows);
        });
        Prior[] priors = Array.ConvertAll(
            drawn.Space.Priors, prior => prior with { Mean = prior.Mean + (prior.Sigma * random.Normal()) });
        Solution refit =
            new Refitter(drawn.Copy(drawn.Space with { Priors = priors }), controls).Refine(solution.Point);
        return refit.Stop.Converged && (!refit.IsDeficient || solution.IsDeficient) ? refit.Point : null;
    }

    private Interval Percentiles(double[][] samples, int index)
    {
        double[] values = [.. samples.Select(sample => sample[index]).Where(double.IsFinite).Order()];
        return values.Length < 2 || double.IsNaN(_tail) ? Interval.Unknown : new(At(_tail), At(1 - _tail));

        double At(double share)
        {
            double position = share * (values.Length - 1);
            int below = Math.Min((int)position, values.Length - 2);
            return values[below] + ((position - below) * (values[below + 1] - values[below]));
        }
    }
}
