using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ModelDsl.Integration;

namespace ModelDsl.Evaluation;

/// <summary>Runs a kernel over a stretch of rows, block by block. The last row pads the last vector.</summary>
[SuppressMessage("Design", "CA1001", Justification = "It is disposable; the rule does not see that of a struct.")]
internal unsafe struct KernelRunner<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <summary>A third of a small L1 cache, which leaves room for a weighted copy and the data.</summary>
    private const int BlockBytes = 12 * 1024;

    /// <summary>Below this many rows, copying a column is cheaper than pinning it.</summary>
    private const int PinFrom = 1024;

    private readonly Kernel _kernel;
    private readonly Rows _rows;
    private readonly MemoryHandle[]? _pins;
    private readonly bool _derivatives;
    private readonly int _end;
    private readonly nint* _columns;
    private readonly T* _invariants;
    private readonly T* _scratch;
    private readonly T* _padded;
    private readonly IStateTable? _states;
    private Arena<T> _arena;

    public KernelRunner(Kernel kernel, Rows rows, ReadOnlySpan<double> parameters, int start, int end, bool derivatives)
    {
        (_kernel, _rows, _end, _derivatives, Start) = (kernel, rows, end, derivatives, start);
        int columns = rows.Columns.Length;
        Width = derivatives ? kernel.ParameterCount + 1 : 1;
        int outputs = kernel.OutputCount * Width;
        Capacity = Math.Clamp(BlockBytes / (sizeof(T) * Math.Max(1, outputs)) & ~7, 8, 512 / T.Count);
        Capacity = Math.Max(1, Math.Min(Capacity, (end - start + T.Count - 1) / T.Count));
        _arena = new(
            (Capacity * (outputs + kernel.ScratchCount + columns)) + NormalEquations.Slack + columns
            + kernel.InvariantCount + parameters.Length);
        Output = _arena.Take((Capacity * outputs) + NormalEquations.Slack);
        _scratch = _arena.Take(Capacity * kernel.ScratchCount);
        _padded = _arena.Take(Capacity * columns);
        _columns = (nint*)_arena.Take(columns);
        _invariants = _arena.Take(kernel.InvariantCount);
        T* lanes = _arena.Take(parameters.Length);
        for (int j = 0; j < parameters.Length; j++)
        {
            new Span<double>(lanes + j, T.Count).Fill(parameters[j]);
        }

        kernel.Prepare(new ReadOnlySpan<T>(lanes, parameters.Length), new Span<T>(_invariants, kernel.InvariantCount));
        if (kernel.Dynamics is { } dynamics)
        {
            // A jet needs a lane for the value and one for a derivative.
            Course course = rows.Course ?? Course.Default;
            _states = T.Count > 1
                ? new StateTable<T>(dynamics, rows.Columns, start..end, parameters, derivatives, course)
                : new StateTable<Lanes128>(dynamics, rows.Columns, start..end, parameters, derivatives, course);
        }

        if (end - start >= PinFrom)
        {
            _pins = new MemoryHandle[columns];
            for (int c = 0; c < columns; c++)
            {
                _pins[c] = rows.Columns[c].Pin();
            }
        }
    }

    /// <summary>The most vectors in a block.</summary>
    public int Capacity { get; }

    /// <summary>The values for each output: its derivatives if they were asked for, then itself.</summary>
    public int Width { get; }

    /// <summary>The block's first row.</summary>
    public int Start { get; private set; }

    /// <summary>The block's real rows.</summary>
    public int Count { get; private set; }

    public int Vectors { get; private set; }

    /// <summary>The block's results, in the layout that <see cref="Kernel"/> states.</summary>
    public T* Output { get; }

    /// <summary>Runs the kernel on the next block, if there is one.</summary>
    public bool Next()
    {
        Start += Count;
        if (Start >= _end)
        {
            return false;
        }

        Count = Math.Min(Capacity * T.Count, _end - Start);
        Vectors = (Count + T.Count - 1) / T.Count;
        for (int c = 0; c < _rows.Columns.Length; c++)
        {
            _columns[c] = _pins is not null && Count == Vectors * T.Count
                ? (nint)((double*)_pins[c].Pointer + Start)
                : Pad(c);
        }

        var block = new Block<T>(
            Vectors,
            new(_columns, _rows.Columns.Length),
            new(_invariants, _kernel.InvariantCount),
            new(Output, Vectors * _kernel.OutputCount * Width),
            new(_scratch, Vectors * _kernel.ScratchCount))
        {
            Course = _rows.Course,
            States = _states is null ? default : _states.From(Start),
        };
        if (_derivatives)
        {
            _kernel.Differentiate(in block);
        }
        else
        {
            _kernel.Evaluate(in block);
        }

        return true;
    }

    /// <summary>Divides each row by its sigma, and zeroes the padding so that it adds to no sum.</summary>
    public readonly void Whiten()
    {
        int stride = _kernel.OutputCount * Width;
        if (_rows.Weighting != Weighting.None)
        {
            Divide((T*)_columns[_rows.Columns.Length - 1], stride);
        }

        int real = Count - ((Vectors - 1) * T.Count);
        for (int k = 0; real < T.Count && k < stride; k++)
        {
            new Span<double>(Output + ((Vectors - 1) * stride) + k, T.Count)[real..].Clear();
        }
    }

    /// <summary>The sum of the costs that a scoring kernel has left for the block's real rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double Cost()
    {
        new Span<double>(_scratch, Vectors * T.Count)[Count..].Clear();
        T sum = 0.0;
        for (int i = 0; i < Vectors; i++)
        {
            sum += _scratch[i];
        }

        return T.Sum(sum);
    }

    /// <summary>Writes ‖r‖² for each vector of rows. NaN becomes infinity, so that rows can be ranked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Squares(T* squares)
    {
        (int vectors, int equations, int width) = (Vectors, _kernel.OutputCount, Width);
        T* residual = Output + width - 1;
        for (int i = 0; i < vectors; i++)
        {
            T sum = *residual * *residual;
            residual += width;
            for (int e = 1; e < equations; e++, residual += width)
            {
                sum = T.MultiplyAdd(*residual, *residual, sum);
            }

            squares[i] = T.IfLess(sum, double.PositiveInfinity, sum, double.PositiveInfinity);
        }
    }

    public void Dispose()
    {
        foreach (MemoryHandle pin in _pins ?? [])
        {
            pin.Dispose();
        }

        _states?.Dispose();
        _arena.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Divide(T* spread, int stride)
    {
        T* value = Output;
        for (int i = 0; i < Vectors; i++)
        {
            T precision = _rows.Weighting == Weighting.Sigma ? 1.0 / spread[i] : T.Sqrt(spread[i]);
            for (int k = 0; k < stride; k++)
            {
                *value++ *= precision;
            }
        }
    }

    private readonly nint Pad(int column)
    {
        T* target = _padded + (column * Capacity);
        var padded = new Span<double>(target, Vectors * T.Count);
        _rows.Columns[column].Span.Slice(Start, Count).CopyTo(padded);
        padded[Count..].Fill(padded[Count - 1]);
        return (nint)target;
    }
}
