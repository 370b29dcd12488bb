using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.Math;

namespace ModelDsl.Tests.Library;

/// <summary>
/// Each model is held to its differential equation, its linear form or another textbook's spelling, and each derived
/// value to a measurement of the curve.
/// </summary>
public sealed class ScienceTests
{
    private static readonly Dictionary<string, (double[] Parameters, Func<Curve, Curve> Check)> Cases = new()
    {
        ["Constant"] = ([3], c => c.Solves(0, 3, (_, _) => 0)),
        ["Line"] = ([3, -2], c => c.Solves(0, 3, (_, _) => -2).Has("x_intercept", c.Reaches(0, 0, 9))),
        ["Quadratic"] = ([1, 5, -2], c => c.Follows(x => Polynomial.Evaluate(x, 1, 5, -2))
            .Has("x_vertex", c.Top(0, 9)).Has("y_vertex", c.At(c.Top(0, 9)))),
        ["Cubic"] = ([1, 5, -2, 0.4], c => c.Follows(x => Polynomial.Evaluate(x, 1, 5, -2, 0.4))
            .Has("x_inflection", c.Inflection(0, 9))),

        ["Power"] = ([3, 1.7], c => c.Solves(1, 3, (x, y) => 1.7 * y / x)),
        ["Logarithmic"] = ([3, 2], c => c.Solves(1, 3, (x, _) => 2 / x).Has("per_decade", c.At(70) - c.At(7))),
        ["Arrhenius"] = ([3, 20], c => c.Follows(x => 3 * Exp(-20 / (6.02214076e23 * 1.380649e-23 * x)))),
        ["Langevin"] = ([3, 2], c => c.Follows(x => 3 * MeanCosine(x / 2)).Has("initial_slope", c.At(2e-3) / 2e-3)),

        ["Decay"] = ([3, 0.4], c => Relaxes(c.Solves(0, 3, (_, y) => -0.4 * y), 0, 3, 0)),
        ["DecayOffset"] = ([3, 0.4, 2], c =>
            Relaxes(c.Solves(0, 5, (_, y) => -0.4 * (y - 2)), 0, 5, 2).Has("y0", c.At(0))),
        ["DoubleDecay"] = ([3, 1, 0.2, 4, 2], c => c.Follows(x => (3 / Exp(0.2 * x)) + (1 / Exp(4 * x)) + 2)
            .Has("k_fast", 4).Has("k_slow", 0.2).Has("fraction_fast", 0.25)
            .Has("half_life_slow", c.Reaches(2 + ((c.At(10) - 2) / 2), 10, 50) - 10)
            .Has("half_life_fast", new Curve("Decay", [1, 4]).Reaches(0.5, 0, 9))),
        ["StretchedDecay"] = ([3, 2, 1.7], c => c.Solves(2, 3 / E, (x, y) => -Hazard(x) * y)
            .Has("half_life", c.Reaches(1.5, 0, 9)).Has("mean_tau", c.Moment(0, 0, 0, 20) / 3)),
        ["SecondOrderDecay"] = ([3, 0.4], c =>
            c.Solves(0, 3, (_, y) => -0.4 * y * y).Has("half_life", c.Reaches(1.5, 0, 9))),

        // A dose that gives 6 at once is absorbed at the rate 2, and cleared at 0.3.
        ["Bateman"] = ([6 / 0.3, 0.3, 2], c => c.Solves(0, 0, (x, y) => (2 * 6 * Exp(-2 * x)) - (0.3 * y))
            .Has("ka", 2).Has("ke", 0.3).Has("half_life", c.Reaches(c.At(20) / 2, 20, 50) - 20)
            .Has("tmax", c.Top(0, 9)).Has("cmax", c.At(c.Top(0, 9)))),

        ["ExponentialGrowth"] = ([3, 0.4], c =>
            c.Solves(0, 3, (_, y) => 0.4 * y).Has("doubling_time", c.Reaches(6, 0, 9))),
        ["ExponentialRise"] = ([3, 0.4], c => c.Solves(0, 0, (_, y) => 0.4 * (3 - y))
            .Has("half_time", c.Reaches(1.5, 0, 9)).Has("tau", c.Reaches(3 - (3 / E), 0, 9))
            .Has("initial_slope", c.Slope(0))),
        ["Logistic"] = ([3, 0.8, 4], c => c.Solves(4, 1.5, (_, y) => 0.8 * y * (1 - (y / 3))).HasLag(4)
            .Has("doubling_time", c.Reaches(2 * c.At(-30), -30, 0) + 30)),
        ["Gompertz"] = ([3, 0.8, 4], c => c.Solves(4, 3 / E, (_, y) => 0.8 * y * Log(3 / y)).HasLag(4)),
        ["Richards"] = ([3, 0.8, 4, 2], c =>
            c.Solves(4, Sqrt(3), (_, y) => 0.8 / 2 * y * (1 - Pow(y / 3, 2))).HasLag(4)),
        ["Weibull"] = ([3, 2, 1.7], c =>
            c.Solves(0, 0, (x, y) => Hazard(x) * (3 - y)).Has("half_time", c.Reaches(1.5, 0, 9))),

        ["DoseResponse4"] = ([9, 1, 2, 1.7], c => c.Follows(x => 9 - (8 * Occupancy(x, 2, 1.7))).Has("span", -8)
            .Has("ec10", c.Reaches(8.2, 0, 99)).Has("ec90", c.Reaches(1.8, 0, 99))),
        ["DoseResponse5"] = ([9, 1, 2, 1.7, 0.4], c => c.Follows(x => 1 + (8 * Pow(1 - Occupancy(x, 2, 1.7), 0.4)))
            .Has("span", -8).Has("ec50", c.Reaches(5, 0, 99))),
        ["Hill"] = ([3, 2, 1.7], c => c.Follows(x => 3 * Occupancy(x, 2, 1.7))
            .Has("ec10", c.Reaches(0.3, 0, 99)).Has("ec90", c.Reaches(2.7, 0, 99))),
        ["Boltzmann"] = ([9, 1, 4, 0.7], c => Steps(c.Follows(x => 5 - (4 * Tanh((x - 4) / (2 * 0.7)))))),
        ["NormalStep"] = ([9, 1, 4, 0.7], c => Steps(c.Follows(x => 9 - (8 * Normal.CDF(4, 0.7, x))))),

        ["MichaelisMenten"] = ([3, 2], c =>
            c.Follows(x => 1 / ((2 / (3 * x)) + (1 / 3.0))).Has("initial_slope", c.Slope(0))),
        ["SubstrateInhibition"] = ([3, 2, 7], c => c.Follows(x => 3 / (1 + (2 / x) + (x / 7)))
            .Has("x_peak", c.Top(0, 9)).Has("y_peak", c.At(c.Top(0, 9)))),
        ["TotalBinding"] = ([3, 2, 0.1], c => c.Follows(x => (3 * Occupancy(x, 2, 1)) + (0.1 * x))),
        ["ProgressCurve"] = ([9, 1.5, 2], c => c.Solves(0, 9, (_, y) => -1.5 * y / (2 + y))
            .Has("initial_rate", -c.Slope(0)).Has("half_life", c.Reaches(4.5, 0, 9))),

        ["Gaussian"] = ([3, 4, 1.5, 2], c => c.Follows(x => (3 * Normal.PDF(4, 1.5, x)) + 2).HasPeak(2, 0, 9)),
        ["Lorentzian"] = ([3, 4, 1.5, 2], c => c.Follows(x => (3 * Cauchy.PDF(4, 1.5, x)) + 2).HasPeak(2, 0, 9)),
        ["PseudoVoigt"] = ([3, 4, 1.5, 0.3, 2], c => c.HasPeak(2, 0, 9).Follows(
            x => (0.9 * Cauchy.PDF(4, 1.5, x)) + (2.1 * Normal.PDF(4, 1.5 / Sqrt(Log(4)), x)) + 2)),
        ["Voigt"] = ([3, 4, 0.7, 1.1, 2], c => c.HasPeak(2, 0, 9, widthTolerance: 3e-4).Follows(
            x => 2 + (3 * Integral(u => Normal.PDF(0, 0.7, u) * Cauchy.PDF(4, 1.1, x - u), -7, 7)))),
        ["Emg"] = ([3, 4, 0.7, 1.1, 2], c => HasMoments(c, 3, 2).Follows(
            x => 2 + (3 * Integral(u => Exponential.PDF(1 / 1.1, u) * Normal.PDF(4, 0.7, x - u), 0, 14)))),
        ["LogNormal"] = ([3, 2, 0.4], c => c.Follows(x => 3 * LogNormal.PDF(Log(2), 0.4, x)).HasPeak(0, 0.1, 9)
            .Has("mode", c.Top(0.5, 9)).Has("mean", c.Moment(1, 0, 0, 50) / 3)),

        ["Sine"] = ([3, 0.2, 0.5, 2], c => Repeats(c.Follows(x => Wave(x) + 2), c.Top(0, 2), c.Top(5, 7))),
        ["SineTrend"] = ([3, 0.2, 0.5, 2, 0.1], c =>
            Repeats(c.Follows(x => Wave(x) + 2 + (0.1 * x)), c.Top(0, 2), c.Top(5, 7))),
        ["DampedSine"] = ([3, 0.3, 0.2, 0.5, 2], c =>
            Rings(c.Follows(x => (Wave(x) / Exp(0.3 * x)) + 2), c.Top(0, 2), c.Top(5, 7), 2)),

        ["BrokenLine"] = ([4, 3, 2, -1], c => c.Solves(4, 3, (x, _) => x < 4 ? 2 : -1)
            .Has("intercept", c.At(0)).Has("slope_change", c.Slope(9) - c.Slope(0))),
        ["LinearPlateau"] = ([4, 3, 2], c => c.Solves(4, 3, (x, _) => x < 4 ? 2 : 0).Has("intercept", c.At(0))),
        ["DelayedDecay"] = ([2, 3, 0.4, 1], c =>
            Relaxes(c.Solves(2, 4, (x, y) => x < 2 ? 0 : -0.4 * (y - 1)), 2, 4, 1).Has("y0", c.At(0))),

        ["ThermistorBeta"] = ([1e4, 0.5], c => c.Solves(25 + 273.15, 1e4, (x, y) => -0.5 * y / (x * x))
            .Has("alpha25", c.Slope(298.15) / 1e4)),
        ["SteinhartHart"] = ([1.1e-3, 2.4e-4, 9e-8], c =>
            c.Follows(x => 1 / Polynomial.Evaluate(Log(x), 1.1e-3, 2.4e-4, 0, 9e-8))),
    };

    public static TheoryData<string> Names => [.. ModelLibrary.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_model_and_all_its_derived_values_mean_what_their_names_say(string name) =>
        Assert.Empty(Cases[name].Check(new(name, Cases[name].Parameters)).Unchecked);

    [Theory]
    [InlineData("DoubleDecay", new[] { 1, 3, 4, 0.2, 2 })]
    [InlineData("Bateman", new[] { 6 / 0.3, 2, 0.3 })]
    public void The_order_of_two_rates_changes_no_derived_value(string name, double[] swapped) =>
        Assert.Empty(Cases[name].Check(new(name, swapped)).Unchecked);

    private static double Occupancy(double x, double half, double n) => Pow(x, n) / (Pow(half, n) + Pow(x, n));

    /// <summary>Weibull's, for a scale of 2 and a shape of 1.7.</summary>
    private static double Hazard(double x) => 1.7 / 2 * Pow(x / 2, 0.7);

    private static double Wave(double x) => 3 * Cos((Tau * x / 5) + 0.5 - (PI / 2));

    private static double Integral(Func<double, double> f, double from, double to) =>
        Integrate.GaussLegendre(f, from, to, 256);

    /// <summary>Of the angle between a moment and the field, under Boltzmann's distribution.</summary>
    private static double MeanCosine(double energy) =>
        Integral(u => u * Exp(energy * u), -1, 1) / Integral(u => Exp(energy * u), -1, 1);

    private static Curve Relaxes(Curve c, double start, double first, double last) => c
        .Has("half_life", c.Reaches((first + last) / 2, start, 50) - start)
        .Has("tau", c.Reaches(last + ((first - last) / E), start, 50) - start);

    /// <summary>For a step from 9 to 1 at 4.</summary>
    private static Curve Steps(Curve c) =>
        c.Has("mid_slope", c.Slope(4)).Has("width_10_90", c.Reaches(1.8, 0, 9) - c.Reaches(8.2, 0, 9));

    private static Curve HasMoments(Curve c, double area, double level)
    {
        double[] m = [.. Enumerable.Range(0, 4).Select(power => c.Moment(power, level, -5, 45) / area)];
        double sd = Sqrt(m[2] - (m[1] * m[1]));
        return c.Has("mean", m[1]).Has("sd", sd)
            .Has("skewness", (m[3] - (3 * m[1] * sd * sd) - Pow(m[1], 3)) / Pow(sd, 3));
    }

    private static Curve Repeats(Curve c, double crest, double next) =>
        c.Has("period", next - crest).Has("omega", Tau / (next - crest));

    /// <summary>By the logarithmic decrement between two crests.</summary>
    private static Curve Rings(Curve c, double crest, double next, double level)
    {
        double decrement = Log((c.At(crest) - level) / (c.At(next) - level));
        double ratio = 1 / Sqrt(1 + Pow(Tau / decrement, 2));
        return Repeats(c, crest, next).Has("tau", (next - crest) / decrement)
            .Has("damping_ratio", ratio).Has("Q", 0.5 / ratio);
    }
}
