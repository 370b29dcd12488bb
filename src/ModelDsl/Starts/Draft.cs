using ModelDsl.Objectives;

namespace ModelDsl.Starts;

/// <summary>A point that is being drawn, one parameter at a time, within the bounds.</summary>
internal sealed class Draft(ParameterSpace space, Chance chance)
{
    /// <summary>People write formulas so that parameters come out positive, but not always.</summary>
    private const double PositiveShare = 0.75;

    private readonly bool[] _open = new bool[space.Count];

    public double[] Point { get; } = new double[space.Count];

    /// <summary>Starts from a point of which some parameters are to be drawn again.</summary>
    public void Begin(double[] from, ReadOnlySpan<int> open)
    {
        from.CopyTo(Point, 0);
        foreach (int j in open)
        {
            _open[j] = true;
        }

        foreach (Prior prior in space.Priors)
        {
            if (_open[prior.Parameter] && chance.Odds(0.6))
            {
                Set(prior.Parameter, prior.Mean + (prior.Sigma * chance.Normal()), signed: true);
            }
        }
    }

    public bool IsOpen(int j) => _open[j];

    public bool IsOpen(Part part)
    {
        foreach (int j in part.Drawn)
        {
            if (_open[j])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives a parameter a value, or a random one if that is not finite or is out of bounds.</summary>
    public void Set(int j, double value, bool signed)
    {
        (double lower, double upper) = (space.Lower[j], space.Upper[j]);
        if (!double.IsFinite(value))
        {
            (value, signed) = (chance.Odds(0.7) ? chance.Size(0.1, 3) : chance.Size(1e-4, 1e4), false);
        }

        value = signed ? value : chance.Odds(PositiveShare) ? Math.Abs(value) : -Math.Abs(value);
        value = value >= lower && value <= upper ? value
            : !signed && -value >= lower && -value <= upper ? -value
            : double.IsFinite(upper - lower)
                ? (lower > 0 && chance.Odds(0.5) ? chance.Size(lower, upper) : chance.Between(lower, upper))
            : value < lower ? lower + ((lower - value) * chance.Size(0.01, 1))
            : upper - ((value - upper) * chance.Size(0.01, 1));
        (Point[j], _open[j]) = (double.IsFinite(value) ? space.Clamp(j, value) : Point[j], false);
    }
}
