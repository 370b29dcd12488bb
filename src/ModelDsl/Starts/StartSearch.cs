using ModelDsl.Fitting;
using ModelDsl.Objectives;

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
    /// are starts to keep. The objective's state is left as it is.
    /// </summary>
    public static double[] Find(Objective objective, Start start, FitOptions options)
    {
        Slice[] slices = objective.Slices;
        if (slices.Length == 1)
        {
            return TermByTerm(objective, start, options, [0], Operations);
        }

        // The terms with the most rows know most about the parameters that they share.
        int[] order = [.. Enumerable.Range(0, slices.Length).OrderByDescending(s => slices[s].Rows.Count)];
        int leaders = Math.Min(MostLeaders, slices.Length);
        var points = new List<double[]>();
        for (int leader = 0; leader < leaders; leader++)
        {
            (order[0], order[leader]) = (order[leader], order[0]);
            points.Add(TermByTerm(objective, start, options, order, 2 * Operations / leaders));
        }

        return Finalists.Best(objective, points, options);
    }

    /// <summary>Searches each slice alone, holding the parameters that earlier ones have settled.</summary>
    private static double[] TermByTerm(
        Objective objective, Start start, FitOptions options, int[] order, double operations)
    {
        ParameterSpace space = objective.Space;
        var owners = new List<Term>();
        foreach (Term term in objective.Terms)
        {
            Array.ForEach(term.Slices, _ => owners.Add(term));
        }

        (double[] point, bool[] free) = ([.. start.Point], [.. space.Free]);
        for (int turn = 0; turn < order.Length && !options.CancellationToken.IsCancellationRequested; turn++)
        {
            (Term term, (Passes.Rows rows, int[] map)) = (owners[order[turn]], objective.Slices[order[turn]]);
            var own = new Start(
                Array.ConvertAll(map, j => point[j]), Array.ConvertAll(map, j => free[j] && start.Unknown[j]));
            if (own.IsComplete)
            {
                continue;
            }

            var alone = new Objective(
                Within(space with { Free = free }, map),
                [new Term(term.Model, [Setup.Whole(term.Model, rows)], term.Loss, term.FixedScale)],
                objective.Threads);

            // The first term gets half of the work, and the others share the rest. Many parameters get more.
            double share = order.Length == 1 ? 1 : turn == 0 ? 0.5 : 0.5 / (order.Length - 1);
            double allowance = Math.Clamp(alone.Space.FreeCount / 10.0, 1, 5);
            double[] found = new SliceSearch(alone, own, options, share * allowance * operations).Run();
            for (int j = 0; j < map.Length; j++)
            {
                (point[map[j]], free[map[j]]) = (found[j], false);
            }
        }

        return point;
    }

    /// <summary>The parameters of one slice, in its model's order.</summary>
    private static ParameterSpace Within(ParameterSpace space, int[] map)
    {
        var priors = new List<Prior>();
        foreach (Prior prior in space.Priors)
        {
            if (Array.IndexOf(map, prior.Parameter) is >= 0 and var j)
            {
                priors.Add(prior with { Parameter = j });
            }
        }

        return new(
            Array.ConvertAll(map, j => space.Names[j]),
            Array.ConvertAll(map, j => space.Lower[j]),
            Array.ConvertAll(map, j => space.Upper[j]),
            Array.ConvertAll(map, j => space.Free[j]),
            [.. priors]);
    }
}
