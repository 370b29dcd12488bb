using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// Where many rows have one rounded value, a flat curve through them leaves trimming nothing to rank, and the rows
/// that hold the signal are dropped. Rows that agree with the curve to the resolution are all as good, so all are kept.
/// </summary>
internal static class TiedRows
{
    /// <summary>A fit that keeps them all, by the outliers of an MM-estimate; null if no term is tied.</summary>
    /// <param name="solution">The optimum of the losses that were asked for.</param>
    /// <param name="solve">Fits another objective from the same starts.</param>
    /// <param name="controls">Those of the fit.</param>
    public static Solution? Resolve(Solution solution, Func<Objective, Solution> solve, Controls controls)
    {
        (ParameterSpace space, Term[] terms) = (solution.Objective.Space, solution.Objective.Terms);
        Term[] tied = Array.FindAll(terms, term => Estimator.Of(term.Loss).IsTied(solution, term));
        if (tied is [] || controls.IsCancelled || controls.MaxIterations == 0)
        {
            return null;
        }

        Solution pilot = solve(With((term, _) => term.Under(Loss.MM())));
        Objective raised = With((term, t) =>
        {
            double outliers = TermNoise.Of(pilot, pilot.Objective.Terms[t], 0).Outliers.Length;
            return term.Under(Loss.Trimmed(Math.Max(term.Loss.Keep, 1 - (outliers / term.Count))), term.FixedScale);
        });
        return Array.TrueForAll(Arithmetic.Indices(terms.Length), t => raised.Terms[t].Kept == terms[t].Kept)
            ? null
            : new Refitter(raised, controls).Refine(pilot.Point);

        Objective With(Func<Term, int, Term> change) => new(
            space, [.. terms.Select((term, t) => tied.Contains(term) ? change(term, t) : term)],
            solution.Objective.Threads);
    }
}
