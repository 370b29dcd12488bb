namespace ModelDsl.Language.Algebra;

/// <summary>Evaluates an expression one operation at a time, as it stands. Not safe for several threads.</summary>
internal sealed class Evaluator
{
    private readonly List<Node> _nodes;
    private readonly double[] _values;
    private readonly double[] _operands = new double[4];

    public Evaluator(Node root)
    {
        _nodes = Graph.Sort(root);
        _values = new double[root.Id + 1];
    }

    /// <param name="leaf">Gives the value of a column, parameter or variable.</param>
    public double Evaluate(Func<Node, double> leaf)
    {
        foreach (var node in _nodes)
        {
            for (int i = 0; i < node.Operands.Length; i++)
            {
                _operands[i] = _values[node[i].Id];
            }

            _values[node.Id] = node.IsConstant ? node.Value
                : node.Operands.Length == 0 ? leaf(node)
                : node.Operation.Evaluate(_operands);
        }

        return _values[_values.Length - 1];
    }
}
