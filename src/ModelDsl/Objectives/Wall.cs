namespace ModelDsl.Objectives;

/// <summary>A constraint or a bound on numbered parameters: lower ≤ Σ coefficient·parameter ≤ upper.</summary>
internal sealed record Wall(int[] Parameters, double[] Coefficients, double Lower, double Upper)
{
    /// <summary>The share of its terms within which a sum counts as lying on an end.</summary>
    public const double Rounding = 16 * Arithmetic.Epsilon;

    /// <summary>Null for a bound.</summary>
    public Constraint? Source { get; init; }

    public bool IsEquality => Lower == Upper;

    public double At(ReadOnlySpan<double> point) => Measure(point).Sum;

    /// <summary>The sum at a point, and that of the sizes of its terms.</summary>
    public (double Sum, double Size) Measure(ReadOnlySpan<double> point)
    {
        (double sum, double size) = (0, 0);
        for (int k = 0; k < Parameters.Length; k++)
        {
            double term = Coefficients[k] * point[Parameters[k]];
            (sum, size) = (sum + term, size + Math.Abs(term));
        }

        return (sum, size);
    }

    /// <summary>−1 on or past the lower end, 1 on or past the upper, and 0 between them.</summary>
    public int Side((double Sum, double Size) value) =>
        Math.Min(value.Sum - Lower, Upper - value.Sum) <= Rounding * value.Size
            ? value.Sum - Lower < Upper - value.Sum ? -1 : 1
            : 0;

    /// <inheritdoc cref="Side(ValueTuple{double, double})"/>
    public int Side(ReadOnlySpan<double> point) => Side(Measure(point));

    public double End(int side) => side < 0 ? Lower : Upper;

    /// <summary>How far a sum lies above the upper end or, as a negative number, below the lower.</summary>
    public double Excess(double sum) => sum - Math.Clamp(sum, Lower, Upper);

    public bool Admits(ReadOnlySpan<double> point) =>
        Measure(point) is var (sum, size) && Math.Abs(Excess(sum)) <= Rounding * size;

    /// <summary>
    /// The same among other parameters: none if one of its own is missing, and several if some are there several times.
    /// </summary>
    /// <param name="places">The new places of each parameter.</param>
    public IEnumerable<Wall> Among(ILookup<int, int> places)
    {
        int[][] own = Array.ConvertAll(Parameters, j => places[j].ToArray());
        return Enumerable.Range(0, Array.Exists(own, copies => copies is []) ? 0 : own.Max(copies => copies.Length))
            .Select(k => this with { Parameters = Array.ConvertAll(own, copies => copies[k % copies.Length]) });
    }
}
