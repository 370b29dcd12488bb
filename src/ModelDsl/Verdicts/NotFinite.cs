using System.Globalization;
using ModelDsl.Catalog;
using ModelDsl.Evaluation;
using ModelDsl.NoiseModels;
using ModelDsl.Objectives;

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
            foreach (ResidualBlock block in term.Blocks)
            {
                double[] own = point.At(block.Map);
                if (First(term.Model, block, own, objective.Space) is var (row, equation, column))
                {
                    Rows alone = block.Rows.Slice(row, 1);
                    if (!term.Model.IsClosed && Trouble(term.Model, alone, own) is { } trouble)
                    {
                        return Warnings.NotFinite(trouble, offset + row, [.. term.Model.Parameters]);
                    }

                    return term.Model is NoiseModel noise && noise.Fault(alone, own) is { } fault
                        && Array.TrueForAll(
                            Evaluator.Widest.Outputs(noise.Curve.Kernel, alone, own, false), double.IsFinite)
                        ? Warnings.NotFinite(fault, offset + row, noise.Parameters)
                        : Describe(term.Model, block.Rows.Row(row), own, equation, column, offset + row);
                }

                offset += block.Rows.Count;
            }
        }

        return Warnings.NotFinite(
            $"The residuals are too large to be squared", null, [.. objective.Space.Names.Distinct()]);
    }

    /// <summary>The first reason why an integration, a root or an integral fails at a row.</summary>
    private static FormattableString? Trouble(ResidualModel model, Rows row, double[] point)
    {
        FormattableString? first = null;
        Course watched = (row.Course ?? Course.Default) with { OnTrouble = reason => first ??= reason };
        Evaluator.Widest.Outputs(model.Kernel, row.On(watched), point, derivatives: true);
        return first;
    }

    /// <summary>The column is that of a derivative, or −1 for the residual itself.</summary>
    private static (int Row, int Equation, int Column)? First(
        ResidualModel model, ResidualBlock block, double[] point, ParameterSpace space)
    {
        int width = point.Length + 1;
        for (int start = 0; start < block.Rows.Count; start += BlockRows)
        {
            Rows rows = block.Rows.Slice(start, Math.Min(BlockRows, block.Rows.Count - start));
            double[] outputs = Evaluator.Widest.Outputs(model.Kernel, rows, point, derivatives: true);
            for (int i = 0; i < outputs.Length / width; i++)
            {
                for (int j = -1; j < point.Length; j++)
                {
                    if (!double.IsFinite(outputs[(i * width) + (j < 0 ? point.Length : j)])
                        && (j < 0 || space.Free[block.Map[j]]))
                    {
                        return (start + (i / model.Equations), i % model.Equations, j);
                    }
                }
            }
        }

        return null;
    }

    private static FitWarning Describe(
        ResidualModel model, double[] row, double[] point, int equation, int column, int index)
    {
        string what = column < 0 ? "The model" : $"The derivative by {model.Parameters[column]}";
        if (model is not { IsClosed: true, Graph: { } graph })
        {
            return Warnings.NotFinite($"{what} is not finite", index, [.. model.Parameters]);
        }

        var values = new double[graph.Nodes.Length];
        graph.Evaluate(row, point, values);
        Node node = graph.Equations[equation];

        // The value of a choice comes only from the branch taken.
        int[] Causes() => node.IsChoice ? [node.Branch(values)] : node.Operands;
        while (Array.FindAll(Causes(), i => !double.IsFinite(values[i])) is [var cause, ..])
        {
            node = graph.Nodes[cause];
        }

        bool[] below = graph.Below(other => other == node);
        Node[] leaves = [.. graph.Nodes.Where((leaf, i) => below[i] && leaf.Index >= 0)];
        string at = string.Join(", ", leaves.Take(8).Select(leaf =>
            FormattableString.Invariant($"{Print(model, leaf, 0)} = {leaf.Evaluate(row, point, values):G6}")));
        string[] names =
            [.. leaves.Where(leaf => leaf.Kind == NodeKind.Parameter).Select(leaf => model.Parameters[leaf.Index])];
        double value = node.Evaluate(row, point, values);
        return node.Kind == NodeKind.Equation
            ? Warnings.NotFinite($"{what} is not finite at {at}", index, names)
            : Warnings.NotFinite(
                $"{Print(model, node, 5)} is {(double.IsNaN(value) ? "undefined" : "infinite")} at {at}", index, names);
    }

    private static string Print(ResidualModel model, Node node, int depth)
    {
        return node.Kind switch
        {
            NodeKind.Column => model.ColumnName(node.Index),
            NodeKind.Parameter => model.Parameters[node.Index],
            NodeKind.Constant => node.Value.ToString("G6", CultureInfo.InvariantCulture),
            _ when depth == 0 => "…",
            NodeKind.Add => $"{Operand(0, 1)} + {Operand(1, 1)}",
            NodeKind.Subtract => $"{Operand(0, 1)} - {Operand(1, 2)}",
            NodeKind.Multiply => $"{Operand(0, 2)}*{Operand(1, 2)}",
            NodeKind.Divide => $"{Operand(0, 2)}/{Operand(1, 3)}",
            NodeKind.Negate => $"-{Operand(0, 2)}",
            _ when node.Role == Role.Power => $"{Operand(0, 4)}^{Operand(1, 4)}",
            _ when node.IsChoice => $"if(…, {Operand(2, 0)}, {Operand(3, 0)})",
            _ => $"{node.Function!.Name}({string.Join(", ", node.Operands.Select((_, i) => Operand(i, 0)))})",
        };

        string Operand(int index, int least)
        {
            Node operand = model.Graph!.Nodes[node.Operands[index]];
            int binding = operand.Kind switch
            {
                NodeKind.Add or NodeKind.Subtract => 1,
                NodeKind.Multiply or NodeKind.Divide or NodeKind.Negate => 2,
                _ when operand.Role == Role.Power => 3,
                _ => operand.Value < 0 ? 2 : 4,
            };
            string text = Print(model, operand, depth - 1);
            return binding < least ? $"({text})" : text;
        }
    }
}
