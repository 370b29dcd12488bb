using ModelDsl.Models;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Results;
using ModelDsl.Starts;
using ModelDsl.Statistics;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>A whole fit: check the input, find a start, solve, judge, and try again if the result is suspect.</summary>
internal static class Fitter
{
    public static Outcome Fit(
        Model model, IReadOnlyList<ReadOnlyMemory<double>> columns, ReadOnlySpan<double> given, FitOptions? options)
    {
        options = Setup.Checked(options);
        Rows rows = Rows.Of(model, columns, options.Sigma, options.Weights);
        (ParameterSpace space, Start start) = Setup.Parameters([model], [], given, options);
        return Fit(model, rows, space, start, options, Setup.Threads(options, model));
    }

    public static Outcome Fit(
        Model model, Rows rows, ParameterSpace space, Start start, FitOptions options, int threads)
    {
        double totalSquares = DataCheck.Run(model, rows, threads);
        Objective objective = Setup.Objective(space, [Setup.Term(model, [Setup.Whole(model, rows)], options)], threads);
        return Run(objective, start, totalSquares, options).Only();
    }

    public static ProblemResult Fit(List<ProblemTerm> parts, List<PriorDefinition> priors, FitOptions options)
    {
        Setup.Checked(options);
        if (parts.Count == 0 || !options.Sigma.IsEmpty || !options.Weights.IsEmpty)
        {
            throw parts.Count == 0
                ? Refusal.Of($"The problem has no term. Add a model with its data.")
                : Refusal.Of($"In a problem, sigmas and weights are given with each term, not in the options.");
        }

        (ParameterSpace space, Start start) =
            Setup.Parameters([.. parts.Select(part => part.Model)], priors, [], options);
        int threads = parts.Min(part => Setup.Threads(options, part.Model, part.Loss));
        var terms = new Term[parts.Count];
        for (int t = 0; t < terms.Length; t++)
        {
            (Model model, IReadOnlyList<ReadOnlyMemory<double>> columns, Loss? loss, Scale? scale, _, _) = parts[t];
            Rows rows = Rows.Of(model, columns, parts[t].Sigma, parts[t].Weights);
            DataCheck.Run(model, rows, threads);
            int[] map = [.. model.Parameters.Select(name => Array.IndexOf(space.Names, name))];
            terms[t] = Setup.Term(model, [new(rows, map)], options, loss, scale);
        }

        Report report = Run(Setup.Objective(space, terms, threads), start, double.NaN, options);
        return new(
            report.Whole(), [.. Enumerable.Range(0, terms.Length).Select(t => new FitResult(report.Part(t, 0)))]);
    }

    private static Report Run(Objective objective, Start start, double totalSquares, FitOptions options)
    {
        bool search = options.Search != Search.Off && !start.IsComplete;
        Verdict verdict = Attempt(objective, search ? StartSearch.Find(objective, start, options) : start.Point);
        bool searchedAll = start.Unknown.AsSpan().Count(true) == objective.Space.FreeCount;
        if (!searchedAll
            && (options.Search == Search.Always || (options.Search == Search.Auto && CallsForSearch(verdict, options))))
        {
            Objective again = objective.Copy();
            Verdict second =
                Attempt(again, StartSearch.Find(again, start with { Unknown = objective.Space.Free }, options));
            if (Beats(second, verdict, options.Search == Search.Always))
            {
                second.Warnings.AddRange(
                    options.Search == Search.Always ? [] : [Warnings.StartsReplaced(verdict.Stop)]);
                verdict = second;
            }
        }

        return new(verdict, options);

        Verdict Attempt(Objective target, double[] point) =>
            new(new Assessment(new Estimator(target, options).Solve(point), totalSquares), options);
    }

    /// <summary>Whoever picks another solver, or allows few iterations, wants to see what comes of that.</summary>
    private static bool CallsForSearch(Verdict verdict, FitOptions options) =>
        verdict.IsSuspect
        && options.Solver.IsStandard
        && verdict.Stop.Status != FitStatus.Cancelled
        && (verdict.Stop.Status != FitStatus.IterationLimit
            || options.MaxIterations >= FitOptions.Default.MaxIterations);

    /// <summary>The user's own optimum is kept unless the other is better by more than noise could explain.</summary>
    private static bool Beats(Verdict second, Verdict first, bool byAnyMargin)
    {
        (Solution challenger, Solution holder) = (second.Assessment.Solution, first.Assessment.Solution);
        if (!challenger.At.IsFinite || !holder.At.IsFinite)
        {
            return challenger.At.IsFinite;
        }

        // Robust costs compare only at one scale. The smaller one tells fits apart best.
        Verdict judge = challenger.Objective.Terms[0].Scale <= holder.Objective.Terms[0].Scale ? second : first;
        Objective objective = judge.Assessment.Solution.Objective;
        Linearization held = objective.Linearize(holder.Point);
        double gain = held.Cost - objective.Linearize(challenger.Point).Cost;
        double noise = (1e-9 * held.Cost) + (100 * held.CostNoise);
        double chance = byAnyMargin || first.Warnings.Count > 0 ? 0 : 8 * judge.Assessment.Dispersion;
        return gain > noise + (double.IsFinite(chance) ? chance : 0)
            || (gain >= -noise && second.Stop.Converged && !first.Stop.Converged);
    }
}
