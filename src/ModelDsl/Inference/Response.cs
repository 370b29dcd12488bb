using ModelDsl.Calculus;
using ModelDsl.Evaluation;

namespace ModelDsl.Inference;

/// <summary>
/// An equation solved for its observed value. Kernels give left minus right, so for <c>y = f</c> that is minus the
/// residual at y = 0; a left side such as <c>log(y)</c> is inverted by its <see cref="LeftSide"/>.
/// </summary>
internal sealed class Response
{
    private readonly ResidualModel _model;
    private readonly double[] _parameters;
    private readonly int _equation;
    private readonly int _column;

    /// <summary>Null where the left side is the observed value itself.</summary>
    private readonly LeftSide? _left;

    public Response(ResidualModel model, ReadOnlySpan<double> parameters, int equation)
    {
        (_model, _parameters, _equation) = (model, model.Checked(parameters), equation);
        if (equation < 0 || equation >= model.Equations)
        {
            throw Refusal.Of(
                $"{model.Name} has {model.Equations} equations, counted from 0; there is no equation {equation}.");
        }

        if (!model.IsExplicit(equation, out _column))
        {
            Graph graph = model.Graph!;
            bool[] used = graph.Below(node => node == graph.Equations[equation]);
            int[] observed =
            [
                .. graph.Nodes
                    .Where((node, i) => used[i] && node.Kind == NodeKind.Column && node.Index >= model.Inputs.Count)
                    .Select(node => node.Index),
            ];
            bool isInside = graph.Nodes.Where((node, i) => used[i] && node.Kind == NodeKind.Unknown)
                .SelectMany(node => graph.Nodes.At(node.Operands))
                .Any(leaf => leaf.Kind == NodeKind.Column && leaf.Index >= model.Inputs.Count);
            _column = observed.Length == 1 && !isInside
                ? observed[0]
                : throw Refusal.Of($"{model.Name} is implicit: without one observed name on its left side, it has no value to predict.");
            _left = new(graph, equation, _column, _parameters);
        }
    }

    public bool IsExplicit => _left is null;

    /// <summary>That of the observed value.</summary>
    public int Column => _column;

    public double At(ReadOnlySpan<double> inputs)
    {
        var columns = new ReadOnlyMemory<double>[inputs.Length];
        for (int c = 0; c < columns.Length; c++)
        {
            columns[c] = new[] { inputs[c] };
        }

        return Values(Rows.OfInputs(_model, columns))[0];
    }

    public double[] Values(Rows inputs)
    {
        if (_left is null)
        {
            return Array.ConvertAll(Residuals(inputs, new double[inputs.Count]), residual => 0 - residual);
        }

        Action<int> moveTo = Mover(inputs);
        return Array.ConvertAll(Arithmetic.Indices(inputs.Count), i =>
        {
            moveTo(i);
            return _left.Root();
        });
    }

    /// <summary>The standard error of each row's left side, at its observed value.</summary>
    public double[] Errors(Rows inputs, double[] values, Uncertainty uncertainty)
    {
        int width = _parameters.Length + 1;
        double[] outputs =
            Evaluator.Widest.Outputs(_model.Kernel, inputs.With(_column, values), _parameters, derivatives: true);
        var errors = new double[inputs.Count];
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] =
                uncertainty.StandardError(outputs.AsSpan(((i * _model.Equations) + _equation) * width, width - 1));
        }

        return errors;
    }

    /// <summary>
    /// For each set of widths, the observed values around each row's own whose residual is within that.
    /// </summary>
    public Interval[][] Bands(Rows inputs, double[] values, params double[][] widths)
    {
        Interval[][] bands = Array.ConvertAll(widths, _ => new Interval[values.Length]);
        Action<int>? moveTo = _left is null ? null : Mover(inputs);
        for (int i = 0; i < values.Length; i++)
        {
            moveTo?.Invoke(i);
            for (int b = 0; b < bands.Length; b++)
            {
                bands[b][i] =
                    _left?.Band(values[i], widths[b][i]) ?? new(values[i] - widths[b][i], values[i] + widths[b][i]);
            }
        }

        return bands;
    }

    private double[] Residuals(Rows inputs, double[] observed)
    {
        double[] all =
            Evaluator.Widest.Outputs(_model.Kernel, inputs.With(_column, observed), _parameters, derivatives: false);
        return _model.Equations == 1 ? all : [.. all.Where((_, k) => k % _model.Equations == _equation)];
    }

    /// <summary>Takes the left side to a row.</summary>
    private Action<int> Mover(Rows inputs)
    {
        double[] unknowns = _model.IsClosed
            ? []
            : Evaluator.Widest.Outputs(Composition.UnknownsOf(_model.Kernel), inputs, _parameters, derivatives: false);
        int count = unknowns.Length / Math.Max(1, inputs.Count);
        return row => _left!.MoveTo(inputs.Row(row), unknowns.AsSpan(row * count, count));
    }
}
