using MathNet.Numerics.LinearAlgebra;
using static ModelDsl.Tests.Constraints.Rules;

namespace ModelDsl.Tests.Constraints;

/// <summary>
/// Random linear problems, whose optimum is the one point that meets the conditions of Karush, Kuhn and Tucker. Small
/// whole coefficients, and many walls through one point, make redundant constraints and degenerate corners common.
/// </summary>
public class OptimalityTests
{
    private const int Count = 5, Rows = 12;

    private static readonly string[] Names = ["a", "b", "c", "d", "f"];
    private static readonly Model Plane =
        Model.Parse("model P(r, s, t, u, v) { param a, b, c, d, f; y = a*r + b*s + c*t + d*u + f*v }");

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public void The_result_is_feasible_and_its_gradient_is_borne_by_the_walls(int decades)
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            double[] units = Draw(Count, () => Math.Pow(10, random.Next(-decades, decades + 1)));
            Matrix<double> design = Matrix<double>.Build.Dense(Rows, Count, (_, _) => random.NextDouble() - 0.3);
            double[] y = Draw(Rows, () => 10 * (random.NextDouble() - 0.5));
            Side[] sides = Sides(random);
            var options = new FitOptions { Constraints = [.. sides.Skip(Count).Select(side => side.In(units))] };
            foreach ((int j, string name) in Names.Index())
            {
                options.Bounds[name] = (sides[j].Lower * units[j], sides[j].Upper * units[j]);
            }

            FitResult fit = Plane.Fit(
                [.. units.Select((unit, j) => (design.Column(j) / unit).ToArray()), y], options);

            Vector<double> point = CreateVector.Dense([.. fit.Values.ToArray().Zip(units, (v, unit) => v / unit)]);
            Vector<double> gradient = design.TransposeThisAndMultiply((design * point) - CreateVector.Dense(y));
            Assert.True(fit.Converged, $"seed {seed}: {fit}");
            Assert.True(sides.Max(side => side.Excess(point)) < 1e-13, $"seed {seed} is not feasible");
            Assert.True(
                Unborne(gradient, [.. sides.SelectMany(side => side.Normals(point))]) < 1e-10,
                $"seed {seed} is not optimal");
        }
    }

    private static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    /// <summary>A bound for each parameter, then constraints. All hold at one point.</summary>
    private static Side[] Sides(Random random)
    {
        Vector<double> inside = CreateVector.Dense(Draw(Count, () => random.Next(-2, 3) / 3.0));
        IEnumerable<double[]> rows = Enumerable.Range(0, Count)
            .Select(j => Names.Select((_, k) => j == k ? 1.0 : 0).ToArray())
            .Concat(Enumerable.Range(0, random.Next(1, 9)).Select(_ => Draw(Count, () => random.Next(-5, 6) / 2)));
        return [.. rows.Where(row => row.Any(value => value != 0)).Select(row => CreateVector.Dense(row))
            .Select(row => new Side(row, (row * inside) - Room(), (row * inside) + Room()))];

        double Room() => random.Next(4) switch { 0 => 0, 1 => random.Next(1, 4) / 3.0, _ => Inf };
    }

    /// <summary>How near a sum of some normals, none with a negative weight, comes to the gradient.</summary>
    private static double Unborne(Vector<double> gradient, Vector<double>[] normals)
    {
        double least = gradient.L2Norm();
        for (int subset = 1; subset < 1 << normals.Length && least > 1e-11; subset++)
        {
            if (int.PopCount(subset) <= Count)
            {
                Matrix<double> chosen =
                    Matrix<double>.Build.DenseOfColumnVectors(normals.Where((_, k) => ((subset >> k) & 1) == 1));
                double rest = ((chosen * chosen.QR().Solve(gradient).PointwiseMaximum(0)) - gradient).L2Norm();
                least = rest < least ? rest : least;
            }
        }

        return least;
    }

    private sealed record Side(Vector<double> Row, double Lower, double Upper)
    {
        public Constraint In(double[] units) =>
            Between(Lower, Upper, [.. Names.Select((name, j) => (name, Row[j] / units[j]))]);

        public double Excess(Vector<double> point) => Math.Max(Lower - (Row * point), (Row * point) - Upper);

        /// <summary>Those that point inward, of the ends that a point is on.</summary>
        public IEnumerable<Vector<double>> Normals(Vector<double> point) => new[] { (Lower, Row), (Upper, -Row) }
            .Where(end => Math.Abs((Row * point) - end.Item1) < 1e-12).Select(end => end.Item2);
    }
}
