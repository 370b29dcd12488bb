namespace ModelDsl.Benchmarks.Starts;

/// <summary>Draws the truth of one problem in its units. The input spans 10 of its units, from the origin on.</summary>
internal sealed class Dice(Random random, bool shifts)
{
    public double X { get; } = Math.Pow(10, 10 * random.NextDouble() - 5);

    public double Y { get; } = Math.Pow(10, 18 * random.NextDouble() - 9);

    /// <summary>
    /// Far from zero in a third of the problems whose formula allows it, as years and timestamps are.
    /// </summary>
    public double Origin { get; } = shifts && random.Next(3) == 0 ? Math.Pow(10, 1 + 4 * random.NextDouble()) : 0;

    public double Between(double low, double high) => low + (high - low) * random.NextDouble();

    /// <summary>Uniform in the logarithm.</summary>
    public double Size(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    public double Sign() => random.Next(2) * 2 - 1;

    public double Height() => Size(1, 5) * Y;

    public double Level() => Between(-5, 5) * Y;

    public double Slope() => Between(-0.5, 0.5) * Y / X;

    public double Place(double low, double high) => (Origin + Between(low, high)) * X;

    public double Width(double low, double high) => Size(low, high) * X;

    public double Rate(double low, double high) => Size(low, high) / X;

    public double Phase() => Between(-Math.PI, Math.PI);
}
