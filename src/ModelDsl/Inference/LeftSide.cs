using ModelDsl.Catalog;

namespace ModelDsl.Inference;

/// <summary>
/// An equation's residual at one row of inputs, as a function of the observed y. Its structure gives the edges: the y
/// at which a denominator vanishes, a function's domain ends, or a power turns. Each stretch between them is a branch,
/// which no root is looked for across and no band leaves.
/// </summary>
internal sealed class LeftSide
{
    /// <summary>Finite values, a decade apart where readings lie, which part the turns within one branch.</summary>
    private static readonly double[] Decades =
        [.. Enumerable.Range(-21, 43).Select(k => Math.Abs(k) > 20 ? Math.Pow(1e300, Math.Sign(k)) : Math.Pow(10, k))
            .SelectMany(size => new[] { -size, size }).Append(0).Order()];

    private readonly Graph _graph;
    private readonly double[] _parameters;
    private readonly double[] _values;
    private readonly int _column;

    /// <summary>The nodes of the equation that depend on y. The last is the equation itself.</summary>
    private readonly int[] _varying;

    /// <summary>Nodes, and the values of each that make an edge.</summary>
    private readonly (int Node, double Value)[] _conditions;

    private readonly bool _edgesMove;

    /// <summary>Rising values of y, with NaN for each edge between them.</summary>
    private List<double>? _rungs;

    private double[] _row = [];

    public LeftSide(Graph graph, int equation, int column, double[] parameters)
    {
        (_graph, _column, _parameters, _values) = (graph, column, parameters, new double[graph.Nodes.Length]);
        bool[] holds = graph.Reach(leaf => leaf.Kind == NodeKind.Column && leaf.Index == column);
        bool[] moves = graph.Reach(leaf => leaf.Kind == NodeKind.Column && leaf.Index != column);
        bool[] used = graph.Below(node => node == graph.Equations[equation]);
        _varying = Array.FindAll(Arithmetic.Indices(holds.Length), i => holds[i] && used[i]);
        _conditions = [.. _varying.SelectMany(i => Conditions(graph.Nodes[i])).Where(edge => holds[edge.Node])];
        _edgesMove = Array.Exists(_conditions, edge => moves[edge.Node]);
    }

    private int Equation => _varying[^1];

    /// <param name="row">The row.</param>
    /// <param name="unknowns">Its states, roots and integrals, if the model has any.</param>
    public void MoveTo(double[] row, ReadOnlySpan<double> unknowns)
    {
        _graph.Evaluate(_row = row, _parameters, _values, unknowns);
        if (_rungs is null || _edgesMove)
        {
            _rungs = [.. Decades];
            Array.ForEach(_conditions, edge => AddEdges(edge.Node, edge.Value));
        }
    }

    /// <summary>The greatest y at which the residual is zero, or NaN: of ±y, the positive one.</summary>
    public double Root()
    {
        double above = double.NaN;
        for (int k = _rungs!.Count - 1; k >= 0; k--)
        {
            double here = At(Equation, _rungs[k]);
            if (here == 0 || (here < 0 && above > 0) || (here > 0 && above < 0))
            {
                return here == 0
                    ? _rungs[k]
                    : Bisect(_rungs[k], _rungs[k + 1], y => At(Equation, y) * Math.Sign(here) >= 0);
            }

            above = here;
        }

        return double.NaN;
    }

    /// <summary>The stretch of a root's branch in which the residual stays within a width. It may be open.</summary>
    public Interval Band(double root, double width)
    {
        int next = _rungs!.FindIndex(rung => rung > root);
        return double.IsNaN(width) || next < 0 ? Interval.Unknown : new(End(next - 1, -1), End(next, 1));

        bool IsWithin(double y) => Math.Abs(At(Equation, y)) <= width;

        double End(int k, int direction)
        {
            double inside = root;
            for (; k >= 0 && k < _rungs.Count; inside = _rungs[k], k += direction)
            {
                if (!IsWithin(_rungs[k]))
                {
                    return double.IsNaN(_rungs[k]) ? inside : Bisect(inside, _rungs[k], IsWithin);
                }
            }

            return direction * double.PositiveInfinity;
        }
    }

    private IEnumerable<(int Node, double Value)> Conditions(Node node)
    {
        // An odd power runs smoothly through zero.
        bool isOdd =
            node.Role == Role.Power && _graph.Nodes[node.Operands[1]].Value is > 0 and var power && power % 2 == 1;
        return node.Kind == NodeKind.Divide ? [(node.Operands[1], 0)]
            : node.Function is { } function && !isOdd ? function.Edges.Select(edge => (node.Operands[0], edge))
            : [];
    }

    /// <summary>The last double, on the way from one value to another, for which a condition holds.</summary>
    private static double Bisect(double holds, double fails, Func<double, bool> condition)
    {
        // The bits of doubles of one sign are in order, and a rung at zero keeps the two of one sign.
        double sign = Math.Sign(holds + fails);
        (long good, long bad) =
            (BitConverter.DoubleToInt64Bits(Math.Abs(holds)), BitConverter.DoubleToInt64Bits(Math.Abs(fails)));
        while (Math.Abs(bad - good) > 1)
        {
            long middle = good + ((bad - good) / 2);
            (good, bad) = condition(sign * BitConverter.Int64BitsToDouble(middle)) ? (middle, bad) : (good, middle);
        }

        return (sign * BitConverter.Int64BitsToDouble(good)) + 0.0;
    }

    /// <summary>Cuts the rungs wherever a node passes a value, with a rung close to each side of the cut.</summary>
    private void AddEdges(int node, double value)
    {
        for (int k = _rungs!.Count - 2; k >= 0; k--)
        {
            (double low, double high) = (_rungs[k], _rungs[k + 1]);
            (double below, double above) = (At(node, low) - value, At(node, high) - value);
            if (below < 0 ? above >= 0 : below > 0 && above <= 0)
            {
                double last = Bisect(low, high, y => (At(node, y) - value) * Math.Sign(below) > 0);
                double edge = Math.BitIncrement(last) + 0.0, first = Math.BitIncrement(edge);

                // At a pole the edge itself is infinite, with the sign of either branch.
                double[] beyond = double.IsFinite(At(Equation, edge)) ? [edge, first] : [first];
                _rungs.RemoveRange(k + 1, high <= first ? 1 : 0);
                _rungs.InsertRange(k + 1, [last, double.NaN, .. beyond]);
            }
        }
    }

    private double At(int node, double y)
    {
        _row[_column] = y;
        foreach (int i in _varying)
        {
            _values[i] = _graph.Nodes[i].Evaluate(_row, _parameters, _values);
        }

        return double.IsNaN(y) ? y : _values[node];
    }
}
