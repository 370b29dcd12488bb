namespace ModelDsl.Models;

/// <summary>What a model computes, and the names of its parts. Its columns are the inputs, then the observed.</summary>
internal class ResidualModel(
    string name, IReadOnlyList<string> inputs, IReadOnlyList<string> observed, string[] parameters, Kernel kernel)
{
    private Graph? _graph;

    public string Name => name;

    public IReadOnlyList<string> Inputs => inputs;

    public IReadOnlyList<string> Observed => observed;

    public string[] Parameters => parameters;

    public Kernel Kernel => kernel;

    public int Equations => kernel.OutputCount;

    public int ColumnCount => inputs.Count + observed.Count;

    /// <summary>The text of the <see cref="Graph"/>.</summary>
    public string? Structure { get; init; }

    /// <summary>Null for a model written in C#.</summary>
    public Graph? Graph => Structure is null ? null : _graph ??= new Graph(Structure);

    /// <summary>The text of its equations with a column for each unknown; null for a closed formula.</summary>
    public string? Sketch { get; init; }

    /// <summary>Whether its graph alone tells its value: it has no state, root or integral.</summary>
    public bool IsClosed => Sketch is null;

    /// <summary>
    /// For each equation, the observed columns in which NaN leaves it out of a row. Only a model with states has any.
    /// </summary>
    public int[][] Gaps => field ??= Array.ConvertAll(Arithmetic.Indices(Equations), e => kernel.Dynamics is null
        ? []
        : Graph!.Nodes.Zip(Graph.Below(node => node == Graph.Equations[e]))
            .Where(pair => pair is { Second: true, First.Kind: NodeKind.Column } && pair.First.Index >= inputs.Count)
            .Select(pair => pair.First.Index).ToArray());

    /// <summary>Whether NaN may stand in a column for a value that was not observed.</summary>
    public bool MayLack(int column) => kernel.Dynamics is not null && column >= inputs.Count;

    public List<LikeTerms> LikeTerms =>
        field ??= Graph is { } graph ? Models.LikeTerms.In(graph, parameters.Length) : [];

    /// <summary>Whether its kernel gives left side minus right side, and so what the graph says.</summary>
    public virtual bool IsPlain => true;

    /// <summary>Whether its residuals have the size 1 without any sigma.</summary>
    public virtual bool StatesNoise => false;

    /// <summary>
    /// What least squares runs in place of the kernel, if it has a better model of its cost than the residuals give.
    /// It leaves the cost of each vector of rows at the start of its scratch.
    /// </summary>
    public virtual Kernel? Scoring => null;

    /// <summary>Whether that cost is half the sum of the squared residuals.</summary>
    public virtual bool CostIsSquares => true;

    /// <summary>A model that is never evaluated outside some bounds, if it is written in C#.</summary>
    public ResidualModel Within(double[] lower, double[] upper) =>
        kernel is FunctionKernel function
            ? new(name, inputs, observed, parameters, function.Within(lower, upper))
            : this;

    public double[] Checked(ReadOnlySpan<double> values) => values.Length == parameters.Length
        ? values.ToArray()
        : throw Refusal.Of($"{name} has {parameters.Length} parameters, but {values.Length} values were given.");

    /// <summary>Whether an equation reads "observed = formula", and which column that is.</summary>
    public bool IsExplicit(int equation, out int column)
    {
        column = Graph is { } graph ? graph.ExplicitColumns[equation] : inputs.Count;
        return column >= inputs.Count;
    }

    /// <summary>The sum of the terms of a residual that hold an observed value, on either side.</summary>
    public double LeftSide(int equation, double[] row, double[] values)
    {
        if (IsExplicit(equation, out int column))
        {
            return row[column];
        }

        bool[] holds = Graph!.Reach(leaf => leaf.Kind == NodeKind.Column && leaf.Index >= inputs.Count);
        double[] whole = new double[holds.Length], part = new double[holds.Length];
        Graph.Evaluate(row, values, whole);
        foreach ((int i, Node node) in Graph.Nodes.Index())
        {
            bool adds = node.Kind is NodeKind.Add or NodeKind.Subtract or NodeKind.Negate or NodeKind.Equation;
            part[i] = !holds[i] ? 0 : adds ? node.Evaluate(row, values, part) : whole[i];
        }

        return part[Array.IndexOf(Graph.Nodes, Graph.Equations[equation])];
    }

    public string ColumnName(int index) => index < inputs.Count ? inputs[index] : observed[index - inputs.Count];
}
