using ModelDsl.Evaluation;

namespace ModelDsl.Inference;

/// <summary>
/// An equation solved for its observed value. Kernels give left minus right, so for <c>y = f</c> that is minus the
/// residual at y = 0; a left side such as <c>log(y)</c> is inverted numerically.
/// </summary>
internal sealed class Response
{
    /// <summary>Values of the observed among which to look for a change of sign: ±10ᵏ, and close to 0 and ±1.</summary>
    private static readonly double[] Ladder = MakeLadder();

    private readonly ResidualModel _model;
    private readonly double[] _parameters;
    private readonly int _equation;
    private readonly int _column;

    public Response(ResidualModel model, ReadOnlySpan<double> parameters, int equation)
    {
        (_model, _parameters, _equation) = (model, model.Checked(parameters), equation);
        if (equation < 0 || equation >= model.Equations)
        {
            throw Refusal.Of(
                $"{model.Name} has {model.Equations} equations, counted from 0; there is no equation {equation}.");
        }

        IsExplicit = model.IsExplicit(equation, out _column);
        if (!IsExplicit)
        {
            Graph graph = model.Graph!;
            bool[] used = graph.Below(node => node == graph.Equations[equation]);
            int[] observed =
            [
                .. graph.Nodes
                    .Where((node, i) => used[i] && node.Kind == NodeKind.Column && node.Index >= model.Inputs.Count)
                    .Select(node => node.Index),
            ];
            _column = observed.Length == 1
                ? observed[0]
                : throw Refusal.Of($"{model.Name} is implicit: without one observed name on its left side, it has no value to predict.");
        }
    }

    /// <summary>Whether the left side is the observed value itself.</summary>
    public bool IsExplicit { get; }

    public double At(ReadOnlySpan<double> inputs)
    {
        var columns = new ReadOnlyMemory<double>[inputs.Length];
        for (int c = 0; c < columns.Length; c++)
        {
            columns[c] = new[] { inputs[c] };
        }

        return Values(Rows.OfInputs(_model, columns))[0];
    }

    public double[] Values(Rows inputs) => Solve(inputs, new double[inputs.Count]);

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

    /// <summary>The observed values at which the residuals are <paramref name="sign"/> times these.</summary>
    public double[] Shifted(Rows inputs, double[] values, double[] residuals, int sign) => IsExplicit
        ? [.. values.Select((value, i) => value + (sign * residuals[i]))]
        : Solve(inputs, Array.ConvertAll(residuals, residual => sign * residual));

    private static double[] MakeLadder()
    {
        double[] positive =
        [
            .. Enumerable.Range(-30, 61).Select(
                k => Math.Pow(10, Math.Abs(k) <= 20 ? k : Math.Sign(k) * (20 + (28 * (Math.Abs(k) - 20))))),
            0.5, 0.9, 0.999, 1 - 1e-8, 1 - 1e-15, 2, 5, 50, 99, 99.999,
        ];
        Array.Sort(positive);
        return [.. positive.Reverse().Select(value => -value), 0, .. positive];
    }

    private double[] Solve(Rows inputs, double[] residuals)
    {
        if (IsExplicit)
        {
            return Array.ConvertAll(Residuals(inputs, residuals), residual => 0 - residual);
        }

        // All rows climb the ladder together, and keep their last bracket: of ±y, the positive one.
        int count = inputs.Count;
        (double[] low, double[] high, double[] lowExcess) = (new double[count], new double[count], new double[count]);
        var trial = new double[count];
        double[] before = [.. Enumerable.Repeat(double.NaN, count)];
        Array.Fill(low, double.NaN);
        for (int k = 0; k < Ladder.Length; k++)
        {
            Array.Fill(trial, Ladder[k]);
            double[] now = Residuals(inputs, trial);
            for (int i = 0; i < count; i++)
            {
                now[i] = double.IsFinite(now[i]) ? now[i] - residuals[i] : double.NaN;
                if (before[i] <= 0 ? now[i] >= 0 : before[i] >= 0 && now[i] <= 0)
                {
                    (low[i], high[i], lowExcess[i]) = (Ladder[k - 1], Ladder[k], before[i] == 0 ? -now[i] : before[i]);
                }
            }

            before = now;
        }

        for (int round = 0; round < 64; round++)
        {
            for (int i = 0; i < count; i++)
            {
                trial[i] = Math.Sign(high[i]) * low[i] > 0
                    ? Math.Sign(high[i]) * Math.Sqrt(Math.Abs(low[i])) * Math.Sqrt(Math.Abs(high[i]))
                    : (low[i] + high[i]) / 2;
            }

            double[] now = Residuals(inputs, trial);
            for (int i = 0; i < count; i++)
            {
                bool sameSide = now[i] - residuals[i] < 0 == lowExcess[i] < 0;
                (low[i], high[i]) = double.IsNaN(low[i]) ? (low[i], 0)
                    : sameSide ? (trial[i], high[i])
                    : (low[i], trial[i]);
            }
        }

        return trial;
    }

    public double[] Residuals(Rows inputs, double[] observed)
    {
        double[] all =
            Evaluator.Widest.Outputs(_model.Kernel, inputs.With(_column, observed), _parameters, derivatives: false);
        return _model.Equations == 1 ? all : [.. all.Where((_, k) => k % _model.Equations == _equation)];
    }
}
