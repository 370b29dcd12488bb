using ModelDsl.Evaluation;

namespace ModelDsl.Starts;

/// <summary>
/// The equations of a model with states, roots or integrals, in which each of those is a further column: first the
/// states, then their rates, then the rest. The model's own equations are followed by those of the initial values, then
/// by those of the rates.
/// </summary>
internal sealed class Sketch
{
    private readonly Graph _graph;
    private readonly ResidualModel _model;

    /// <summary>The equations that hold no parameter and just one unknown, which they therefore give.</summary>
    private readonly List<(int Equation, int Column)> _givens = [];

    public Sketch(Graph graph, ResidualModel model, bool[] drawn, bool[] linear)
    {
        (_graph, _model, States) = (graph, model, model.Kernel.Dynamics?.States.Count ?? 0);
        Outline = Outline.Of(graph, drawn, linear);
        Columns = Math.Max(
            model.ColumnCount, 1 + graph.Nodes.Max(node => node.Kind == NodeKind.Column ? node.Index : 0));
        foreach ((int e, Node equation) in graph.Equations.Index())
        {
            Node[] held = [.. graph.Nodes.Zip(graph.Below(node => node == equation)).Where(pair => pair.Second).Select(
                pair => pair.First)];
            if (!Array.Exists(held, node => node.Kind == NodeKind.Parameter)
                && Array.FindAll(held, node => node.Kind == NodeKind.Column && node.Index >= model.ColumnCount)
                    is [var only])
            {
                _givens.Add((e, only.Index));
            }
        }
    }

    public Outline? Outline { get; }

    public int Columns { get; }

    public int States { get; }

    public bool IsInitial(int equation) => equation >= _model.Equations && equation < _model.Equations + States;

    /// <summary>The state that is the whole rate of another, as a speed is that of a place; else −1.</summary>
    public int RateState(int state) =>
        _graph.Nodes[_graph.Equations[_model.Equations + States + state].Operands[1]] is { Kind: NodeKind.Column } rate
            ? Math.Max(-1, rate.Index - _model.ColumnCount)
            : -1;

    /// <summary>What the data alone say of an unknown at each row.</summary>
    /// <param name="column">Its column.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="isMeasured">Whether to ask the model's own equations, or those of initial values and ends.</param>
    public List<double[]> Given(int column, Rows rows, bool isMeasured) => _givens
        .FindAll(given => given.Column == column && given.Equation < _model.Equations == isMeasured)
        .ConvertAll(given => Array.ConvertAll(Arithmetic.Indices(rows.Count), i => Solve(given, rows.Row(i))))
        .FindAll(values => Array.Exists(values, double.IsFinite));

    /// <summary>As if the equation were linear in it, which is good enough for a size.</summary>
    private double Solve((int Equation, int Column) given, double[] data)
    {
        double[] row = [.. data.AsSpan(0, _model.ColumnCount), .. new double[Columns - _model.ColumnCount]];
        (var values, var parameters) = (new double[_graph.Nodes.Length], new double[_model.Parameters.Length]);
        double first = Residual(0), step = first == 0 ? 1 : first;
        return step * first / (first - Residual(step));

        double Residual(double value)
        {
            row[given.Column] = value;
            _graph.Evaluate(row, parameters, values);
            return _graph.Equations[given.Equation].Evaluate(row, parameters, values);
        }
    }
}
