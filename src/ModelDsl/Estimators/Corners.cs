using ModelDsl.Catalog;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// A formula with abs, min, max or if can have its optimum on a corner, where no gradient vanishes and the damping
/// chokes all parameters alike. Holding those that place the corner lets the others finish.
/// </summary>
internal static class Corners
{
    private const int MostRounds = 8;
    private const int MostAlone = 8;

    public static Stop Finish(Descent descent, Stop stall)
    {
        (int[] placing, ParameterSpace all) = (Placing(descent.Objective), descent.Objective.Space);
        List<ParameterSpace> spaces = [.. placing.Take(MostAlone).Select(j => all.Holding(j))];
        spaces.AddRange(placing.Length > 1 ? [all.Holding(placing)] : []);
        for (int round = 0; round < MostRounds && spaces.Count > 0; round++)
        {
            double before = descent.Cost;
            spaces.ForEach(descent.MinimizeWithin);
            Stop stop = descent.Minimize(descent.Controls.Tolerance);
            if (stop.Reason != StopReason.NoDescent)
            {
                return stop;
            }

            if (before - descent.Cost <= (1e-10 * before) + descent.Minimizer.Current.CostNoise)
            {
                return new(StopReason.Corner);
            }
        }

        return stall;
    }

    /// <summary>The free parameters that decide where a corner lies.</summary>
    private static int[] Placing(Objective objective)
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
                    .Where(node => node.Role is Role.Corner or Role.Jump)
                    .SelectMany(node => node.Operands.Take(2).Select(operand => graph.Nodes[operand])),
            ];
            bool[] below = graph.Below(deciding.Contains);
            foreach (Node node in graph.Nodes.Where((node, i) => below[i] && node.Kind == NodeKind.Parameter))
            {
                placing.UnionWith(
                    term.Blocks.Select(block => block.Map[node.Index]).Where(j => objective.Space.Free[j]));
            }
        }

        return [.. placing];
    }
}
