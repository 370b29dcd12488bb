using ModelDsl.Evaluation;
using ModelDsl.Numerics;
using ModelDsl.Vectors;

namespace ModelDsl.Tests.Solving;

public class PassTests
{
    private static readonly Model Sines =
        Model.Parse(string.Join(" + ", Enumerable.Range(1, 7).Select(k => $"a{k}*sin({k}*x)")));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Every_width_and_tail_gives_the_weighted_normal_equations(int lanes)
    {
        Evaluator evaluator = lanes switch
        {
            1 => new Evaluator<Lanes1>(),
            2 => new Evaluator<Lanes128>(),
            4 => new Evaluator<Lanes256>(),
            _ => new Evaluator<Lanes512>(),
        };
        foreach (int count in Enumerable.Range(2, 17).Concat([191, 192, 193, 1031, 9000]))
        {
            double[] x = Grid(0.1, 5, count);
            (double[] y, double[] sigma) = (Observe(x, Math.Cos, 1), [.. x.Select(v => 1 + v)]);
            var pass = new Pass(Sines.Core.Kernel, Rows.Of(Sines.Core, [x, y], sigma), [.. Enumerable.Repeat(true, 7)])
            {
                Rho = Loss.Cauchy(1).Rho,
            };
            (var normal, var triangle) = (new double[64], new double[64]);

            evaluator.Reduce(pass, normal, 1);
            pass.Reduction = Reduction.Triangular;
            evaluator.Reduce(pass, triangle, 1);

            // With all parameters 0 the residual is y, and its derivatives are −sin(kx).
            double Entry(int row, int column) => (column == 7 ? y[row] : -Math.Sin((column + 1) * x[row])) / sigma[row];
            foreach ((int i, int j) in Enumerable.Range(0, 64).Select(k => (k / 8, k % 8)).Where(at =>
                at.Item1 <= at.Item2))
            {
                double expected =
                    Enumerable.Range(0, count).Sum(r => Entry(r, i) * Entry(r, j) / (1 + Math.Pow(Entry(r, 7), 2)));
                Assert.Equal(expected, normal[(i * 8) + j], 1e-13 * count);
                Assert.Equal(
                    expected,
                    Enumerable.Range(0, 8).Sum(r => triangle[(r * 8) + i] * triangle[(r * 8) + j]),
                    1e-13 * count);
            }
        }
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(100, 3)]
    [InlineData(1001, 1_000_000)]
    [InlineData(50_001, 1_000_000)]
    [InlineData(50_001, 2)]
    [InlineData(16_384, 1_000_000)]
    public void Selection_agrees_with_a_stable_sort(int count, int distinct)
    {
        var random = new Random(count);
        double[] values =
            [.. Enumerable.Range(0, count).Select(i => i % 97 == 5 ? double.PositiveInfinity : random.Next(distinct))];
        int[] order = [.. Enumerable.Range(0, count).OrderBy(i => values[i])];
        foreach (int rank in new[] { 0, count / 2, count * 7 / 10, count - 1 })
        {
            double[] mask = [.. values];

            Selection.MarkLeast(mask, rank + 1);

            double value = values[order[rank]];
            Assert.Equal(
                (value, values[order[Math.Min(rank + 1, count - 1)]], values.Count(v => v < value)),
                Selection.At(values, rank));
            Assert.Equal(order.Take(rank + 1).Order(), Enumerable.Range(0, count).Where(i => mask[i] == 1));
        }
    }
}
