namespace ModelDsl.Language.Algebra;

/// <summary>The parts of a formula that no straight-line code gives: states, roots and integrals.</summary>
internal static class Unknowns
{
    public static bool IsCalculus(Node node) =>
        node.Operation == Operation.Root || node.Operation == Operation.Integral;

    /// <summary>The states that some roots hold anywhere, in the order declared.</summary>
    public static List<Node> States(Node[] roots) =>
        [.. Graph.Sort(roots).Where(node => node.Operation == Operation.State).OrderBy(state => state.Index)];

    /// <summary>The roots and integrals that lie within no other.</summary>
    public static List<Node> Outermost(Node[] roots) => Outside(roots).FindAll(IsCalculus);

    /// <summary>The image of each node outside roots and integrals, with a leaf in place of each unknown.</summary>
    public static Dictionary<Node, Node> Replace(Node[] roots, Dictionary<Node, Node> leaves)
    {
        var images = new Dictionary<Node, Node>();
        foreach (var node in Outside(roots))
        {
            images[node] = leaves.TryGetValue(node, out var leaf) ? leaf
                : node.DependsOn(Dependence.Unknown) ? node.Graph.Copy(
                    node, Array.ConvertAll(node.Operands, o => images[o]))
                : node;
        }

        return images;
    }

    private static List<Node> Outside(Node[] roots)
    {
        var seen = new HashSet<Node>();
        var nodes = roots.Where(seen.Add).ToList();
        for (int next = 0; next < nodes.Count; next++)
        {
            nodes.AddRange(IsCalculus(nodes[next]) ? [] : Array.FindAll(nodes[next].Operands, seen.Add));
        }

        nodes.Sort((a, b) => a.Id - b.Id);
        return nodes;
    }
}
