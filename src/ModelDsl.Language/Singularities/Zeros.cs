using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Functions;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Singularities;

/// <summary>Follows an equation inwards: exp(b*x) - 1 is 0 where exp(b*x) is 1, so where b*x, b or x is 0.</summary>
internal static class Zeros
{
    /// <summary>The operand whose zero makes a node infinite, if it has one.</summary>
    public static Node? Critical(Node node) =>
        node.Operation == Divide ? node[1]
        : IsLogarithm(node.Operation) || ZeroSeries.IsInfinite(node.Operation)
            || (node.Operation == Pow && node[1].IsConstant && node[1].Value < 0) ? node[0]
        : null;

    /// <summary>Values of operands at which a node may have the given value. The series tell whether it has.</summary>
    public static List<(Node Pivot, Node Point)> Causes(Node node, Node value)
    {
        var (operation, zero) = (node.Operation, node.Number(0));
        List<(Node Pivot, Node Point)> causes = [];
        if (operation == Add || operation == Subtract)
        {
            causes.Add((node[0], operation == Add ? value - node[1] : value + node[1]));
            causes.Add((node[1], operation == Add ? value - node[0] : node[0] - value));
            causes.AddRange(value.Is(0) ? [(node[0], zero)] : []);
        }
        else if (operation == Negate)
        {
            causes.Add((node[0], -value));
        }
        else if (operation == Divide)
        {
            causes.Add((node[0], value * node[1]));
        }
        else if (operation == value.Operation && node.Operands.Length is 1 or 2)
        {
            // f(p, c) = f(q, c) where p = q.
            int last = node.Operands.Length - 1, differing = last == 1 && node[0] == value[0] ? 1 : 0;
            causes.AddRange(last == 0 || node[1 - differing] == value[1 - differing]
                ? [(node[differing], value[differing])]
                : []);
        }
        else if (operation == Multiply && value.Is(0))
        {
            causes.AddRange([(node[0], zero), (node[1], zero)]);
        }
        else if (operation == Pow && (value.Is(0) || value.Is(1)))
        {
            causes.AddRange(value.Is(0) ? [(node[0], zero)] : [(node[0], value), (node[1], zero)]);
        }
        else if (node.Operands.Length == 1 && value.IsConstant)
        {
            double[] solutions = Array.FindAll<double>([0, 1], u => operation.Evaluate([u]) == value.Value);
            causes.AddRange(solutions.Select(u => (node[0], node.Number(u))));
        }

        return causes.FindAll(cause => !cause.Pivot.IsConstant && !Holds(cause.Point, cause.Pivot));
    }

    private static bool Holds(Node whole, Node part)
    {
        var parts = Graph.Sort(whole);
        whole.Graph.Budget.Spend(parts.Count);
        return parts.Contains(part);
    }
}
