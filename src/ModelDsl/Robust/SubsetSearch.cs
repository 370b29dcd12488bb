using ModelDsl.Fitting;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Solvers;

namespace ModelDsl.Robust;

/// <summary>
/// Wrong rows at extreme x capture a least-squares start, and no descent gets away from them. Among many fits through
/// as few random rows as there are parameters, some touch no wrong row (Rousseeuw and Van Driessen's FAST-LTS).
/// </summary>
internal static class SubsetSearch
{
    private const int SampleRows = 1200;
    private const int Finalists = 10;

    /// <summary>Up to this many rows, every candidate gets two concentration steps before it is ranked.</summary>
    private const int FewRows = 150;

    public static double[] LeastSquares(Objective objective, double[] start, FitOptions options) =>
        new Estimator(objective.Under(Loss.L2()), Estimator.Inner(options, 1e-6, 200)).Refine(start).Point;

    /// <summary>The best start for an objective of one slice under <c>trimmed</c> or <c>mm</c>.</summary>
    public static double[] Best(Objective objective, double[] start, FitOptions options)
    {
        Objective sample = objective.Sample(Math.Max(SampleRows, 10 * objective.Space.FreeCount), options.Seed);
        Term term = sample.Terms[0];
        int size = (sample.Space.FreeCount + term.Model.Equations - 1) / term.Model.Equations;
        if (size == 0 || size >= term.Count)
        {
            return start;
        }

        bool isMM = term.Loss.Kind == LossKind.MM;
        double keep = isMM ? 0.5 + ((size + 1) / 2.0 / term.Count) : term.Loss.Keep;
        Objective trimmed = sample.WithoutPriors().Under(Loss.Trimmed(Math.Max(keep, (double)size / term.Count)));
        var screen = new Minimizer(trimmed, Estimator.Inner(options, 1e-4, term.Count <= FewRows ? 2 : 0));
        double[][] bases = [start, LeastSquares(sample, start, options)];
        var ranked = new List<(double Cost, double[] Point)>();
        foreach (double[] candidate in Elemental(sample, bases, size, options))
        {
            screen.Iterations = 0;
            screen.Run(candidate, 1e-4);
            double cost = screen.Current.Cost;
            int place = ranked.FindIndex(other => other.Cost >= cost * (1 - 1e-9));
            place = place < 0 ? ranked.Count : place;
            if (double.IsFinite(cost) && place < Finalists
                && !(place < ranked.Count && ranked[place].Cost <= cost * (1 + 1e-9)))
            {
                ranked.Insert(place, (cost, [.. screen.Current.Point]));
            }
        }

        var estimator = new Estimator(isMM ? sample : trimmed, Estimator.Inner(options, 1e-5, 100));
        (double least, double[] best) = (double.PositiveInfinity, start);
        foreach (double[] candidate in bases.Concat(ranked.Take(Finalists).Select(entry => entry.Point)))
        {
            Solution? solution = isMM ? null : estimator.Refine(candidate);
            double[] point = solution?.Point ?? estimator.SEstimate(candidate);
            double score = solution?.Cost ?? (sample.Linearize(point).IsFinite ? term.Scale : double.NaN);

            // The margin keeps the caller's own start, and its labelling of like terms, where nothing is truly better.
            if (score < least * (1 - 1e-7))
            {
                (least, best) = (score, [.. point]);
            }
        }

        return best;
    }

    /// <summary>Fits through random rows. Each point is overwritten by the next.</summary>
    private static IEnumerable<double[]> Elemental(Objective sample, double[][] bases, int size, FitOptions options)
    {
        Rows rows = sample.Slices[0].Rows;
        int[] order = [.. Enumerable.Range(0, rows.Count)];
        var store = new double[size * rows.Columns.Length];
        Objective few = sample.WithoutPriors().Under(Loss.L2()).On((_, _) => rows.Gather(order.AsSpan(0, size), store));
        var loop = new Minimizer(few, Estimator.Inner(options, 1e-3, 8));
        var random = new SplitMix(options.Seed, -1);

        // Enough that, with half the rows wrong, all subsets are spoilt once in a million; less where that is hopeless.
        double wanted = Math.Clamp(14 * Math.Pow(2, size), rows.Count <= FewRows ? 500 : 150, 1500);
        int count = (int)Math.Min(wanted, 20 + (2e7 / Math.Pow(size, 3)));
        for (int draw = 0; draw < count && !options.CancellationToken.IsCancellationRequested; draw++)
        {
            for (int i = 0; i < size; i++)
            {
                int other = i + random.Below(order.Length - i);
                (order[i], order[other]) = (order[other], order[i]);
            }

            rows.Gather(order.AsSpan(0, size), store);
            loop.Iterations = 0;
            loop.Run(bases[draw % bases.Length], 1e-3);
            yield return loop.Current.Point;
        }
    }
}
