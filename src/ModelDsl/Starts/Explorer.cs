using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>
/// Searches one <see cref="MeritFunction"/> in rounds. In one, each of a few trials takes the best of some draws a few
/// steps downhill, and the leaders go on to their optima. A trial draws everything afresh, or keeps the best fit so
/// far and draws one feature again, where the residuals call for it.
/// </summary>
internal sealed class Explorer
{
    private const int Trials = 6;
    private const int Kept = 4;
    private const int MostRounds = 400;

    /// <summary>The rounds after which a formula that has not been finite anywhere is given up.</summary>
    private const int HopelessRounds = 40;

    /// <summary>Fewer rows than this cannot show that their residuals are noise.</summary>
    private const int FewRows = 30;

    /// <summary>From this many features on, one draw of all is unlikely to put each in its place.</summary>
    private const int ManyFeatures = 4;

    /// <summary>Times more draws for an implicit equation, whose descents collapse unless they start close.</summary>
    private const int ImplicitDraws = 5;

    /// <summary>The fall in χ² that the best of many draws can get out of noise, with a margin.</summary>
    private const double ChanceGain = 60;

    private readonly Survey _survey;
    private readonly Budget _budget;
    private readonly Chance _chance;
    private readonly Proposals _proposals;
    private readonly List<int[]> _groups;
    private readonly Lazy<GrowingSpan>? _spans;
    private Clues? _first;
    private Clues? _latest;

    /// <summary>The features of the best fit, from the one that it would miss least.</summary>
    private int[][]? _weakest;

    public Explorer(Survey survey, Rows rows, bool robust, Budget budget, Controls controls)
    {
        (_survey, _budget, _chance, _groups) = (survey, budget, survey.Chance, survey.Features);
        _proposals = new(survey, rows, robust, budget, controls);
        _spans = survey.Model.Kernel.Dynamics is null ? null : new(() => new(survey, rows, robust, budget, controls));
        Form = new(survey, Merit, _proposals.Probes);
    }

    public MeritFunction Merit => _proposals.Merit;

    public PlainForm Form { get; }

    /// <summary>The best optima found, in order.</summary>
    public List<Candidate> Best { get; } = [];

    /// <summary>Whether the best fit leaves more than noise.</summary>
    public bool LeavesPattern => Best.Count == 0 || (!IsExact && Latest.IsPatterned);

    /// <summary>Whether it leaves nothing but rounding errors.</summary>
    public bool IsExact => Merit.Scale <= 1000 * Merit.Floor;

    private Clues First => _first ??= _proposals.CluesFrom(null);

    private Clues Latest => _latest ??= _proposals.CluesFrom(Best[0].Point);

    /// <summary>Adds the optimum next to a point that was found elsewhere.</summary>
    public void Adopt(double[] point) => Admit(Sharpen(Merit.Descend(point, 40)));

    /// <summary>Whether some feature of the best fit explains so little of these rows that it may be noise.</summary>
    public bool IsFaint()
    {
        if (Best.Count == 0 || IsExact)
        {
            return Best.Count == 0;
        }

        double limit = Best[0].Cost * (1 + (ChanceGain / Merit.Rows.Count));
        return (_groups.Count > 0 ? _groups : [_survey.Drawn]).Exists(feature =>
            _proposals.CostWithout(Best[0].Point, feature, Latest) < limit
            && _proposals.CostWithout(Best[0].Point, feature, Latest) < limit);
    }

    /// <summary>Settles the thresholds of a point on all the data, of which these rows are a sample.</summary>
    public double[] SharpenOnAll(double[] point)
    {
        bool isSample = Merit.Rows.Count != _survey.Whole.RowCount;
        if (_survey.Outline is not { Jumps: true } outline || Merit.IsRobust || !isSample)
        {
            return point;
        }

        Objective whole = _survey.Whole.Copy();
        var best = new Candidate(point, whole.Linearize(point).Cost);
        foreach (int j in outline.Thresholds.Count <= ManyFeatures ? outline.Thresholds : [])
        {
            double step = 10 * _proposals.Range(point, j, First) / Merit.Rows.Count;
            best = Thresholds.Settle(best, j, step, _survey, Cost);
        }

        return best.Point;

        double Cost(double[] trial) => _budget.IsCancelled ? double.NaN : whole.Linearize(trial).Cost;
    }

    /// <summary>Runs until rounds stop paying; <paramref name="effort"/> scales how many are tried in vain.</summary>
    public void Run(double effort)
    {
        int drawn = _survey.Drawn.Length;
        double patience =
            effort * (_survey.Outline is not null ? 1 : _survey.Sketch is null ? 4 : 2) * (2 + Math.Min(drawn, 24));
        for (int round = 0, idle = 0; round < MostRounds && !_budget.IsSpent; round++)
        {
            idle = Round() ? 0 : idle + 1;
            bool isDone = Best.Count == 0
                ? idle >= Math.Max(3 * patience, HopelessRounds)
                : IsExact || idle >= 3 * patience
                || (idle >= patience && Merit.Rows.Count >= FewRows && !LeavesPattern);
            if (isDone)
            {
                return;
            }
        }
    }

    /// <summary>Runs one round, and returns whether the best fit improved by more than noise could.</summary>
    public bool Round()
    {
        var leaders = new List<Candidate>(Trials);
        for (int trial = 0; trial < Trials && !_budget.IsSpent; trial++)
        {
            if (Trial() is { Cost: < double.PositiveInfinity } drawn
                && Merit.Descend(drawn.Point, 5) is { Cost: < double.PositiveInfinity } candidate)
            {
                leaders.Add(candidate);
            }
        }

        // Those that have come back to a known optimum would only crowd out the others.
        leaders.RemoveAll(leader => !leader.IsSettled
            && Best.Exists(known => Math.Abs(leader.Cost - known.Cost) < 1e-4 * known.Cost));
        leaders.Sort(Candidate.ByCost);
        for (int k = 0, running = 0; k < leaders.Count && running < 2; k++)
        {
            running += leaders[k].IsSettled ? 0 : 1;
            leaders[k] = leaders[k].IsSettled ? leaders[k] : Finish(leaders[k]);
        }

        leaders.Sort(Candidate.ByCost);
        if (leaders.FindIndex(leader => !Best.Exists(leader.Ties)) is >= 0 and var newcomer)
        {
            leaders[newcomer] = Sharpen(leaders[newcomer]);
        }

        bool improved = false;
        double scale = Merit.Scale;
        foreach (Candidate leader in leaders)
        {
            improved |= Admit(
                scale.Equals(Merit.Scale) ? leader : leader with { Cost = Merit.Cost(leader.Point) });
        }

        return improved;
    }

    /// <summary>Goes on for as long as the cost falls fast enough to overtake the best.</summary>
    private Candidate Finish(Candidate candidate)
    {
        for (int leg = 0; leg < 6 && !candidate.IsSettled && !_budget.IsSpent; leg++)
        {
            double before = candidate.Cost;
            candidate = Merit.Descend(candidate.Point, 12);
            if (Best.Count > 0 && candidate.Cost * Math.Pow(candidate.Cost / before, 6) > Best[0].Cost)
            {
                break;
            }
        }

        return candidate;
    }

    /// <summary>Moves the thresholds, which no descent does well.</summary>
    private Candidate Sharpen(Candidate candidate)
    {
        Candidate moved = candidate;
        foreach (int j in _survey.Outline?.Thresholds ?? [])
        {
            if (!_budget.IsSpent && double.IsFinite(moved.Cost))
            {
                double step = _proposals.Range(moved.Point, j, First) * _chance.Size(0.05, 0.2);
                moved = Thresholds.Settle(moved, j, step, _survey, Merit.Score);
            }
        }

        return ReferenceEquals(moved, candidate) ? candidate : Merit.Descend(moved.Point, 20);
    }

    /// <summary>The best of some draws; the fewer they are, the more odd basins get their turn.</summary>
    private Candidate Trial()
    {
        bool many = _groups.Count >= ManyFeatures;
        bool blind = _survey is { Outline: null, Sketch: null } || (Best.Count > 0 && _chance.Odds(0.06));
        int draws = (int)_chance.Size(Best.Count == 0 ? 6 : 2, blind ? 60 : 24);
        draws *= Merit.IsImplicit ? ImplicitDraws : 1;
        double freshShare = _groups.Count < 2 ? 0.7 : Math.Min(0.25, 2.0 / _groups.Count);
        if (Best.Count == 0 || _survey.Drawn.Length < 2 || _chance.Odds(freshShare))
        {
            if (_spans is { Value.IsEmpty: false } && _chance.Odds(0.5))
            {
                double[] grown = [.. _spans.Value.Draw(draws)];
                return new(grown, Merit.Score(grown));
            }

            Clues clues = Best.Count > 0 && _chance.Odds(0.3) && LeavesPattern ? Latest : First;
            Candidate fresh = _proposals.BestOf(draws, _survey.Start.Point, _survey.Drawn, clues, blind);
            return many && (Best.Count == 0 || _chance.Odds(0.5)) ? _proposals.Sweep(fresh, _groups) : fresh;
        }

        if (_groups.Count > 2 && _chance.Odds(0.5))
        {
            int[][] weakest = _weakest ??= ByWeakness();
            int skipped = (int)_chance.Size(1, 3) - 1;
            Candidate moved = _proposals.BestOf(draws, Best[0].Point, weakest[skipped], Latest);
            int count = (int)_chance.Size(1, 1 + (weakest.Length / 2));
            return _proposals.Sweep(moved, weakest[(skipped + 1)..(skipped + count)]);
        }

        double[] from = Best[_chance.Odds(0.7) ? 0 : _chance.Below(Best.Count)].Point;
        return _proposals.BestOf(draws, from, Feature(), Latest, blind);
    }

    /// <summary>The parameters to draw again: mostly of one feature, sometimes of two, or just a few.</summary>
    private int[] Feature()
    {
        int[] drawn = _survey.Drawn;
        if (_groups.Count == 0 || _chance.Odds(0.15))
        {
            int first = _chance.Below(drawn.Length);
            return _chance.Odds(0.5) ? [drawn[first]] : [drawn[first], drawn[(first + 1) % drawn.Length]];
        }

        int[] group = _groups[_chance.Below(_groups.Count)];
        return _groups.Count > 2 && _chance.Odds(0.4) ? [.. group, .. _groups[_chance.Below(_groups.Count)]] : group;
    }

    private int[][] ByWeakness()
    {
        var costs = new double[_groups.Count];
        for (int k = 0; k < costs.Length && !_budget.IsSpent; k++)
        {
            costs[k] = _proposals.CostWithout(Best[0].Point, _groups[k], Latest);
        }

        return Array.ConvertAll(Signals.Order(costs), k => _groups[k]);
    }

    /// <summary>Ranks a candidate, and returns whether it beats the best by more than noise could.</summary>
    private bool Admit(Candidate candidate)
    {
        if (!double.IsFinite(candidate.Cost))
        {
            return false;
        }

        double record = Best.Count == 0 ? double.PositiveInfinity : Best[0].Cost;
        int twin = Best.FindIndex(candidate.Ties);
        if (twin >= 0)
        {
            Best[twin] = Form.IsPlainer(candidate.Point, Best[twin].Point) ? candidate : Best[twin];
            return false;
        }

        Best.Add(candidate);
        Best.Sort(Candidate.ByCost);
        bool improves = candidate.Cost < record * (1 - (0.5 / Merit.Rows.Count));

        // At a wide scale, a curve that is roughly near all rows can beat one that passes through the good ones.
        double[] closest = candidate.Point;
        for (int round = 0; round < 12 && (improves || Merit.IsRobust) && Merit.Adapt(closest); round++)
        {
            for (int k = 0; k < Best.Count; k++)
            {
                Best[k] = Merit.Descend(Best[k].Point, Best[k].Point == closest ? 20 : 3);
            }

            Best.Sort(Candidate.ByCost);
            (closest, improves) = (Best[0].Point, true);
        }

        Best.RemoveRange(Math.Min(Kept, Best.Count), Math.Max(0, Best.Count - Kept));
        (_latest, _weakest) = improves ? (null, null) : (_latest, _weakest);
        return improves;
    }
}
