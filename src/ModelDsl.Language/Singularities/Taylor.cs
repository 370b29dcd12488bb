using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Singularities;

/// <summary>The series of any function of one argument, from the derivative that its declaration gives.</summary>
internal static class Taylor
{
    public static Series Of(Operation function, Series argument)
    {
        Polynomial centre = argument.At(0).Bracketed();
        Node variable = centre.ToNode().Graph.Leaf(Variable, -1);
        List<Node> derivatives = [function.Of(variable)];
        return argument.Into(j =>
        {
            double factorial = 1;
            for (int k = 1; k <= j; k++)
            {
                factorial *= k;
                if (derivatives.Count == k)
                {
                    Node last = derivatives[k - 1];
                    bool hasSlope = Graph.Sort(last).TrueForAll(n => n.Operands.Length == 0 || n.Operation.HasSlope);
                    derivatives.Add(hasSlope && !(last.IsConstant && last.MayBlowUp)
                        ? Simplifier.Differentiate(last, variable)
                        : last.Number(double.NaN));
                }
            }

            return 1 / factorial * ValueOf(derivatives[j], centre);
        });
    }

    /// <summary>An operation on values that do not vary with ε.</summary>
    public static Polynomial Apply(Operation operation, Polynomial[] x) =>
        !Array.TrueForAll(x, operand => operand.IsKnown) ? x[0].Number(double.NaN)
        : operation == Add ? x[0].Plus(x[1], 0)
        : operation == Subtract ? x[0].Plus(-1 * x[1], 0)
        : operation == Negate ? -1 * x[0]
        : operation == Multiply ? x[0].Bracketed() * x[1].Bracketed()
        : operation == Divide ? (x[1].IsZero ? x[1].Number(double.NaN) : x[0].Bracketed() * x[1].Reciprocal())
        : Call(operation.Of(Array.ConvertAll(x, operand => operand.ToNode())), x[0]);

    /// <summary>The exponent of a power that is better taken as a product, else 0.</summary>
    public static int WholeExponent(Node node) =>
        node.Operation == Functions.Pow && node[1].IsConstant && node[1].Value % 1 == 0 && Math.Abs(node[1].Value) <= 12
            ? (int)node[1].Value
            : 0;

    private static Polynomial Call(Node call, Polynomial first)
    {
        int exponent = WholeExponent(call);
        if (exponent == 0 || call[0] != first.ToNode())
        {
            return call.Operation == Functions.Pow && (call[1].Is(0) || call[0].Is(1))
                ? first.Number(1)
                : Polynomial.Of(call);
        }

        var factor = exponent > 0 ? first.Bracketed() : first.Reciprocal();
        return Enumerable.Repeat(factor, Math.Abs(exponent)).Aggregate((a, b) => a * b);
    }

    private static Polynomial ValueOf(Node derivative, Polynomial centre)
    {
        var values = new Dictionary<Node, Polynomial>();
        foreach (var node in Graph.Sort(derivative))
        {
            values[node] = node.IsConstant ? Polynomial.Of(node)
                : node.Operands.Length == 0 ? centre
                : Apply(node.Operation, Array.ConvertAll(node.Operands, operand => values[operand]));
        }

        return values[derivative];
    }
}
