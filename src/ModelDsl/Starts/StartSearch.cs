using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>Finds start values.</summary>
internal static class StartSearch
{
    /// <summary>The <see cref="Budget"/> of one search. Most end long before they have spent it.</summary>
    private const double Operations = 4e9;

    /// <summary>Of several terms, this many take a turn at being the first, which settles what they share.</summary>
    private const int MostLeaders = 3;

    /// <summary>
    /// A point near the best optimum, within the bounds. The values of <paramref name="start"/> that are not unknown
    /// are starts to keep.
    /// </summary>
    public static double[] Find(Objective objective, Start start, Controls controls)
    {
        ResidualBlock[] blocks = objective.Blocks;
        bool needsSubsets =
            blocks.Length > 1 && Array.Exists(objective.Terms, term => Estimator.Of(term.Loss).IsResistant);
        if (start.IsComplete && (!needsSubsets || controls.MaxIterations == 0))
        {
            return start.Point;
        }

        if (!start.IsComplete && PilotStart.IsNeeded(objective))
        {
            return PilotStart.Find(objective, start, controls, Find);
        }

        if (objective.Terms.Length == 1)
        {
            return blocks.Length == 1
                ? TermByTerm(objective, start, controls, [0], Operations)
                : GroupStarts.Find(objective, start, controls, Find);
        }

        // The terms with the most rows know most about the parameters that they share.
        int[] order = [.. Enumerable.Range(0, blocks.Length).OrderByDescending(s => blocks[s].Rows.Count)];
        int leaders = Math.Min(MostLeaders, blocks.Length);
        List<double[]> points = start.IsComplete ? [start.Point] : [];
        for (int leader = 0; leader < leaders; leader++)
        {
            (order[0], order[leader]) = (order[leader], order[0]);
            points.Add(TermByTerm(objective, start, controls, order, 2 * Operations / leaders));
        }

        return Finalists.Best(objective, points, controls);
    }

    /// <summary>Searches each term alone, holding the parameters that earlier ones have settled.</summary>
    private static double[] TermByTerm(
        Objective objective, Start start, Controls controls, int[] order, double operations)
    {
        ParameterSpace space = objective.Space;
        (double[] point, bool[] free) = ([.. start.Point], [.. space.Free]);
        for (int turn = 0; turn < order.Length && !controls.IsCancelled; turn++)
        {
            (Term term, (Rows rows, int[] map)) = (objective.Terms[order[turn]], objective.Blocks[order[turn]]);
            var own = new Start(point.At(map), Array.ConvertAll(map, j => free[j] && start.Unknown[j]));

            // The estimator of a lone term picks its own start later, with all parameters free.
            Estimator? resistant =
                order.Length > 1 && Estimator.Of(term.Loss).IsResistant ? Estimator.Of(term.Loss) : null;
            if (own.IsComplete && resistant is null)
            {
                continue;
            }

            var alone = new Objective(
                (space with { Free = free }).Select(map),
                [new Term(term.Model, [ResidualBlock.Whole(term.Model, rows)], term.Loss, term.FixedScale)],
                objective.Threads);

            // The first term gets half of the work, and the others share the rest. Many parameters get more.
            double share = order.Length == 1 ? 1 : turn == 0 ? 0.5 : 0.5 / (order.Length - 1);
            double allowance = Math.Clamp(alone.Space.FreeCount / 10.0, 1, 5);
            double[] found =
                own.IsComplete
                    ? own.Point
                    : new BlockSearch(alone, own, controls, share * allowance * operations).Run();
            found = resistant?.Start(alone, found, controls) ?? found;
            found = own.IsComplete ? found : Symmetry.InOrder(term.Model, alone.Space, own, found);
            for (int j = 0; j < map.Length; j++)
            {
                (point[map[j]], free[map[j]]) = (found[j], false);
            }
        }

        return point;
    }
}
