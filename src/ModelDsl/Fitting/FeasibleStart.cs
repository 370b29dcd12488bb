using ModelDsl.Estimators;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Starts;

namespace ModelDsl.Fitting;

/// <summary>
/// Finds a start that satisfies the constraints, with a search that knows only bounds. If the best point without
/// them breaks one, a few <see cref="Anchors"/> compete, each with a search in a box around it that breaks none.
/// </summary>
internal static class FeasibleStart
{
    private const int SampleRows = 2000;

    public static double[] Find(Objective objective, Start start, Controls controls)
    {
        ParameterSpace space = objective.Space;
        if (space.Constraints is [])
        {
            return StartSearch.Find(objective, start, controls);
        }

        var confinement = new Confinement(objective);
        if (objective is { Terms: [var term], Blocks.Length: > 1 } && controls.MaxIterations > 0
            && (!start.IsComplete || !confinement.Region.Admits(start.Point) || Estimator.Of(term.Loss).IsResistant))
        {
            return GroupStarts.Find(objective, WithFeasibleShared(objective, start, controls), controls, Find);
        }

        double[] found = Search(objective, space.Least, space.Most, start, controls);
        if (confinement.Region.Admits(found) || controls.MaxIterations == 0 || controls.IsCancelled
            || objective.Linear.AsSpan().SequenceEqual(space.Free))
        {
            confinement.Enter(found);
            return found;
        }

        List<double[]> points = Anchors.Of(objective, found, isWide: !start.IsComplete);
        foreach (double[] anchor in start.IsComplete ? [] : points.ToArray())
        {
            (double[] lower, double[] upper) = Anchors.Box(space, anchor);
            points.Add(Search(objective, lower, upper, start with { Point = anchor }, controls));
        }

        if (points is [var only])
        {
            return only;
        }

        var refitter = new Refitter(objective.Sample(SampleRows, controls.Seed), controls.Inner(1e-6, 200));
        return Finalists.Best(objective, points.ConvertAll(point => refitter.Refine(point).Point), controls);
    }

    /// <summary>Searches within bounds that stand for the constraints.</summary>
    private static double[] Search(Objective objective, double[] lower, double[] upper, Start start, Controls controls)
    {
        bool[] free = [.. objective.Space.Free.Select((isFree, j) => isFree && lower[j] < upper[j])];
        var box = new ParameterSpace(objective.Space.Names, lower, upper, free, objective.Space.Priors);
        var within = new Start(
            [.. start.Point.Select((value, j) => objective.Space.Free[j] ? box.Clamp(j, value) : value)],
            [.. start.Unknown.Zip(free, (unknown, isFree) => unknown && isFree)]);
        return [.. StartSearch.Find(objective.Copy(box), within, controls)];
    }

    /// <summary>
    /// Groups are started one by one with the shared parameters held, so given values of those must leave them a point.
    /// Where they do not, they are taken from the start of the largest group.
    /// </summary>
    private static Start WithFeasibleShared(Objective objective, Start start, Controls controls)
    {
        (Term term, ResidualBlock largest) = (objective.Terms[0], objective.Blocks.MaxBy(block => block.Rows.Count)!);
        (ParameterSpace space, Start own) = (objective.Space.Select(largest.Map), start.Select(largest.Map));
        int[] shared = Array.FindAll(Arithmetic.Indices(space.Count), j => objective.Shared[largest.Map[j]]);
        if (own.Unknown.At(shared).Contains(true) || new Region(space.Holding(shared)).Restore([.. own.Point]) is null)
        {
            return start;
        }

        var alone = new Objective(space, [term.On([ResidualBlock.Whole(term.Model, largest.Rows)])], 1);
        (double[] found, double[] point) = (Find(alone, own, controls), [.. start.Point]);
        Array.ForEach(shared, j => point[largest.Map[j]] = found[j]);
        return start with { Point = point };
    }
}
