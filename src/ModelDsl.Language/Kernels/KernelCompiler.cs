using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Singularities;

namespace ModelDsl.Language.Kernels;

/// <summary>
/// From expressions to a kernel: differentiate, lower, hoist what all rows share, and cut into stages.
/// </summary>
internal static class KernelCompiler
{
    private const int MostSlopes = 1024, MostSlopeNodes = 4000;

    /// <summary>
    /// A kernel for the outputs and their derivatives by each parameter, and for a piece then by each column.
    /// </summary>
    public static KernelProgram Compile(
        Node[] outputs, int parameters, int columns, Dictionary<Node, string> names, Budget budget,
        bool byColumns = false)
    {
        var copies = Continuation.Of(outputs, budget);
        var values = Array.ConvertAll(outputs, output => copies[output]);
        var jacobian = new List<Node>();
        foreach (var value in values)
        {
            jacobian.AddRange(Gradient.Of(value, Dependence.Parameter, parameters));
            jacobian.AddRange(byColumns ? Gradient.Of(value, Dependence.Column, columns) : []);
            jacobian.Add(value);
        }

        var lowered = Lowering.Lower(values, [.. jacobian]);
        var own = new Dictionary<Node, string>();
        foreach (var name in names)
        {
            if (copies.TryGetValue(name.Key, out var copy) && lowered.TryGetValue(copy, out var image))
            {
                own[image] = name.Value;
            }
        }

        Node[] results = [.. jacobian.ConvertAll(node => lowered[node])];
        var program = Assemble(parameters, columns, Array.ConvertAll(values, node => lowered[node]), results, own);
        program.IsOrdinary = !byColumns;
        return program;
    }

    /// <summary>A kernel for some values, which it gives as jets with their tangents when it differentiates.</summary>
    /// <param name="outputs">The values, unless there are <paramref name="slopesBy"/>.</param>
    /// <param name="tangents">The direction.</param>
    /// <param name="slopesBy">Columns by which the outputs are differentiated to give the values.</param>
    /// <param name="budget">Bounds the work.</param>
    public static KernelProgram CompileJets(Node[] outputs, Tangents tangents, int[]? slopesBy, Budget budget)
    {
        var copies = Continuation.Of(outputs, budget);
        var values = Array.ConvertAll(outputs, output => copies[output]);
        Node[] all = [.. values, .. values.Select(tangents.Of)];
        all = slopesBy is null ? all : [.. all.Select(node => Gradient.Of(node, Dependence.Column, tangents.Columns))
            .SelectMany(slopes => slopesBy.Select(column => slopes[column]))];
        var lowered = Lowering.Lower(values, all);
        all = tangents.Pack(Array.ConvertAll(all, node => lowered[node]));
        values = [.. all.Take(all.Length / 2)];
        Node[] jets = [.. values.Select((value, k) => Operation.Jet.Of(value, all[values.Length + k]))];
        var program = Assemble(tangents.Parameters, tangents.Records.Sum(), values, jets, []);
        (program.IsOrdinary, program.Records) = (false, tangents.Records);
        return program;
    }

    /// <summary>A kernel for one value that holds no parameter.</summary>
    public static KernelProgram CompileValue(Node output, int columns, Budget budget)
    {
        var value = Continuation.Of([output], budget)[output];
        return Assemble(0, columns, [Lowering.Lower([value], [value])[value]], null, []);
    }

    /// <summary>A kernel for the derivatives of each output by each column, and then that output.</summary>
    /// <returns>Null if that is too much code to carry for the few fits that need it.</returns>
    public static KernelProgram? CompileSlopes(Node[] outputs, int parameters, int columns)
    {
        if (columns * outputs.Length > MostSlopes || Graph.Sort(outputs).Count > MostSlopeNodes)
        {
            return null;
        }

        try
        {
            var copies = Continuation.Of(outputs, Budget.ForCompiling());
            var values = Array.ConvertAll(outputs, output => copies[output]);
            Node[] all = [.. values.SelectMany(value => Gradient.Of(value, Dependence.Column, columns).Append(value))];
            var lowered = Lowering.Lower(values, all);
            return Assemble(parameters, columns, Array.ConvertAll(all, node => lowered[node]), null, []);
        }
        catch (LimitException)
        {
            return null;
        }
    }

    /// <summary>
    /// A kernel for ρ, ρ′ and ρ″. Variable 0 of the body is its column, and the others its parameters.
    /// </summary>
    public static KernelProgram CompileLoss(Node body, int arguments, Budget budget)
    {
        var graph = new Graph(budget);
        var value = Graph.Rewrite(Graph.AsWritten(body), (node, operands) =>
            node.Operation != Operation.Variable ? StableForms.Copy(graph, node, operands)
            : node.Index == 0 ? graph.Leaf(Operation.Column, 0)
            : graph.Leaf(Operation.Parameter, node.Index - 1))[body];
        var slope = Gradient.Of(value, Dependence.Column, 1)[0];
        Node[] outputs = [value, slope, Gradient.Of(slope, Dependence.Column, 1)[0]];
        var lowered = Lowering.Lower([value], outputs);
        return Assemble(arguments, 1, Array.ConvertAll(outputs, v => lowered[v]), null, []);
    }

    private static KernelProgram Assemble(
        int parameters, int columns, Node[] values, Node[]? jacobian, Dictionary<Node, string> names)
    {
        var invariants = FindInvariants([.. values, .. jacobian ?? []]);
        var slots = new Dictionary<Node, Step>();
        for (int i = 0; i < invariants.Length; i++)
        {
            slots[invariants[i]] = new Step(StepKind.Load, invariants[i], Place.Invariant, i);
        }

        return new KernelProgram(
            parameters,
            columns,
            values.Length,
            Staging.Cut(invariants, invariants, null, names),
            Staging.Cut(values, values, slots, names),
            jacobian is null ? null : Staging.Cut(values, jacobian, slots, names),
            names);
    }

    /// <summary>The values that rows use but no row changes.</summary>
    private static Node[] FindInvariants(Node[] outputs)
    {
        var nodes = Graph.Sort(outputs);
        var used = new HashSet<Node>(outputs);
        foreach (var node in nodes)
        {
            if (node.IsPerRow)
            {
                used.UnionWith(node.Operands);
            }
        }

        return [.. nodes.FindAll(node => !node.IsPerRow && !node.IsConstant && used.Contains(node))];
    }
}
