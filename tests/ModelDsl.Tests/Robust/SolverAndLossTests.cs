namespace ModelDsl.Tests.Robust;

public class SolverAndLossTests
{
    private static readonly double[] X = Grid(0, 10, 60);
    private static readonly double[] Y = Spoil(Observe(X, TrueWave, 0.1), 6);

    private static readonly Solver[] Solvers =
        [Solver.LevenbergMarquardt(), Solver.Marquardt(), Solver.GaussNewton(), Solver.GradientDescent()];

    public static TheoryData<string> Losses => [.. LossTests.Rho.Keys, "l2", "l1", "trimmed", "mm"];

    [Theory]
    [MemberData(nameof(Losses))]
    public void Every_solver_reaches_a_minimum_of_every_loss(string loss)
    {
        foreach ((Solver solver, double limit) in Solvers.SelectMany(solver => new[] { (solver, 9.0), (solver, 2.4) }))
        {
            FitResult fit = Wave.Fit(X, Y, new FitOptions
            {
                Start = { ["a"] = 2.3, ["b"] = 1.29, ["c"] = 0.45, ["d"] = 1.1 },
                Bounds = { ["a"] = (0, limit) },
                Search = Search.Off,
                Loss = Loss.Parse(loss),
                Scale = 0.1,
                Solver = solver,
                MaxIterations = 100_000,
            });

            Assert.True(fit.Converged, $"{solver}: {fit.Message}");
            double cost = Cost(loss, fit.Values.ToArray());
            Digits(cost, fit.Cost, 8);
            foreach ((int j, double step) in Enumerable.Range(0, 8).Select(k => (k / 2, k % 2 == 0 ? 1e-5 : -1e-5)))
            {
                double[] moved = fit.Values.ToArray();
                moved[j] += step;
                Assert.True(moved[0] > limit || Cost(loss, moved) > cost, $"{solver} can improve parameter {j}");
            }
        }
    }

    [Theory]
    [InlineData("a*cos(b*x + c) + d")]
    [InlineData("y = a*cos(b*x + c) + d; z = a*cos(b*x + c) + d")]
    public void Triggs_takes_other_and_fewer_steps_than_reweighting_to_the_same_optimum(string formula)
    {
        Model model = Model.Parse(formula);
        ReadOnlyMemory<double>[] columns = [X, Y, Spoil(Observe(X, TrueWave, 0.1, seed: 2), 6)];
        (List<Iteration> plain, List<Iteration> curved) = ([], []);
        FitOptions options =
            From(("a", 2.47), ("b", 1.3), ("c", 0.41), ("d", 1.03)) with { Loss = Loss.Cauchy(), Scale = 0.1 };

        FitResult irls = model.Fit(
            columns[..(1 + model.Equations)], options with { Hessian = Hessian.Irls, OnIteration = plain.Add });
        FitResult triggs = model.Fit(
            columns[..(1 + model.Equations)], options with { Hessian = Hessian.Triggs, OnIteration = curved.Add });

        Assert.NotEqual(plain[0].Parameters[3], curved[0].Parameters[3], 1e-4);
        Assert.InRange(triggs.Iterations, 1, irls.Iterations / 2);
        Digits(irls["d"].Value, triggs["d"].Value, 9);
    }

    [Fact]
    public void Marquardt_follows_its_schedule()
    {
        var steps = new List<Iteration>();

        Level.Fit(
            [new double[] { 4, 6 }], From(("m", 0)) with { Solver = Solver.Marquardt(12, 4), OnIteration = steps.Add });

        // On a mean, a damped step covers 1/(1 + λ) of the way.
        Assert.Equal([3, 0.75], steps.Take(2).Select(step => step.Damping));
        Digits(5 / 4.0, steps[0].Parameters[0], 12);
    }

    [Fact]
    public void A_learning_rate_multiplies_the_gradient_and_one_too_large_is_named()
    {
        var steps = new List<Iteration>();
        double[] y = [4, 6];

        FitResult slow =
            Level.Fit([y], From(("m", 0)) with { Solver = Solver.GradientDescent(0.1), OnIteration = steps.Add });
        FitResult wild = Level.Fit([y], From(("m", 0)) with { Solver = Solver.GradientDescent(3) });

        Digits(1, steps[0].Parameters[0], 12);
        Digits(5, slow["m"].Value, 10);
        Assert.Equal(FitStatus.Stalled, wild.Status);
        Assert.Contains("lower the rate", wild.Message, StringComparison.Ordinal);
    }

    private static double Cost(string loss, double[] p)
    {
        IEnumerable<double> u = X.Zip(Y, (x, y) => Math.Abs(y - (p[0] * Math.Cos((p[1] * x) + p[2])) - p[3]) / 0.1);
        return 0.01 * loss switch
        {
            "l2" => u.Sum(v => v * v / 2),
            "l1" => u.Sum(),
            "trimmed" => u.Order().Take(42).Sum(v => v * v / 2),
            _ => u.Sum(LossTests.Rho[loss == "mm" ? "tukey" : loss]),
        };
    }
}
