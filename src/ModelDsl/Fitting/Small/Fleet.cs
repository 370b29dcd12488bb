using ModelDsl.Evaluation;
using ModelDsl.Starts;

namespace ModelDsl.Fitting;

/// <summary>
/// Fits many curves: first in lanes, and then those that are left one by one. Without starts it goes in rounds, each of
/// which borrows the optima that the search has found in the rounds before. No round depends on the number of threads.
/// </summary>
internal sealed class Fleet : IVectorWork
{
    /// <summary>Longer curves fill the lanes with their own rows just as well, and stay in the cache.</summary>
    private const int MostRowsInLane = 256;

    private const int CurvesPerJob = 256, FirstRound = 4, LargestRound = 4096;

    private readonly ICurves _curves;
    private readonly LanePlan _plan;
    private readonly Setup _each;
    private readonly Donors? _donors;

    /// <summary>For each curve, the numbers of its <see cref="Outcome"/>; one array, which is never moved.</summary>
    private readonly double[] _numbers;

    private readonly Standing[] _standings;
    private FitOptions? _unsearched;
    private int _done;

    private Fleet(ICurves curves, LanePlan plan, Setup each)
    {
        (_curves, _plan, _each, _standings) = (curves, plan, each, new Standing[curves.Count]);
        _numbers = GC.AllocateUninitializedArray<double>(checked(curves.Count * plan.Stride));
        _donors = each.Start.IsComplete ? null : new(curves, plan.Free, plan.Model.Graph!.Repeating);
    }

    public static void Fit(ICurves curves, ModelData data, Setup setup, Weighting weighting)
    {
        Setup each = setup.Each(curves.Count);
        if (LanePlan.For(data, setup, weighting) is not { } plan)
        {
            Workers.For(curves.Count, setup.Threads, index => curves.FitAlone(index, each), setup.Controls.Progress);
            return;
        }

        var fleet = new Fleet(curves, plan, each);
        for (int from = 0, size; from < curves.Count; from += size)
        {
            size = fleet._donors is null ? curves.Count : Math.Clamp(from / 4, FirstRound, LargestRound);
            fleet.FitRound(from, Math.Min(curves.Count, from + size));
        }
    }

    public void Run<T>(int start, int end)
        where T : unmanaged, ILanes<T>
    {
        Span<int> brief = stackalloc int[end - start], lengthy = stackalloc int[end - start];
        (int briefs, int lengthies, int longest, int longestBrief) = (0, 0, 0, 0);
        for (int index = start, rows = 0; index < end; index++)
        {
            rows = index > start && _curves.AreAlike ? rows : _curves[index].Y.Length;
            if (_plan.Takes(rows) && rows <= MostRowsInLane)
            {
                (brief[briefs++], longestBrief) = (index, Math.Max(longestBrief, rows));
            }
            else if (_plan.Takes(rows))
            {
                (lengthy[lengthies++], longest) = (index, Math.Max(longest, rows));
            }
        }

        int settled = (briefs > 0 ? Run<T, T>(brief[..briefs], longestBrief) : 0)
            + (lengthies > 0 ? Run<Lanes1, T>(lengthy[..lengthies], longest) : 0);
        Count(settled);
    }

    private static Summary? Find(List<(Ending Ending, Summary Summary)> shared, Ending ending)
    {
        for (int k = 0; k < shared.Count; k++)
        {
            if (shared[k].Ending == ending)
            {
                return shared[k].Summary;
            }
        }

        return null;
    }

    private void FitRound(int from, int to)
    {
        Workers.For(
            _donors is { Count: 0 } ? 0 : (to - from + CurvesPerJob - 1) / CurvesPerJob, _plan.Setup.Threads, Job);
        List<int> left = [];
        for (int index = from; index < to; index++)
        {
            if (_standings[index] != Standing.Settled)
            {
                left.Add(index);
            }
        }

        var found = new Outcome?[_donors is null ? 0 : left.Count];
        Workers.For(left.Count, _plan.Setup.Threads, Alone);
        for (int k = 0; k < found.Length; k++)
        {
            if (_standings[left[k]] == Standing.Doubtful && found[k] is { Summary.Stop.Converged: true } outcome)
            {
                _donors!.Offer(_curves[left[k]], outcome);
            }
        }

        void Job(int job)
        {
            if (!_each.Controls.IsCancelled)
            {
                Evaluator.Widest.Run(
                    this, from + (job * CurvesPerJob), Math.Min(to, from + ((job + 1) * CurvesPerJob)));
            }
        }

        void Alone(int k)
        {
            Outcome? outcome = _curves.FitAlone(
                left[k], _donors is not null && _standings[left[k]] == Standing.Solved ? Solved(left[k]) : _each);
            if (_donors is not null)
            {
                found[k] = outcome;
            }

            Count(1);
        }
    }

    /// <summary>Starts from the optimum that the lanes found, with its like terms in the order of a search.</summary>
    private Setup Solved(int index) => _each with
    {
        Start = new(InOrder(ValuesOf(index)), new bool[_plan.Space.Count]),
        Options = _unsearched ??= _each.Options with { Search = Search.Off },
    };

    private double[] InOrder(ReadOnlySpan<double> values) =>
        Symmetry.InOrder(_plan.Model, _plan.Space, _each.Start, [.. values]);

    private Span<double> ValuesOf(int index) =>
        _numbers.AsSpan((index * _plan.Stride) + Outcome.ValuesAt, _plan.Space.Count);

    /// <summary>Returns how many are settled.</summary>
    private int Run<T, TRow>(Span<int> indices, int rows)
        where T : unmanaged, ILanes<T>
        where TRow : unmanaged, ILanes<TRow>
    {
        using var fit = new LaneFit<T, TRow>(
            _plan, rows, _donors is null ? Origin.Common : Origin.Borrowed, _curves.AreAlike);
        (var curves, List<(Ending, Summary)> shared, int settled) = (new Curve[T.Count], [], 0);
        for (int choice = 0; choice < Math.Min(Donors.Choices, _donors?.Count ?? 1) && !indices.IsEmpty; choice++)
        {
            int doubtful = 0;
            for (int first = 0; first < indices.Length; first += T.Count)
            {
                int count = Math.Min(T.Count, indices.Length - first);
                for (int lane = 0; lane < count; lane++)
                {
                    curves[lane] = _curves[indices[first + lane]];
                }

                Borrow(fit, curves.AsSpan(0, count), choice);
                fit.Run(curves.AsSpan(0, count));
                for (int lane = 0; lane < count; lane++)
                {
                    int index = indices[doubtful] = indices[first + lane];
                    _standings[index] = Collect(fit, lane, index, in curves[lane], shared);
                    settled += _standings[index] == Standing.Settled ? 1 : 0;
                    doubtful += _standings[index] == Standing.Doubtful ? 1 : 0;
                }
            }

            indices = indices[..doubtful];
        }

        return settled;
    }

    private void Borrow<T, TRow>(LaneFit<T, TRow> fit, ReadOnlySpan<Curve> curves, int choice)
        where T : unmanaged, ILanes<T>
        where TRow : unmanaged, ILanes<TRow>
    {
        double[] point = [];
        for (int lane = 0; _donors is not null && lane < T.Count; lane++)
        {
            point = lane < curves.Length ? _donors.Nearest(curves[lane], choice) : point;
            foreach (int j in _plan.Free)
            {
                fit.SetStart(lane, j, _each.Start.Unknown[j] ? point[j] : _each.Start.Point[j]);
            }
        }
    }

    private Standing Collect<T, TRow>(
        LaneFit<T, TRow> fit, int lane, int index, in Curve curve, List<(Ending, Summary)> shared)
        where T : unmanaged, ILanes<T>
        where TRow : unmanaged, ILanes<TRow>
    {
        Ending ending = fit.Store(lane, _numbers.AsSpan(index * _plan.Stride, _plan.Stride));
        Standing standing = fit.StandingOf(lane);
        if (_donors is not null && standing != Standing.Doubtful)
        {
            Span<double> values = ValuesOf(index);
            standing = !_donors.Know(values) ? Standing.Doubtful
                : _plan.Model.LikeTerms is [] || values.SequenceEqual(InOrder(values)) ? standing
                : Standing.Solved;
        }

        if (standing != Standing.Settled)
        {
            return standing;
        }

        Summary? summary = Find(shared, ending);
        if (summary is null)
        {
            Interval x = fit.RangeOf(lane);
            summary = _plan.Summarize(
                curve.Y.Length, ending, _curves.AreAlike ? [x] : [x, LaneCurves<T, TRow>.RangeOf(curve.Y.Span)]);
            shared.AddRange(_curves.AreAlike ? [(ending, summary)] : []);
        }

        _curves.Keep(index, fit.OutcomeOf(lane, curve, summary, _numbers, index * _plan.Stride));
        return standing;
    }

    private void Count(int curves) =>
        _plan.Setup.Controls.Progress?.Report((double)Interlocked.Add(ref _done, curves) / _curves.Count);
}
