using System.Globalization;
using ModelDsl.Models;
using ModelDsl.Objectives;
using ModelDsl.Passes;

namespace ModelDsl.Verdicts;

/// <summary>Names the first row at which a model is not finite, and the part of the formula that makes it so.</summary>
internal static class NotFinite
{
    private const int BlockRows = 1024;

    public static FitWarning Explain(Objective objective, double[] point)
    {
        int offset = 0;
        foreach (Term term in objective.Terms)
        {
            foreach (Slice slice in term.Slices)
            {
                double[] own = Array.ConvertAll(slice.Map, j => point[j]);
                if (First(term.Model, slice, own, objective.Space) is var (row, equation, column))
                {
                    return Describe(term.Model, slice.Rows.Row(row), own, equation, column, offset + row);
                }

                offset += slice.Rows.Count;
            }
        }

        return Warnings.NotFinite(
            $"The residuals are too large to be squared", null, [.. objective.Space.Names.Distinct()]);
    }

    /// <summary>The column is that of a derivative, or −1 for the residual itself.</summary>
    private static (int Row, int Equation, int Column)? First(
        Model model, Slice slice, double[] point, ParameterSpace space)
    {
        int width = point.Length + 1;
        for (int start = 0; start < slice.Rows.Count; start += BlockRows)
        {
            Rows block = slice.Rows.Gather([.. Enumerable.Range(start, Math.Min(BlockRows, slice.Rows.Count - start))]);
            double[] outputs = Engine.Widest.Outputs(model.Kernel, block, point, derivatives: true);
            for (int i = 0; i < outputs.Length / width; i++)
            {
                for (int j = -1; j < point.Length; j++)
                {
                    if (!double.IsFinite(outputs[(i * width) + (j < 0 ? point.Length : j)])
                        && (j < 0 || space.Free[slice.Map[j]]))
                    {
                        return (start + (i / model.Equations), i % model.Equations, j);
                    }
                }
            }
        }

        return null;
    }

    private static FitWarning Describe(Model model, double[] row, double[] point, int equation, int column, int index)
    {
        string what = column < 0 ? "The model" : $"The derivative by {model.Parameters[column]}";
        if (model.Graph is not { } graph)
        {
            return Warnings.NotFinite($"{what} is not finite", index, [.. model.Parameters]);
        }

        var values = new double[graph.Nodes.Length];
        graph.Evaluate(row, point, values);
        Node node = graph.Equations[equation];
        while (Array.FindIndex(Causes(node, values), operand =>
            !double.IsFinite(values[operand])) is >= 0 and var cause)
        {
            node = graph.Nodes[Causes(node, values)[cause]];
        }

        bool[] below = graph.Below(other => other == node);
        Node[] leaves = [.. graph.Nodes.Where((leaf, i) => below[i] && leaf.Index >= 0)];
        string at = string.Join(", ", leaves.Take(8).Select(leaf =>
            FormattableString.Invariant($"{Print(model, leaf, 0)} = {leaf.Evaluate(row, point, values):G6}")));
        string[] names =
            [.. leaves.Where(leaf => leaf.Operation == Node.Parameter).Select(leaf => model.Parameters[leaf.Index])];
        double value = node.Evaluate(row, point, values);
        return node.Operation == "eq"
            ? Warnings.NotFinite($"{what} is not finite at {at}", index, names)
            : Warnings.NotFinite(
                $"{Print(model, node, 5)} is {(double.IsNaN(value) ? "undefined" : "infinite")} at {at}", index, names);
    }

    /// <summary>The operands that a node's value comes from: of an <c>if</c>, only the branch taken.</summary>
    private static int[] Causes(Node node, double[] values) => node.Operands is [var a, var b, var then, var otherwise]
        ? [(node.Operation == "iflt" ? values[a] < values[b] : node.Operation == "ifle"
        ? values[a] <= values[b] : values[a] == values[b]) ? then : otherwise]
        : node.Operands;

    private static string Print(Model model, Node node, int depth)
    {
        return node.Operation switch
        {
            Node.Column => model.ColumnName(node.Index),
            Node.Parameter => model.Parameters[node.Index],
            Node.Constant => node.Value.ToString("G6", CultureInfo.InvariantCulture),
            _ when depth == 0 => "…",
            "add" => $"{Operand(0, 1)} + {Operand(1, 1)}",
            "sub" => $"{Operand(0, 1)} - {Operand(1, 2)}",
            "mul" => $"{Operand(0, 2)}*{Operand(1, 2)}",
            "div" => $"{Operand(0, 2)}/{Operand(1, 3)}",
            "neg" => $"-{Operand(0, 2)}",
            "pow" => $"{Operand(0, 4)}^{Operand(1, 4)}",
            "iflt" or "ifle" or "ifeq" => $"if(…, {Operand(2, 0)}, {Operand(3, 0)})",
            _ => $"{node.Operation}({string.Join(", ", node.Operands.Select((_, i) => Operand(i, 0)))})",
        };

        string Operand(int index, int least)
        {
            Node operand = model.Graph!.Nodes[node.Operands[index]];
            int binding = operand.Operation switch
            {
                "add" or "sub" => 1,
                "mul" or "div" or "neg" => 2,
                "pow" => 3,
                _ => operand.Value < 0 ? 2 : 4,
            };
            string text = Print(model, operand, depth - 1);
            return binding < least ? $"({text})" : text;
        }
    }
}
