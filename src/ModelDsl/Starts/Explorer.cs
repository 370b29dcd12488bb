using ModelDsl.Passes;

namespace ModelDsl.Starts;

/// <summary>
/// Searches one <see cref="Landscape"/> in rounds. In a round, each of a few trials takes the best of some draws a few
/// steps downhill, and the leaders go on to their optima. A trial draws everything afresh, or keeps the best fit so
/// far and draws one feature again, where the residuals call for it.
/// </summary>
internal sealed class Explorer
{
    private const int Trials = 6;
    private const int Kept = 4;
    private const int MostRounds = 400;

    /// <summary>Residuals whose <see cref="Clues.Pattern"/> is above this are not noise.</summary>
    private const double PlainPattern = 2.5;

    private readonly Survey _survey;
    private readonly Budget _budget;
    private readonly Chance _chance;
    private readonly Draft _draft;
    private readonly Probes _probes;
    private readonly Sampler? _sampler;
    private readonly BlindSampler _blind;
    private readonly List<int[]> _groups;
    private Clues? _first;
    private Clues? _latest;

    public Explorer(Survey survey, Rows rows, bool robust, Budget budget, FitOptions options)
    {
        (_survey, _budget, _chance) = (survey, budget, survey.Chance);
        (Model model, Outline? outline) = (survey.Model, survey.Outline);
        _draft = new(survey.Space, _chance);
        _probes = new(rows, model.ColumnCount, outline?.Size ?? 0, _draft.Point, _chance);
        _sampler = outline is null ? null : new(outline, _draft, _probes, _chance);
        _blind = new(_draft, _probes, _chance, model.Inputs.Count, model.ColumnCount);
        _groups = outline?.Groups(survey.Space.Count, survey.Drawn.Length) ?? [];
        Landscape = new(survey, rows, _probes, robust, budget, options);
        Form = new(survey, Landscape, _probes);
    }

    public Landscape Landscape { get; }

    public PlainForm Form { get; }

    /// <summary>The best optima found, in order.</summary>
    public List<Candidate> Best { get; } = [];

    /// <summary>Whether the best fit leaves more than noise.</summary>
    public bool LeavesPattern => Best.Count == 0 || (!IsExact && Latest.Pattern > PlainPattern);

    private bool IsExact => Landscape.Scale <= 100 * Landscape.Floor;

    private Clues First => _first ??= new(_survey, Landscape.Rows, _probes, null, Landscape.IsRobust);

    private Clues Latest => _latest ??= new(_survey, Landscape.Rows, _probes, Best[0].Point, Landscape.IsRobust);

    /// <summary>Adds the optimum next to a point that was found elsewhere.</summary>
    public void Adopt(double[] point) => Admit(Landscape.Descend(point, 40));

    /// <summary>Runs until rounds stop paying; <paramref name="effort"/> scales how many are tried in vain.</summary>
    public void Run(double effort)
    {
        int drawn = _survey.Drawn.Length;
        double patience = effort * (_sampler is null ? 4 : 1) * (1 + Math.Min(drawn, 24));
        for (int round = 0, idle = 0; round < MostRounds && !_budget.IsSpent; round++)
        {
            idle = Round() ? 0 : idle + 1;
            if (Best.Count > 0 && (IsExact || drawn == 0))
            {
                return;
            }

            if (idle >= patience && idle >= patience * (LeavesPattern ? 3 : 1) && (Best.Count > 0 || idle >= 40))
            {
                return;
            }
        }
    }

    /// <summary>Returns whether the best fit improved by more than noise could.</summary>
    private bool Round()
    {
        var leaders = new List<Candidate>(Trials);
        for (int trial = 0; trial < Trials && !_budget.IsSpent; trial++)
        {
            if (Trial() is { } point && Landscape.Descend(point, 5) is { Cost: < double.PositiveInfinity } candidate)
            {
                leaders.Add(candidate);
            }
        }

        // Those that have come back to a known optimum would only crowd out the others.
        leaders.RemoveAll(leader => !leader.IsSettled && Best.Exists(known => Math.Abs(leader.Cost - known.Cost) < 1e-4 * known.Cost));
        leaders.Sort(Candidate.ByCost);
        for (int k = 0, running = 0; k < leaders.Count && running < 2; k++)
        {
            running += leaders[k].IsSettled ? 0 : 1;
            leaders[k] = leaders[k].IsSettled ? leaders[k] : Finish(leaders[k]);
        }

        leaders.Sort(Candidate.ByCost);
        bool improved = false;
        double scale = Landscape.Scale;
        foreach (Candidate leader in leaders)
        {
            improved |= Admit(scale.Equals(Landscape.Scale) ? leader : leader with { Cost = Landscape.Cost(leader.Point) });
        }

        return improved;
    }

    /// <summary>Goes on for as long as the cost falls fast enough to overtake the best.</summary>
    private Candidate Finish(Candidate candidate)
    {
        for (int leg = 0; leg < 6 && !candidate.IsSettled && !_budget.IsSpent; leg++)
        {
            double before = candidate.Cost;
            candidate = Landscape.Descend(candidate.Point, 12);
            if (Best.Count > 0 && candidate.Cost * Math.Pow(candidate.Cost / before, 6) > Best[0].Cost)
            {
                break;
            }
        }

        return candidate;
    }

    /// <summary>The best of some draws; the fewer they are, the more odd basins get their turn.</summary>
    private double[]? Trial()
    {
        bool afresh = Best.Count == 0 || _survey.Drawn.Length < 2 || _chance.Odds(_groups.Count > 1 ? 0.25 : 0.7);
        double[] from = afresh ? _survey.Start.Point : Best[_chance.Odds(0.8) ? 0 : _chance.Below(Best.Count)].Point;
        int[] open = afresh ? _survey.Drawn : Feature(from);
        Clues clues = !afresh || (Best.Count > 0 && _chance.Odds(0.2)) ? Latest : First;
        bool blind = _sampler is null || (Best.Count > 0 && _chance.Odds(0.06));
        (double least, double[]? best) = (double.PositiveInfinity, null);
        int draws = open.Length == 0 ? 1 : (int)_chance.Size(Best.Count == 0 ? 6 : 2, blind ? 60 : 24);
        for (int draw = 0; draw < draws && !_budget.IsSpent; draw++)
        {
            _draft.Begin(from, open);
            if (!blind)
            {
                _sampler!.Draw(clues);
            }

            _blind.Draw(clues);
            _budget.Spend(10000 + (300 * (_survey.Outline?.Size ?? 0)));
            if (Landscape.Score(_draft.Point) is var cost && cost < least)
            {
                (least, best) = (cost, [.. _draft.Point]);
            }
        }

        return best;
    }

    /// <summary>The parameters to draw again: mostly those of one feature, sometimes of two, or just one or two.</summary>
    private int[] Feature(double[] point)
    {
        int[] drawn = _survey.Drawn;
        if (_groups.Count == 0 || _chance.Odds(0.1))
        {
            int first = _chance.Below(drawn.Length);
            return _chance.Odds(0.5) ? [drawn[first]] : [drawn[first], drawn[(first + 1) % drawn.Length]];
        }

        int[] group = _groups.Count > 2 && _chance.Odds(0.5) ? Weakest(point) : _groups[_chance.Below(_groups.Count)];
        return _groups.Count > 2 && _chance.Odds(0.25) ? [.. group, .. _groups[_chance.Below(_groups.Count)]] : group;
    }

    /// <summary>Of a few features, the one that is missed least when it is put somewhere else.</summary>
    private int[] Weakest(double[] point)
    {
        (double least, int[] weakest) = (double.PositiveInfinity, _groups[0]);
        for (int k = 0, first = _chance.Below(_groups.Count); k < Math.Min(_groups.Count, 24); k++)
        {
            int[] group = _groups[(first + k) % _groups.Count];
            _draft.Begin(point, group);
            _sampler!.Draw(Latest);
            _blind.Draw(Latest);
            if (Landscape.Score(_draft.Point) is var cost && cost < least)
            {
                (least, weakest) = (cost, group);
            }
        }

        return weakest;
    }

    /// <summary>Ranks a candidate, and returns whether it beats the best by more than noise could.</summary>
    private bool Admit(Candidate candidate)
    {
        if (!double.IsFinite(candidate.Cost))
        {
            return false;
        }

        double record = Best.Count == 0 ? double.PositiveInfinity : Best[0].Cost;
        int twin = Best.FindIndex(known => Math.Abs(candidate.Cost - known.Cost) <= Candidate.Tie * known.Cost);
        if (twin >= 0)
        {
            Best[twin] = Form.IsPlainer(candidate.Point, Best[twin].Point) ? candidate : Best[twin];
            return false;
        }

        Best.Add(candidate);
        Best.Sort(Candidate.ByCost);
        Best.RemoveRange(Math.Min(Kept, Best.Count), Math.Max(0, Best.Count - Kept));
        if (!(candidate.Cost < record * (1 - (0.5 / Landscape.Rows.Count))))
        {
            return false;
        }

        _latest = null;
        for (int round = 0; round < 12 && Landscape.Adapt(Best[0].Point); round++)
        {
            for (int k = 0; k < Best.Count; k++)
            {
                Best[k] = Landscape.Descend(Best[k].Point, k == 0 ? 20 : 2);
            }

            Best.Sort(Candidate.ByCost);
        }

        return true;
    }
}
