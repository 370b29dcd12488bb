using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Singularities;

/// <summary>
/// Gives a formula its limit where it would be 0/0, 0·∞, ∞/∞, ∞ - ∞ or 1^∞. It expands the formula about
/// each zero of a denominator, from that division outwards. The first node in which the pole cancels gets a choice.
/// </summary>
internal sealed class Removal
{
    /// <summary>A limit can be 0/0 in turn, at another zero.</summary>
    private const int Rounds = 3;

    private readonly Dictionary<Node, List<Node>> _users = [];
    private readonly Dictionary<Node, List<Limit>> _limits = [];
    private readonly Dictionary<(Node, Node), Expansion> _expansions = [];
    private readonly HashSet<(Node, Node)> _settled = [];
    private readonly int _round;

    private Removal(List<Node> nodes, int round)
    {
        _round = round;
        foreach (var node in nodes)
        {
            _users[node] = [];
            Array.ForEach(node.Operands, operand => _users[operand].Add(node));
        }
    }

    /// <summary>The image of each node, in a new graph; null if there is nothing to remove.</summary>
    public static Dictionary<Node, Node>? Of(Node[] roots)
    {
        var nodes = Graph.Sort(roots);
        if (!nodes.Exists(node => Zeros.Critical(node) is { IsConstant: false }))
        {
            return null;
        }

        // The search has a graph and a budget of its own, so that where it finds nothing it changes nothing.
        var budget = roots[0].Graph.Budget;
        Dictionary<Node, Node>? copies = null;
        Removal? removal = null;
        try
        {
            copies = Graph.Rewrite(nodes, new Graph(budget.ForLimits).Copy);
            var copied = nodes.ConvertAll(node => copies[node]);
            removal = new Removal(copied, 1);
            removal.Search(copied);
        }
        catch (LimitException)
        {
            // The singularities that were not reached stay as they are written.
        }

        return removal is { _limits.Count: > 0 } ? removal.Apply(nodes, new Graph(budget), n => copies![n]) : null;
    }

    private static bool IsIndeterminate(Node node, Expansion near)
    {
        if (node.Operands.Length != 2)
        {
            return false;
        }

        Germ a = near[node[0]], b = near[node[1]];
        return node.Operation == Multiply ? (a.Order > 0 && near.IsInfinite(b)) || (b.Order > 0 && near.IsInfinite(a))
            : node.Operation == Functions.Pow ? b.Order < 0 && near[node].IsSmooth
            : (node.Operation == Divide && a.Order > 0 && b.Order > 0)
                || (near.IsInfinite(a) && near.IsInfinite(b) && (node.Operation == Divide || near[node].IsSmooth));
    }

    private Dictionary<Node, Node> Apply(List<Node> nodes, Graph graph, Func<Node, Node> searched) =>
        Graph.Rewrite(nodes, (node, operands) => _limits.TryGetValue(searched(node), out var limits)
            ? Enumerable.Reverse(limits).Aggregate(graph.Copy(node, operands), (inner, limit) => limit.Around(inner))
            : graph.Copy(node, operands));

    private void Search(List<Node> nodes)
    {
        foreach (var source in nodes)
        {
            if (Zeros.Critical(source) is not { IsConstant: false } critical)
            {
                continue;
            }

            // From the outside in, since one test of k*x serves for both k and x.
            var seen = new HashSet<(Node, Node)>();
            var pending = new Queue<(Node Pivot, Node Point)>([(critical, source.Number(0))]);
            while (pending.Count > 0)
            {
                var zero = pending.Dequeue();

                // u - u is 0 everywhere, so no neighbour has a value to tend from.
                if (!seen.Add(zero) || (zero.Pivot.Operation == Subtract && zero.Pivot[0] == zero.Pivot[1]))
                {
                    continue;
                }

                if (!_expansions.TryGetValue(zero, out var near))
                {
                    _expansions[zero] = near = new Expansion(zero.Pivot, zero.Point);
                }

                if (!Cancels(source, near))
                {
                    Zeros.Causes(zero.Pivot, zero.Point).ForEach(pending.Enqueue);
                }
            }
        }
    }

    /// <summary>Follows the pole of a node outwards, and tells whether it ends in a limit on every path.</summary>
    private bool Cancels(Node source, Expansion near)
    {
        // A width of 0 is no point of a curve, so only data can make a product vanish by growth.
        bool isOfData = near.Epsilon.DependsOn(Dependence.Column | Dependence.Variable);
        bool found = false, escapes = false;
        var seen = new HashSet<Node>();
        var pending = new Stack<(Node Node, bool IsUndefined, Germ? Mended)>([(source, false, null)]);
        while (pending.Count > 0)
        {
            var (node, isUndefined, mended) = pending.Pop();
            node.Graph.Budget.Spend(1);
            if (!seen.Add(node))
            {
                continue;
            }

            var germ = near[node];
            isUndefined |= IsIndeterminate(node, near);
            bool isOpaque = Array.Exists(germ.Rough.Factors, factor => factor.Atom == node);
            bool isMended = mended?.Order == germ.Order && mended.Rough.Factors.SequenceEqual(germ.Rough.Factors);
            var limit = isOpaque || isMended ? null
                : (isOfData && !germ.IsSmooth ? Growth.Vanishing(near, germ) : null)
                    ?? (isUndefined && !near.IsInfinite(germ) ? Limit.OfSeries(near, germ) : null);
            if (limit is not null)
            {
                (found, isUndefined, mended) = (true, false, germ);
                Add(node, near, limit);
            }

            // Further factors can turn the growth of a product the other way.
            bool spreads = isOpaque ? node == source : near.IsInfinite(germ) || !germ.IsSmooth;
            escapes |= mended is null && !(spreads && _users[node].Count > 0);
            foreach (var user in spreads ? _users[node] : [])
            {
                pending.Push((user, isUndefined, mended));
            }
        }

        return found && !escapes;
    }

    private void Add(Node node, Expansion near, Limit limit)
    {
        // a = b and b = a are one point.
        if (_settled.Contains((node, near.Point - near.Pivot)) || !_settled.Add((node, near.Epsilon)))
        {
            return;
        }

        if (_round < Rounds)
        {
            var nodes = Graph.Sort(limit.Value);
            var next = new Removal(nodes, _round + 1);
            next.Search(nodes);
            limit.Value = next.Apply(nodes, node.Graph, same => same)[limit.Value];
        }

        _limits[node] = _limits.TryGetValue(node, out var known) ? [.. known, limit] : [limit];
    }
}
