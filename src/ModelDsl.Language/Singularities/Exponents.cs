using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Singularities;

/// <summary>Works out u - v² on paper, since as numbers the two can be so large that only rounding is left.</summary>
internal static class Exponents
{
    private const int MostNodes = 100;

    /// <summary>The difference, if multiplying out shortens it; else null.</summary>
    public static Node? LessSquare(Node u, Node v)
    {
        var nodes = Graph.Sort(u, v);
        if (nodes.Count > MostNodes)
        {
            return null;
        }

        var forms = new Dictionary<Node, Polynomial>();
        foreach (var node in nodes)
        {
            var x = Array.ConvertAll(node.Operands, operand => forms[operand]);
            forms[node] = node.Operation == Add ? (x[0] + x[1]).WithLeavesBracketed()
                : node.Operation == Subtract ? (x[0] + (-1 * x[1])).WithLeavesBracketed()
                : node.Operation == Negate ? -1 * x[0]
                : node.Operation == Multiply ? x[0] * x[1]
                : node.Operation == Divide ? x[0] * x[1].Reciprocal()
                : Taylor.WholeExponent(node) == 2 ? x[0] * x[0]
                : Polynomial.Of(node);
        }

        Polynomial square = forms[v] * forms[v], difference = forms[u] + (-1 * square);
        return difference.IsKnown && difference.Count < square.Count ? difference.ToNode() : null;
    }
}
