using ModelDsl.Estimators;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Starts;

/// <summary>
/// A start for each group of a joint fit, all with the same shared values. Those come from the few largest groups
/// fitted alone: the set that suits the others among them best, since a median would mix sets that differ only by a
/// symmetry.
/// </summary>
internal static class GroupStarts
{
    private const int Scouts = 7;

    /// <summary>For one term of several blocks, whose starts are alike. The search is that for one block.</summary>
    public static double[] Find(
        Objective objective, Start start, Controls controls, Func<Objective, Start, Controls, double[]> search)
    {
        (Term term, ResidualBlock[] groups, Controls inner) =
            (objective.Terms[0], objective.Blocks, controls.Inner(1e-5, 200));
        int[] map = groups[0].Map;
        int[] shared = Array.FindAll(Arithmetic.Indices(map.Length), j => map[j] == groups[1].Map[j]);
        (ParameterSpace all, Start given) = (objective.Space.Select(map), start.Select(map));
        ParameterSpace alone = all.Holding(shared);
        Start own = given with { Unknown = [.. given.Unknown.Select((unknown, j) => unknown && alone.Free[j])] };
        if (given.Unknown.At(shared).Contains(true))
        {
            ResidualBlock[] scouts = [.. groups.OrderByDescending(group => group.Rows.Count).Take(Scouts)];
            own = scouts
                .Select(scout => own with { Point = Alone(scout, all, given).Point })
                .MinBy(candidate => scouts.Sum(scout => Alone(scout, alone, candidate).Cost))!;
        }

        var point = new double[objective.Space.Count];
        Workers.For(groups.Length, objective.Threads, Place, controls.Progress);
        return point;

        void Place(int g)
        {
            foreach ((int j, double value) in Alone(groups[g], alone, own).Point.Index())
            {
                point[groups[g].Map[j]] = value;
            }
        }

        Solution Alone(ResidualBlock group, ParameterSpace space, Start from)
        {
            var one = new Objective(
                space, [new(term.Model, [ResidualBlock.Whole(term.Model, group.Rows)], term.Loss, term.FixedScale)], 1);
            return new Refitter(one, inner).Solve(search(one, from, inner));
        }
    }
}
