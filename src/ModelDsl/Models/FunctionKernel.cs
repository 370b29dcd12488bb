using System.Runtime.InteropServices;

namespace ModelDsl.Models;

/// <summary>Runs a model written in C# as a kernel, lane by lane.</summary>
internal sealed class FunctionKernel(int parameters, int inputs) : Kernel(parameters, inputs + 1, 1, parameters, 0)
{
    /// <summary>The cube root of the machine epsilon balances the two errors of a central difference.</summary>
    private const double RelativeStep = 6e-6;

    /// <summary>The kernel that is running. A model's own gradient asks for differences, and knows no bounds.</summary>
    [ThreadStatic]
    private static FunctionKernel? _running;

    private FunctionKernel? _unbounded;
    private double[]? _lower, _upper;
    private bool _isApproximate;
    private ModelFunction _value = null!;
    private ModelGradient _gradient = null!;

    /// <summary>Whether finite differences have been needed.</summary>
    public bool IsApproximate => (_unbounded ?? this)._isApproximate;

    public void Bind(ModelFunction value, ModelGradient gradient) => (_value, _gradient) = (value, gradient);

    /// <summary>The same function, whose differences stay within some bounds.</summary>
    public FunctionKernel Within(double[] lower, double[] upper) => new(ParameterCount, ColumnCount - 1)
    {
        _unbounded = this,
        _lower = lower,
        _upper = upper,
        _value = _value,
        _gradient = _gradient,
    };

    public override void Prepare<T>(ReadOnlySpan<T> parameters, Span<T> invariants) => parameters.CopyTo(invariants);

    public override void Evaluate<T>(in Block<T> block) => Run(in block, 1);

    public override void Differentiate<T>(in Block<T> block)
    {
        (FunctionKernel? outer, _running) = (_running, this);
        try
        {
            Run(in block, ParameterCount + 1);
        }
        finally
        {
            _running = outer;
        }
    }

    /// <summary>Central differences; one-sided where the other side is out of bounds, or not finite.</summary>
    public void Differences(ReadOnlySpan<double> row, ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        _isApproximate = true;
        (_running?._unbounded == this ? _running : this).Differences(row, parameters, gradient, RelativeStep);
    }

    public void Differences(
        ReadOnlySpan<double> row, ReadOnlySpan<double> parameters, Span<double> gradient, double share)
    {
        Span<double> point = parameters.Length <= 256
            ? stackalloc double[parameters.Length]
            : new double[parameters.Length];
        parameters.CopyTo(point);
        double value = _value(row, point);
        for (int j = 0; j < point.Length; j++)
        {
            double first = share * (parameters[j] == 0 ? 1 : Math.Abs(parameters[j]));
            (double step, double least) = (first, 1e-13 * Math.Abs(parameters[j]));
            (double slope, double rise, double bend) = Difference(row, point, j, step, value);

            // A position far from zero gives a step that is wider than the feature which it places.
            while (bend > (1e-4 * rise) + (1e-9 * Math.Abs(value)) && step > 1e-7 * first && step > least)
            {
                (slope, rise, bend) = Difference(row, point, j, step /= 30, value);
            }

            // A parameter that is nearly zero gives a step that is lost in the rounding of the value.
            while (step >= first && rise < 1e-10 * Math.Abs(value) && step < share / 1e3)
            {
                (slope, rise, _) = Difference(row, point, j, step *= 1e3, value);
            }

            gradient[j] = slope;
        }
    }

    /// <summary>The slope, and the sizes of the first and second differences.</summary>
    private (double Slope, double Rise, double Bend) Difference(
        ReadOnlySpan<double> row, Span<double> point, int j, double step, double value)
    {
        double middle = point[j];
        (double lower, double upper) = (_lower?[j] ?? double.NegativeInfinity, _upper?[j] ?? double.PositiveInfinity);
        step = Math.Min(step, Math.Max(upper - middle, middle - lower) / 2);
        (double right, double left) = (middle + step, middle - step);
        point[j] = right;
        double above = right <= upper ? _value(row, point) : double.NaN;
        point[j] = left;
        double below = left >= lower ? _value(row, point) : double.NaN;
        point[j] = middle;
        double bend = double.IsFinite(above + below) ? Math.Abs(above + below - (2 * value)) : 0;
        (above, right) = double.IsFinite(above) ? (above, right) : (value, middle);
        (below, left) = double.IsFinite(below) ? (below, left) : (value, middle);
        return ((above - below) / (right - left), Math.Abs(above - below), bend);
    }

    private void Run<T>(in Block<T> block, int width)
        where T : unmanaged, ILanes<T>
    {
        int size = (2 * ParameterCount) + ColumnCount;
        Span<double> memory = size <= 256 ? stackalloc double[size] : new double[size];
        Span<double> point = memory[..ParameterCount];
        Span<double> gradient = memory.Slice(ParameterCount, ParameterCount);
        Span<double> row = memory[(2 * ParameterCount)..];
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
