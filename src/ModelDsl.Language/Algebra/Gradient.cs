using ModelDsl.Catalog;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Algebra;

/// <summary>
/// Differentiates in reverse, from an output to its leaves, so that all derivatives together cost a small multiple of
/// the output. Each factor is kept in two parts, of which one depends on no column and can leave the row loop.
/// </summary>
internal sealed class Gradient
{
    private readonly Dependence _by;
    private readonly HashSet<Node> _values;
    private readonly Dictionary<Node, Adjoint> _adjoints = [];
    private readonly Node _one;

    private Gradient(List<Node> nodes, Dependence by) => (_values, _by, _one) = ([.. nodes], by, nodes[0].Number(1));

    /// <summary>Why 0 * infinity might arise below a node although the derivative has a limit.</summary>
    [Flags]
    private enum Hazards
    {
        None = 0,

        /// <summary>The adjoint can be infinite: sqrt(a*x) at x = 0.</summary>
        Steep = 1,

        /// <summary>The adjoint can be 0 because the node is infinite: 1/(1 + exp(u)) at large u.</summary>
        Saturated = 2,

        /// <summary>The adjoint can be 0 and the node anything: a branch that is not taken.</summary>
        Masked = 4,
    }

    /// <summary>
    /// The derivative of the output by each of the first <paramref name="count"/> leaves of one kind.
    /// </summary>
    public static Node[] Of(Node output, Dependence by, int count)
    {
        var nodes = Graph.Sort(output);
        output.Graph.Budget.Spend(nodes.Count + count);
        var gradient = new Gradient(nodes, by);
        var derivatives = new Node[count];
        for (int i = 0; i < count; i++)
        {
            derivatives[i] = output.Number(0);
        }

        gradient.Add(output, new Term(gradient._one, gradient._one), Hazards.None);
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            if (!nodes[i].DependsOn(by) || !gradient._adjoints.TryGetValue(nodes[i], out var adjoint))
            {
                continue;
            }

            Term total = gradient.Sum(adjoint.Terms);
            if (nodes[i].Operands.Length == 0)
            {
                derivatives[nodes[i].Index] = total.Whole;
            }
            else
            {
                gradient.Propagate(nodes[i], total, adjoint.Hazards);
            }
        }

        return derivatives;
    }

    private static Hazards HazardsOf(Node node, int operand)
    {
        var operation = node.Operation;
        if (operation.IsChoice || operation == Chain)
        {
            return Hazards.Masked;
        }

        bool saturates = operation.Has(Traits.Saturates), steep = operation.Has(Traits.Steep);
        if (operation == Functions.Pow)
        {
            saturates = !(node[1].IsConstant && node[1].Value > 0);
            steep = operand == 0 && !(node[1].IsConstant && (node[1].Value >= 1 || node[1].Value < 0));
        }

        saturates |= operation == Divide && operand == 1;
        return (steep ? Hazards.Steep : 0) | (saturates ? Hazards.Saturated : 0);
    }

    private static bool IsOrdinary(Node node) => node.IsConstant && node.Value != 0 && !node.MayBlowUp;

    private void Propagate(Node node, Term adjoint, Hazards inherited)
    {
        for (int i = 0; i < node.Operands.Length; i++)
        {
            var partial = node[i].DependsOn(_by) ? Partial(node, i) : null;
            if (partial is null || partial.Is(0))
            {
                continue;
            }

            Hazards own = HazardsOf(node, i), all = inherited | own;
            bool guard = ((inherited & Hazards.Masked) | (all & Hazards.Steep)) != 0
                || ((inherited & Hazards.Saturated) != 0 && partial.MayBlowUp);
            Term factor = Split(partial);
            Add(node[i], guard ? GuardedProduct(adjoint, factor) : adjoint * factor, all);
        }
    }

    private Node Partial(Node node, int operand)
    {
        // Divide u^b by u rather than raise u again. At u = 0 that is 0/0, and 0^(b - 1) is known before the rows.
        // A loss is differentiated twice, and needs the plain rule for its curvature at 0.
        if (node.Operation != Functions.Pow || operand == 1 || _by != Dependence.Parameter || !node[0].IsPerRow
            || (node[1].IsConstant && node[1].Value % 0.5 == 0))
        {
            return node.Operation.Partial(node, operand);
        }

        Node u = node[0], b = node[1], zero = node.Number(0);
        Node lower = IfEqual.Of(u, zero, Functions.Pow.Of(zero, b - _one), Divide.Of(node, u));
        return b.IsConstant ? b * lower : Chain.Of(b, lower);
    }

    /// <summary>Takes a new product apart. A value that is computed anyway stays whole.</summary>
    private Term Split(Node factor)
    {
        if (!factor.IsPerRow)
        {
            return new Term(factor, _one);
        }

        bool isNew = !_values.Contains(factor);
        return isNew && factor.Operation == Multiply ? Split(factor[0]) * Split(factor[1])
            : isNew && factor.Operation == Negate ? new Term(-_one, _one) * Split(factor[0])
            : new Term(_one, factor);
    }

    private Term GuardedProduct(Term a, Term b)
    {
        if ((IsOrdinary(a.Scale) && a.Row == _one) || (IsOrdinary(b.Scale) && b.Row == _one))
        {
            return a * b;
        }

        // Constant factors stay outside, where they merge with others for nothing.
        Node scale = (IsOrdinary(a.Scale) ? a.Scale : _one) * (IsOrdinary(b.Scale) ? b.Scale : _one);
        Node product = Chain.Of(IsOrdinary(a.Scale) ? a.Row : a.Whole, IsOrdinary(b.Scale) ? b.Row : b.Whole);
        return product.IsPerRow ? new Term(scale, product) : new Term(scale * product, _one);
    }

    private void Add(Node node, Term term, Hazards hazards)
    {
        if (!_adjoints.TryGetValue(node, out var adjoint))
        {
            _adjoints[node] = adjoint = new Adjoint();
        }

        adjoint.Terms.Add(term);
        adjoint.Hazards |= hazards;
    }

    /// <summary>Adds from the last term, which is the first that a kernel computes, so that few values wait.</summary>
    private Term Sum(List<Term> terms)
    {
        Term sum = terms[terms.Count - 1];
        for (int i = terms.Count - 2; i >= 0; i--)
        {
            Term term = terms[i];
            sum = term.Row == sum.Row ? new Term(sum.Scale + term.Scale, sum.Row)
                : term.Scale == sum.Scale ? new Term(sum.Scale, sum.Row + term.Row)
                : new Term(_one, sum.Whole + term.Whole);
        }

        return sum;
    }

    /// <summary>A product, of which <paramref name="scale"/> is the same for all rows.</summary>
    private sealed class Term(Node scale, Node row)
    {
        public Node Scale { get; } = scale;

        public Node Row { get; } = row;

        public Node Whole => Scale * Row;

        public static Term operator *(Term a, Term b) => new(a.Scale * b.Scale, a.Row * b.Row);
    }

    /// <summary>The derivative of the output by one node: a term for each use of the node.</summary>
    private sealed class Adjoint
    {
        public List<Term> Terms { get; } = [];

        public Hazards Hazards { get; set; }
    }
}
