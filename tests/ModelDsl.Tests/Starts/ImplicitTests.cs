namespace ModelDsl.Tests.Starts;

/// <summary>Each equation here has a lower cost where it degenerates than where it passes through the data.</summary>
public class ImplicitTests
{
    private static readonly Model Ellipse = Model.Parse("""
        model Ellipse(u, v) {
            param m, n, t, a, b
            1 = (((u - m)*cos(t) + (v - n)*sin(t))/a)^2 + (((v - n)*cos(t) - (u - m)*sin(t))/b)^2
        }
        """);

    private static readonly Model Diode = Model.Parse("y = light - dark*(exp((x + y*r)/v) - 1) - (x + y*r)/shunt");

    private static readonly double[] Angles = Grid(0, 5.5, 60);

    private static readonly double[] U =
        Observe(Angles, angle => 140 + (8 * Math.Cos(angle) * 0.8) - (3 * Math.Sin(angle) * 0.6), 0.03);

    private static readonly double[] V =
        Observe(Angles, angle => -60 + (8 * Math.Cos(angle) * 0.6) + (3 * Math.Sin(angle) * 0.8), 0.03, seed: 2);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1e-6)]
    [InlineData(2, 1e6)]
    public void An_ellipse_does_not_grow_without_end(int seed, double unit)
    {
        FitResult fit = Ellipse.Fit([Scaled(U, unit), Scaled(V, unit)], new() { Seed = seed });
        AssertEllipse(fit, unit);
    }

    [Fact]
    public void An_ellipse_is_found_among_wrong_rows() => Assert.All(
        [Loss.MM(), Loss.Trimmed(0.8)], loss => AssertEllipse(Ellipse.Fit([U, Spoil(V, 7)], new() { Loss = loss }), 1));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_diode_does_not_collapse_to_an_identity(int seed) => AssertDiode(new() { Seed = seed });

    [Fact]
    public void Good_starts_are_not_given_up_for_a_collapse() => AssertDiode(new()
    {
        Search = Search.Always,
        Start = { ["light"] = 3, ["dark"] = 1e-8, ["r"] = 0.02, ["v"] = 0.035, ["shunt"] = 20 },
    });

    [Fact]
    public void Starts_that_collapse_are_replaced() => AssertEllipse(
        Ellipse.Fit([U, V], new() { Start = { ["m"] = 0, ["n"] = 0, ["t"] = 1, ["a"] = 100, ["b"] = 200 } }), 1);

    private static double[] Scaled(double[] values, double unit) => [.. values.Select(value => value * unit)];

    private static void AssertEllipse(FitResult fit, double unit)
    {
        Assert.Equal(FitStatus.Converged, fit.Status);
        (double a, double b) = (Math.Abs(fit.Parameters["a"]), Math.Abs(fit.Parameters["b"]));
        Digits(140 * unit, fit.Parameters["m"], 3);
        Digits(-60 * unit, fit.Parameters["n"], 3);
        Digits(8 * unit, Math.Max(a, b), 2);
        Digits(3 * unit, Math.Min(a, b), 2);
    }

    /// <summary>Both current and terminal voltage are explicit in the voltage across the junction.</summary>
    private static void AssertDiode(FitOptions options)
    {
        static double Current(double junction) => 3 - (1e-8 * (Math.Exp(junction / 0.035) - 1)) - (junction / 20);
        double[] junctions = Grid(0.06, 0.68, 50);
        double[] x = [.. junctions.Select(junction => junction - (0.02 * Current(junction)))];
        FitResult fit = Diode.Fit(x, Observe(junctions, Current, 0.001), options);
        Assert.Equal(FitStatus.Converged, fit.Status);
        Digits(3, fit.Parameters["light"], 3);
        Digits(0.035, fit.Parameters["v"], 1.5);
        Digits(0.02, fit.Parameters["r"], 1.3);
    }
}
