using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// A model's differential equations at one set of parameters, together with those of their sensitivities.
/// </summary>
/// <remarks>
/// A point is <see cref="Size"/> vectors, in a group for each vector of parameters. A group holds the states, which are
/// the same in all lanes and groups, and then, if they are wanted, the derivative of each by the lanes' parameters.
/// </remarks>
internal sealed unsafe class Flow<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly Kernel[] _kernels;
    private readonly T*[] _invariants;
    private readonly int _columns, _tangents, _first, _room;
    private readonly T* _inputs, _scratch, _rateInvariants, _zeros;
    private readonly nint* _addresses;
    private readonly Kernel _rates;
    private Arena<T> _arena;

    /// <param name="dynamics">The equations.</param>
    /// <param name="parameters">The parameters.</param>
    /// <param name="derivatives">Whether the sensitivities are wanted.</param>
    /// <param name="points">The number of points that will be taken.</param>
    public Flow(Dynamics dynamics, ReadOnlySpan<double> parameters, bool derivatives, int points)
    {
        (Dynamics, _rates, States, Inputs) = (dynamics, dynamics.Rates, dynamics.States.Count, dynamics.Inputs.Count);
        (Groups, Layers) = derivatives ? ((parameters.Length + T.Count - 1) / T.Count, 2) : (1, 1);
        (Size, _columns, _tangents) = (Groups * Layers * States, _rates.ColumnCount, (2 * Inputs) + dynamics.Modes);
        _first = _tangents + parameters.Length;
        _kernels = [_rates, dynamics.Initial, dynamics.Jacobian, dynamics.Switches ?? _rates, .. dynamics.Events];
        _invariants = new T*[_kernels.Length];
        int invariants = 0;
        foreach (Kernel kernel in _kernels)
        {
            (invariants, _room) = (invariants + kernel.InvariantCount, Math.Max(_room, Groups * kernel.ScratchCount));
        }

        int switches = 3 * Groups * Layers * 2 * dynamics.Modes;
        _arena = new((points * Size) + (Size * (Inputs + States)) + switches + invariants + _room + parameters.Length
            + ((_columns + 1) * (Groups + 1)));
        _inputs = _arena.Take(_columns * Groups);
        _zeros = _arena.Take(Groups);
        new Span<T>(_inputs, (_columns + 1) * Groups).Clear();
        _addresses = (nint*)_arena.Take(_columns);
        for (int c = 0; c < _columns; c++)
        {
            _addresses[c] = (nint)(_inputs + (c * Groups));
        }

        T* values = _arena.Take(parameters.Length);
        for (int j = 0; j < parameters.Length; j++)
        {
            values[j] = parameters[j];
            ((double*)_addresses[_tangents + j])[derivatives ? j : 0] = 1;
        }

        for (int k = 0; k < _kernels.Length; k++)
        {
            _invariants[k] = _arena.Take(_kernels[k].InvariantCount);
            _kernels[k].Prepare(
                new ReadOnlySpan<T>(values, parameters.Length),
                new Span<T>(_invariants[k], _kernels[k].InvariantCount));
        }

        _rateInvariants = _invariants[0];
        _scratch = _arena.Take(_room);
        Drive = new(dynamics);
    }

    public Dynamics Dynamics { get; }

    public Drive Drive { get; }

    public int States { get; }

    public int Inputs { get; }

    public int Groups { get; }

    /// <summary>2 with sensitivities, else 1.</summary>
    public int Layers { get; }

    public int Size { get; }

    /// <summary>The value of a state, which all lanes have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Value(T* point, int state) => *(double*)(point + state);

    public T* Take(int vectors) => _arena.Take(vectors);

    /// <summary>Where the kernels read value m of a group. The next value lies <see cref="Groups"/> further.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Argument(int group) => _inputs + (_first * Groups) + group;

    /// <summary>Sets the states that the kernels read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(T* point)
    {
        for (int g = 0, count = Layers * States; g < Groups; g++)
        {
            T* to = Argument(g);
            for (int m = 0; m < count; m++, to += Groups)
            {
                *to = *point++;
            }
        }
    }

    /// <summary>Sets the inputs that tell the trajectory from others.</summary>
    public void SetInput(int input, double value) => Fill(input, value);

    public double Mode(int index) => Value(_inputs, ((2 * Inputs) + index) * Groups);

    public void SetMode(int index, double mode) => Fill((2 * Inputs) + index, mode);

    /// <summary>Sets how the time moves with the parameters, a vector for each group; null for not at all.</summary>
    public void SetDelay(T* delay)
    {
        for (int input = 0; input < Inputs; input++)
        {
            for (int g = 0; g < Groups; g++)
            {
                _inputs[((Inputs + input) * Groups) + g] = delay is null ? 0.0 : delay[g] * Drive.Slopes[input];
            }
        }
    }

    /// <summary>Sets whether tangents include the kernels' own dependence on the parameters.</summary>
    public void SetParametersMove(bool move)
    {
        for (int c = _tangents; c < _first; c++)
        {
            _addresses[c] = (nint)(move ? _inputs + (c * Groups) : _zeros);
        }
    }

    /// <summary>The derivative by time of the point that was loaded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rates(double time, T* rates) => Run(_rates, _rateInvariants, time, rates);

    public void Initial(T* point) => Run(1, Dynamics.Start, point);

    public void Jacobian(double time, T* jacobian) => Run(2, time, jacobian);

    public void Switches(double time, T* switches) => Run(3, time, switches);

    public void Event(int index, double time, T* after) => Run(4 + index, time, after);

    public void Dispose() => _arena.Dispose();

    private void Run(int kernel, double time, T* output) => Run(_kernels[kernel], _invariants[kernel], time, output);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Kernel kernel, T* invariants, double time, T* output)
    {
        Fill(0, time);
        foreach (int signal in Drive.Signals)
        {
            Fill(signal, Drive.Value(signal, time));
        }

        var block = new Block<T>(
            Groups,
            new(_addresses, _columns),
            new(invariants, kernel.InvariantCount),
            new(output, Groups * Layers * kernel.OutputCount),
            new(_scratch, _room));
        if (Layers == 1)
        {
            kernel.Evaluate(in block);
        }
        else
        {
            kernel.Differentiate(in block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill(int column, T value)
    {
        for (int g = 0; g < Groups; g++)
        {
            _inputs[(column * Groups) + g] = value;
        }
    }
}
