namespace ModelDsl.NoiseModels;

/// <summary>A spread, with what it belongs to.</summary>
/// <param name="Name">The data name, for messages.</param>
/// <param name="Spread">The spread.</param>
/// <param name="Equation">The equation whose residual it divides; −1 if the column itself moves.</param>
/// <param name="Column">The column of that name; −1 for the residual of an equation that is not explicit.</param>
internal sealed record PlacedSpread(string Name, Spread Spread, int Equation, int Column);

/// <summary>
/// Where spreads stand in the rows. After the model's columns comes a sigma for each, then the sources of those that
/// follow the fit, and last one typical sigma or weight. That last one is what every pass divides by.
/// </summary>
internal sealed class SpreadLayout
{
    public SpreadLayout(ResidualModel curve, PlacedSpread[] spreads)
    {
        (Curve, Spreads) = (curve, spreads);
        Own = Array.ConvertAll(Arithmetic.Indices(curve.Equations), e =>
            Array.FindIndex(spreads, spread => spread.Equation == e) is >= 0 and int k ? SigmaAt(k) : -1);
        int[] moving = Array.FindAll(Arithmetic.Indices(spreads.Length), k => spreads[k].Equation < 0);
        (Moved, MovedSigmas) = (Array.ConvertAll(moving, k => spreads[k].Column), Array.ConvertAll(moving, SigmaAt));
        Typical = SourcesOf(spreads.Length).Start.Value;
    }

    public ResidualModel Curve { get; }

    public PlacedSpread[] Spreads { get; }

    /// <summary>For each equation, the column of the sigma of its residual; −1 if a row must lie on it.</summary>
    public int[] Own { get; }

    /// <summary>The columns that are uncertain themselves.</summary>
    public int[] Moved { get; }

    public int[] MovedSigmas { get; }

    /// <summary>The last column.</summary>
    public int Typical { get; }

    public bool IsWeight => Spreads[0].Spread.IsWeight;

    public int SigmaAt(int spread) => Curve.ColumnCount + spread;

    public Range SourcesOf(int spread)
    {
        int Count(PlacedSpread placed) => placed.Spread.FollowsFit ? placed.Spread.Sources.Length : 0;
        int first = SigmaAt(Spreads.Length) + Spreads.Take(spread).Sum(Count);
        return first..(first + Spreads.Skip(spread).Take(1).Sum(Count));
    }

    /// <summary>What a kernel multiplies its whitened results by, since the pass will divide by it again.</summary>
    public T Unit<T>(T typical)
        where T : unmanaged, ILanes<T> => IsWeight ? 1.0 / T.Sqrt(typical) : typical;
}
