using System.Globalization;
using System.Text;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Algebra;

/// <summary>Writes equations as the plain data from which the solver reads their structure, one token a node.</summary>
internal static class StructureWriter
{
    /// <param name="sides">The left and the right side of each equation in turn.</param>
    public static string Write(Node[] sides)
    {
        var text = new StringBuilder();
        var positions = new Dictionary<Node, string>();
        int side = 0;
        foreach (var node in Graph.AsWritten(sides))
        {
            text.Append(Token(node, positions)).Append(' ');
            positions.Add(node, Digits(positions.Count + (side / 2)));
            while (side < sides.Length && positions.ContainsKey(sides[side]) && positions.ContainsKey(sides[side + 1]))
            {
                text.Append($"eq:{positions[sides[side]]},{positions[sides[side + 1]]} ");
                side += 2;
            }
        }

        return text.ToString(0, text.Length - 1);
    }

    private static string Digits(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static string Token(Node node, Dictionary<Node, string> positions) =>
        node.Operation == Operation.Column ? "c" + Digits(node.Index)
        : node.Operation == Operation.Parameter ? "p" + Digits(node.Index)
        : node.IsConstant && node.MayBlowUp ? "#" + node.Value.ToString(CultureInfo.InvariantCulture)
        : node.IsConstant ? "#" + Spellings.WriteNumber(node.Value)
        : node.Operation.Name + ":" + string.Join(",", Array.ConvertAll(node.Operands, o => positions[o]));
}
