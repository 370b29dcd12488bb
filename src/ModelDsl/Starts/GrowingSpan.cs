using ModelDsl.Evaluation;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>
/// Fits a differential equation to its first rows, and then to more and more of them. Over a short time a trajectory
/// cannot fall out of step with the data, so the cost has few false optima.
/// </summary>
internal sealed class GrowingSpan
{
    private const int Steps = 6;

    private static readonly double[] Shares = [0.08, 0.16, 0.3, 0.55];

    private readonly Proposals[] _spans;
    private readonly Clues?[] _clues;
    private readonly Survey _survey;

    /// <summary>The rows are in order of time.</summary>
    public GrowingSpan(Survey survey, Rows rows, bool robust, Budget budget, Controls controls)
    {
        _survey = survey;
        _spans = [.. Shares.Select(share => (int)(share * rows.Count)).Distinct()
            .Where(count => count >= 4 && count * survey.Model.Equations >= 1.5 * survey.Space.FreeCount)
            .Select(count => new Proposals(survey, rows.Slice(0, count), robust, budget, controls))];
        _clues = new Clues?[_spans.Length];
    }

    public bool IsEmpty => _spans is [];

    /// <summary>The best of some draws on one of the spans, carried through the longer ones.</summary>
    public double[] Draw(int draws)
    {
        int first = _survey.Chance.Below(_spans.Length);
        Clues clues = _clues[first] ??= _spans[first].CluesFrom(null);
        Candidate best = _spans[first].BestOf(draws, _survey.Start.Point, _survey.Drawn, clues);
        for (int k = first; k < _spans.Length && double.IsFinite(best.Cost); k++)
        {
            best = _spans[k].Merit.Descend(best.Point, Steps);
        }

        return best.Point;
    }
}
