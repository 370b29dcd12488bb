using System.Runtime.InteropServices;

namespace ModelDsl.Models;

/// <summary>Runs a model written in C# as a kernel, lane by lane.</summary>
internal sealed class FunctionKernel(int parameters, int inputs) : Kernel(parameters, inputs + 1, 1, parameters, 0)
{
    /// <summary>The cube root of the machine epsilon balances the two errors of a central difference.</summary>
    private const double RelativeStep = 6e-6;

    private ModelFunction _value = null!;
    private ModelGradient _gradient = null!;

    /// <summary>Whether finite differences have been needed.</summary>
    public bool IsApproximate { get; private set; }

    public static ModelDefinition Define(IReadOnlyList<string> parameters, int inputs)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        ArgumentOutOfRangeException.ThrowIfNegative(inputs);
        if (parameters.Count == 0 || parameters.Any(string.IsNullOrWhiteSpace)
            || parameters.Distinct().Count() < parameters.Count)
        {
            throw Refusal.Of($"A model needs at least one parameter, and each needs a name of its own.");
        }

        return new()
        {
            Name = "Function",
            Inputs = inputs == 1
                ? ["x"]
                : [.. Enumerable.Range(1, inputs).Select(i => FormattableString.Invariant($"x{i}"))],
            Observed = ["y"],
            Parameters = [.. parameters.Select(name => new ParameterDefinition(name))],
            Residuals = new FunctionKernel(parameters.Count, inputs),
        };
    }

    public void Bind(ModelFunction value, ModelGradient gradient) => (_value, _gradient) = (value, gradient);

    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants) => parameters.CopyTo(invariants);

    public override void Evaluate<T>(in Block<T> block) => Run(in block, 1);

    public override void Differentiate<T>(in Block<T> block) => Run(in block, ParameterCount + 1);

    /// <summary>Central differences; one-sided where the function is not finite on the other side.</summary>
    public void Differences(ReadOnlySpan<double> row, ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        IsApproximate = true;
        Differences(row, parameters, gradient, RelativeStep);
    }

    public void Differences(
        ReadOnlySpan<double> row, ReadOnlySpan<double> parameters, Span<double> gradient, double share)
    {
        Span<double> point = parameters.Length <= 256
            ? stackalloc double[parameters.Length]
            : new double[parameters.Length];
        parameters.CopyTo(point);
        for (int j = 0; j < point.Length; j++)
        {
            double step = share * (parameters[j] == 0 ? 1 : Math.Abs(parameters[j]));
            gradient[j] = Difference(row, point, j, step, out bool drowned);

            // A parameter that is nearly zero gives a step that is lost in the rounding of the value.
            while (drowned && step < share / 1e3)
            {
                gradient[j] = Difference(row, point, j, step *= 1e3, out drowned);
            }
        }
    }

    private double Difference(ReadOnlySpan<double> row, Span<double> point, int j, double step, out bool drowned)
    {
        double middle = point[j];
        (double right, double left) = (middle + step, middle - step);
        point[j] = right;
        double above = _value(row, point);
        point[j] = left;
        double below = _value(row, point);
        point[j] = middle;
        (above, right) = double.IsFinite(above) ? (above, right) : (_value(row, point), middle);
        (below, left) = double.IsFinite(below) ? (below, left) : (_value(row, point), middle);
        drowned = Math.Abs(above - below) < 1e-10 * Math.Abs(above);
        return (above - below) / (right - left);
    }

    private void Run<T>(in Block<T> block, int width)
        where T : unmanaged, Vectors.ILanes<T>
    {
        var memory = new double[(2 * ParameterCount) + ColumnCount];
        Span<double> point = memory.AsSpan(0, ParameterCount);
        Span<double> gradient = memory.AsSpan(ParameterCount, ParameterCount);
        Span<double> row = memory.AsSpan(2 * ParameterCount);
        Span<double> output = MemoryMarshal.Cast<T, double>(block.Output);
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int j = 0; j < point.Length; j++)
            {
                point[j] = MemoryMarshal.Cast<T, double>(block.Invariants)[(j * T.Count) + lane];
            }

            for (int i = 0; i < block.Count; i++)
            {
                for (int c = 0; c < row.Length; c++)
                {
                    row[c] = MemoryMarshal.Cast<T, double>(block.Column(c))[(i * T.Count) + lane];
                }

                Span<double> target = output[((i * width * T.Count) + lane)..];
                target[(width - 1) * T.Count] = row[^1] - _value(row[..^1], point);
                if (width > 1)
                {
                    gradient.Clear();
                    _gradient(row[..^1], point, gradient);
                    for (int j = 0; j < gradient.Length; j++)
                    {
                        target[j * T.Count] = -gradient[j];
                    }
                }
            }
        }
    }
}
