using System.Text;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Algebra;

/// <summary>Prints an expression in the language, with just the brackets that make it parse back to itself.</summary>
internal static class Printer
{
    private const int Sum = 0, Product = 1, Unary = 2, Power = 3, Atom = 4;

    /// <param name="root">The expression.</param>
    /// <param name="name">Gives the name of a column, parameter or variable.</param>
    /// <exception cref="LimitException">The text is too long, as when parts are shared many times.</exception>
    public static string Print(Node root, Func<Node, string> name)
    {
        var text = new StringBuilder();
        var pending = new Stack<object>([root]);
        while (pending.Count > 0)
        {
            object next = pending.Pop();
            if (next is Node or object[])
            {
                object[] parts = next as object[] ?? Parts((Node)next, name);
                for (int i = parts.Length - 1; i >= 0; i--)
                {
                    pending.Push(parts[i]);
                }
            }
            else if (text.Append((string)next).Length > Limits.Characters)
            {
                throw new LimitException(Limits.Characters, "characters in the result", "look at one part at a time");
            }
        }

        return text.ToString();
    }

    private static object[] Parts(Node node, Func<Node, string> name)
    {
        var operation = node.Operation;
        if (node.Operands.Length == 0)
        {
            return [node.IsConstant ? Number(node.Value) : name(node)];
        }

        if (operation.IsChoice)
        {
            string relation = operation == IfLess ? " < " : operation == IfEqual ? " == " : " <= ";
            return ["if(", node[0], relation, node[1], ", ", node[2], ", ", node[3], ")"];
        }

        // As the base of a power, the name e would be read as Euler's number.
        bool hasBaseE = operation == Functions.Pow && !node[0].IsConstant && node[0].Operands.Length == 0
            && name(node[0]) == "e";
        return Binding(node) switch
        {
            Sum => [node[0], operation == Add ? " + " : " - ", Following(node[1], Product)],
            Product => [Within(node[0], Product), operation == Divide ? "/" : "*", Following(node[1], Unary)],
            Unary => ["-", Within(node[0], Power)],
            Power when !hasBaseE => [Within(node[0], Atom), "^", Within(node[1], Power)],
            _ when node.Operands.Length == 1 => [operation.Name + "(", node[0], ")"],
            _ => [operation.Name + "(", node[0], ", ", node[1], ")"],
        };
    }

    private static int Binding(Node node) =>
        node.IsConstant ? (double.IsNaN(node.Value) ? Product : Number(node.Value)[0] == '-' ? Unary : Atom)
        : node.Operation == Add || node.Operation == Subtract ? Sum
        : node.Operation == Multiply || node.Operation == Divide ? Product
        : node.Operation == Negate ? Unary
        : node.Operation == Functions.Pow ? Power
        : Atom;

    private static object Within(Node node, int demanded) =>
        Binding(node) < demanded ? new object[] { "(", node, ")" } : node;

    /// <summary>A sign right after an operator is legal, but hard to read.</summary>
    private static object Following(Node node, int demanded) => Within(node, Binding(node) == Unary ? Atom : demanded);

    private static string Number(double value) =>
        double.IsNaN(value) ? "0/0"
        : double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf")
        : value == Math.PI ? "pi"
        : Spellings.WriteNumber(value);
}
