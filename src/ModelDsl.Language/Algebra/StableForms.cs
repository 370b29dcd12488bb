using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Algebra.Functions;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Algebra;

/// <summary>
/// Replaces four common forms that overflow on the way to an ordinary value: log(cosh(u)), log(1 + exp(u)), the
/// logistic exp(u)/(1 + exp(u)) and lambertw(c*exp(u)).
/// </summary>
internal static class StableForms
{
    /// <summary>How deep in a product an exponential is looked for.</summary>
    private const int Deepest = 6;

    private static readonly Operation Lambertw = Get("lambertw"), LambertwExp = Get("lambertwExp");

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

        return node.Operation == Lambertw && AsExponential(operands[0], Deepest) is var (factor, exponent)
            ? LambertwExp.Of(factor, exponent)
            : graph.Copy(node, operands);
    }

    /// <summary>The c and u of a product c*exp(u).</summary>
    private static (Node Factor, Node Exponent)? AsExponential(Node node, int depth)
    {
        if (node.Operation == Exp)
        {
            return (node.Number(1), node[0]);
        }

        if (depth == 0 || (node.Operation != Multiply && node.Operation != Divide))
        {
            return null;
        }

        // Of two exponentials, the one that varies with the data is the one that overflows.
        var first = AsExponential(node[0], depth - 1);
        return node.Operation == Multiply && first is not { Exponent.IsPerRow: true }
            && AsExponential(node[1], depth - 1) is var (right, later) ? (node[0] * right, later)
            : first is var (left, earlier) ? (node.Operation.Of(left, node[1]), earlier)
            : null;
    }

    private static Node? ExponentialBesideOne(Node sum)
    {
        var other = sum.Operation != Add ? null : sum[0].Is(1) ? sum[1] : sum[1].Is(1) ? sum[0] : null;
        return other?.Operation == Exp ? other : null;
    }
}
