namespace ModelDsl.Benchmarks.Starts;

/// <summary>A formula, and how its true parameters are drawn.</summary>
/// <param name="Formula">Its parameters are {0}, {1} and so on.</param>
/// <param name="Shifts">Whether the input may lie far from zero.</param>
/// <param name="Noise">The most noise, as a share of the curve's range, at which all its parts can be seen.</param>
internal sealed record Family(
    string Name, string Formula, Func<Dice, double[]> Truth, bool Shifts = false, double Noise = 0.03)
{
    public static Family[] All { get; } =
    [
        new("decay", "{0}*exp(-{1}*x) + {2}", d => [d.Sign() * d.Height(), d.Rate(0.1, 3), d.Level()]),
        new("growth, no linear part", "exp({0} + {1}*x)", d => [Math.Log(d.Height()), d.Sign() * d.Rate(0.05, 0.8)]),
        new("two decays", "{0}*exp(-x/{1}) + {2}*exp(-x/{3}) + {4}",
            d => [d.Height(), d.Width(0.2, 0.7), d.Sign() * d.Height(), d.Width(2, 6), d.Level()], Noise: 0.01),
        new("three decays", "{0}*exp(-{1}*x) + {2}*exp(-{3}*x) + {4}*exp(-{5}*x)",
            d => [d.Height(), d.Rate(0.05, 0.2), d.Height(), d.Rate(0.6, 1.2), d.Height(), d.Rate(3, 6)], Noise: 0.002),
        new("stretched decay", "{0}*exp(-(x/{1})^{2})", d => [d.Height(), d.Width(1, 6), d.Size(0.4, 4)]),
        new("Arrhenius", "{0}*exp(-{1}/(x + {2}))", d => [d.Height(), d.Width(20, 200), d.Width(10, 30)]),
        new("Gaussian on a slope", "{0}*exp(-(x - {1})^2/(2*{2}^2)) + {3} + {4}*x",
            d => [d.Sign() * d.Height(), d.Place(1, 9), d.Width(0.15, 1.5), d.Level(), d.Slope()], Shifts: true),
        new("two overlapping Gaussians", "{0}*exp(-((x - {1})/{2})^2) + {3}*exp(-((x - {4})/{5})^2) + {6}",
            d => [d.Height(), d.Place(3, 4.5), d.Width(0.5, 1.5), d.Height(), d.Place(5, 6.5), d.Width(0.5, 1.5),
                d.Level()],
            Shifts: true, Noise: 0.02),
        new("four Lorentzians",
            "{0}/(1 + ((x - {1})/{2})^2) + {3}/(1 + ((x - {4})/{5})^2)"
                + " + {6}/(1 + ((x - {7})/{8})^2) + {9}/(1 + ((x - {10})/{11})^2)",
            d => [.. Enumerable.Range(0, 4).SelectMany(k =>
                new[] { d.Height(), d.Place(1 + 2 * k, 2.5 + 2 * k), d.Width(0.2, 0.7) })],
            Shifts: true, Noise: 0.01),
        new("pseudo-Voigt", "{0}*({1}*{3}^2/((x - {2})^2 + {3}^2) + (1 - {1})*exp(-log(2)*((x - {2})/{3})^2)) + {4}",
            d => [d.Height(), d.Between(0.1, 0.9), d.Place(2, 8), d.Width(0.2, 1.5), d.Level()], Shifts: true),
        new(
            "log-normal",
            "{0}/x*exp(-(log(x) - {1})^2/(2*{2}^2))",
            d => [d.Height() * d.X, Math.Log(d.Width(1, 6)), d.Size(0.15, 0.8)]),
        new("logistic", "{0} + ({1} - {0})/(1 + exp(-{2}*(x - {3})))",
            d => [-d.Height(), d.Height(), d.Sign() * d.Rate(0.6, 8), d.Place(2, 8)], Shifts: true),
        new("two steps", "{0}*tanh((x - {1})/{2}) + {3}*erf((x - {4})/{5}) + {6}",
            d => [d.Height(), d.Place(2, 4), d.Width(0.2, 1), d.Sign() * d.Height(), d.Place(6, 8), d.Width(0.2, 1),
                d.Level()],
            Shifts: true, Noise: 0.02),
        new("Gompertz", "{0}*exp(-{1}*exp(-{2}*x))", d => [d.Height(), d.Size(2, 30), d.Rate(0.4, 1.5)]),
        new("Hill", "{0}*x^{1}/({2}^{1} + x^{1}) + {3}", d => [d.Height(), d.Size(0.7, 5), d.Width(0.7, 6), d.Level()]),
        new("substrate inhibition", "{0}*x/({1} + x + x^2/{2})", d => [d.Height(), d.Width(0.3, 3), d.Width(2, 20)]),
        new("rational", "({0} + {1}*x + {2}*x^2)/(1 + {3}*x + {4}*x^2)",
            d => [d.Level(), 5 * d.Slope(), d.Slope() / d.X, d.Between(-0.4, 0.5) / d.X, d.Rate(0.06, 0.3) / d.X],
            Noise: 0.01),
        new(
            "resonance",
            "{0}/sqrt(({1}^2 - x^2)^2 + ({2}*x)^2)",
            d => [d.Height() * d.X * d.X, d.Width(2, 8), d.Width(0.3, 2)]),
        new("power law", "{0}*x^{1} + {2}",
            d => d.Size(0.2, 4) is var power ? [d.Height() / Math.Pow(5 * d.X, power), power, d.Level()] : []),
        new("critical point", "{0}*({1} - x)^{2}",
            d => d.Size(0.2, 0.7) is var power
                ? [d.Height() / Math.Pow(d.X, power), d.Place(10.1, 13), power]
                : [], Shifts: true),
        new("breakpoint", "{0} + {1}*x + {2}*max(0, x - {3})",
            d => [d.Level(), d.Slope(), d.Sign() * d.Height() / d.X, d.Place(1.5, 8.5)], Shifts: true),
        new("plateau, then decay", "if(x < {0}, {1}, {2} + ({1} - {2})*exp(-{3}*(x - {0})))",
            d => [d.Place(1.5, 6), d.Height(), -d.Height(), d.Rate(0.3, 3)], Shifts: true),
        new("sinusoid on a trend", "{0}*sin({1}*x + {2}) + {3} + {4}*x",
            d => [d.Height(), d.Rate(0.6, 15), d.Phase(), d.Level(), 3 * d.Slope()], Shifts: true),
        new(
            "three sinusoids",
            "{0}*cos(2*pi*x/{1} + {2}) + {3}*cos(2*pi*x/{4} + {5}) + {6}*cos(2*pi*x/{7} + {8}) + {9}",
            d => [d.Height(), d.Width(3, 8), d.Phase(), d.Height(), d.Width(1.2, 2), d.Phase(), d.Height(),
                d.Width(0.5, 1), d.Phase(), d.Level()],
            Shifts: true, Noise: 0.02),
        new(
            "ring-down",
            "{0}*exp(-x/{1})*cos({2}*x + {3}) + {4}",
            d => [d.Height(), d.Width(1.5, 15), d.Rate(1.5, 15), d.Phase(), d.Level()]),
        new(
            "diffraction",
            "{0}*sinc((x - {1})/{2})^2 + {3}",
            d => [d.Height(), d.Place(3, 7), d.Width(0.2, 1), d.Level()],
            Shifts: true),
    ];
}
