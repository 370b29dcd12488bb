namespace ModelDsl.Samples;

/// <summary>All solvers reach the same optimum from the same start; they differ in how many steps that takes.</summary>
internal static class SolverRace
{
    public static void Run()
    {
        var random = new Simulation(3);
        double[] x = random.Between(0, 10, 200);
        double[] y = [.. x.Select(t => Wave.Evaluate(t, new(2.5, 1.3, 0.4, 1)) + random.Noise(0.1))];
        var start = new Wave.Parameters(A: 1, B: 1.2, C: 0, D: 0);

        Console.WriteLine($"{"solver",-11}{"status",-11}{"steps",6}{"b",16}{"cost",16}");
        foreach (Solver solver in new[] { Solver.LevenbergMarquardt(), Solver.Marquardt(), Solver.GaussNewton(),
            Solver.GradientDescent() })
        {
            var fit = Wave.Fit(x, y, start, new FitOptions { Solver = solver, Search = Search.Off });
            Console.WriteLine(
                $"{solver,-11}{fit.Status,-11}{fit.Iterations,6}{fit.Parameters.B,16:F11}{fit.Cost,16:F11}");
        }
    }
}
