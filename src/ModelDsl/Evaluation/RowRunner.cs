using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Evaluation;

/// <summary>Runs the kernel of a closed formula on one row, at one lane, and allocates nothing.</summary>
internal sealed class RowRunner(ResidualModel model)
{
    private const int StackNumbers = 256;

    private readonly Kernel _kernel = model.Kernel;
    private readonly int _inputs = model.Inputs.Count;

    // A delegate looks a generic virtual method up once, where a call does so every time.
    private readonly Preparation _prepare = model.Kernel.Prepare;
    private readonly BlockCode _evaluate = model.Kernel.Evaluate;

    private readonly bool[] _isDirect =
        Array.ConvertAll(Arithmetic.Indices(model.Equations), e => model.IsClosed && model.IsExplicit(e, out _));

    /// <summary>For each equation that has been asked for, the kernel's code for one row, if it has any.</summary>
    private readonly RowCode?[] _codes = new RowCode?[model.Equations];

    private readonly bool[] _isAsked = new bool[model.Equations];

    private delegate void Preparation(ReadOnlySpan<Lanes1> parameters, Span<Lanes1> invariants);

    private delegate void BlockCode(in Block<Lanes1> block);

    /// <summary>Whether the equation is an explicit closed formula, and the counts are the model's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Takes(int inputs, int parameters, int equation) =>
        inputs == _inputs && parameters == _kernel.ParameterCount
        && (uint)equation < (uint)_isDirect.Length && _isDirect[equation];

    /// <summary>The observed value, for arguments that it <see cref="Takes"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, int equation) =>
        _codes[equation] is { } code
            ? 0.0 - Lanes1.First(code(in MemoryMarshal.GetReference(inputs), in MemoryMarshal.GetReference(parameters)))
            : BlockValue(inputs, parameters, equation);

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe double BlockValue(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, int equation)
    {
        Kernel kernel = _kernel;
        if (!_isAsked[equation])
        {
            (_codes[equation], _isAsked[equation]) = (kernel.CompileRow(_inputs, equation), true);
            return Value(inputs, parameters, equation);
        }

        (int columns, int invariants, int outputs) = (kernel.ColumnCount, kernel.InvariantCount, kernel.OutputCount);
        if (columns + invariants + outputs + kernel.ScratchCount > StackNumbers)
        {
            return LargeValue(inputs, parameters, equation);
        }

        Lanes1* memory = stackalloc Lanes1[StackNumbers];
        nint* addresses = stackalloc nint[StackNumbers];
        for (int c = 0; c < columns; c++)
        {
            memory[c] = c < inputs.Length ? inputs[c] : 0.0;
            addresses[c] = (nint)(memory + c);
        }

        Lanes1* prepared = memory + columns, output = prepared + invariants;
        _prepare(MemoryMarshal.Cast<double, Lanes1>(parameters), new(prepared, invariants));
        _evaluate(new(
            1,
            new(addresses, columns),
            new(prepared, invariants),
            new(output, outputs),
            new(output + outputs, kernel.ScratchCount)));
        return 0.0 - Lanes1.First(output[equation]);
    }

    private unsafe double LargeValue(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, int equation)
    {
        using var addresses = new Lease<nint>(inputs.Length);
        double value = 0;
        fixed (double* row = inputs)
        {
            for (int c = 0; c < inputs.Length; c++)
            {
                addresses.Array[c] = (nint)(row + c);
            }

            SpanRunner.Values(_kernel, addresses.Span, parameters, equation, new(ref value));
        }

        return value;
    }
}
