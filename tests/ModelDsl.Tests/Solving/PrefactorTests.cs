namespace ModelDsl.Tests.Solving;

/// <summary>The data are exact, so the optimum is the truth, tens of orders of magnitude from the start.</summary>
public class PrefactorTests
{
    private static readonly double[] Kelvin = Grid(500, 700, 25);
    private static readonly double[] Converted = Observe(Kelvin, x => Conversion(x, Math.Exp(70), 42_000), 0);

    private static FitOptions Mild => From(("a", Math.Exp(10)), ("heat", 6000));

    [Fact]
    public void An_Arrhenius_factor_crosses_many_orders_of_magnitude() =>
        AssertArrhenius(Model.Parse("1 - exp(-a*exp(-heat/x))").Fit(Kelvin, Converted, Mild));

    [Fact]
    public void It_stops_on_a_bound()
    {
        FitOptions options = Mild;
        options.Bounds["a"] = (0, 1e20);
        FitResult fit = Model.Parse("1 - exp(-a*exp(-heat/x))").Fit(Kelvin, Converted, options);
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.Equal(1e20, fit.Parameters["a"]);
    }

    [Fact]
    public void So_does_a_constant_that_balances_a_power()
    {
        double[] x = Grid(800, 1200, 40);
        double[] y = Observe(x, dose => 3 / (1 + Math.Pow(1000 / dose, 20)), 0);
        FitResult fit = Model.Parse("a*x^n/(k + x^n)").Fit(x, y, From(("a", 3), ("n", 5), ("k", 1e15)));
        Assert.Equal(FitStatus.Converged, fit.Status);
        Digits(1e60, fit.Parameters["k"], 6);
        Assert.InRange(fit.Iterations, 1, 100);
    }

    private static double Conversion(double x, double a, double heat) => 1 - Math.Exp(-a * Math.Exp(-heat / x));

    private static void AssertArrhenius(FitResult fit)
    {
        Assert.Equal(FitStatus.Converged, fit.Status);
        Digits(Math.Exp(70), fit.Parameters["a"], 6);
        Digits(42_000, fit.Parameters["heat"], 8);
        Assert.InRange(fit.Iterations, 1, 100);
    }
}
