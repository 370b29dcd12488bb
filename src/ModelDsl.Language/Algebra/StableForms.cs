using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Algebra.Functions;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Algebra;

/// <summary>
/// Replaces three common forms that overflow on the way to an ordinary value: log(cosh(u)), log(1 + exp(u)) and the
/// logistic exp(u)/(1 + exp(u)).
/// </summary>
internal static class StableForms
{
    /// <summary>A copy of the expression in stable forms, in a graph of its own.</summary>
    public static Node Of(Node root, Budget budget)
    {
        var graph = new Graph(budget);
        return Graph.Rewrite(root, (node, operands) => Copy(graph, node, operands));
    }

    /// <summary>Copies one node into <paramref name="graph"/>, as a rule for rewriting.</summary>
    public static Node Copy(Graph graph, Node node, Node[] operands)
    {
        if (node.Operation == Log && operands[0].Operation == Cosh)
        {
            return LogCosh.Of(operands[0][0]);
        }

        if (node.Operation == Log && ExponentialBesideOne(operands[0]) is { } exponential)
        {
            return Softplus.Of(exponential[0]);
        }

        if (node.Operation == Divide && ExponentialBesideOne(operands[1]) is { } growth)
        {
            Node top = operands[0];
            if (top == growth)
            {
                return Sigmoid.Of(growth[0]);
            }

            if (top.Operation == Multiply && (top[0] == growth || top[1] == growth))
            {
                return Multiply.Of(top[0] == growth ? top[1] : top[0], Sigmoid.Of(growth[0]));
            }
        }

        return graph.Copy(node, operands);
    }

    private static Node? ExponentialBesideOne(Node sum)
    {
        var other = sum.Operation != Add ? null : sum[0].Is(1) ? sum[1] : sum[1].Is(1) ? sum[0] : null;
        return other?.Operation == Exp ? other : null;
    }
}
