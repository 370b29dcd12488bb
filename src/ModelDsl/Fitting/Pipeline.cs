using ModelDsl.Estimators;
using ModelDsl.Inference;
using ModelDsl.NoiseModels;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Starts;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>The way of every fit: check, start, solve, judge, retry, report.</summary>
internal static class Pipeline
{
    /// <summary>The share of a cost, and the multiple of its rounding error, within which two are the same.</summary>
    private const double CostTie = 1e-9, NoiseTie = 100;

    /// <summary>Gains in dispersions: a χ² of 4 earns a warning, and one of 16 overrules the user's starts.</summary>
    private const double ClearGain = 2, CertainGain = 8;

    /// <summary>One model on its data, or several that share parameters by name.</summary>
    public static Report Fit(
        ModelData[] parts, IEnumerable<PriorDefinition> priors, ReadOnlySpan<double> typed, FitOptions options)
    {
        NoisePlan[] plans = Array.ConvertAll(parts, part => new NoisePlan(part));
        var setup = Setup.Of(parts, priors, typed, options);
        return Run(
            setup, [.. parts.Select(part => part.Model)], Array.ConvertAll(plans, plan => setup.Term(plan, plan.Rows)));
    }

    /// <summary>Fits a term for each model.</summary>
    public static Report Run(Setup setup, ModelDefinition[] models, Term[] terms)
    {
        DataSummary[] data =
            [.. terms.SelectMany(term => term.Blocks.Select(b => DataCheck.Run(term.Model, b, setup.Threads)))];
        var objective = setup.TooFewRows(terms) is { } refusal
            ? throw new ArgumentException(refusal)
            : new Objective(setup.Space, terms, setup.Threads);
        double totalSquares = terms is [{ Model: not NoiseModel }] ? DataSummary.TotalSquares(data) : double.NaN;
        Verdict verdict = Attempt(setup, objective, setup.Start, totalSquares);
        return new(setup, models, data, Retry(setup, objective, verdict));
    }

    private static Verdict Attempt(Setup setup, Objective objective, Start start, double totalSquares)
    {
        Solution solution = Solve(objective, start, setup.Controls);
        Solution? untied = TiedRows.Resolve(solution, other => Solve(other, start, setup.Controls), setup.Controls);
        var verdict = new Verdict(new Assessment(untied ?? solution, totalSquares, setup.Shared), setup.Controls);
        verdict.Warnings.AddRange(untied is null ? [] : [Warnings.KeepRaised()]);
        return verdict;
    }

    private static Solution Solve(Objective objective, Start start, Controls controls) =>
        Reweighting.Settle(
            new Refitter(objective, controls).Solve(FeasibleStart.Find(objective, start, controls)), controls);

    /// <summary>Searches for all starts, to replace a suspect fit or to warn against a sound one.</summary>
    private static Verdict Retry(Setup setup, Objective objective, Verdict first)
    {
        bool always = setup.Options.Search == Search.Always, replaces = always || CallsForSearch(setup, first);
        if (setup.Options.Search == Search.Off || setup.Start.Unknown.AsSpan().Count(true) == setup.Space.FreeCount
            || !(replaces || (setup.Options.LooksFurther && first.Stop.Converged)))
        {
            return first;
        }

        Setup again =
            replaces ? setup : setup with { Controls = setup.Controls.Inner(0, FitOptions.Default.MaxIterations) };
        Start none = setup.Start with { Unknown = setup.Space.Free };
        Verdict second = Attempt(again, objective.Copy(), none, first.Assessment.TotalSquares);
        double margin = !replaces ? ClearGain : always || first.Warnings.Count > 0 ? 0 : CertainGain;
        if (setup.Controls.IsCancelled || !Beats(second, first, margin))
        {
            return first;
        }

        if (!replaces)
        {
            double ratio = second.Assessment.Terms[0].Scale / first.Assessment.Terms[0].Scale;
            first.Warnings.Add(Warnings.BetterOptimum(setup.Space, second.Assessment.Solution.Point, ratio));
            return first;
        }

        second.Warnings.AddRange(always ? [] : [Warnings.StartsReplaced(first.Stop)]);
        return second;
    }

    /// <summary>Whoever picks another solver, or allows few iterations, wants to see what comes of that.</summary>
    private static bool CallsForSearch(Setup setup, Verdict verdict) =>
        verdict.IsSuspect && setup.Controls.Solver.IsStandard && verdict.Stop.Status != FitStatus.Cancelled
        && (verdict.Stop.Status != FitStatus.IterationLimit
            || setup.Controls.MaxIterations >= FitOptions.Default.MaxIterations);

    /// <summary>The user's own optimum is kept unless the other is better by more than noise could explain.</summary>
    private static bool Beats(Verdict second, Verdict first, double margin)
    {
        (Solution challenger, Solution holder) = (second.Assessment.Solution, first.Assessment.Solution);
        if (!challenger.At.IsFinite || !holder.At.IsFinite)
        {
            return challenger.At.IsFinite;
        }

        if (Closeness.Prefers(holder.Objective, challenger.Point, holder.Point) is { } isCloser)
        {
            return isCloser;
        }

        // Robust costs compare only at one scale. The smaller one tells fits apart best.
        Verdict judge = challenger.Objective.Terms[0].Scale <= holder.Objective.Terms[0].Scale ? second : first;
        Objective objective = judge.Assessment.Solution.Objective;
        Linearization held = objective.Linearize(holder.Point);
        double gain = held.Cost - objective.Linearize(challenger.Point).Cost;
        double noise = (CostTie * held.Cost) + (NoiseTie * held.CostNoise);
        double chance = margin * judge.Assessment.Dispersion;
        return gain > noise + (double.IsFinite(chance) ? chance : 0)
            || (gain >= -noise && second.Stop.Converged && !first.Stop.Converged);
    }
}
