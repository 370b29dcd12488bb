namespace ModelDsl.Pictures.Figures;

/// <summary>An axis: the range of values that it has been shown, and where each falls along it.</summary>
internal sealed class Ruler(string title, bool isLog = false, DateScale? time = null)
{
    private const double Margin = 0.04;
    private const double Largest = 1e307;

    // On a logarithmic axis these are logarithms.
    private double _lowest = double.PositiveInfinity;
    private double _highest = double.NegativeInfinity;

    public string Title { get; } = title;

    public bool IsLog { get; } = isLog;

    public DateScale? Time { get; } = time;

    /// <summary>Whether it counts rows, and so has no ticks between whole numbers.</summary>
    public bool IsWhole { get; init; }

    public bool IsEmpty => _lowest > _highest;

    /// <summary>The length of the axis, in the units of the data or in decades.</summary>
    public double Length => (_highest - _lowest) + (2 * Padding);

    private double Padding =>
        _highest - _lowest > 1e-14 * Math.Abs(_highest) && _highest - _lowest > 1e-300 ? Margin * (_highest - _lowest)
        : IsLog || Math.Abs(_highest) < 1e-300 ? 1
        : 0.1 * Math.Abs(_highest);

    /// <summary>Widens the range to hold the values. Those that it cannot show are passed over.</summary>
    public Ruler Include(params ReadOnlySpan<double> values)
    {
        double least = IsLog ? double.Epsilon : -Largest;
        double lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (value >= least && value <= Largest)
            {
                lowest = value < lowest ? value : lowest;
                highest = value > highest ? value : highest;
            }
        }

        if (lowest <= highest)
        {
            _lowest = Math.Min(_lowest, Transform(lowest));
            _highest = Math.Max(_highest, Transform(highest));
        }

        return this;
    }

    /// <summary>Widens the range toward the values by at most a share of itself, as a curve may have a pole.</summary>
    public void Approach(ReadOnlySpan<double> values, double share)
    {
        (double lowest, double highest) = (_lowest, _highest);
        Include(values);
        if (lowest < highest)
        {
            _lowest = Math.Max(_lowest, lowest - (share * (highest - lowest)));
            _highest = Math.Min(_highest, highest + (share * (highest - lowest)));
        }
    }

    /// <summary>The same axis, lengthened about its middle.</summary>
    public Ruler Stretched(double factor)
    {
        double more = (factor - 1) * (_highest - _lowest) / 2;
        return new(Title, IsLog, Time) { _lowest = _lowest - more, _highest = _highest + more };
    }

    /// <summary>0 at the start of the axis and 1 at its end. Not finite for a value that it cannot show.</summary>
    public double Position(double value) => (Transform(value) - _lowest + Padding) / Length;

    public double ValueAt(double position)
    {
        double along = _lowest - Padding + (position * Length);
        return IsLog ? Math.Pow(10, along) : along;
    }

    private double Transform(double value) => IsLog ? Math.Log10(value) : value;
}
