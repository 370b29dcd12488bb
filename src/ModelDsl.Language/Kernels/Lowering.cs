using ModelDsl.Catalog;
using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Functions;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Kernels;

/// <summary>
/// Chooses cheap instructions: products for small powers, a reciprocal for a divisor that all rows share, and fused
/// multiply-adds. It never reorders a sum. A value is lowered alike whether or not its derivatives are wanted.
/// </summary>
internal static class Lowering
{
    private const int LargestProductPower = 64;

    /// <summary>Maps all nodes of <paramref name="outputs"/> into a new graph, in their present order.</summary>
    /// <param name="values">The outputs that are not derivatives.</param>
    /// <param name="outputs">All outputs.</param>
    public static Dictionary<Node, Node> Lower(Node[] values, Node[] outputs)
    {
        var graph = new Graph(values[0].Graph.Budget);
        var exact = FindExact(values);
        return Graph.Rewrite(Graph.Sort(outputs), (node, operands) =>
            (node.IsPerRow && !exact.Contains(node) ? Cheaper(node.Operation, operands) : null)
            ?? Expand(node.Operation, operands)
            ?? graph.Copy(node, operands));
    }

    /// <summary>The arithmetic that must round as written: fused, sqrt(r^2 - x^2) could be NaN at x = r.</summary>
    private static HashSet<Node> FindExact(Node[] values)
    {
        var exact = new HashSet<Node>();
        var nodes = Graph.Sort(values);
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            var node = nodes[i];
            bool carries = node.IsPolynomialPower || node.Operation.Has(Traits.Arithmetic);
            int count = carries && exact.Contains(node) ? node.Operands.Length
                : node.Operation.IsChoice ? 2
                : carries || !node.Operation.Has(Traits.Edge) ? 0
                : node.Operation == Pow ? 1
                : node.Operands.Length;
            for (int operand = 0; operand < count; operand++)
            {
                exact.Add(node[operand]);
            }
        }

        return exact;
    }

    private static Node? Cheaper(Operation operation, Node[] x)
    {
        if (operation == Add)
        {
            return IsRowProduct(x[1]) ? MultiplyAdd.Of(x[1][0], x[1][1], x[0])
                : IsRowProduct(x[0]) ? MultiplyAdd.Of(x[0][0], x[0][1], x[1])
                : null;
        }

        if (operation == Subtract)
        {
            return IsRowProduct(x[1]) ? MultiplyAdd.Of(Opposite(x[1][0]), x[1][1], x[0])
                : IsRowProduct(x[0]) ? MultiplyAdd.Of(x[0][0], x[0][1], Opposite(x[1]))
                : null;
        }

        if (operation == Multiply)
        {
            return !x[0].IsPerRow ? Scaled(x[0], x[1]) : !x[1].IsPerRow ? Scaled(x[1], x[0]) : null;
        }

        if (operation == Divide && !x[1].IsPerRow && !(x[1].IsConstant && double.IsInfinity(1 / x[1].Value)))
        {
            return Scaled(Divide.Of(x[1].Number(1), x[1]), x[0]);
        }

        return operation == Negate && IsScaled(x[0]) ? Multiply.Of(Opposite(x[0][0]), x[0][1]) : null;
    }

    /// <summary>A shared factor times a row's value. Signs and moderate constants move into the factor.</summary>
    private static Node Scaled(Node factor, Node row)
    {
        if (row.Operation == Negate)
        {
            (factor, row) = (Opposite(factor), row[0]);
        }

        return IsScaled(row) && (IsModerate(factor) || IsModerate(row[0]))
            ? Multiply.Of(Multiply.Of(factor, row[0]), row[1])
            : Multiply.Of(factor, row);
    }

    private static bool IsModerate(Node factor) => factor.IsConstant && Math.Abs(factor.Value) is > 1e-30 and < 1e30;

    private static bool IsRowProduct(Node node) => node.Operation == Multiply && node.IsPerRow;

    private static bool IsScaled(Node node) => IsRowProduct(node) && !node[0].IsPerRow;

    private static Node Opposite(Node node) => node.Operation == Negate ? node[0] : Negate.Of(node);

    /// <summary>Writes out the operations that have no vector code, or need none.</summary>
    private static Node? Expand(Operation operation, Node[] x)
    {
        if (operation == Softplus)
        {
            return Add.Of(Max.Of(x[0], x[0].Number(0)), Log1p.Of(Exp.Of(Negate.Of(Abs.Of(x[0])))));
        }

        if (operation == LogCosh)
        {
            // cosh u = 1 + 2 sinh²(u/2), and from 20 on it is e^|u| / 2 to the last bit.
            Node size = Abs.Of(x[0]), half = Sinh.Of(0.5 * x[0]);
            return IfLess.Of(size, size.Number(20), Log1p.Of(2 * (half * half)), size - size.Number(Math.Log(2)));
        }

        return operation == Pow && x[1].IsConstant ? SmallPower(x[0], x[1].Value) : null;
    }

    private static Node? SmallPower(Node u, double exponent)
    {
        double size = Math.Abs(exponent);
        if (size > LargestProductPower || size % 0.5 != 0)
        {
            return null;
        }

        // By squaring, from the highest bit, so that the powers in a polynomial share their factors.
        Node? power = null;
        for (int bit = LargestProductPower; bit > 0; bit /= 2)
        {
            power = power is null ? null : Multiply.Of(power, power);
            power = ((int)size & bit) == 0 ? power : power is null ? u : Multiply.Of(power, u);
        }

        if (size % 1 != 0)
        {
            // Unlike a square root, a power of -0 or of minus infinity is that of its size.
            Node root = IfEqual.Of(u, u.Number(double.NegativeInfinity), u, Sqrt.Of(u));
            power = Abs.Of(power is null ? root : Multiply.Of(power, root));
        }

        return power is null ? u.Number(1) : exponent < 0 ? Divide.Of(u.Number(1), power) : power;
    }
}
