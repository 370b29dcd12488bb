using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>A <see cref="StateTable{T}"/> of any width.</summary>
internal interface IStateTable : IDisposable
{
    /// <summary>The address of each column at a row that starts a vector.</summary>
    ReadOnlySpan<nint> From(int row);
}

/// <summary>
/// The shown states at a stretch of rows, as columns: for each state any derivatives, and then itself. A row that
/// cannot be reached has NaN.
/// </summary>
internal sealed unsafe class StateTable<T> : IStateTable
    where T : unmanaged, ILanes<T>
{
    private readonly ReadOnlyMemory<double> _times;
    private readonly int[] _order, _shown;
    private readonly int _start, _slopes, _length, _states;
    private readonly double* _cells;
    private readonly nint* _addresses;
    private Arena<T> _arena;
    private int _next, _end;

    /// <param name="dynamics">The equations.</param>
    /// <param name="columns">The inputs of all rows.</param>
    /// <param name="rows">The stretch.</param>
    /// <param name="parameters">The parameters.</param>
    /// <param name="derivatives">Whether they are wanted.</param>
    /// <param name="course">That of the rows.</param>
    public StateTable(
        Dynamics dynamics, ReadOnlyMemory<double>[] columns, Range rows, ReadOnlySpan<double> parameters,
        bool derivatives, Course course)
    {
        (_times, _shown, _states, _start) = (columns[0], [.. dynamics.Shown], dynamics.States.Count, rows.Start.Value);
        _order = Timetable.Order(columns, dynamics.Keys, _start, rows.End.Value);
        (_slopes, _length) = (derivatives ? parameters.Length : 0, (_order.Length + T.Count - 1) / T.Count * T.Count);
        _arena = new(Columns * ((_length / T.Count) + 1));
        _cells = (double*)_arena.Take(Columns * _length / T.Count);
        _addresses = (nint*)_arena.Take(Columns);
        new Span<double>(_cells, Columns * _length).Fill(double.NaN);
        using var flow = new Flow<T>(dynamics, parameters, derivatives, Trajectory<T>.Points);
        var trajectory = new Trajectory<T>(flow, course);
        for (int first = 0; first < _order.Length; first = _end)
        {
            double last = Select(first, columns, dynamics, course);
            Array.ForEach(dynamics.Keys, key => flow.SetInput(key, columns[key].Span[_order[first]]));
            flow.Drive.Follow(course, columns, _order[first]);
            if (last >= dynamics.Start)
            {
                trajectory.Run(this, last);
            }
        }

        for (int c = 0; c < Columns && _order.Length > 0; c++)
        {
            var column = new Span<double>(_cells + (c * _length), _length);
            column[_order.Length..].Fill(column[_order.Length - 1]);
        }
    }

    /// <summary>The next time that is wanted on the present trajectory.</summary>
    public double Next { get; private set; }

    private int Columns => _shown.Length * (_slopes + 1);

    public ReadOnlySpan<nint> From(int row)
    {
        for (int c = 0; c < Columns; c++)
        {
            _addresses[c] = (nint)(_cells + (c * _length) + row - _start);
        }

        return new(_addresses, Columns);
    }

    /// <summary>Fills the rows at the start of a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(double time, Stages<T> stages)
    {
        while (Next <= time)
        {
            Fill(stages, double.NaN);
        }
    }

    /// <summary>Fills the rows within a step that has been traced, up to a time but not at it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(double time, double step, double until, Stages<T> stages)
    {
        while (Next < until)
        {
            Fill(stages, (Next - time) / step);
        }
    }

    public void Dispose() => _arena.Dispose();

    /// <summary>Turns to the trajectory that starts at a place in the order, and returns its last time.</summary>
    private double Select(int first, ReadOnlyMemory<double>[] columns, Dynamics dynamics, Course course)
    {
        (_next, _end, double last) = (first, first, double.NaN);
        for (; _end < _order.Length
            && Timetable.Compare(columns, _order[first], columns, _order[_end], dynamics.Keys) == 0; _end++)
        {
            double time = _times.Span[_order[_end]];
            (_next, last) = !(time >= dynamics.Start) ? (_end + 1, last) : (_next, double.IsFinite(time) ? time : last);
        }

        if (_next > first)
        {
            course.OnTrouble?.Invoke(
                $"{dynamics.Inputs[0]} = {_times.Span[_order[first]]} lies before the states start, at {dynamics.Start}");
        }

        Next = _next < _end ? _times.Span[_order[_next]] : double.PositiveInfinity;
        return last;
    }

    /// <summary>Fills the next row from a share of the step, or for NaN from its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Stages<T> stages, double share)
    {
        (T along, T rest, bool isStart, nint length) = (share, 1 - share, double.IsNaN(share), _length);
        double* cell = _cells + _order[_next] - _start;
        foreach (int state in _shown)
        {
            T jet = isStart ? stages.From[state] : stages.At(state, along, rest);
            double value = T.First(jet);
            for (int j = 0, lane = 1, m = state; j < _slopes; j++, lane++, cell += length)
            {
                if (lane == T.Count)
                {
                    (lane, m) = (1, m + _states);
                    jet = isStart ? stages.From[m] : stages.At(m, along, rest);
                }

                *cell = ((double*)&jet)[lane];
            }

            *cell = value;
            cell += length;
        }

        Next = ++_next < _end ? _times.Span[_order[_next]] : double.PositiveInfinity;
    }
}
