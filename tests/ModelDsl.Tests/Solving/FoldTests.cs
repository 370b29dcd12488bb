namespace ModelDsl.Tests.Solving;

/// <summary>The data bend upward and the formulas only downward, so the best of them is the straight line.</summary>
public class FoldTests
{
    private static readonly double[] X = Grid(0, 10, 80);
    private static readonly double[] Y = Observe(X, x => 2 + (0.5 * x) + (0.004 * x * x), 0.05);

    [Theory]
    [InlineData("(a + b*x)*exp(-(s*x)^2)", 0, 0.05)]
    [InlineData("(a + b*x)*exp(-(s*x)^2)", 0, 1e-15)]
    [InlineData("(a + b*x)/(1 + ((s - 3)*x)^2)", 3, 3.05)]
    public void An_optimum_where_a_square_vanishes_has_converged(string formula, double fold, double start)
    {
        FitResult fit = Model.Parse(formula).Fit(X, Y, From(("a", 1), ("b", 1), ("s", start)));
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.Equal(fold, fit.Parameters["s"], 1e-4);
        Digits(Synthetic.Line(X, Y).Slope, fit.Parameters["b"], 7);
        Digits(Synthetic.Line(X, Y).Intercept, fit.Parameters["a"], 7);
    }

    [Fact]
    public void Robust_losses_converge_there_too() =>
        Assert.All([Loss.Huber(), Loss.MM(), Loss.L1(), Loss.Cauchy()], loss =>
        {
            FitResult fit = Model.Parse("(a + b*x)*exp(-(s*x)^2)").Fit(X, Y, new() { Loss = loss });
            Assert.Equal(FitStatus.Converged, fit.Status);
            Assert.Equal(0, fit.Parameters["s"], 1e-4);
        });

    [Theory]
    [InlineData(1000)]
    [InlineData(5)]
    [InlineData(3)]
    public void The_subsets_of_mm_are_not_thrown_off_by_it(int every) =>
        Assert.All(Enumerable.Range(1, 10), seed =>
        {
            double[] y = Spoil(Observe(X, x => 2 + (0.5 * x) + (0.004 * x * x), 0.05, seed), every);
            FitResult fit = Model.Parse("(a + b*x)*exp(-(s*x)^2)").Fit(X, y, new() { Loss = Loss.MM() });

            // The slope of the parabola's chord.
            Assert.Equal(0.54, fit.Parameters["b"], 0.03);
        });

    [Fact]
    public void A_fold_that_is_no_optimum_is_left()
    {
        double[] y = Observe(X, x => 2 * Math.Exp(-Math.Pow(0.2 * x, 2)), 0);
        Digits(0.2, Math.Abs(Model.Parse("a*exp(-(s*x)^2)").Fit(X, y, From(("a", 1), ("s", 1e-4))).Parameters["s"]), 8);
    }

    [Fact]
    public void A_wave_that_flattens_into_a_line_reaches_the_end_of_its_valley()
    {
        double[] y = Observe(X, x => (x - 5) + (0.002 * Math.Pow(x - 5, 3)), 0.05);
        FitResult fit = Model.Parse("a*sin(w*x + p)").Fit(X, y, From(("a", 10), ("w", 0.1), ("p", -0.5)));
        Assert.Equal(FitStatus.Converged, fit.Status);
        Digits(Synthetic.Line(X, y).Slope, fit.Parameters["a"] * fit.Parameters["w"], 4);
    }
}
