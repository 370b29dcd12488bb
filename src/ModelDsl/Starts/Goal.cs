namespace ModelDsl.Starts;

/// <summary>Where a part should be zero, if it can be.</summary>
internal enum Zeros
{
    Anywhere,

    /// <summary>Among the data: it marks a peak, a step or a corner.</summary>
    Inside,

    /// <summary>Beyond the data: it divides.</summary>
    Outside,

    /// <summary>Beyond the data, and positive among them: its root or logarithm is taken.</summary>
    Below,
}

/// <summary>What a function asks of its argument, so that the function does something over the data.</summary>
/// <param name="Zeros">Where it should be zero.</param>
/// <param name="Level">Its value at one probe, or NaN for any.</param>
/// <param name="Slot">That probe.</param>
/// <param name="Signed">Whether the sign of the level matters.</param>
/// <param name="Spread">By how much it should vary, or NaN for any amount.</param>
/// <param name="Local">Whether it varies by that between the anchor and the near row, or over all the data.</param>
internal readonly record struct Goal(
    Zeros Zeros,
    double Level = double.NaN,
    int Slot = Probes.Anchor,
    bool Signed = false,
    double Spread = double.NaN,
    bool Local = false)
{
    public static Goal None => new(Zeros.Anywhere);

    public bool HasLevel => double.IsFinite(Level);

    public bool HasSpread => double.IsFinite(Spread);

    public static Goal Exactly(double level, int slot = Probes.Anchor) =>
        new(Zeros.Anywhere, level, slot, Signed: true);

    public static Goal OfSize(double size, int slot = Probes.Anchor) => new(Zeros.Anywhere, size, slot);

    /// <summary>A spread does not carry through a power or a quotient, but a size at the far probe does.</summary>
    public Goal AsLevel() => HasSpread ? new(Zeros, Spread, Local ? Probes.Near : Probes.High) : this;
}
