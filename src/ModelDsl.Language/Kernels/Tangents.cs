using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Kernels;

/// <summary>Where a kernel of differential equations finds the direction in which it differentiates.</summary>
/// <param name="parameters">The number of parameters. Their tangents are the columns just before the states.</param>
/// <param name="first">The column of the first state. The states' tangents follow the last.</param>
/// <param name="states">The number of states.</param>
/// <param name="moving">Other columns that move, each with the column of its tangent.</param>
internal sealed class Tangents(int parameters, int first, int states, (int Column, int Tangent)[] moving)
{
    public int Parameters { get; } = parameters;

    public int Columns => first + (2 * states);

    /// <summary>The sizes of the two records that the kernel reads: all else, and a jet for each state.</summary>
    public int[] Records => [first, states];

    /// <summary>The change of a value along the direction.</summary>
    public Node Of(Node value)
    {
        Node[] byColumn = Gradient.Of(value, Dependence.Column, Columns);
        var terms = Enumerable.Range(first, states).Select(column => (Column: column, Tangent: column + states))
            .Concat(moving).Select(pair => (Slope: byColumn[pair.Column], pair.Tangent))
            .Concat(Gradient.Of(value, Dependence.Parameter, Parameters)
                .Select((slope, j) => (slope, first - Parameters + j)));

        // A slope may be infinite, as that of a root is at 0, where nothing moves.
        return terms.Aggregate(value.Number(0), (sum, term) => value.Graph.Leaf(Column, term.Item2) is var tangent
            && term.Item1.MayBlowUp ? sum + Chain.Of(term.Item1, tangent) : sum + (term.Item1 * tangent));
    }

    /// <summary>The same nodes, reading each state and its tangent from one jet.</summary>
    public Node[] Pack(Node[] nodes)
    {
        var graph = nodes[0].Graph;
        var images = Graph.Rewrite(Graph.Sort(nodes), (node, operands) =>
            node.Operation != Column || node.Index < first ? graph.Copy(node, operands)
            : node.Index < first + states ? Head.Of(node)
            : graph.Leaf(Column, node.Index - states));
        return Array.ConvertAll(nodes, node => images[node]);
    }
}
