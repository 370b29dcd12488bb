using ModelDsl.Catalog;

namespace ModelDsl.Starts;

/// <summary>A model's equations as <see cref="Part"/>s, for one choice of drawn and linear parameters.</summary>
internal sealed class Outline
{
    /// <summary>Parts are walked by recursion, so a deeper formula is searched as if it were unknown.</summary>
    private const int MostDepth = 100;

    private const int MostGroups = 256;

    private readonly Node[] _nodes;
    private readonly Part[] _parts;

    private Outline(Graph graph, bool[] drawn, bool[] linear)
    {
        _nodes = graph.Nodes;
        (_parts, Size) = (new Part[_nodes.Length], _nodes.Length);
        bool[] absorbed = Absorbed();
        for (int i = 0; i < _nodes.Length; i++)
        {
            if (absorbed[i])
            {
                continue;
            }

            Node node = _nodes[i];
            Part part = _parts[i] = node.Operands.Length == 0 ? Leaf(i, drawn, linear)
                : KindOf(node) == PartKind.Other ? Call(i)
                : Flatten(i, absorbed);
            if (node.Kind == NodeKind.Equation)
            {
                Equations.Add(part);
                ShapeColumns |= part.Operands[0].ShapeColumns | part.Operands[1].ShapeColumns;
            }
            else if (part.IsWave)
            {
                Waves.Add(part.Operands[0]);
            }
            else if (node.Role is Role.Corner or Role.Jump or Role.Staircase or Role.Sawtooth
                && (part.Contrast ?? part.Operands[0]) is { Varies: true, Drawn.Length: > 0 } test)
            {
                Jumps |= node.Role != Role.Corner;
                Thresholds.AddRange(Array.FindAll(test.Drawn, j => !Thresholds.Contains(j)));
            }
        }
    }

    /// <summary>One more than the highest <see cref="Part.Id"/>.</summary>
    public int Size { get; private set; }

    /// <summary>The operands of each are its two sides.</summary>
    public List<Part> Equations { get; } = [];

    /// <summary>The arguments of the sines and cosines that have a drawn parameter and vary with the data.</summary>
    public List<Part> Waves { get; } = [];

    /// <summary>The drawn parameters that decide on which side of a corner or a jump a row lies.</summary>
    public List<int> Thresholds { get; } = [];

    /// <summary>Whether the curve may jump at one of those.</summary>
    public bool Jumps { get; }

    public ulong ShapeColumns { get; }

    public static Outline? Of(Graph? graph, bool[] drawn, bool[] linear) =>
        graph is not null && new Outline(graph, drawn, linear) is var outline
        && outline.Equations.TrueForAll(static equation => equation.Depth <= MostDepth)
            ? outline
            : null;

    /// <summary>
    /// Sets of parameters that shape one feature of the curve together, such as a peak's position and width: those of
    /// each term of a sum and of each factor of a product, with and without the ones that its siblings share.
    /// </summary>
    public List<int[]> Groups(int parameters, int drawn)
    {
        var groups = new List<int[]>();
        var uses = new int[parameters];
        for (int i = _parts.Length - 1; i >= 0 && groups.Count < MostGroups; i--)
        {
            if (_parts[i] is not { Kind: PartKind.Sum or PartKind.Product, Drawn.Length: > 1 } whole)
            {
                continue;
            }

            Array.Clear(uses);
            Part[] features = Array.FindAll(whole.Operands, static part => part.Varies && part.Drawn.Length > 0);
            foreach (Part feature in features)
            {
                Array.ForEach(feature.Drawn, j => uses[j]++);
            }

            for (int f = 0; features.Length > 1 && f < features.Length; f++)
            {
                Add(features[f].Drawn);
                Add(Array.FindAll(features[f].Drawn, j => uses[j] == 1));
            }
        }

        Equations.ForEach(equation => Add(equation.Drawn));
        Waves.ForEach(wave => Add(wave.Drawn));
        Thresholds.ForEach(j => Add([j]));
        return groups;

        void Add(int[] group)
        {
            if (group.Length > 0 && group.Length < drawn && groups.Count < MostGroups
                && !groups.Exists(other => other.AsSpan().SequenceEqual(group)))
            {
                groups.Add(group);
            }
        }
    }

    private static PartKind KindOf(Node node) => node.Kind switch
    {
        NodeKind.Add or NodeKind.Subtract => PartKind.Sum,
        NodeKind.Multiply or NodeKind.Divide or NodeKind.Negate => PartKind.Product,
        _ => PartKind.Other,
    };

    /// <summary>Marks each sum that is only used in a sum, and each product that is only used in a product.</summary>
    private bool[] Absorbed()
    {
        var absorbed = new bool[_nodes.Length];
        var used = new bool[_nodes.Length];
        foreach (Node node in _nodes)
        {
            PartKind kind = KindOf(node);
            foreach (int operand in node.Operands)
            {
                absorbed[operand] = !used[operand] && kind != PartKind.Other && KindOf(_nodes[operand]) == kind;
                used[operand] = true;
            }
        }

        return absorbed;
    }

    private Part Leaf(int i, bool[] drawn, bool[] linear)
    {
        Node node = _nodes[i];
        bool isParameter = node.Kind == NodeKind.Parameter;
        bool isDrawn = isParameter && drawn[node.Index];
        return new(i, isParameter ? PartKind.Parameter : PartKind.Other, node, [], [])
        {
            Drawn = isDrawn ? [node.Index] : [],
            Grip = isDrawn ? Grip.Strong : Grip.None,
            HasLinear = isParameter && linear[node.Index],
            Columns = node.Kind == NodeKind.Column ? 1UL << node.Index : 0,
        };
    }

    private Part Call(int i)
    {
        Node node = _nodes[i];
        Part[] operands = Array.ConvertAll(node.Operands, operand => _parts[operand]);
        bool compares = operands.Length > 1 && node.Role != Role.Power;
        return new(i, PartKind.Other, node, operands, [])
        {
            Contrast = compares ? new(Size++, PartKind.Sum, node, [operands[0], operands[1]], [1, -1]) : null,
        };
    }

    private Part Flatten(int root, bool[] absorbed)
    {
        var operands = new List<Part>();
        var signs = new List<int>();
        double coefficient = 1;

        // A node that is subtracted or divided by waits as its complement.
        var pending = new List<int> { root };
        while (pending.Count > 0)
        {
            (int i, int sign) = pending[^1] < 0 ? (~pending[^1], -1) : (pending[^1], 1);
            pending.RemoveAt(pending.Count - 1);
            Node node = _nodes[i];
            if (i != root && !absorbed[i])
            {
                operands.Add(_parts[i]);
                signs.Add(sign);
                continue;
            }

            coefficient *= node.Kind == NodeKind.Negate ? -1 : 1;
            for (int k = node.Operands.Length - 1; k >= 0; k--)
            {
                bool inverts = k == 1 && node.Kind is NodeKind.Subtract or NodeKind.Divide;
                pending.Add(inverts == sign < 0 ? node.Operands[k] : ~node.Operands[k]);
            }
        }

        return new(root, KindOf(_nodes[root]), _nodes[root], [.. operands], [.. signs]) { Coefficient = coefficient };
    }
}
