using System.Globalization;

namespace ModelDsl.Models;

/// <summary>
/// A model's equations as plain data, from <see cref="ModelDefinition.Structure"/>. Every node comes after its
/// operands, so one loop visits them in order, however deep the expression.
/// </summary>
internal sealed class Graph
{
    public Graph(string structure)
    {
        string[] tokens = structure.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Nodes = new Node[tokens.Length];
        var equations = new List<Node>();
        for (int i = 0; i < tokens.Length; i++)
        {
            Nodes[i] = Read(tokens[i]);
            if (Nodes[i].Operation == "eq")
            {
                equations.Add(Nodes[i]);
            }
        }

        Equations = [.. equations];
        HasDenominators =
            Array.Exists(Nodes, node => node.Operation == "div" && Nodes[node.Operands[1]].Operation != Node.Constant);
        ExplicitColumns = new int[Equations.Length];
        for (int e = 0; e < Equations.Length; e++)
        {
            Node left = Nodes[Equations[e].Operands[0]];
            bool alone = left.Operation == Node.Column
                && !Reach(leaf => leaf.Operation == Node.Column && leaf.Index == left.Index)[Equations[e].Operands[1]];
            ExplicitColumns[e] = alone ? left.Index : -1;
        }
    }

    public Node[] Nodes { get; }

    /// <summary>The operands of each are its left and right sides.</summary>
    public Node[] Equations { get; }

    public bool HasDenominators { get; }

    /// <summary>For each equation, the column that is its whole left side and not on its right; else −1.</summary>
    public int[] ExplicitColumns { get; }

    /// <summary>The value of every node for one row. That of an equation is its residual.</summary>
    public void Evaluate(ReadOnlySpan<double> row, ReadOnlySpan<double> parameters, Span<double> values)
    {
        for (int i = 0; i < Nodes.Length; i++)
        {
            values[i] = Nodes[i].Evaluate(row, parameters, values);
        }
    }

    /// <summary>Marks the nodes that depend on a leaf for which <paramref name="source"/> holds.</summary>
    public bool[] Reach(Func<Node, bool> source)
    {
        var reached = new bool[Nodes.Length];
        for (int i = 0; i < Nodes.Length; i++)
        {
            reached[i] = Nodes[i].Operands.Length == 0 && source(Nodes[i]);
            foreach (int operand in Nodes[i].Operands)
            {
                reached[i] |= reached[operand];
            }
        }

        return reached;
    }

    /// <summary>
    /// Marks the nodes that those for which <paramref name="root"/> holds are computed from, and those.
    /// </summary>
    public bool[] Below(Func<Node, bool> root)
    {
        var below = new bool[Nodes.Length];
        for (int i = Nodes.Length - 1; i >= 0; i--)
        {
            below[i] |= root(Nodes[i]);
            foreach (int operand in Nodes[i].Operands)
            {
                below[operand] |= below[i];
            }
        }

        return below;
    }

    /// <summary>
    /// A set of free parameters in which all residuals are jointly linear, so that one solve gives their best values.
    /// Where two exclude each other, as in a*b*x, the earlier wins.
    /// </summary>
    public bool[] LinearParameters(ReadOnlySpan<bool> free)
    {
        var linear = new bool[free.Length];
        var degrees = new byte[Nodes.Length];
        for (int j = 0; j < free.Length; j++)
        {
            linear[j] = free[j];
            linear[j] = free[j] && IsLinear(linear, degrees);
        }

        return linear;
    }

    /// <summary>Degree 0 is free of the chosen parameters, 1 is affine in them, and 2 is anything else.</summary>
    private bool IsLinear(bool[] chosen, byte[] degrees)
    {
        for (int i = 0; i < Nodes.Length; i++)
        {
            Node node = Nodes[i];
            int[] of = node.Operands;
            int highest = 0;
            foreach (int operand in of)
            {
                highest = Math.Max(highest, degrees[operand]);
            }

            int degree = node.Operation switch
            {
                Node.Parameter => chosen[node.Index] ? 1 : 0,
                _ when highest == 0 => 0,
                "add" or "sub" or "neg" or "eq" => highest,
                "mul" => degrees[of[0]] + degrees[of[1]],
                "div" when degrees[of[1]] == 0 => highest,
                "iflt" or "ifle" or "ifeq" when degrees[of[0]] + degrees[of[1]] == 0 => highest,
                _ => 2,
            };
            degrees[i] = (byte)Math.Min(degree, 2);
            if (degree >= 2 && node.Operation == "eq")
            {
                return false;
            }
        }

        return true;
    }

    private static Node Read(string token)
    {
        int colon = token.IndexOf(':', StringComparison.Ordinal);
        if (colon < 0)
        {
            return token[0] == '#'
                ? new(Node.Constant, [], value: double.Parse(token.AsSpan(1), CultureInfo.InvariantCulture))
                : new(token[0] == 'c' ? Node.Column : Node.Parameter, [], Index(token[1..]));
        }

        string[] operands = token[(colon + 1)..].Split(',');
        var indices = new int[operands.Length];
        for (int i = 0; i < indices.Length; i++)
        {
            indices[i] = Index(operands[i]);
        }

        return new(string.Intern(token[..colon]), indices);
    }

    private static int Index(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
