namespace ModelDsl.Integration;

/// <summary>
/// The signals of one trajectory: straight lines from row to row, level before the first and after the last. It stands
/// on one of those lines at a time.
/// </summary>
internal sealed class Drive
{
    private readonly Dynamics _dynamics;
    private readonly double[] _levels;
    private ReadOnlyMemory<double>[] _record = [];
    private int[] _order = [];
    private int _first, _next, _end;
    private double _origin;

    public Drive(Dynamics dynamics)
    {
        (_dynamics, _levels, Slopes) = (dynamics, new double[dynamics.Inputs.Count], new double[dynamics.Inputs.Count]);
        (Signals, Slopes[0]) = (dynamics.Signals.Count == 0 ? [] : [.. dynamics.Signals], 1);
    }

    public int[] Signals { get; }

    /// <summary>The derivative of each input by time.</summary>
    public double[] Slopes { get; }

    /// <summary>The time at which the present line ends.</summary>
    public double Until { get; private set; } = double.PositiveInfinity;

    public int Rows => _end - _first;

    public double Value(int signal, double time) => _levels[signal] + (Slopes[signal] * (time - _origin));

    /// <summary>
    /// Finds the signals of a row's trajectory, in the record of the course or else among the rows given.
    /// </summary>
    public void Follow(Course course, ReadOnlyMemory<double>[] columns, int row)
    {
        if (Signals.Length == 0)
        {
            return;
        }

        if (!ReferenceEquals(_record, course.Record ?? columns))
        {
            _record = course.Record ?? columns;
            _order = course.Order ?? Timetable.Order(_record, _dynamics.Keys, 0, _record[0].Length);
            course.Order = course.Record is null ? null : _order;
        }

        (_first, _end) = (Boundary(0), Boundary(1));
        _next = _first;

        int Boundary(int sign)
        {
            (int low, int high) = (0, _order.Length);
            while (low < high)
            {
                int middle = (low + high) / 2;
                bool isBefore =
                    Math.Sign(Timetable.Compare(_record, _order[middle], columns, row, _dynamics.Keys)) < sign;
                (low, high) = isBefore ? (middle + 1, high) : (low, middle);
            }

            return low;
        }
    }

    /// <summary>Moves on to the line that runs from a time, which is not before any earlier one.</summary>
    public void MoveTo(double time)
    {
        if (Signals.Length == 0)
        {
            return;
        }

        ReadOnlySpan<double> times = _record[0].Span;
        while (_next < _end && !(times[_order[_next]] > time))
        {
            _next++;
        }

        (int before, int after) = (_order[Math.Max(_first, _next - 1)], _order[Math.Min(_next, _end - 1)]);
        (_origin, Until) = (times[before], _next < _end ? times[after] : double.PositiveInfinity);
        foreach (int signal in Signals)
        {
            ReadOnlySpan<double> values = _record[signal].Span;
            _levels[signal] = values[before];
            Slopes[signal] = before == after ? 0 : (values[after] - values[before]) / (times[after] - _origin);
        }
    }
}
