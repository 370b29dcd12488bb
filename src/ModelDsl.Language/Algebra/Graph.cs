using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Algebra;

/// <summary>Makes nodes. It shares equal ones and folds constants, and rearranges nothing.</summary>
internal sealed class Graph(Budget budget)
{
    private readonly Dictionary<Node, Node> _nodes = new(new SameShape());

    public Budget Budget { get; } = budget;

    public int Count => _nodes.Count;

    /// <summary>The roots and all that they are made of, each once, operands first.</summary>
    public static List<Node> Sort(params Node[] roots)
    {
        var seen = new HashSet<Node>();
        var nodes = new List<Node>();
        for (int next = -1; next < nodes.Count; next++)
        {
            foreach (var node in next < 0 ? roots : nodes[next].Operands)
            {
                if (seen.Add(node))
                {
                    nodes.Add(node);
                }
            }
        }

        nodes.Sort((a, b) => a.Id - b.Id);
        return nodes;
    }

    /// <summary>Like <see cref="Sort"/>, but from left to right, whatever else the graph holds.</summary>
    public static List<Node> AsWritten(params Node[] roots)
    {
        var done = new HashSet<Node>();
        var nodes = new List<Node>();
        var path = new Stack<Node>();
        Predicate<Node> isNew = node => !done.Contains(node);
        while ((path.Count > 0 ? path.Peek() : Array.Find(roots, isNew)) is { } node)
        {
            if (path.Count == 0)
            {
                path.Push(node);
            }
            else if (Array.Find(node.Operands, isNew) is { } operand)
            {
                path.Push(operand);
            }
            else
            {
                done.Add(node);
                nodes.Add(path.Pop());
            }
        }

        return nodes;
    }

    /// <summary>Maps sorted nodes to their images. The rule is given a node and the images of its operands.</summary>
    public static Dictionary<Node, Node> Rewrite(List<Node> sorted, Func<Node, Node[], Node> rule)
    {
        var images = new Dictionary<Node, Node>(sorted.Count);
        Converter<Node, Node> image = operand => images[operand];
        foreach (var node in sorted)
        {
            images[node] = rule(node, Array.ConvertAll(node.Operands, image));
        }

        return images;
    }

    /// <summary>The image of one root under such a rule.</summary>
    public static Node Rewrite(Node root, Func<Node, Node[], Node> rule) => Rewrite(Sort(root), rule)[root];

    public Node Number(double value) => Leaf(Operation.Constant, double.IsNaN(value) ? double.NaN : value);

    public Node Leaf(Operation kind, double value) => Intern(kind, [], value);

    /// <summary>A node like the given one, which may be of another graph, on other operands.</summary>
    public Node Copy(Node node, Node[] operands) =>
        operands.Length == 0 ? Leaf(node.Operation, node.Value) : Apply(node.Operation, operands);

    public Node Apply(Operation operation, Node[] operands)
    {
        if (operation.IsChoice && operands[0].IsConstant && operands[1].IsConstant)
        {
            return operands[(int)operation.Evaluate([operands[0].Value, operands[1].Value, 2, 3])];
        }

        foreach (var operand in operands)
        {
            if (!operand.IsConstant || !operation.HasValue)
            {
                return Intern(operation, operands, 0);
            }
        }

        double[] values = new double[operands.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = operands[i].Value;
        }

        return Number(operation.Evaluate(values));
    }

    private Node Intern(Operation operation, Node[] operands, double value)
    {
        Budget.Spend(1);
        var node = new Node(this, _nodes.Count, operation, operands, value);
        return _nodes.TryGetValue(node, out var known) ? known : _nodes[node] = node;
    }

    private sealed class SameShape : IEqualityComparer<Node>
    {
        public bool Equals(Node a, Node b)
        {
            bool same = a.Operation == b.Operation
                && BitConverter.DoubleToInt64Bits(a.Value) == BitConverter.DoubleToInt64Bits(b.Value);
            for (int i = 0; same && i < a.Operands.Length; i++)
            {
                same = a[i] == b[i];
            }

            return same;
        }

        public int GetHashCode(Node node)
        {
            const ulong Golden = 0x9E3779B97F4A7C15;
            ulong hash = (ulong)BitConverter.DoubleToInt64Bits(node.Value);
            hash = ((hash ^ (hash >> 29)) * Golden) + (ulong)node.Operation.GetHashCode();
            foreach (var operand in node.Operands)
            {
                hash = (hash * Golden) + (ulong)operand.Id;
            }

            return (int)((hash * Golden) >> 32);
        }
    }
}
