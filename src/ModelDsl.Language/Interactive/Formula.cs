using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Kernels;
using ModelDsl.Language.Singularities;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Interactive;

/// <summary>
/// An expression in which every name is free, for the calculator. Its mistakes are LanguageExceptions.
/// </summary>
/// <param name="root">The expression, where variable i is <paramref name="names"/>[i].</param>
/// <param name="names">Where each name first appears.</param>
/// <param name="source">The text that it was read from.</param>
/// <param name="target">The name on the left, if the text was an assignment.</param>
internal sealed class Formula(Node root, List<NameSyntax> names, SourceText source, string? target)
{
    /// <summary>The name on the left, if the text was an assignment.</summary>
    public string? Target { get; } = target;

    /// <summary>The name of each variable of a root or an integral.</summary>
    public IReadOnlyList<string> Variables { get; set; } = [];

    /// <inheritdoc cref="Session.Runner"/>
    public Func<KernelProgram, double[][], int, double[]>? Runner { get; set; }

    /// <summary>The names that it depends on, in the order written.</summary>
    public IReadOnlyList<string> Names => Free().ConvertAll(name => name.Text);

    /// <summary>The formula with the given values in place of their names.</summary>
    public Formula With(IReadOnlyDictionary<string, double> values) => Rebuilt(graph =>
        Graph.Rewrite(root, (node, operands) =>
            node.Operation == Operation.Variable && values.TryGetValue(names[node.Index].Text, out double value)
                ? graph.Number(value)
                : graph.Copy(node, operands)));

    /// <summary>The derivative by a name. Put values in afterwards.</summary>
    public Formula Differentiate(string name) => Rebuilt(graph => Simplifier.Differentiate(
        Graph.Rewrite(Closed(), graph.Copy),
        graph.Leaf(Operation.Variable, names.FindIndex(known => known.Text == name))));

    /// <summary>The value. Every name must be among the variables.</summary>
    public double Evaluate(IReadOnlyDictionary<string, double> variables) => Evaluate(variables, 1, _ => null)[0];

    /// <summary>The value for each row. A name is a column if there is one of that name, else a variable.</summary>
    /// <param name="variables">The values that all rows share.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="column">Gives the reader of a column's rows, or null if there is no such column.</param>
    public double[] Evaluate(
        IReadOnlyDictionary<string, double> variables, int rows, Func<string, Func<int, double>?> column)
    {
        var diagnostics = new DiagnosticList(source);
        var readers = new Dictionary<string, Func<int, double>>();
        foreach (var name in Free())
        {
            var reader = column(name.Text) ?? (variables.TryGetValue(name.Text, out double value) ? _ => value : null);
            if (reader is not null)
            {
                readers[name.Text] = reader;
            }
            else if (!diagnostics.IsFull)
            {
                string advice = Spelling.Suggest(name.Text, variables.Keys.Concat(["pi", "inf"]))
                    ?? (name.Text == "e" ? "write exp(1) for Euler's number" : $"give it a value, as in {name.Text}=1");
                diagnostics.Report(Fault.UnknownName, name.Span, $"unknown name '{name.Text}'; {advice}");
            }
        }

        diagnostics.ThrowIfErrors();
        var byIndex = names.ConvertAll(name => readers.TryGetValue(name.Text, out var reader) ? reader : null);
        if (root.DependsOn(Dependence.Calculus) && Runner is not null)
        {
            double[][] columns =
                [.. byIndex.Select(read => Enumerable.Range(0, rows).Select(read ?? (_ => 0)).ToArray())];
            return Runner(Limited(Compile), columns, rows);
        }

        var evaluator = new Evaluator(Limited(() => Continuation.Of([Closed()], Budget.ForCompiling())[root]));
        double[] values = new double[rows];
        int row = 0;
        Func<Node, double> leaf = variable => byIndex[variable.Index]!(row);
        for (; row < rows; row++)
        {
            values[row] = evaluator.Evaluate(leaf);
        }

        return values;
    }

    /// <summary>The formula as text, with like terms and factors collected.</summary>
    public string Simplify() =>
        Limited(() => Printer.Print(Simplifier.Simplify(Closed()), variable => names[variable.Index].Text));

    private Node Closed() => !root.DependsOn(Dependence.Calculus) ? root : throw new LanguageException(
        [new Diagnostic(
            Fault.MisplacedCalculus, source, default, "this needs a closed formula, with no solve or integral")]);

    private KernelProgram Compile() => new PieceCompiler(0, Variables, [], Budget.ForCompiling()).Compile(
        [Graph.Rewrite(root, (node, operands) => node.Operation == Operation.Variable
            ? node.Graph.Leaf(Operation.Column, node.Index)
            : node.Graph.Copy(node, operands))],
        names.Count);

    private List<NameSyntax> Free() =>
        [.. from node in Graph.Sort(root)
            where node.Operation == Operation.Variable
            orderby node.Index
            select names[node.Index]];

    private Formula Rebuilt(Func<Graph, Node> build) =>
        new(Limited(() => build(new Graph(Budget.ForCompiling()))), names, source, Target)
        {
            Variables = Variables,
            Runner = Runner,
        };

    private T Limited<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (LimitException limit)
        {
            throw new LanguageException([new Diagnostic(Fault.LimitExceeded, source, default, limit.Message)]);
        }
    }
}
