using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// The switches and events of a trajectory. A step keeps each switch in one mode, and so is smooth. Where a mode should
/// have changed, the step is cut, and the sensitivities jump by how that time moves with the parameters.
/// </summary>
internal sealed unsafe class Switchboard<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of points that it takes.</summary>
    public const int Points = 2;

    private readonly Flow<T> _flow;
    private readonly Stages<T> _stages;
    private readonly int _count, _events;
    private readonly T* _now, _moved, _delay, _point, _along;

    /// <summary>Each switch's level at the start of the step, and at its middle.</summary>
    private readonly double[] _first, _middle;

    public Switchboard(Flow<T> flow, Stages<T> stages)
    {
        (_flow, _stages, _count, _events) = (flow, stages, flow.Dynamics.Modes, flow.Dynamics.Events.Count);
        (_first, _middle) = (new double[_count], new double[_count]);
        _now = flow.Take(flow.Groups * 2 * _count);
        _moved = flow.Take(flow.Groups * 2 * _count);
        _delay = flow.Take(flow.Groups);
        _point = flow.Take(flow.Size);
        _along = flow.Take(flow.Size);
    }

    /// <summary>Whether a level bent so much in the last step that a longer one might pass over two changes.</summary>
    public bool IsWinding { get; private set; }

    /// <summary>
    /// Sets the modes at the start. An event at that very time is still to come, and earlier ones are past.
    /// </summary>
    public void Restart(double time)
    {
        for (int k = 0; k < _count; k++)
        {
            _flow.SetMode(k, 0);
        }

        Settle(time);
        for (int k = 0; k < _events; k++)
        {
            _flow.SetMode(k, Level(k) > 0 ? 1 : 0);
        }
    }

    /// <summary>The first time in the step just traced at which a mode is wrong, to the last bit; else NaN.</summary>
    public double Find(double time, double step, double end)
    {
        double middle = time + (step / 2);
        bool isEarly = IsWrongAt(middle, time, step);
        for (int k = 0; k < _count; k++)
        {
            _middle[k] = Level(k);
        }

        if (!isEarly && !IsWrong(end, _stages.To))
        {
            IsWinding = false;
            for (int k = 0; k < _count; k++)
            {
                (double first, double last) = (_first[k], Level(k));
                IsWinding |= Math.Abs((2 * _middle[k]) - first - last) > 0.3 * (Math.Abs(first) + Math.Abs(last));
                _first[k] = last;
            }

            return double.NaN;
        }

        (double right, double wrong) = isEarly ? (time, middle) : (middle, end);
        for (int halving = 0; halving < 100 && (middle = (right + wrong) / 2) > right && middle < wrong; halving++)
        {
            (right, wrong) = IsWrongAt(middle, time, step) ? (right, middle) : (middle, wrong);
        }

        return wrong;
    }

    /// <summary>Makes the changes that are due at the start of a step, and finds the rate after them.</summary>
    /// <param name="time">That time.</param>
    /// <param name="isFixed">Whether it is known not to move with the parameters, as the row of a signal is.</param>
    /// <returns>Whether there were any.</returns>
    public bool Throw(double time, bool isFixed)
    {
        bool any = false;
        for (int round = 0; round <= _count && IsWrong(time, _stages.From); round++, any = true)
        {
            int k = 0;
            for (; Flow<T>.Value(_now, k).Equals(_flow.Mode(k)); k++)
            {
            }

            _flow.Rates(time, _stages.From, _stages.Rate);
            FindDelay(k, time, isFixed && k >= _events);
            new Span<T>(_stages.Rate, _flow.Size).CopyTo(new(_point, _flow.Size));
            if (k < _events)
            {
                // An event acts on the sensitivities at its own moving time, and not at a fixed one.
                Shift(_point);
                new Span<T>(_point, _flow.Size).Clear();
                _flow.SetMode(k, 1);
                _flow.SetDelay(_delay);
                _flow.Event(k, time, _stages.From, _along);
                new Span<T>(_along, _flow.Size).CopyTo(new(_stages.From, _flow.Size));
                _flow.SetDelay(null);
            }

            Settle(time);
            _flow.Rates(time, _stages.From, _stages.Rate);

            // A level that settles on its threshold gives a huge delay, which must not touch an unchanged rate.
            for (int m = 0; m < _flow.Size; m++)
            {
                _point[m] -= _stages.Rate[m];
            }

            Shift(_point);
        }

        for (int k = 0; k < _count; k++)
        {
            _first[k] = Level(k);
        }

        _flow.Rates(time, _stages.From, _stages.Rate);
        return any;
    }

    private double Level(int index) => Flow<T>.Value(_now, _count + index);

    /// <summary>One switch may depend on the mode of another.</summary>
    private void Settle(double time)
    {
        for (int round = 0, changes = 1; round <= _count && changes > 0; round++)
        {
            IsWrong(time, _stages.From);
            changes = 0;
            for (int k = _events; k < _count; k++)
            {
                changes += Flow<T>.Value(_now, k).Equals(_flow.Mode(k)) ? 0 : 1;
                _flow.SetMode(k, Flow<T>.Value(_now, k));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsWrongAt(double moment, double time, double step)
    {
        T share = (moment - time) / step, rest = 1.0 - share;
        for (int m = 0; m < _flow.Size; m++)
        {
            _point[m] = _stages.At(m, share, rest);
        }

        return IsWrong(moment, _point);
    }

    private bool IsWrong(double time, T* point)
    {
        _flow.Switches(time, point, _now);
        for (int k = 0; k < _count; k++)
        {
            if (!Flow<T>.Value(_now, k).Equals(_flow.Mode(k)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The level stays as it is, so the time moves by its change with a parameter over that with time.
    /// </summary>
    private void FindDelay(int index, double time, bool isFixed)
    {
        for (int m = 0; m < _flow.Size; m++)
        {
            _along[m] = T.Join(_stages.From[m], Flow<T>.Value(_stages.Rate, m));
        }

        new Span<T>(_delay, _flow.Groups).Fill(1.0);
        _flow.SetDelay(_delay);
        _flow.SetParametersMove(false);
        _flow.Switches(time, _along, _moved);
        _flow.SetParametersMove(true);
        _flow.SetDelay(null);
        for (int g = 0; g < _flow.Groups && _flow.HasSlopes; g++)
        {
            // A level that only touches its threshold has no speed, and nothing depends on when it does.
            int at = (((2 * g) + 1) * _count) + index;
            T delay = T.Join(0.0, -_now[at] / _moved[at]);
            _delay[g] = isFixed ? 0.0 : T.IfLess(T.Abs(delay), double.PositiveInfinity, delay, 0.0);
        }
    }

    /// <summary>Adds to the sensitivities what these rates bring in the time of the delay.</summary>
    private void Shift(T* rates)
    {
        for (int m = 0; m < _flow.Size && _flow.HasSlopes; m++)
        {
            _stages.From[m] += T.Chain(Flow<T>.Value(rates, m), _delay[m / _flow.States]);
        }
    }
}
