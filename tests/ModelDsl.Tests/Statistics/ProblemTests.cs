namespace ModelDsl.Tests.Statistics;

public class ProblemTests
{
    [Fact]
    public void Terms_and_priors_combine_by_their_precisions()
    {
        ProblemResult fit = new Problem()
            .Add(Level, [new double[] { 1, 3 }], sigma: new double[] { 1, 1 })
            .Add(Model.Parse("y = 2*m"), [new double[] { 6 }], sigma: new double[] { 2 })
            .AddPrior("m", 1, 0.5)
            .Fit();

        Digits((1 + 3 + 3 + 4) / 7.0, fit["m"].Value, 12);
        Digits(1 / Math.Sqrt(7), fit["m"].StandardError, 12);
        Assert.Equal([2, 1], fit.Terms.Select(term => term.Rows));
    }

    [Fact]
    public void No_robust_loss_acts_on_a_prior()
    {
        double[] y = [0, 0, 0, 0];

        ProblemResult fit = new Problem().Add(Level, [y], sigma: new double[] { 1, 1, 1, 1 }).AddPrior("m", 100, 1)
            .Fit(new() { Loss = Loss.Huber(1), Scale = 1 });

        // Each row pulls with a force of 1, and the prior with its whole distance.
        Digits(96, fit["m"].Value, 10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    public void Without_sigmas_each_term_weighs_by_its_own_noise(double unit)
    {
        double[] x = Grid(0, 1, 400);
        double[] fine = Observe(x, _ => 5, 0.1);
        double[] coarse = [.. Observe(x, _ => 5, 3, seed: 2).Select(y => y * unit)];

        ProblemResult fit = new Problem().Add(Level, [fine]).Add(Formulas.Line, [x, coarse])
            .Add(Model.Parse($"y = m*{unit:R}"), [coarse]).Fit();

        Assert.Equal(fine.Average(), fit["m"].Value, 1e-3);
        Assert.InRange(fit["m"].StandardError, 0.0045, 0.0055);
        Assert.InRange(fit.Terms[2].Scale / unit, 2.7, 3.3);
        Digits(Synthetic.Line(x, coarse).Slope, fit.Terms[1]["a"].Value, 9);
    }

    [Fact]
    public void Each_term_has_its_own_loss_and_outliers()
    {
        double[] x = Grid(0, 8, 40);

        ProblemResult fit = new Problem()
            .Add(Decay, [x, Observe(x, TrueDecay, 0.05)])
            .Add(Model.Parse("y = c"), [Spoil(Observe(x, _ => 1, 0.05, seed: 2), 20)], Loss.Tukey(), 0.1)
            .Fit(NearDecay);

        Assert.InRange(fit["c"].Value, 0.97, 1.03);
        Assert.Equal([1, 21], fit.Terms[1].Outliers);
        Assert.Equal([41, 61], fit.Outliers);
        Assert.Equal(fit["c"].StandardError, fit.Terms[1]["c"].StandardError, 1e-12);
    }

    [Theory]
    [InlineData("mm")]
    [InlineData("trimmed")]
    public void A_resistant_term_tries_subsets(string loss)
    {
        // A fifth of the rows lie far out in x, and tilt least squares towards them.
        double[] x = [.. Grid(0, 4, 40), .. Grid(30, 31, 10)];
        double[] y = Observe(x, v => v < 5 ? (2 * v) + 1 : -20, 0.1);

        ProblemResult fit = new Problem().Add(Formulas.Line, [x, y], Loss.Parse(loss))
            .Add(Level, [Observe(x, _ => 3, 0.1)]).Fit(new() { Start = { ["a"] = -1, ["b"] = 5, ["m"] = 0 } });

        Assert.Equal(2, fit["a"].Value, 0.1);
    }
}
