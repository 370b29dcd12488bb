using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Algebra;

/// <summary>
/// Tidies an expression for reading: it collects like terms and like factors, as one would on paper. The result can
/// round differently, and x/x becomes 1, so kernels are never made from it.
/// </summary>
internal sealed class Simplifier(Graph graph)
{
    private readonly Dictionary<Node, Node> _tidied = [];

    public static Node Simplify(Node root)
    {
        var simplifier = new Simplifier(new Graph(Budget.ForCompiling()));
        return simplifier.Tidy(Graph.Rewrite(root, simplifier.Copy));
    }

    /// <summary>The derivative by the chain rule from the inside out, which reads as a textbook's does.</summary>
    public static Node Differentiate(Node root, Node variable) => Graph.Rewrite(root, (node, slopes) =>
    {
        if (node.Operation.IsChoice)
        {
            return node.Operation.Of(node[0], node[1], slopes[2], slopes[3]);
        }

        var sum = node.Number(node == variable ? 1 : 0);
        for (int i = 0; i < slopes.Length; i++)
        {
            sum = slopes[i].Is(0) ? sum : sum + (node.Operation.Partial(node, i) * slopes[i]);
        }

        return sum;
    });

    private static bool IsSum(Node node) => node.Operation == Add || node.Operation == Subtract;

    private static bool IsProduct(Node node) =>
        node.Operation == Multiply || node.Operation == Divide || node.Operation == Negate || node.Operation == Chain
        || (node.Operation == Functions.Pow && node[1].IsConstant);

    /// <summary>The language has no name for it.</summary>
    private static Node SincSlope(Node u) =>
        IfEqual.Of(u, u.Number(0), u.Number(0), Divide.Of(Functions.Cos.Of(u) - Functions.Sinc.Of(u), u));

    /// <summary>A sum inside a sum, or a product inside a product, waits to be tidied with the whole.</summary>
    private Node Copy(Node node, Node[] operands)
    {
        for (int i = 0; i < operands.Length; i++)
        {
            bool waits = IsSum(node)
                ? IsSum(node[i])
                : node.Operation != Functions.Pow && IsProduct(node) && IsProduct(node[i]);
            operands[i] = waits ? operands[i] : Tidy(operands[i]);
        }

        return node.Operation.IsChoice && operands[2] == operands[3] ? operands[2]
            : node.Operation == Functions.SincSlope ? SincSlope(operands[0])
            : node.Operation == Functions.Log && operands[0].Operation == Functions.Exp ? operands[0][0]
            : graph.Copy(node, operands);
    }

    private Node Tidy(Node node)
    {
        if (!_tidied.TryGetValue(node, out var tidy))
        {
            _tidied[node] = tidy = IsSum(node) ? CollectTerms(node)
                : IsProduct(node) ? Build(CollectFactors(node, out double coefficient), coefficient)
                : node;
        }

        return tidy;
    }

    private Node CollectTerms(Node sum)
    {
        var terms = new Tally();
        var pending = new Stack<(Node, double)>([(sum, 1)]);
        while (pending.Count > 0)
        {
            graph.Budget.Spend(1);
            var (node, weight) = pending.Pop();
            if (IsSum(node))
            {
                pending.Push((node[1], node.Operation == Add ? weight : -weight));
                pending.Push((node[0], weight));
            }
            else if (Build(CollectFactors(node, out double coefficient), 1) is var rest && IsSum(rest)
                && Math.Abs(coefficient) == 1)
            {
                pending.Push((rest, weight * coefficient));
            }
            else
            {
                terms.Add(rest, weight * coefficient);
            }
        }

        Node? result = null;
        foreach (var (term, amount) in terms.Entries())
        {
            // A term can give up a further number: (2*x)^2/(2*x) leaves the product 2*x.
            var factors = CollectFactors(term, out double inner);
            double total = amount * inner;
            var next = Build(factors, result is null ? total : Math.Abs(total));
            result = result is null ? next : (total < 0 ? Subtract : Add).Of(result, next);
        }

        return result ?? graph.Number(0);
    }

    /// <summary>
    /// The bases of a product with their exponents: names first, in the order in which they appeared.
    /// </summary>
    private List<(Node, double)> CollectFactors(Node product, out double coefficient)
    {
        var factors = new Tally();
        var pending = new Stack<(Node, double)>([(product, 1)]);
        double above = 1, below = 1;
        while (pending.Count > 0)
        {
            graph.Budget.Spend(1);
            var (node, exponent) = pending.Pop();
            if (node.IsConstant)
            {
                (exponent > 0 ? ref above : ref below) *= Math.Pow(node.Value, Math.Abs(exponent));
            }
            else if (!IsProduct(node))
            {
                factors.Add(node, exponent);
            }
            else if (node.Operation == Functions.Pow)
            {
                // (a/b)^2 stays whole, and (x^2)^0.5 is not x.
                factors.Add(node[0], exponent * node[1].Value);
            }
            else
            {
                var second = node.Operation == Negate ? graph.Number(-1) : node[1];
                pending.Push((second, node.Operation == Divide ? -exponent : exponent));
                pending.Push((node[0], exponent));
            }
        }

        coefficient = above / below;
        return [.. factors.Entries().OrderBy(f => f.Item1.Operands.Length > 0).ThenBy(f => f.Item1.Id)];
    }

    private Node Build(List<(Node, double)> factors, double coefficient)
    {
        if (coefficient == 0 || factors.Count == 0)
        {
            return graph.Number(coefficient);
        }

        var (whole, divisor) = AsFraction(coefficient);
        List<Node> above = [], below = [];
        foreach (var (factor, exponent) in factors)
        {
            (exponent > 0 ? above : below).Add(factor.Power(graph.Number(Math.Abs(exponent))));
        }

        if (Math.Abs(whole) != 1 || above.Count == 0)
        {
            above.Insert(0, graph.Number(whole));
        }
        else if (whole < 0)
        {
            above[0] = Negate.Of(above[0]);
        }

        below.InsertRange(0, divisor == 1 ? [] : [graph.Number(divisor)]);
        var top = above.Aggregate((a, b) => Multiply.Of(a, b));
        return below.Count == 0 ? top : Divide.Of(top, below.Aggregate((a, b) => Multiply.Of(a, b)));
    }

    /// <summary>x/3 reads better than 0.3333333333333333*x.</summary>
    private static (double Whole, int Divisor) AsFraction(double value)
    {
        bool isLong = !double.IsNaN(value - value) && Spellings.WriteNumber(value).Length > 12;
        for (int divisor = 2; isLong && divisor <= 1000 && Math.Abs(value) < 1000; divisor++)
        {
            if (Math.Round(value * divisor) / divisor == value)
            {
                return (Math.Round(value * divisor), divisor);
            }
        }

        return (value, 1);
    }

    /// <summary>An amount for each node, in the order of first appearance.</summary>
    private sealed class Tally
    {
        private readonly List<Node> _order = [];
        private readonly Dictionary<Node, double> _amounts = [];

        public void Add(Node node, double amount)
        {
            if (!_amounts.TryGetValue(node, out double known))
            {
                _order.Add(node);
            }

            _amounts[node] = known + amount;
        }

        public IEnumerable<(Node, double)> Entries() => _order.Select(n => (n, _amounts[n])).Where(e => e.Item2 != 0);
    }
}
