namespace ModelDsl;

/// <summary>A fitted or derived value with its uncertainty.</summary>
public sealed class Estimate
{
    internal Estimate(string name, double value, double standardError, Interval interval, bool isFixed) =>
        (Name, Value, StandardError, Interval, IsFixed) = (name, value, standardError, interval, isFixed);

    /// <summary>Its name in the model.</summary>
    public string Name { get; }

    /// <summary>The best value.</summary>
    public double Value { get; }

    /// <summary>0 if it was fixed, NaN if the data do not determine it.</summary>
    public double StandardError { get; }

    /// <summary>The confidence interval, by the method and at the level of the controls.</summary>
    public Interval Interval { get; }

    /// <summary>Whether it was held at its value.</summary>
    public bool IsFixed { get; }

    /// <summary>"name = value ± error".</summary>
    public override string ToString() => IsFixed
        ? FormattableString.Invariant($"{Name} = {Value} (fixed)")
        : FormattableString.Invariant($"{Name} = {Value:G10} ± {StandardError:G3}");
}

/// <summary>A range of values. An end is infinite where the interval is open, and NaN where it is unknown.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>Whether the lower end is a bound, and not what the data say.</summary>
    public bool LowerAtBound { get; init; }

    /// <summary>Whether the upper end is a bound, and not what the data say.</summary>
    public bool UpperAtBound { get; init; }

    internal static Interval Unknown => new(double.NaN, double.NaN);

    /// <summary>Whether the value lies in the interval, ends included.</summary>
    public bool Contains(double value) => Lower <= value && value <= Upper;

    /// <summary>"lower..upper".</summary>
    public override string ToString() => FormattableString.Invariant($"{Lower}..{Upper}");

    internal Interval Within(double lower, double upper) => new(Math.Max(Lower, lower), Math.Min(Upper, upper))
    {
        LowerAtBound = Lower <= lower && double.IsFinite(lower),
        UpperAtBound = Upper >= upper && double.IsFinite(upper),
    };
}
