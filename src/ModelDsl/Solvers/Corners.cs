using ModelDsl.Models;
using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// A formula with abs, min, max or if can have its optimum on a corner, where no gradient vanishes and the damping
/// chokes all parameters alike. Holding those that place the corner lets the others finish.
/// </summary>
internal static class Corners
{
    private const int MostRounds = 8;
    private const int MostAlone = 8;

    public static Stop Finish(Minimizer loop, Stop stall)
    {
        Objective objective = loop.Objective;
        List<int> placing = Placing(objective);
        if (placing.Count == 0)
        {
            return stall;
        }

        List<ParameterSpace> spaces = [.. placing.Take(MostAlone).Select(objective.Space.Holding)];
        if (placing.Count > 1)
        {
            spaces.Add(placing.Aggregate(objective.Space, (space, j) => space.Holding(j)));
        }

        for (int round = 0; round < MostRounds; round++)
        {
            double before = loop.Current.Cost;
            foreach (ParameterSpace space in spaces)
            {
                var others = new Minimizer(objective.Copy(space), loop.Options) { Iterations = loop.Iterations };
                others.Run(loop.Current.Point, loop.Options.Tolerance);
                others.Current.Point.CopyTo(loop.Current.Point, 0);
                loop.Iterations = others.Iterations;
            }

            Stop stop = loop.Run(loop.Current.Point, loop.Options.Tolerance);
            if (stop.Reason != StopReason.NoDescent)
            {
                return stop;
            }

            if (before - loop.Current.Cost <= (1e-10 * before) + loop.Current.CostNoise)
            {
                return new(StopReason.Corner);
            }
        }

        return stall;
    }

    /// <summary>The free parameters that decide where a corner lies.</summary>
    private static List<int> Placing(Objective objective)
    {
        var placing = new SortedSet<int>();
        foreach (Term term in objective.Terms)
        {
            if (term.Model.Graph is not { } graph)
            {
                continue;
            }

            HashSet<Node> deciding =
            [
                .. graph.Nodes
                    .Where(node => node.Operation is "abs" or "sign" or "min" or "max" or "iflt" or "ifle")
                    .SelectMany(node => node.Operands.Take(2).Select(operand => graph.Nodes[operand])),
            ];
            bool[] below = graph.Below(deciding.Contains);
            foreach (Node node in graph.Nodes.Where((node, i) => below[i] && node.Operation == Node.Parameter))
            {
                placing.UnionWith(
                    term.Slices.Select(slice => slice.Map[node.Index]).Where(j => objective.Space.Free[j]));
            }
        }

        return [.. placing];
    }
}
