using System.Globalization;
using System.Text;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Algebra;

/// <summary>Writes equations as the plain data from which the solver reads their structure, one token a node.</summary>
internal static class StructureWriter
{
    /// <param name="sides">The left and the right side of each equation in turn.</param>
    /// <param name="unknowns">
    /// For each variable leaf, which stands for an unknown, the leaves that it depends on.
    /// </param>
    public static string Write(Node[] sides, List<Node[]> unknowns)
    {
        var text = new StringBuilder();
        var positions = new Dictionary<Node, string>();
        int side = 0;
        foreach (var node in Graph.AsWritten([.. unknowns.SelectMany(leaves => leaves), .. sides]))
        {
            text.Append(node.Operation == Operation.Variable
                ? $"via{Digits(node.Index)}:{string.Join(",", unknowns[node.Index].Select(leaf => positions[leaf]))}"
                : Token(node, positions)).Append(' ');
            positions.Add(node, Digits(positions.Count + (side / 2)));
            while (side < sides.Length && positions.ContainsKey(sides[side]) && positions.ContainsKey(sides[side + 1]))
            {
                text.Append($"eq:{positions[sides[side]]},{positions[sides[side + 1]]} ");
                side += 2;
            }
        }

        return text.ToString(0, text.Length - 1);
    }

    /// <summary>The same for sides that hold unknowns, in the order of their kernel's further columns.</summary>
    public static string Write(Node[] sides, List<Node> unknowns, StateSystem? system)
    {
        static Node[] Leaves(Node[] roots) =>
            [.. Graph.Sort(roots).Where(
                node => node.Operation == Operation.Column || node.Operation == Operation.Parameter)];
        var graph = sides[0].Graph;
        Node[] flowing = system is null ? [] : Leaves([graph.Leaf(Operation.Column, 0), .. system.Roots]);
        var images = Unknowns.Replace(
            sides, unknowns.Select((node, k) => (node, k)).ToDictionary(
                u => u.node, u => graph.Leaf(Operation.Variable, u.k)));
        return Write(
            Array.ConvertAll(sides, side => images[side]),
            unknowns.ConvertAll(node => Leaves([node, .. node.DependsOn(Dependence.State) ? flowing : []])));
    }

    private static string Digits(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static string Token(Node node, Dictionary<Node, string> positions) =>
        node.Operation == Operation.Column ? "c" + Digits(node.Index)
        : node.Operation == Operation.Parameter ? "p" + Digits(node.Index)
        : node.IsConstant && node.MayBlowUp ? "#" + node.Value.ToString(CultureInfo.InvariantCulture)
        : node.IsConstant ? "#" + Spellings.WriteNumber(node.Value)
        : node.Operation.Name + ":" + string.Join(",", Array.ConvertAll(node.Operands, o => positions[o]));
}
