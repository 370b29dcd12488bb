using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// Wrong rows at extreme x capture a least-squares start, and no descent gets away from them. Among many fits through
/// as few random rows as there are parameters, some touch no wrong row (Rousseeuw and Van Driessen's FAST-LTS).
/// </summary>
internal sealed class SubsetSearch(Objective objective, Controls controls)
{
    private const int SampleRows = 1200;
    private const int Finalists = 10;

    /// <summary>Up to this many rows, every candidate gets two concentration steps before it is ranked.</summary>
    private const int FewRows = 150;

    /// <summary>The rows that are searched on. The objective has one block.</summary>
    public Objective Sample { get; } =
        objective.Sample(Math.Max(SampleRows, 10 * objective.Space.FreeCount), controls.Seed);

    /// <summary>The rows of a subset.</summary>
    public int Size =>
        (objective.Space.Dimension + objective.Terms[0].Equations - 1) / objective.Terms[0].Equations;

    public Objective Trimmed(double keep) =>
        Sample.WithoutPriors().Under(Loss.Trimmed(Math.Min(1, Math.Max(keep, (double)Size / Sample.RowCount))));

    /// <summary>Ranks the fits by their trimmed cost, refines the best few, and picks by the score.</summary>
    public double[] Best(double[] start, double keep, Func<double[], Solution> refine, Func<Solution, double> score)
    {
        if (Size == 0 || Size >= Sample.RowCount)
        {
            return start;
        }

        var screen = new Minimizer(Trimmed(keep), controls.Inner(1e-4, Sample.RowCount <= FewRows ? 2 : 0));
        double[][] bases = Bases(start);
        var ranked = new List<(double Cost, double[] Point)>();
        foreach (double[] candidate in Elemental(bases))
        {
            screen.Run(screen.Objective, candidate, 1e-4);
            double cost = screen.Current.Cost;
            int place = ranked.FindIndex(other => other.Cost >= cost * (1 - 1e-9));
            place = place < 0 ? ranked.Count : place;
            if (double.IsFinite(cost) && place < Finalists
                && !(place < ranked.Count && ranked[place].Cost <= cost * (1 + 1e-9)))
            {
                ranked.Insert(place, (cost, [.. screen.Current.Point]));
            }
        }

        (double least, double[] best) = (double.PositiveInfinity, start);
        foreach (Solution solution in bases.Concat(ranked.Take(Finalists).Select(entry => entry.Point)).Select(refine))
        {
            // The margin keeps the caller's own start, and its labelling of like terms, where nothing is truly better.
            if (score(solution) < least * (1 - 1e-7))
            {
                (least, best) = (score(solution), solution.Point);
            }
        }

        return best;
    }

    /// <summary>The points from which subsets are fitted.</summary>
    public double[][] Bases(double[] start) => [start, LeastSquares.Pilot(Sample, start, controls)];

    /// <summary>Orders of the rows, whose first few are a subset. Each is overwritten by the next.</summary>
    /// <param name="least">How many there are even for a model of few parameters.</param>
    public IEnumerable<int[]> Subsets(int least)
    {
        (int[] order, int size, var random) =
            (Arithmetic.Indices(Sample.RowCount), Size, new SplitMix(controls.Seed, -1));

        // Enough that, with half the rows wrong, all subsets are spoilt once in a million; less where that is hopeless.
        double wanted = Math.Clamp(14 * Math.Pow(2, size), least, 1500);
        int count = (int)Math.Min(wanted, 20 + (2e7 / Math.Pow(size, 3)));
        for (int draw = 0; draw < count && !controls.IsCancelled; draw++)
        {
            for (int i = 0; i < size; i++)
            {
                int other = i + random.Below(order.Length - i);
                (order[i], order[other]) = (order[other], order[i]);
            }

            yield return order;
        }
    }

    /// <summary>Fits through random rows. Each point is overwritten by the next.</summary>
    private IEnumerable<double[]> Elemental(double[][] bases)
    {
        (Rows rows, int size) = (Sample.Blocks[0].Rows, Size);
        var store = new double[size * rows.Columns.Length];
        Objective few = Sample.WithoutPriors().Under(Loss.L2()).On(_ => rows.Gather(Arithmetic.Indices(size), store));
        var loop = new Minimizer(few, controls.Inner(1e-3, 8));
        foreach ((int draw, int[] order) in Subsets(rows.Count <= FewRows ? 500 : 150).Index())
        {
            rows.Gather(order.AsSpan(0, size), store);
            loop.Run(few, bases[draw % bases.Length], 1e-3);
            yield return loop.Current.Point;
        }
    }
}
