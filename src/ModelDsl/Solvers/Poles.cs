using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// A long step can carry a denominator through zero for all rows at once. If the cost is lower there, that is luck: it
/// lands on a mirror image, such as a negative width, or on a branch of the model that the user's start never meant.
/// </summary>
internal static class Poles
{
    /// <summary>Whether a step changes a denominator's sign at both the first and the last row.</summary>
    public static bool AreCrossed(Objective objective, double[] from, double[] step)
    {
        if (objective.Terms is not [{ Model.Graph: { HasDenominators: true } graph, Blocks: [var block] }])
        {
            return false;
        }

        int count = graph.Nodes.Length;
        var values = new double[4 * count];
        var point = new double[block.Map.Length];
        for (int corner = 0; corner < 4; corner++)
        {
            for (int j = 0; j < point.Length; j++)
            {
                point[j] = from[block.Map[j]] + (corner < 2 ? 0 : step[block.Map[j]]);
            }

            graph.Evaluate(block.Rows.Row(corner % 2 * (block.Rows.Count - 1)), point, values.AsSpan(corner * count));
        }

        foreach (Node node in graph.Nodes)
        {
            if (node is { Kind: NodeKind.Divide, Operands: [_, var below] }
                && Math.CopySign(1, values[below]) is var sign
                && sign * values[count + below] > 0 && sign * values[(2 * count) + below] < 0
                && sign * values[(3 * count) + below] < 0)
            {
                return true;
            }
        }

        return false;
    }
}
