using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Singularities;

/// <summary>What stands in for a node at one point, with the value and the slopes that the node tends to.</summary>
/// <param name="value">The stand-in.</param>
/// <param name="conditions">The comparisons that must all hold.</param>
internal sealed class Limit(Node value, List<(Operation Choice, Node Left, Node Right)> conditions)
{
    public Node Value { get; set; } = value;

    /// <summary>The first terms of a series without a pole; null if they cannot be worked out.</summary>
    public static Limit? OfSeries(Expansion near, Germ germ)
    {
        var (series, epsilon) = (germ.Smooth, near.Epsilon);

        // The leading term is kept even where it is 0, so that a coefficient which is not finite shows.
        Node lead = germ.Order == 0 ? series.Lead.ToNode() : near.Finite(series.Lead);
        Node value = epsilon.Power(epsilon.Number(germ.Order)) * lead;
        if (epsilon.DependsOn(Dependence.Parameter))
        {
            // The square of a root has a slope at 0.
            bool isRoot = epsilon.Operation == Functions.Sqrt;
            if (!series.At(1).IsKnown || (isRoot && !series.At(2).IsKnown))
            {
                return null;
            }

            value += near.LogDegree(series.At(1)) > 0 ? Chain.Of(epsilon, series.At(1).ToNode())
                : germ.Order == 0 ? series.At(1).ToNode() * epsilon
                : epsilon.Number(0);
            value += isRoot ? near.Finite(series.At(2)) * epsilon[0] : epsilon.Number(0);
        }

        return new(value * germ.Rough.ToNode(), [(IfEqual, near.Pivot, near.Point)]);
    }

    /// <summary>The choice between the stand-in and the node, in the graph of the node.</summary>
    public Node Around(Node node)
    {
        Node Copy(Node root) => Graph.Rewrite(Graph.AsWritten(root), node.Graph.Copy)[root];

        Node result = Copy(Value);
        for (int i = conditions.Count - 1; i >= 0; i--)
        {
            result = conditions[i].Choice.Of(Copy(conditions[i].Left), Copy(conditions[i].Right), result, node);
        }

        return result;
    }
}
