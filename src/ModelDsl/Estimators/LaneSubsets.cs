using System.Runtime.CompilerServices;
using ModelDsl.Evaluation;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// The <see cref="SubsetSearch"/> for an S-estimate on few rows, with a candidate in each lane. As in Salibian-Barrera
/// and Yohai's fast S-estimator, all are ranked, the better take a few reweighted steps, and the best go to the end.
/// </summary>
/// <param name="search">Gives the rows and the subsets.</param>
/// <param name="rho">The S-loss.</param>
/// <param name="target">The Σρ that defines the scale.</param>
internal sealed unsafe class LaneSubsets(SubsetSearch search, LossFunction rho, double target) : IVectorWork
{
    private const int MostRows = 256, MostParameters = 24, LeastSubsets = 150, SubsetPasses = 4;

    /// <summary>A winner whose scale is this many times one that was passed on the way has been thrown off.</summary>
    private const double Relapse = 1.25;

    /// <summary>How many candidates take how many steps, in turn.</summary>
    private static readonly (int Candidates, int Steps)[] Heats = [(30, 2), (14, 5), (6, 80)];

    private readonly ParameterSpace _space = search.Sample.Space;
    private readonly Rows _rows = search.Sample.Blocks[0].Rows;
    private readonly Term _term = search.Sample.Terms[0];
    private double[][] _bases = [];
    private double[]? _best;
    private double _leastSeen = double.PositiveInfinity;

    /// <summary>Readings in steps have a least scale, which only the full search knows of.</summary>
    public static bool Suits(SubsetSearch search) =>
        search.Sample is { RowCount: <= MostRows, Space: { Priors: [], Constraints: [], Count: <= MostParameters } }
        && search.Size > 0 && 2 * search.Size < search.Sample.RowCount
        && search.Sample.Terms[0] is
        { Model: { Equations: 1, IsPlain: true, IsClosed: true, Graph: not null }, Step: 0 }
        && search.Sample.Blocks[0].Map.AsSpan().SequenceEqual(Arithmetic.Indices(search.Sample.Space.Count));

    /// <summary>
    /// The point of least scale. It is null if that is not finite or no more than rounding, and if the undamped steps
    /// have lost a better point, as they do where a derivative vanishes.
    /// </summary>
    public double[]? Best(double[] start)
    {
        _bases = search.Bases(start);
        Evaluator.Widest.Run(this, 0, 1);
        return _best;
    }

    public void Run<T>(int start, int end)
        where T : unmanaged, ILanes<T>
    {
        int[] free = Array.FindAll(Arithmetic.Indices(_space.Count), j => _space.Free[j]);
        int room = LaneMinimizer<T, T>.Size(_space.Count);
        using LaneRows<T, T> few = new(_term.Model.Kernel, search.Size, room);
        using LaneRows<T, T> all = new(_term.Model.Kernel, _rows.Count, room);
        (few.Length, few.Count, all.Length, all.Count) = (search.Size, search.Size, _rows.Count, _rows.Count);
        few.IsWeighted = all.IsWeighted = _rows.Weighting != Weighting.None;
        for (int i = 0; i < _rows.Count; i++)
        {
            all.Precision[i] = _rows.Precision(i);
            for (int c = 0; c < _term.Model.ColumnCount; c++)
            {
                all.Column(c)[i] = _rows.Columns[c].Span[i];
            }
        }

        // The bases are in every heat, so that the caller's own start can stand where nothing is truly better.
        List<Candidate> field = [.. _bases.Select(point => new Candidate([.. point], 0))];
        field.AddRange(Draw(new LaneMinimizer<T, T>(few, _space, free), all));
        var minimizer = new LaneMinimizer<T, T>(all, _space, free);
        foreach ((int candidates, int steps) in Heats)
        {
            field = [.. field.Take(_bases.Length), .. Leaders(field.Skip(_bases.Length), candidates)];
            for (int first = 0; first < field.Count; first += T.Count)
            {
                Improve(minimizer, field.Slice(first, Math.Min(T.Count, field.Count - first)), steps);
            }
        }

        double least = field.Min(candidate => candidate.Scale);
        _best = least > 1e6 * _term.Rounding && least < Math.Min(1e100, Relapse * _leastSeen)
            ? field.Find(candidate => candidate.Scale <= least * (1 + 1e-6))!.Point
            : null;
    }

    /// <summary>Those of least scale, without twins.</summary>
    private static IEnumerable<Candidate> Leaders(IEnumerable<Candidate> field, int count)
    {
        double last = 0;
        return field.OrderBy(candidate => candidate.Scale)
            .Where(candidate => candidate.Scale > last * (1 + 1e-9) && (last = candidate.Scale) < 1e100).Take(count);
    }

    private static void Set<T>(T* point, int lane, double[] values)
        where T : unmanaged, ILanes<T>
    {
        for (int j = 0; j < values.Length; j++)
        {
            ((double*)(point + j))[lane] = values[j];
        }
    }

    private static double[] Get<T>(T* point, int lane, double[] values)
        where T : unmanaged, ILanes<T>
    {
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = ((double*)(point + j))[lane];
        }

        return values;
    }

    /// <summary>Fits through random rows, each with its median residual as a first scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Candidate> Draw<T>(LaneMinimizer<T, T> minimizer, LaneRows<T, T> all)
        where T : unmanaged, ILanes<T>
    {
        (List<Candidate> drawn, LaneRows<T, T> few, T median) = ([], minimizer.Rows, 1.0);
        int columns = _term.Model.ColumnCount;
        using IEnumerator<int[]> subsets = search.Subsets(LeastSubsets).GetEnumerator();
        for (int count = T.Count; count == T.Count;)
        {
            for (count = 0; count < T.Count && subsets.MoveNext(); count++)
            {
                int[] order = subsets.Current;
                Set(minimizer.Point, count, _bases[(drawn.Count + count) % _bases.Length]);
                for (int c = 0; c <= columns; c++)
                {
                    for (int i = 0; i < few.Length; i++)
                    {
                        ((double*)(few.Column(c) + i))[count] = T.First(all.Column(c)[order[i]]);
                    }
                }
            }

            minimizer.Run(1e-3, SubsetPasses, SubsetPasses);
            all.Evaluate(minimizer.Point);
            median = T.Sqrt(all.Select((_rows.Count + few.Length - 1) / 2, median * median).Value);
            T scale = median / Quantiles.ChiMedian(1);
            for (int lane = 0; lane < count; lane++)
            {
                drawn.Add(new(Get(minimizer.Point, lane, new double[_space.Count]), ((double*)&scale)[lane]));
            }
        }

        return drawn;
    }

    /// <summary>
    /// Each step moves the scale toward its equation, and the point toward the optimum at that scale.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Improve<T>(LaneMinimizer<T, T> minimizer, List<Candidate> field, int steps)
        where T : unmanaged, ILanes<T>
    {
        (LaneRows<T, T> rows, T scale, T ended) = (minimizer.Rows, default, 0.0);
        for (int lane = 0; lane < T.Count; lane++)
        {
            Candidate candidate = field[Math.Min(lane, field.Count - 1)];
            Set(minimizer.Point, lane, candidate.Point);
            ((double*)&scale)[lane] = candidate.Scale;
        }

        T last = double.PositiveInfinity, seen = _leastSeen;
        for (int step = 0; ; step++)
        {
            rows.Differentiate(minimizer.Point);
            rows.Square();
            scale = step == 0 && field[0].Scale == 0
                ? T.IfEqual(scale, 0.0, rows.Median(1.0) / Quantiles.ChiMedian(1), scale)
                : scale;
            T next = Rescale(rows, scale);
            next = step == 0 || step == steps ? Rescale(rows, next) : next;
            scale = T.IfLess(0.0, ended, scale, next);
            seen = T.IfLess(scale, seen, scale, seen);
            T fell = T.IfLess(last * 1.05, scale, 0.0, 1.0);
            ended = T.IfLess(T.Abs(last - scale), scale * 1e-8, 1.0, T.IfLess(scale, 1e100, ended, 1.0));
            if (step == steps || T.LessMask(ended, 1.0) == 0)
            {
                break;
            }

            // Far into a heat, half of the loss's own curvature makes the steps longer.
            rows.Temper(step < 3 ? 1.0 : 0.6);
            rows.Reduce(weighs: true);
            minimizer.Propose(0.0, 0);
            ended = T.IfLess(minimizer.System.Fall, double.PositiveInfinity, ended, T.MaxNative(ended, fell));
            minimizer.Move(ended, fell);
            last = T.IfLess(0.0, fell, scale, last);
        }

        for (int lane = 0; lane < field.Count; lane++)
        {
            Get(minimizer.Point, lane, field[lane].Point);
            _leastSeen = Math.Min(_leastSeen, ((double*)&seen)[lane]);
            field[lane].Scale = ((double*)&scale)[lane] is > 0 and var own ? own : double.PositiveInfinity;
        }
    }

    /// <summary>
    /// A step of Newton's method in log s, as in <see cref="MMEstimator.Scale"/>. It leaves the weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Rescale<T>(LaneRows<T, T> rows, T scale)
        where T : unmanaged, ILanes<T>
    {
        T excess = rows.Weigh(rho, scale) - target, spread = 1e-300;
        T* weights = rows.Weights, squares = rows.Squares;
        for (int i = 0, length = rows.Length; i < length; i++)
        {
            spread = T.MultiplyAdd(weights[i], squares[i], spread);
        }

        T step = T.MaxNative(-1.0, T.MinNative(1.0, excess * scale * scale / spread));
        return scale * (2.0 + step) / (2.0 - step);
    }

    private sealed class Candidate(double[] point, double scale)
    {
        public double[] Point => point;

        /// <summary>0 until it is known.</summary>
        public double Scale { get; set; } = scale;
    }
}
