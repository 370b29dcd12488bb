using ModelDsl.Evaluation;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>Draws points and ranks them, with their linear parameters solved but nothing else refined.</summary>
internal sealed class Proposals
{
    private const int SweepDraws = 8;

    private readonly Survey _survey;
    private readonly Budget _budget;
    private readonly Draft _draft;
    private readonly Sampler? _sampler;
    private readonly BlindSampler _blind;
    private SketchSampler? _sketcher;

    public Proposals(Survey survey, Rows rows, bool robust, Budget budget, Controls controls)
    {
        (_survey, _budget) = (survey, budget);
        (ResidualModel model, Outline? outline, Chance chance) = (survey.Model, survey.Outline, survey.Chance);
        _draft = new(survey.Space, chance);
        Probes = new(rows, model.ColumnCount, outline?.Size ?? 0, _draft.Point, chance);
        _sampler = outline is null ? null : new(outline, _draft, Probes, chance);
        _blind = new(_draft, Probes, chance, model.Inputs.Count, model.ColumnCount);
        Merit = new(survey, rows, Probes, robust, budget, controls);
    }

    public Probes Probes { get; }

    public MeritFunction Merit { get; }

    /// <summary>What a point leaves unexplained; for null, the data as they are.</summary>
    public Clues CluesFrom(double[]? point) => new(_survey, Merit.Rows, Probes, point, Merit.IsRobust, _budget);

    /// <summary>The best of some draws of the open parameters. Its cost is infinite if none is any good.</summary>
    public Candidate BestOf(int draws, double[] from, int[] open, Clues clues, bool blind = false)
    {
        var best = new Candidate(from, double.PositiveInfinity);
        for (int draw = 0; draw < draws && (draw == 0 || !_budget.IsSpent); draw++)
        {
            double[] point = Draw(from, open, clues, blind);
            best = Merit.Score(point) is var cost && cost < best.Cost ? new([.. point], cost) : best;
        }

        return best;
    }

    /// <summary>Puts one feature after another where the others leave most to explain.</summary>
    public Candidate Sweep(Candidate candidate, IEnumerable<int[]> features)
    {
        foreach (int[] feature in features)
        {
            if (_budget.IsSpent || !double.IsFinite(candidate.Cost))
            {
                break;
            }

            Candidate moved = BestOf(SweepDraws, candidate.Point, feature, CluesFrom(candidate.Point));
            candidate = moved.Cost < candidate.Cost ? moved : candidate;
        }

        return candidate;
    }

    /// <summary>The cost without a feature, as the worse of two random places for it shows.</summary>
    public double CostWithout(double[] point, int[] feature, Clues clues) =>
        Math.Max(BestOf(1, point, feature, clues).Cost, BestOf(1, point, feature, clues).Cost);

    /// <summary>How far a parameter ranges: the median distance of a few draws from its value.</summary>
    public double Range(double[] point, int j, Clues clues)
    {
        Span<double> distances = stackalloc double[7];
        foreach (ref double distance in distances)
        {
            distance = Draw(point, [j], clues, blind: false)[j] - point[j];
        }

        return Signals.SizeAt(distances, 4);
    }

    private double[] Draw(double[] from, int[] open, Clues clues, bool blind)
    {
        _budget.Spend(10000 + (300 * (_survey.Outline?.Size ?? 0)));
        _draft.Begin(from, open);
        if (!blind)
        {
            _sampler?.Draw(clues);
            (_sketcher ??= _survey.Sketch is { } sketch ? new(_survey, sketch, Merit.Rows) : null)?.Draw(_draft, clues);
        }

        _blind.Draw(clues);
        return _draft.Point;
    }
}
