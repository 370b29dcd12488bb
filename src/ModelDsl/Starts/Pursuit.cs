using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>
/// Places many like terms one at a time, each where those before it leave most to explain. Then it takes out a term
/// that is little missed and places it anew, for as long as that pays. A term that is out has its amplitudes at 0.
/// </summary>
internal sealed class Pursuit
{
    /// <summary>With fewer terms, draws of them all do as well.</summary>
    private const int Several = 4;

    private const int Draws = 10, Steps = 6, Neighbours = 2, Retries = 2;

    /// <summary>The passes over the rows that each term may take, and the most work for all.</summary>
    private const double Passes = 600, MostOperations = 1e12;

    private readonly Survey _survey;
    private readonly Rows _rows;
    private readonly Controls _controls;
    private readonly Budget _budget;
    private readonly int[][] _terms;
    private readonly int _position;

    /// <summary>The free parameters of no term: a baseline, or a width that all share.</summary>
    private readonly int[] _common;

    private ParameterSpace _space;
    private List<int[]> _placed = [];

    private Pursuit(Survey survey, LikeTerms family, Rows rows, Controls controls)
    {
        (_survey, _rows, _controls, _space) = (survey, rows, controls, survey.Space);
        (_terms, _position) = (family.Terms, family.Position);
        double operations = Passes * _terms.Length * Budget.Pass(survey.Model, rows.Count);
        _budget = new(Math.Min(operations, MostOperations), controls.CancellationToken);
        _common =
            [.. Arithmetic.Indices(_space.Count).Except(_terms.SelectMany(term => term)).Where(j => _space.Free[j])];
    }

    /// <summary>Null unless the model has several like terms to be placed, each with an amplitude.</summary>
    public static Pursuit? For(Survey survey, Func<Rows> sample, Controls controls) =>
        survey is { Outline: not null, Drawn.Length: >= Several } && survey.Model.LikeTerms.Find(family =>
            family.Terms.Count(term => term.Intersect(survey.Drawn).Any()) >= Several
            && Array.TrueForAll(family.Terms, term => survey.Linear.At(term).Contains(true))) is { } family
            ? new(survey, family, sample(), controls)
            : null;

    /// <summary>The best fit found. It is settled if it leaves only noise.</summary>
    public Candidate Run()
    {
        Candidate best = Attempt(oneSign: true);
        for (int again = 0; again < Retries && !best.IsSettled && !_budget.IsSpent; again++)
        {
            best = Attempt(oneSign: false) is var other && other.Cost < best.Cost ? other : best;
        }

        return best;
    }

    private Candidate Attempt(bool oneSign)
    {
        (_space, _placed) = (_survey.Space, [.. Array.FindAll(_terms, term => Open(term).Length == 0)]);

        // The terms that are out must be finite too.
        Proposals all = Freeing(_terms);
        Candidate best = all.BestOf(Draws, _survey.Start.Point, _survey.Drawn, all.CluesFrom(null));
        int[][] waiting = [.. _terms.Except(_placed)];
        double[] point = [.. best.Point];
        Array.ForEach(waiting, term => TakeOut(point, term));
        best = new(point, Freeing(_placed).Merit.Score(point));
        for (int k = 0, settled = 0; k < waiting.Length && double.IsFinite(best.Cost) && !_controls.IsCancelled; k++)
        {
            best = Place(best.Point, waiting[k], k == 0 ? Open(_common) : []);
            _placed.Add(waiting[k]);
            _space = oneSign && k == 0 ? OfOneSign(best.Point, waiting[k]) : _space;
            if (_placed.Count > 1.15 * settled || _placed.Count == _terms.Length)
            {
                (best, settled) = (Freeing(_placed).Merit.Descend(best.Point, Steps), _placed.Count);
            }
        }

        best = Exchange(best, waiting);
        return best with { IsSettled = double.IsFinite(best.Cost) && !IsPatterned(best) };
    }

    private int[] Open(int[] parameters) => [.. parameters.Intersect(_survey.Drawn)];

    private int[] Amplitudes(int[] term) => Array.FindAll(term, j => _survey.Linear[j]);

    private void TakeOut(double[] point, int[] term) =>
        Array.ForEach(Amplitudes(term), j => point[j] = _space.Clamp(j, 0));

    private bool IsPatterned(Candidate fit) =>
        double.IsFinite(fit.Cost) && Freeing(_terms).CluesFrom(fit.Point).IsPatterned;

    /// <summary>Draws and descents in which only these terms and the common parameters move.</summary>
    private Proposals Freeing(IEnumerable<int[]> terms)
    {
        var free = new bool[_space.Count];
        foreach (int j in terms.SelectMany(term => term).Concat(_common))
        {
            free[j] = _space.Free[j];
        }

        return new(_survey.Within(_space with { Free = free }), _rows, robust: false, _budget, _controls);
    }

    /// <summary>Dips in the gaps can mimic a row of peaks, so the strongest term may set the sign for all.</summary>
    private ParameterSpace OfOneSign(double[] point, int[] strongest)
    {
        if (_survey.Outline!.Waves.Count > 0 || Amplitudes(strongest) is not [var amplitude])
        {
            return _space;
        }

        (double[] lower, double[] upper) = ([.. _space.Lower], [.. _space.Upper]);
        foreach (int j in _terms.SelectMany(Amplitudes).Where(j => lower[j] < 0 && upper[j] > 0))
        {
            (point[amplitude] > 0 ? lower : upper)[j] = 0;
        }

        return _space with { Lower = lower, Upper = upper };
    }

    /// <summary>
    /// Like terms tend to have like widths, so some draws copy a placed term and choose only a position.
    /// </summary>
    private Candidate Place(double[] from, int[] term, int[] alsoOpen)
    {
        Proposals alone = Freeing([term]);
        (Clues clues, int[] open) = (alone.CluesFrom(from), Open(term));
        List<Candidate> drawn = [];
        for (int batch = 0; batch < (_placed.Count == 0 ? 4 : 1); batch++)
        {
            drawn.Add(alone.BestOf(Draws, from, [.. open, .. alsoOpen], clues));
        }

        for (int batch = 0; batch < 2 && _placed.Count > 0 && open.Contains(term[_position]) && open.Length > 1; batch++)
        {
            (double[] copy, int[] model) = ([.. from], _placed[_survey.Chance.Below(_placed.Count)]);
            Array.ForEach(open, j => copy[j] = _space.Clamp(j, from[model[Array.IndexOf(term, j)]]));
            drawn.Add(alone.BestOf(Draws / 2, copy, [term[_position], .. alsoOpen], clues));
        }

        drawn.Sort(Candidate.ByCost);
        Candidate best = drawn.Take(2)
            .Select(draw => Freeing([term, .. Near(draw.Point, term)]).Merit.Descend(draw.Point, Steps))
            .MinBy(candidate => candidate.Cost)!;
        return double.IsFinite(best.Cost) ? best : new(from, alone.Merit.Cost(from));
    }

    private int[][] Near(double[] point, int[] term)
    {
        double[] distances = [.. _placed.Select(other => Math.Abs(point[other[_position]] - point[term[_position]]))];
        return [.. Signals.Order(distances).Take(Neighbours).Select(k => _placed[k])];
    }

    private Candidate Exchange(Candidate best, int[][] movable)
    {
        int[]? weakest = null;
        for (int idle = 0; idle < 4 + _terms.Length && !_budget.IsSpent && double.IsFinite(best.Cost); idle++)
        {
            if (weakest is null)
            {
                best = Freeing(_terms).Merit.Descend(best.Point, 5 * Steps);
                weakest = Signals.Order(Array.ConvertAll(movable, term => Without(best.Point, term, 0).Cost));
            }

            if (idle == 2 * Several && !IsPatterned(best))
            {
                break;
            }

            int[] term = movable[weakest[idle % 2 == 0 ? 0 : (int)_survey.Chance.Size(1, movable.Length)]];
            Candidate rest = Without(best.Point, term, Steps);
            _placed.Remove(term);
            Candidate moved = Freeing(_terms).Merit.Descend(Place(rest.Point, term, []).Point, 3);
            _placed.Add(term);
            (idle, weakest) = moved.Cost < best.Cost * (1 - (1.0 / _rows.Count)) ? (-1, null) : (idle, weakest);
            best = moved.Cost < best.Cost ? moved : best;
        }

        return best;
    }

    /// <summary>
    /// The fit once its neighbours have made up for a term, by their amplitudes and then by some steps.
    /// </summary>
    private Candidate Without(double[] from, int[] term, int steps)
    {
        double[] point = [.. from];
        TakeOut(point, term);
        _placed.Remove(term);
        MeritFunction merit = Freeing(Near(point, term)).Merit;
        _placed.Add(term);
        double cost = merit.Score(point);
        return steps == 0 ? new(point, cost) : merit.Descend(point, steps);
    }
}
