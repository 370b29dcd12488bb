using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Kernels;

/// <summary>
/// Compiles outputs that may hold states, roots and integrals. Each of those becomes a further column.
/// </summary>
/// <param name="parameters">The number of parameters.</param>
/// <param name="variables">The name of each variable of a root or an integral.</param>
/// <param name="names">The user's names for some nodes.</param>
/// <param name="budget">Bounds the work.</param>
internal sealed class PieceCompiler(
    int parameters, IReadOnlyList<string> variables, Dictionary<Node, string> names, Budget budget)
{
    /// <param name="outputs">The outputs.</param>
    /// <param name="columns">The number of data columns.</param>
    /// <param name="flow">The differential equations, if the outputs are of a model that has some.</param>
    public KernelProgram Compile(Node[] outputs, int columns, FlowProgram? flow = null)
    {
        if (flow is null && !Array.Exists(outputs, output => output.DependsOn(Dependence.Unknown)))
        {
            return KernelCompiler.Compile(outputs, parameters, columns, names, budget);
        }

        var graph = outputs[0].Graph;
        var leaves = (flow?.Shown ?? []).Select((state, k) => (state, k)).ToDictionary(
            shown =>
                graph.Leaf(Operation.State, shown.state), shown => graph.Leaf(Operation.Column, columns + shown.k));
        return Piece(
            outputs, columns, [.. flow?.Shown.Select(state => flow.System.States[state]) ?? []], leaves, flow, 0);
    }

    private KernelProgram Piece(
        Node[] outputs, int data, List<string> further, Dictionary<Node, Node> leaves, FlowProgram? flow, int depth)
    {
        (leaves, further, var graph, List<InnerProgram> inners) = (new(leaves), [.. further], outputs[0].Graph, []);
        foreach (var node in Unknowns.Outermost(outputs))
        {
            if (depth == Limits.Calculus)
            {
                throw new LimitException(Limits.Calculus, "levels of solve and integral", "work one out on paper");
            }

            (var column, string variable) =
                (graph.Leaf(Operation.Column, data + further.Count), variables[node[0].Index]);
            inners.Add(new(
                node.Operation == Operation.Root,
                variable,
                Piece([node[2]], data, [.. further, variable], new(leaves) { [node[0]] = column }, null, depth + 1),
                Piece([node[1][1], node[1][2]], data, further, leaves, null, depth + 1)));
            leaves[node] = column;
            further.Add(node.Operation == Operation.Root ? variable : "integral");
        }

        var images = Unknowns.Replace(outputs, leaves);
        var own = new Dictionary<Node, string>();
        foreach (var name in names.Where(name => images.ContainsKey(name.Key)))
        {
            own[images[name.Key]] = name.Value;
        }

        var program = KernelCompiler.Compile(
            Array.ConvertAll(outputs, output => images[output]),
            parameters, data + further.Count, own, budget, byColumns: true);
        program.Piece = new([.. further], flow);
        program.Piece.Inners.AddRange(inners);
        return program;
    }
}
