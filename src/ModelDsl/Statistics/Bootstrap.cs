using ModelDsl.Fitting;
using ModelDsl.Objectives;
using ModelDsl.Passes;

namespace ModelDsl.Statistics;

/// <summary>
/// Fits to rows drawn with replacement, within each term and group. Priors are drawn too, or their own uncertainty
/// would be missing. Each sample has its own random stream, so threads cannot change the result.
/// </summary>
internal sealed class Bootstrap
{
    private readonly double[][] _points;
    private readonly int _asked;
    private readonly int _parameters;

    /// <summary>The share of the samples beyond each end of an interval.</summary>
    private readonly double _tail;

    public Bootstrap(Assessment assessment, FitOptions options)
    {
        Solution solution = assessment.Solution;
        FitOptions inner = Estimator.Inner(options, 1e-6, 200);
        var points = new double[]?[_asked = options.BootstrapSamples];
        Workers.For(_asked, solution.Objective.Threads, i => points[i] = Refit(solution, inner, i), options.Progress);
        _points = options.CancellationToken.IsCancellationRequested ? [] : [.. points.OfType<double[]>()];
        _parameters = solution.Point.Length;

        // Plain percentiles act like z·σ with σ divided by n. This gives them the width of t, and of n − p
        // (Hesterberg).
        double widening = Math.Sqrt((double)solution.Objective.ResidualCount / assessment.DegreesOfFreedom);
        _tail = Quantiles.NormalTail(widening * Quantiles.TwoSided(options.Level, assessment.DegreesOfFreedom));
    }

    public Interval[] Intervals() => [.. Enumerable.Range(0, _parameters).Select(j => Percentiles(_points, j))];

    public Interval[] DerivedIntervals(Model model, int[] map)
    {
        if (model.Definition.Derived is not { } kernel)
        {
            return [];
        }

        double[][] values = Array.ConvertAll(
            _points, point => Engine.Widest.Outputs(kernel, new([], 1), Array.ConvertAll(map, j => point[j]), false));
        return [.. Enumerable.Range(0, kernel.OutputCount).Select(d => Percentiles(values, d))];
    }

    public FitWarning[] Warnings() =>
        _points.Length < 0.95 * _asked ? [Verdicts.Warnings.BootstrapFailures(_asked - _points.Length, _asked)] : [];

    private static double[]? Refit(Solution solution, FitOptions options, int sample)
    {
        if (options.CancellationToken.IsCancellationRequested)
        {
            return null;
        }

        var random = new SplitMix(options.Seed, int.MinValue + sample);
        Objective drawn = solution.Objective.On((_, slice) =>
        {
            int[] rows = GC.AllocateUninitializedArray<int>(slice.Rows.Count);
            for (int i = 0; i < rows.Length; i++)
            {
                rows[i] = random.Below(rows.Length);
            }

            return slice.Rows.Gather(rows);
        });
        Prior[] priors = Array.ConvertAll(
            drawn.Space.Priors, prior => prior with { Mean = prior.Mean + (prior.Sigma * random.Normal()) });
        Solution refit =
            new Estimator(drawn.Copy(drawn.Space with { Priors = priors }), options).Refine(solution.Point);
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
