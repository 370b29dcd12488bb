namespace ModelDsl.Language.Algebra;

/// <summary>
/// A model that is no closed formula, as equations that are: each unknown is a further column. The search for starts
/// makes up values for those, and so can read the formula as it reads any other.
/// </summary>
internal static class Sketch
{
    /// <summary>
    /// After the data come a column for each state, one for each rate, and one for each variable and integral. After
    /// the model's equations come those of the initial values, then those of the rates, and then all others.
    /// </summary>
    /// <param name="sides">The left and the right side of each of the model's equations.</param>
    /// <param name="system">Its differential equations, if any.</param>
    /// <param name="columns">The number of its data columns.</param>
    public static string Write(Node[] sides, StateSystem? system, int columns)
    {
        (var graph, int states) = (sides[0].Graph, system?.States.Count ?? 0);
        Node Column(int index) => graph.Leaf(Operation.Column, index);
        List<Node> all = [.. sides];
        if (system is not null)
        {
            all.AddRange(system.Initial.SelectMany((value, i) => (Node[])[Column(columns + i), value]));
            all.AddRange(system.Rates.SelectMany((rate, i) => (Node[])[Column(columns + states + i), rate]));
            foreach (var (time, after) in system.Events)
            {
                all.AddRange(
                    [Column(0), time, .. after.SelectMany((value, i) => (Node[])[Column(columns + i), value])]);
            }
        }

        int next = columns + (2 * states);
        List<Node> inner = [];
        var images = Graph.Rewrite(Graph.Sort([.. all]), (node, operands) =>
        {
            if (node.Operation == Operation.Ends)
            {
                inner.AddRange(operands.Skip(1).Where(end => !(end.IsConstant && end.MayBlowUp))
                    .SelectMany(end => (Node[])[operands[0], end]));
            }
            else if (Unknowns.IsCalculus(node))
            {
                var body = operands[2];
                inner.AddRange(node.Operation == Operation.Integral ? [Column(next), body]
                    : body.Operation == Operation.Subtract ? body.Operands
                    : [body.Number(0), body]);
            }

            return node.Operation == Operation.State ? Column(columns + node.Index)
                : node.Operation == Operation.Bound || node.Operation == Operation.Integral ? Column(next++)
                : node.Operation == Operation.Root || node.Operation == Operation.Ends ? operands[0]
                : graph.Copy(node, operands);
        });
        return StructureWriter.Write([.. all.Select(node => images[node]), .. inner], []);
    }
}
