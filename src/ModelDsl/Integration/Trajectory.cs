using System.Runtime.CompilerServices;

namespace ModelDsl.Integration;

/// <summary>
/// Integrates from the start to a last time, and writes the states at the times that are asked for. It starts with the
/// explicit method, and changes to the stiff one and back as the problem does.
/// </summary>
internal sealed unsafe class Trajectory<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of points that it takes.</summary>
    public const int Points = Stages<T>.Count + Switchboard<T>.Points + 2;

    /// <summary>The share of the whole span below which a step counts as short.</summary>
    private const double Short = 1e-4;

    /// <summary>
    /// The explicit method is unstable from a stiffness of 3.3, and is held back by it well before that.
    /// </summary>
    private const double Stiff = 1.5, Slack = 0.7;

    /// <summary>So many steps beyond those change the method. Without doubts, one in so many is checked.</summary>
    private const int Patience = 4;

    /// <summary>The error of a path does not add up from step to step, so it may be this much larger.</summary>
    private const double PathSlack = 5;

    /// <summary>The power of the step that the estimated error grows with.</summary>
    private const int Order = 5;

    /// <summary>The bits of 1.0.</summary>
    private const long One = 0x3FF0_0000_0000_0000;

    /// <summary>An event counts as this many steps.</summary>
    private const int EventSteps = 15;

    private readonly Flow<T> _flow;
    private readonly Course _course;
    private readonly Stages<T> _stages;
    private readonly ErrorControl<T> _control;
    private readonly Tsitouras<T> _explicit;
    private readonly Switchboard<T>? _switches;
    private Rosenbrock<T>? _implicit;
    private Stepper<T> _stepper;
    private double _time, _step, _span;
    private int _doubts, _unchecked;

    public Trajectory(Flow<T> flow, Course course)
    {
        (_flow, _course, _stages) = (flow, course, new(flow));
        (_control, _stepper) = (new(flow, _stages, course.Accuracy), _explicit = new(flow, _stages));
        _switches = flow.Dynamics.Modes > 0 ? new(flow, _stages) : null;
    }

    /// <summary>The share of the span that a step may have: a longer one might pass over a pulse.</summary>
    private double Longest => _course.Accuracy > Course.Coarsest ? 0.25 : 0.125;

    /// <summary>Runs until the table wants no more. Returns false if it cannot get there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(StateTable<T> table, double last)
    {
        Restart(table.Next, last);
        double landing = last;
        for (long left = _course.Steps + (10L * _flow.Drive.Rows); ; left--)
        {
            table.Write(_time, _stages);
            if (_time >= last)
            {
                return true;
            }

            if (left <= 0 || _course.Cancellation.IsCancellationRequested)
            {
                return Fail($"it takes over {_course.Steps} steps, most of all for");
            }

            // A step that nearly reaches a stop is stretched to it.
            double stop = Math.Min(landing, _flow.Drive.Until);
            (double step, double end) = _time + (1.05 * _step) >= stop ? (stop - _time, stop) : (_step, _time + _step);
            _stepper.Try(_time, step = end - _time);
            double error = _control.Measure(step <= Short * _span);
            if (error <= 1 && table.Next < end && _stepper == _implicit)
            {
                double share = (table.Next - _time) / step;
                _implicit.CheckPath(_time, step, Math.Clamp(share, 0.25, 0.75));
                error = Math.Max(error, _control.Measure(step <= Short * _span) / PathSlack);
                if (error > 1 && error * Math.Pow(share, Order) > 1)
                {
                    // The row is further than a step whose path would do.
                    landing = table.Next;
                    continue;
                }
            }

            if (!(error <= 1))
            {
                _step = step * (error < 1e5 ? Math.Max(0.1, 0.8 * Room(error)) : 0.1);
                if (!(_step > Math.Max(4 * Arithmetic.Epsilon * Math.Abs(_time), 1e-40 * _span)) && !Nudge(ref left))
                {
                    return Fail(double.IsNaN(error) ? $"no finite rate can be had for" : (FormattableString)$"no step is short enough for");
                }

                continue;
            }

            double growth = Math.Min(6, 0.9 * Room(error + 1e-10));
            _step = Math.Min(Math.Max(step * growth, end == stop ? _step : 0), Longest * _span);
            left -= Advance(table, step, end) ? EventSteps : 0;
            landing = last;
        }
    }

    /// <summary>
    /// The factor on a step that would bring its error to 1, within 5%: the bits of a double are nearly its logarithm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Room(double error) =>
        BitConverter.Int64BitsToDouble(One - ((BitConverter.DoubleToInt64Bits(error) - One) / Order));

    private void Restart(double first, double last)
    {
        (_time, _span, _stepper, _doubts) = (_flow.Dynamics.Start, last - _flow.Dynamics.Start, _explicit, 0);
        _unchecked = 0;
        _control.Restart();
        _flow.Drive.MoveTo(_time);
        _flow.Initial(_stages.From);
        _switches?.Restart(_time);
        Resume(isFixed: true);
        _step = Math.Max(Short, Math.Min(Longest, _control.FirstStep() / _span)) * _span;
        _step = first > _time ? Math.Min(_step, first - _time) : _step;
    }

    /// <summary>Takes up what has changed at the present time. Returns whether that was a mode.</summary>
    private bool Resume(bool isFixed)
    {
        _implicit?.Forget();
        if (_switches is not null)
        {
            return _switches.Throw(_time, isFixed);
        }

        _flow.Rates(_time, _stages.From, _stages.Rate);
        return false;
    }

    /// <summary>Takes a step as far as its first event. Returns whether there was one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance(StateTable<T> table, double step, double end)
    {
        _stepper.Accept(end);
        if (_switches is not null || table.Next < end)
        {
            _stepper.Trace(step);
        }

        double change = _switches?.Find(_time, step, end) ?? double.NaN;
        table.Write(_time, step, change < end ? change : end, _stages);
        ChooseMethod(step);
        if (change < end)
        {
            T share = (change - _time) / step, rest = 1.0 - share;
            for (int m = 0; m < _flow.Size; m++)
            {
                _stages.To[m] = _stages.At(m, share, rest);
            }
        }

        _stages.Advance();
        _time = change < end ? change : end;
        bool isThrown = change <= end && Resume(isFixed: false);
        if (_time == _flow.Drive.Until)
        {
            _flow.Drive.MoveTo(_time);
            isThrown |= Resume(isFixed: true);
        }

        _step = isThrown ? Math.Min(_step, 30 * Short * _span) : _switches is { IsWinding: true }
            ? Math.Min(_step, 0.7 * step) : _step;
        return isThrown;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ChooseMethod(double step)
    {
        if (_doubts == 0 && ++_unchecked % Patience != 0)
        {
            return;
        }

        // Where few steps are left, stiffness costs nothing.
        bool isExplicit = _stepper == _explicit;
        bool suffers = isExplicit
            ? 40 * _step < _span && _stepper.Stiffness(step, _control.Units) > Stiff
            : _stepper.Stiffness(step, _control.Units) < Slack;
        _doubts = suffers ? _doubts + 2 : Math.Max(0, _doubts - 1);
        if (_doubts >= 2 * Patience)
        {
            (_stepper, _doubts) = (isExplicit ? _implicit ??= new(_flow, _stages) : _explicit, 0);
        }
    }

    /// <summary>
    /// A switch may guard the very edge beyond which a rate is NaN, as in if(h &gt; 0, sqrt(h), 0). No step crosses
    /// that, so the states are pushed over it.
    /// </summary>
    private bool Nudge(ref long left)
    {
        if (_switches is null)
        {
            return false;
        }

        T push = Math.Max(1e-11 * _span, 100 * _step);
        for (int m = 0; m < _flow.Size; m++)
        {
            _stages.From[m] += T.Join(push * _stages.Rate[m], 0.0);
        }

        (_step, left) = (Short * _span, left - (10 * EventSteps));
        return Resume(isFixed: true);
    }

    private bool Fail(FormattableString reason)
    {
        (Dynamics dynamics, int state) = (_flow.Dynamics, _control.Worst);
        _course.OnTrouble?.Invoke(
            $"The integration stops at {dynamics.Inputs[0]} = {_time:G6}: {FormattableString.Invariant(reason)} {dynamics.States[state]} = {Flow<T>.Value(_stages.From, state):G6}");
        return false;
    }
}
