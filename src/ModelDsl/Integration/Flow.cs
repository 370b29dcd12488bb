using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// A model's differential equations at one set of parameters, together with those of their sensitivities.
/// </summary>
/// <remarks>
/// A point is <see cref="Size"/> vectors, in <see cref="Groups"/> of one for each state. Lane 0 is the state, alike in
/// all groups. Each other lane is its derivative by one parameter, if those are wanted.
/// </remarks>
internal sealed unsafe class Flow<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly Kernel[] _kernels;
    private readonly Code?[] _code;
    private readonly Code _rates;
    private readonly T*[] _invariants;
    private readonly int _tangents, _width, _room;
    private readonly T* _context, _scratch, _rateInvariants;
    private readonly nint* _columns;
    private Arena<T> _arena;

    /// <param name="dynamics">The equations.</param>
    /// <param name="parameters">The parameters.</param>
    /// <param name="derivatives">Whether the sensitivities are wanted, which takes two lanes or more.</param>
    /// <param name="points">The number of points that will be taken.</param>
    public Flow(Dynamics dynamics, ReadOnlySpan<double> parameters, bool derivatives, int points)
    {
        (Dynamics, States, Inputs) = (dynamics, dynamics.States.Count, dynamics.Inputs.Count);
        (HasSlopes, Groups) = (derivatives, derivatives ? ((parameters.Length - 1) / (T.Count - 1)) + 1 : 1);
        (Size, _tangents) = (Groups * States, (2 * Inputs) + dynamics.Modes);
        _width = _tangents + parameters.Length;
        _kernels = dynamics.Kernels;
        _invariants = new T*[_kernels.Length];
        _code = new Code[_kernels.Length];
        int invariants = 0;
        foreach (Kernel kernel in _kernels)
        {
            (invariants, _room) = (invariants + kernel.InvariantCount, Math.Max(_room, Groups * kernel.ScratchCount));
        }

        int switches = Groups * ((4 * dynamics.Modes) + 1), jacobians = Size * (Inputs + (3 * States));
        _arena = new(
            (points * Size) + jacobians + switches + invariants + _room + parameters.Length + (_width * Groups) + 2);
        _context = _arena.Take(_width * Groups);
        new Span<T>(_context, _width * Groups).Clear();
        _columns = (nint*)_arena.Take(2);
        _columns[0] = (nint)_context;
        SetParametersMove(true);
        var values = new Span<T>(_arena.Take(parameters.Length), parameters.Length);
        for (int j = 0; j < parameters.Length; j++)
        {
            values[j] = parameters[j];
        }

        for (int k = 0; k < _kernels.Length; k++)
        {
            _invariants[k] = _arena.Take(_kernels[k].InvariantCount);
            _kernels[k].Prepare<T>(values, new(_invariants[k], _kernels[k].InvariantCount));
        }

        _rateInvariants = _invariants[0];
        _scratch = _arena.Take(_room);
        (_rates, Drive) = (Bind(0), new(dynamics));
    }

    /// <summary>A kernel's method at this width. It spares the lookup that a generic virtual call needs.</summary>
    private delegate void Code(in Block<T> block);

    public Dynamics Dynamics { get; }

    public Drive Drive { get; }

    public int States { get; }

    public int Inputs { get; }

    public int Groups { get; }

    public bool HasSlopes { get; }

    public int Size { get; }

    /// <summary>Lane 0 of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Value(T* point, int state) => *(double*)(point + state);

    public T* Take(int vectors) => _arena.Take(vectors);

    /// <summary>Sets the inputs that tell the trajectory from others.</summary>
    public void SetInput(int input, double value) => Fill(input, value);

    public double Mode(int index) => Value(_context, (2 * Inputs) + index);

    public void SetMode(int index, double mode) => Fill((2 * Inputs) + index, mode);

    /// <summary>Sets how the time moves with the parameters, a vector for each group; null for not at all.</summary>
    public void SetDelay(T* delay)
    {
        for (int input = 0; input < Inputs; input++)
        {
            for (int g = 0; g < Groups; g++)
            {
                _context[(g * _width) + Inputs + input] = delay is null ? 0.0 : delay[g] * Drive.Slopes[input];
            }
        }
    }

    /// <summary>Sets whether tangents include the kernels' own dependence on the parameters.</summary>
    public void SetParametersMove(bool move)
    {
        for (int j = 0; HasSlopes && j < _width - _tangents; j++)
        {
            (int group, int lane) = Math.DivRem(j, T.Count - 1);
            ((double*)(_context + (group * _width) + _tangents + j))[lane + 1] = move ? 1 : 0;
        }
    }

    /// <summary>The derivative of a point by time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rates(double time, T* point, T* rates) => Run(_rates, _rateInvariants, time, point, rates);

    /// <summary>No initial value reads a state.</summary>
    public void Initial(T* point) => Run(1, Dynamics.Start, point, point);

    public void Jacobian(double time, T* point, T* jacobian) => Run(2, time, point, jacobian);

    public void Switches(double time, T* point, T* switches) => Run(3, time, point, switches);

    public void Event(int index, double time, T* point, T* after) => Run(4 + index, time, point, after);

    public void Dispose() => _arena.Dispose();

    private Code Bind(int k) => _code[k] = HasSlopes ? _kernels[k].Differentiate : _kernels[k].Evaluate;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(int k, double time, T* point, T* output) =>
        Run(_code[k] ?? Bind(k), _invariants[k], time, point, output);

    /// <summary>Kernels know their own sizes, and take only the starts of the spans.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(Code code, T* invariants, double time, T* point, T* output)
    {
        Fill(0, time);
        if (Drive.Signals.Length > 0)
        {
            FillSignals(time);
        }

        _columns[1] = (nint)point;
        code(new(Groups, new(_columns, 2), new(invariants, 0), new(output, 0), new(_scratch, 0)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSignals(double time)
    {
        foreach (int signal in Drive.Signals)
        {
            Fill(signal, Drive.Value(signal, time));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill(int column, T value)
    {
        T* to = _context + column;
        for (int g = Groups; g > 0; g--, to += _width)
        {
            *to = value;
        }
    }
}
