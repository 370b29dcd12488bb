using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Singularities;

/// <summary>Rewrites expressions so that they have a value wherever their mathematics has one.</summary>
internal static class Continuation
{
    /// <summary>The image of each node of the roots, in a new graph.</summary>
    public static Dictionary<Node, Node> Of(Node[] roots, Budget budget)
    {
        // The order of the nodes is that in which derivatives are summed, so other models must not affect it.
        var graph = new Graph(budget);
        var images = Graph.Rewrite(Graph.AsWritten(roots), (node, parts) => StableForms.Copy(graph, node, parts));
        return Then(Then(images, roots, Removal.Of), roots, ScaledTails.Of);
    }

    private static Dictionary<Node, Node> Then(
        Dictionary<Node, Node> images, Node[] roots, Func<Node[], Dictionary<Node, Node>?> step) =>
        step(Array.ConvertAll(roots, root => images[root])) is { } next
            ? images.Where(p => next.ContainsKey(p.Value)).ToDictionary(p => p.Key, p => next[p.Value])
            : images;
}
