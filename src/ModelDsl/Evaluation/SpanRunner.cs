using System.Runtime.CompilerServices;

namespace ModelDsl.Evaluation;

/// <summary>
/// Runs the kernel of a closed formula over a caller's own memory, and allocates nothing. A block is read before its
/// results are written, so values may replace a column.
/// </summary>
internal readonly unsafe ref struct SpanRunner
{
    /// <summary>Only a kernel that needs more than this for one vector of rows takes pooled memory.</summary>
    private const int StackBytes = 8 * 1024;

    private const int CacheLine = 64, AllOutputs = -1;

    private readonly Kernel _kernel;
    private readonly ReadOnlySpan<nint> _columns;
    private readonly ReadOnlySpan<double> _parameters;
    private readonly Span<double> _destination;
    private readonly int _equation, _width;

    private SpanRunner(
        Kernel kernel, ReadOnlySpan<nint> columns, ReadOnlySpan<double> parameters, Span<double> destination,
        int equation, int width)
    {
        (_kernel, _equation, _width) = (kernel, equation, width);
        _columns = columns;
        _parameters = parameters;
        _destination = destination;
    }

    private int Stride => _kernel.OutputCount * _width;

    /// <summary>
    /// Writes minus the residual of one equation for each row. <paramref name="columns"/> are pinned addresses; one
    /// that is null or left out stands for zeros.
    /// </summary>
    public static void Values(
        Kernel kernel, ReadOnlySpan<nint> columns, ReadOnlySpan<double> parameters, int equation,
        Span<double> values) =>
        new SpanRunner(kernel, columns, parameters, values, equation, 1).RunWidest(values.Length);

    /// <summary>Writes all outputs, row by row and equation by equation, each after any derivatives.</summary>
    public static void Outputs(
        Kernel kernel, ReadOnlySpan<nint> columns, ReadOnlySpan<double> parameters, bool derivatives,
        Span<double> outputs)
    {
        int width = derivatives ? kernel.ParameterCount + 1 : 1;
        var runner = new SpanRunner(kernel, columns, parameters, outputs, AllOutputs, width);
        runner.RunWidest(outputs.Length / runner.Stride);
    }

    /// <summary>
    /// Runs at the widest width, or in one lane for one item. A ref struct cannot be handed to an evaluator.
    /// </summary>
    private void RunWidest(int count)
    {
        switch (count == 1 ? null : Evaluator.Widest)
        {
            case Evaluator<Lanes512>:
                Run<Lanes512>(count);
                break;
            case Evaluator<Lanes256>:
                Run<Lanes256>(count);
                break;
            case Evaluator<Lanes128>:
                Run<Lanes128>(count);
                break;
            default:
                Run<Lanes1>(count);
                break;
        }
    }

    [SkipLocalsInit]
    private void Run<T>(int end)
        where T : unmanaged, ILanes<T>
    {
        int shared = _parameters.Length + _kernel.InvariantCount + (2 * _kernel.ColumnCount);
        int each = Stride + _kernel.ScratchCount + 1;
        int wanted = ((end - 1) / T.Count) + 1;
        int capacity = Math.Max(1, Math.Min(((StackBytes / sizeof(T)) - shared) / each, wanted));
        int bytes = checked((shared + (capacity * each)) * sizeof(T));
        if (bytes <= StackBytes)
        {
            byte* stack = stackalloc byte[StackBytes + CacheLine];
            Run((T*)(((nint)stack + CacheLine - 1) & -CacheLine), capacity, end);
            return;
        }

        using var arena = new Arena<T>(bytes / sizeof(T));
        Run(arena.Take(bytes / sizeof(T)), capacity, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T>(T* memory, int capacity, int end)
        where T : unmanaged, ILanes<T>
    {
        int columns = _kernel.ColumnCount;
        T* invariants = memory + _parameters.Length, tails = invariants + _kernel.InvariantCount;
        T* zeros = tails + (2 * columns), scratch = zeros + capacity;
        T* output = scratch + (capacity * _kernel.ScratchCount);
        var addresses = new Span<nint>(tails + columns, columns);
        for (int j = 0; j < _parameters.Length; j++)
        {
            memory[j] = _parameters[j];
        }

        new Span<T>(zeros, capacity).Clear();
        _kernel.Prepare<T>(new(memory, _parameters.Length), new(invariants, _kernel.InvariantCount));
        for (int start = 0; start < end;)
        {
            // Rows that do not fill a vector are a block of their own.
            int vectors = Math.Clamp((end - start) / T.Count, 1, capacity);
            int count = Math.Min(vectors * T.Count, end - start);
            for (int c = 0; c < columns; c++)
            {
                addresses[c] = c >= _columns.Length || _columns[c] == 0 ? (nint)zeros
                    : count < T.Count ? Pad((double*)_columns[c] + start, count, tails + c)
                    : (nint)((double*)_columns[c] + start);
            }

            var block = new Block<T>(
                vectors,
                addresses,
                new(invariants, _kernel.InvariantCount),
                new(output, vectors * Stride),
                new(scratch, vectors * _kernel.ScratchCount));
            _kernel.Fill(in block, _width);
            if (_equation == AllOutputs)
            {
                CopyOutputs(output, _destination.Slice(start * Stride, count * Stride));
            }
            else
            {
                CopyValues(output + _equation, _destination.Slice(start, count));
            }

            start += count;
        }
    }

    private static nint Pad<T>(double* rows, int count, T* vector)
        where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            ((double*)vector)[lane] = rows[Math.Min(lane, count - 1)];
        }

        return (nint)vector;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyValues<T>(T* residuals, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        (int stride, int whole) = (Stride, values.Length / T.Count);
        fixed (double* target = values)
        {
            for (int i = 0; i < whole; i++, residuals += stride)
            {
                Unsafe.WriteUnaligned((T*)target + i, 0.0 - *residuals);
            }
        }

        for (int i = whole * T.Count; i < values.Length; i++)
        {
            values[i] = 0.0 - ((double*)residuals)[i % T.Count];
        }
    }

    private void CopyOutputs<T>(T* output, Span<double> outputs)
        where T : unmanaged, ILanes<T>
    {
        int stride = Stride;
        for (int row = 0; row * stride < outputs.Length; row++)
        {
            for (int k = 0; k < stride; k++)
            {
                outputs[(row * stride) + k] = ((double*)(output + (row / T.Count * stride) + k))[row % T.Count];
            }
        }
    }
}
