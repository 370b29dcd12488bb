using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Functions;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Singularities;

/// <summary>
/// Computes exp(u)·erfc(v) as exp(u - v²)·erfcx(v) for v ≥ 0, where the first factor can overflow and the second
/// underflow on the way to an ordinary value.
/// </summary>
internal static class ScaledTails
{
    private const int MostFactors = 64;

    /// <summary>From here on the slope of erfcx cancels, and three terms of its asymptotic series are exact.</summary>
    private const double Far = 1000;

    /// <summary>The difference of two larger exponents has too few digits: a fit would follow its rounding.</summary>
    private const double LargestExponent = 1e8;

    /// <summary>The image of each node, in a new graph; null if no product has both factors.</summary>
    public static Dictionary<Node, Node>? Of(Node[] roots)
    {
        var nodes = Graph.Sort(roots);
        if (!nodes.Exists(node => TailArgument(node) is not null) || !nodes.Exists(node => Factors(node) is not null))
        {
            return null;
        }

        var graph = new Graph(roots[0].Graph.Budget);
        var images = new Dictionary<Node, Node>();
        foreach (var node in nodes)
        {
            images[node] = Factors(node) is { } factors
                ? Scaled(factors.ConvertAll(factor => (images[factor.Node], factor.Divides)), graph)
                : graph.Copy(node, Array.ConvertAll(node.Operands, operand => images[operand]));
        }

        return images;
    }

    /// <summary>The v of erfc(v), 1 - erf(v) or 1 + erf(-v), and whether its sign is still to be changed.</summary>
    private static (Node Value, bool IsOpposite)? TailArgument(Node node) =>
        node.Operation == Erfc ? (node[0], false)
        : (node.Operation == Subtract || node.Operation == Add) && node[0].Is(1) && node[1].Operation == Erf
            ? (node[1][0], node.Operation == Add)
        : node.Operation == Add && node[1].Is(1) && node[0].Operation == Erf ? (node[0][0], true)
        : null;

    /// <summary>The factors of a product that has an exponential and a tail; null for any other node.</summary>
    private static List<(Node Node, bool Divides)>? Factors(Node product)
    {
        List<(Node Node, bool Divides)> factors = [];
        var pending = new Stack<(Node, bool)>([(product, false)]);
        for (int steps = 0; pending.Count > 0 && steps < 2 * MostFactors; steps++)
        {
            var (node, divides) = pending.Pop();
            if (node.Operation == Multiply || node.Operation == Divide)
            {
                pending.Push((node[1], divides ^ (node.Operation == Divide)));
                pending.Push((node[0], divides));
                continue;
            }

            factors.Add((node, divides));
            if (node.Operation == Negate)
            {
                pending.Push((node[0], divides));
            }
        }

        return pending.Count == 0 && factors.Exists(factor => factor.Node.Operation == Exp)
            && factors.Exists(factor => !factor.Divides && TailArgument(factor.Node) is not null) ? factors : null;
    }

    /// <summary>A negation among the factors stands for its sign alone.</summary>
    private static Node Scaled(List<(Node Node, bool Divides)> factors, Graph graph)
    {
        Node zero = graph.Number(0), exponent = zero, rest = graph.Number(1), tails = rest;
        List<Node> arguments = [];
        foreach (var (factor, divides) in factors)
        {
            if (factor.Operation == Exp)
            {
                exponent = divides ? exponent - factor[0] : exponent + factor[0];
            }
            else if (!divides && TailArgument(factor) is var (argument, isOpposite))
            {
                arguments.Add(isOpposite ? -argument : argument);
            }
            else
            {
                rest = factor.Operation == Negate ? -rest
                    : divides ? Divide.Of(rest, factor)
                    : rest.Is(1) ? factor
                    : Multiply.Of(rest, factor);
            }
        }

        foreach (var v in arguments)
        {
            Node w = 0.5 / (v * v), series = (1 - (w * (1 - (3 * w)))) * (1 / Math.Sqrt(Math.PI) / v);
            Node lowered = Exponents.LessSquare(exponent, v) ?? IfLess.Of(
                graph.Number(LargestExponent), exponent, graph.Number(double.NaN), exponent - (v * v));
            exponent = IfLess.Of(v, zero, exponent, lowered);
            tails *= IfLess.Of(v, zero, Erfc.Of(v), IfLess.Of(v, graph.Number(Far), Erfcx.Of(v), series));
        }

        Node scaled = Exp.Of(exponent) * tails;
        return rest.Is(1) ? scaled : Multiply.Of(rest, scaled);
    }
}
