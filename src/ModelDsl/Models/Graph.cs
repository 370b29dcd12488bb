using System.Globalization;
using ModelDsl.Catalog;

namespace ModelDsl.Models;

/// <summary>
/// A model's equations as plain data. Every node comes after its operands, so one loop visits them in order, however
/// deep the expression.
/// </summary>
internal sealed class Graph
{
    /// <summary>What a structure calls each kind of node from <see cref="NodeKind.Add"/> on.</summary>
    private static readonly string[] Operators = ["add", "sub", "mul", "div", "neg", "iflt", "ifle", "ifeq", "eq"];

    public Graph(string structure)
    {
        Nodes = Array.ConvertAll(structure.Split(' ', StringSplitOptions.RemoveEmptyEntries), Read);
        Equations = Array.FindAll(Nodes, node => node.Kind == NodeKind.Equation);
        HasDenominators = Array.Exists(
            Nodes, node => node.Kind == NodeKind.Divide && Nodes[node.Operands[1]].Kind != NodeKind.Constant);
        ExplicitColumns = Array.ConvertAll(Equations, equation =>
            Nodes[equation.Operands[0]] is { Kind: NodeKind.Column, Index: var column }
            && !Reach(leaf => leaf.Kind == NodeKind.Column && leaf.Index == column)[equation.Operands[1]]
                ? column
                : -1);
    }

    public Node[] Nodes { get; }

    /// <summary>The operands of each are its left and right sides.</summary>
    public Node[] Equations { get; }

    public bool HasDenominators { get; }

    /// <summary>For each equation, the column that is its whole left side and not on its right; else −1.</summary>
    public int[] ExplicitColumns { get; }

    /// <summary>The parameters that make up a denominator by themselves, as a width does.</summary>
    public int[] Divisors => field ??= FindDivisors();

    /// <summary>
    /// The parameters inside a function that repeats itself, so that other values draw the same curve.
    /// </summary>
    public int[] Repeating => field ??= Below((node, _) => node.Role is Role.Wave or Role.Sawtooth);

    /// <summary>The value of every node for one row. That of an equation is its residual.</summary>
    /// <remarks>States, roots and integrals are NaN, unless their values are given.</remarks>
    public void Evaluate(
        ReadOnlySpan<double> row, ReadOnlySpan<double> parameters, Span<double> values, ReadOnlySpan<double> unknowns =
            default)
    {
        for (int i = 0; i < Nodes.Length; i++)
        {
            values[i] = Nodes[i].Kind == NodeKind.Unknown && !unknowns.IsEmpty
                ? unknowns[Nodes[i].Index]
                : Nodes[i].Evaluate(row, parameters, values);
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

    /// <summary>Marks the roots, and the nodes that they are computed from.</summary>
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

    /// <summary>Whether a parameter matters only by where it puts a step, and so has no slope.</summary>
    public bool OnlyMovesSteps(int parameter)
    {
        bool[] reached =
            Reach(leaf => leaf.Kind == NodeKind.Parameter && leaf.Index == parameter), sloped = [.. reached];
        foreach ((int i, Node node) in Nodes.Index().Where(entry => entry.Item.Operands.Length > 0))
        {
            sloped[i] = node.IsChoice ? sloped.At(node.Operands[2..]).Contains(true)
                : node.Role is not (Role.Jump or Role.Staircase) && sloped.At(node.Operands).Contains(true);
        }

        int[] sides = [.. Equations.SelectMany(equation => equation.Operands)];
        return reached.At(sides).Contains(true) && !sloped.At(sides).Contains(true);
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

    /// <summary>Whether a parameter multiplies something that depends on some others.</summary>
    public bool Scales(int parameter, bool[] others)
    {
        bool[] own = Reach(leaf => leaf.Kind == NodeKind.Parameter && leaf.Index == parameter);
        bool[] shaped = Reach(leaf => leaf.Kind == NodeKind.Parameter && others[leaf.Index]);
        return Array.Exists(Nodes, node =>
            node is { Kind: NodeKind.Multiply or NodeKind.Divide, Operands: [var a, var b] }
            && ((own[a] && shaped[b]) || (own[b] && shaped[a])));
    }

    private int[] FindDivisors()
    {
        bool[] varies = Reach(static leaf => leaf.Kind == NodeKind.Column);
        return Below((node, k) => node.Kind == NodeKind.Divide && k == 1 && !varies[node.Operands[k]]);
    }

    /// <summary>The parameters that some operands depend on. Those are chosen by their node and their place.</summary>
    private int[] Below(Func<Node, int, bool> chosen)
    {
        (var isBelow, List<int> found) = (new bool[Nodes.Length], []);
        for (int i = Nodes.Length - 1; i >= 0; i--)
        {
            Node node = Nodes[i];
            for (int k = 0; k < node.Operands.Length; k++)
            {
                isBelow[node.Operands[k]] |= isBelow[i] || chosen(node, k);
            }

            if (isBelow[i] && node.Kind == NodeKind.Parameter)
            {
                found.Add(node.Index);
            }
        }

        return [.. found];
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

            int degree = node.Kind switch
            {
                NodeKind.Parameter => chosen[node.Index] ? 1 : 0,
                _ when highest == 0 => 0,
                NodeKind.Add or NodeKind.Subtract or NodeKind.Negate or NodeKind.Equation => highest,
                NodeKind.Multiply => degrees[of[0]] + degrees[of[1]],
                NodeKind.Divide when degrees[of[1]] == 0 => highest,
                _ when node.IsChoice && degrees[of[0]] + degrees[of[1]] == 0 => highest,
                _ => 2,
            };
            degrees[i] = (byte)Math.Min(degree, 2);
            if (degree >= 2 && node.Kind == NodeKind.Equation)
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
                ? new(NodeKind.Constant, []) { Value = double.Parse(token.AsSpan(1), CultureInfo.InvariantCulture) }
                : new(token[0] == 'c' ? NodeKind.Column : NodeKind.Parameter, []) { Index = Index(token[1..]) };
        }

        string name = token[..colon];
        int[] operands = Array.ConvertAll(
            token[(colon + 1)..].Split(',', StringSplitOptions.RemoveEmptyEntries), Index);
        return Array.IndexOf(Operators, name) is >= 0 and int place ? new(NodeKind.Add + place, operands)
            : name.StartsWith("via", StringComparison.Ordinal)
                ? new(NodeKind.Unknown, operands) { Index = Index(name[3..]) }
            : new(NodeKind.Call, operands)
            {
                Function = FunctionTable.Find(name)
                    ?? throw new InvalidOperationException($"The model uses \"{name}\", which needs a newer ModelDsl."),
            };
    }

    private static int Index(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
