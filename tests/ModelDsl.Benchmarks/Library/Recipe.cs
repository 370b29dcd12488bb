using ModelDsl.Benchmarks.Starts;

namespace ModelDsl.Benchmarks.Library;

/// <summary>Where the rows of a drawn curve lie.</summary>
internal enum Axis
{
    /// <summary>From 0 to 10 units.</summary>
    FromZero,

    /// <summary>The same, but in a third of the draws far from zero, as years are.</summary>
    Anywhere,

    /// <summary>From 0.2 to 10 units.</summary>
    Positive,

    /// <summary>From -10 to 10 units.</summary>
    BothSigns,

    /// <summary>From 0.01 to 100 units, evenly in the logarithm.</summary>
    Dilutions,

    /// <summary>From 270 to 370 K.</summary>
    Kelvin,

    /// <summary>From 300 Ω to 100 kΩ, evenly in the logarithm.</summary>
    Ohms,
}

/// <summary>How to draw the parameters of a library model, so that the rows cover what it describes.</summary>
internal sealed record Recipe(string Model, Axis Axis, Func<Dice, double[]> Truth)
{
    public static Recipe[] All { get; } =
    [
        new("Constant", Axis.Anywhere, d => [d.Level()]),
        new("Line", Axis.Anywhere, d => [d.Level(), Signed(d) / d.X]),
        new("Quadratic", Axis.BothSigns, d => [d.Level(), d.Slope(), Signed(d) / Math.Pow(10 * d.X, 2)]),
        new("Cubic", Axis.BothSigns, d =>
            [d.Level(), d.Slope(), d.Level() / Math.Pow(10 * d.X, 2), Signed(d) / Math.Pow(10 * d.X, 3)]),

        new("Power", Axis.Positive, d => Power(d, d.Sign() * d.Size(0.3, 3))),
        new("Logarithmic", Axis.Positive, d => [d.Level(), Signed(d)]),
        new("Arrhenius", Axis.Kelvin, d => [d.Height(), d.Size(2e4, 1.2e5)]),
        new("Langevin", Axis.BothSigns, d => [d.Height(), d.Width(0.4, 3)]),

        new("Decay", Axis.FromZero, d => [Signed(d), d.Rate(0.1, 1.5)]),
        new("DecayOffset", Axis.FromZero, d => [Signed(d), d.Rate(0.2, 1.5), d.Level()]),
        new("DoubleDecay", Axis.FromZero, d => [d.Height(), d.Height(), d.Rate(1.5, 4), d.Rate(0.2, 0.4), d.Level()]),
        new("StretchedDecay", Axis.FromZero, d => [d.Height(), d.Width(1, 4), d.Size(0.4, 2)]),
        new("SecondOrderDecay", Axis.FromZero, d => [d.Height(), d.Rate(0.1, 0.6) / d.Y]),
        new("Bateman", Axis.FromZero, d => [d.Height() * d.X, d.Rate(1, 4), d.Rate(0.15, 0.5)]),

        new("ExponentialGrowth", Axis.FromZero, d => [d.Height(), d.Rate(0.1, 0.8)]),
        new("ExponentialRise", Axis.FromZero, d => [d.Height(), d.Rate(0.2, 1.5)]),
        new("Logistic", Axis.Anywhere, d => [d.Height(), d.Rate(0.7, 3), d.Place(3, 7)]),
        new("Gompertz", Axis.Anywhere, d => [d.Height(), d.Rate(0.5, 2), d.Place(2, 6)]),
        new("Richards", Axis.Anywhere, d => [d.Height(), d.Rate(0.8, 3), d.Place(3, 6), d.Size(0.3, 4)]),
        new("Weibull", Axis.FromZero, d => [d.Height(), d.Width(2, 6), d.Size(0.7, 4)]),

        new("DoseResponse4", Axis.Dilutions, d => [.. Levels(d), d.Width(0.2, 5), d.Size(0.7, 3)]),
        new("DoseResponse5", Axis.Dilutions, d => [.. Levels(d), d.Width(0.2, 3), d.Size(0.8, 3), d.Size(0.3, 3)]),
        new("Hill", Axis.Dilutions, d => [d.Height(), d.Width(0.2, 5), d.Size(0.7, 4)]),
        new("Boltzmann", Axis.Anywhere, d => [.. Levels(d), d.Place(3, 7), d.Width(0.3, 1.2)]),
        new("NormalStep", Axis.Anywhere, d => [.. Levels(d), d.Place(3, 7), d.Width(0.4, 1.5)]),

        new("MichaelisMenten", Axis.FromZero, d => [d.Height(), d.Width(0.5, 5)]),
        new("SubstrateInhibition", Axis.Dilutions, d => [d.Height(), d.Width(0.1, 1), d.Width(3, 30)]),
        new("TotalBinding", Axis.FromZero, d => [d.Height(), d.Width(0.3, 2), d.Height() / (20 * d.X)]),
        new("ProgressCurve", Axis.FromZero, d => Progress(d, d.Height())),

        new("Gaussian", Axis.Anywhere, d => [Area(d), d.Place(3, 7), d.Width(0.3, 1.5), d.Level()]),
        new("Lorentzian", Axis.Anywhere, d => [Area(d), d.Place(3, 7), d.Width(0.3, 1.5), d.Level()]),
        new("PseudoVoigt", Axis.Anywhere, d =>
            [Area(d), d.Place(3, 7), d.Width(0.3, 1.2), d.Between(0.2, 0.8), d.Level()]),
        new("Voigt", Axis.Anywhere, d => [Area(d), d.Place(3, 7), d.Width(0.2, 0.8), d.Width(0.2, 0.8), d.Level()]),
        new("Emg", Axis.Anywhere, d => [Area(d), d.Place(2, 5), d.Width(0.2, 0.7), d.Width(0.4, 1.5), d.Level()]),
        new("LogNormal", Axis.Positive, d => [d.Height() * d.X, d.Width(2, 5), d.Size(0.2, 0.8)]),

        new("Sine", Axis.Anywhere, d => [d.Height(), d.Rate(0.12, 0.8), d.Phase(), d.Level()]),
        new("SineTrend", Axis.Anywhere, d => [d.Height(), d.Rate(0.2, 0.8), d.Phase(), d.Level(), d.Slope()]),
        new("DampedSine", Axis.FromZero, d => [d.Height(), d.Rate(0.1, 0.6), d.Rate(0.2, 0.8), d.Phase(), d.Level()]),

        new("BrokenLine", Axis.Anywhere, d => Bend(d, d.Slope())),
        new("LinearPlateau", Axis.Anywhere, d => [d.Place(2.5, 7.5), d.Level(), Signed(d) / d.X]),
        new("DelayedDecay", Axis.Anywhere, d => [d.Place(1.5, 5), Signed(d), d.Rate(0.4, 2), d.Level()]),

        new("ThermistorBeta", Axis.Kelvin, d => [d.Height(), d.Between(2500, 5000)]),
        new("SteinhartHart", Axis.Ohms, d => [d.Size(8e-4, 1.5e-3), d.Size(2e-4, 2.8e-4), d.Size(6e-8, 2e-7)]),
    ];

    private static double Signed(Dice d) => d.Sign() * d.Height();

    /// <summary>One in four is a dip.</summary>
    private static double Area(Dice d) => (d.Between(0, 4) < 1 ? -d.X : d.X) * d.Height();

    private static double[] Levels(Dice d)
    {
        double first = d.Level();
        return [first, first + Signed(d)];
    }

    private static double[] Power(Dice d, double exponent) => [d.Height() / Math.Pow(d.X, exponent), exponent];

    private static double[] Progress(Dice d, double start) =>
        [start, start * d.Rate(0.25, 0.6), start * d.Size(0.1, 1)];

    private static double[] Bend(Dice d, double slope) =>
        [d.Place(2.5, 7.5), d.Level(), slope, slope + Signed(d) / (3 * d.X)];
}
