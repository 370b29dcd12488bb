namespace ModelDsl.Tests.Statistics;

/// <summary>Evaluating and inverting, for one reading and for spans.</summary>
public class EvaluateTests
{
    private static readonly double[] Peak = [3, 0.4, 1.3, 0.5];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1003)]
    public void Spans_and_single_rows_give_the_formula_with_the_same_bits(int rows)
    {
        double[] x = [.. Enumerable.Range(0, rows).Select(i => Math.Sin(i) * 4)], values = [.. x];

        Bell.Evaluate(values, Peak, values);

        Assert.Equal(x.Select(at => Bell.Evaluate([at], Peak)), values);
        Assert.All(x.Zip(values), row =>
            Digits((3 * Math.Exp(-0.5 * Math.Pow((row.First - 0.4) / 1.3, 2))) + 0.5, row.Second, 14));
    }

    [Fact]
    public void Each_equation_takes_its_own_inputs()
    {
        var model = Model.Parse("model M(s, t) {\n param a, b\n u = a*sin(s) + t\n v = b*cos(s) - t/a\n}");
        double[] s = [1, 2, 3], t = [10, 20, 30], values = new double[3];

        model.Evaluate([s, t], [2, 5], values, equation: 1);

        Digits((2 * Math.Sin(1)) + 10, model.Evaluate([1, 10], [2, 5]), 14);
        Digits((5 * Math.Cos(1)) - 5, model.Evaluate([1, 10], [2, 5], equation: 1), 14);
        Digits((5 * Math.Cos(3)) - 15, values[2], 14);
    }

    [Theory]
    [InlineData("log(y) = a*x", 2.718281828459045)]
    [InlineData("y = integral(u in 0..x, a*u)", 1)]
    [InlineData("y = a*sum(i = 1..900, sin(x + i)^2 + cos(x + i)^2)", 450)]
    public void Any_kind_of_model_can_be_evaluated(string formula, double expected)
    {
        var model = Model.Parse(formula);
        double[] values = new double[5];

        model.Evaluate([1.0, 3, 1, 3, 2], [0.5], values);

        Digits(expected, values[4], 10);
        Digits(expected, model.Evaluate([2], [0.5]), 10);
    }

    [Fact]
    public void Lengths_and_overlaps_are_refused()
    {
        double[] x = new double[8];

        Assert.Contains("room for 7", Message(() => Bell.Evaluate(x, Peak, new double[7])), StringComparison.Ordinal);
        Assert.Contains(
            "overlaps", Message(() => Bell.Evaluate(x.AsSpan(1), Peak, x.AsSpan(..7))), StringComparison.Ordinal);
        Message(() => Bell.Evaluate(x, [1, 2], new double[8]));
        Message(() => Bell.Evaluate([1], [1, 2]));
        Message(() => Bell.Evaluate([], Peak));
        Message(() => Bell.Evaluate([1], Peak, equation: 1));
        Message(() => Fitted().Invert(x, 5, 1, x));

        static string Message(Action call) => Assert.ThrowsAny<ArgumentException>(call).Message;
    }

    [Fact]
    public void Spans_are_inverted_where_there_is_one_solution()
    {
        Predictor curve = Fitted();
        IReadOnlyList<double> p = curve.Parameters;
        double[] y = [.. Grid(0.6, 3.4, 300), 9, double.NaN], right = new double[y.Length], both = [.. y];

        curve.Invert(y, p[1], 9, right);
        curve.Invert(both, -9, 9, both);

        Assert.All(y.Zip(right).SkipLast(2), row =>
            Digits(p[1] + (p[2] * Math.Sqrt(-2 * Math.Log((row.First - p[3]) / p[0]))), row.Second, 12));
        Assert.All([.. right[^2..], .. both], x => Assert.Equal(double.NaN, x));
        Assert.Equal(2, curve.Invert(2, -9, 9).Count);
    }

    [Fact]
    public void A_pole_is_no_solution()
    {
        double[] x = Grid(2, 9, 30), found = new double[1];
        Predictor curve = Model.Parse("a/(x - b)").Fit(x, Observe(x, at => 2 / (at - 1.01), 1e-9)).Predictor;

        curve.Invert([0.5], 0, 9, found);

        Digits(5.01, found[0], 7);
    }

    [Fact]
    public void Readings_allocate_no_more_than_their_results()
    {
        Predictor curve = Fitted();
        double[] y = Grid(0.6, 3.4, 100), x = new double[y.Length];

        Assert.Equal(0, Allocated(() => Bell.Evaluate(y.AsSpan(0, 1), Peak)));
        Assert.Equal(0, Allocated(() => Bell.Evaluate(y, Peak, x)));
        Assert.Equal(0, Allocated(() => curve.Invert(y, 0.5, 9, x)));
        Assert.InRange(Allocated(() => curve.Invert(2, 0.5, 9)), 1, 200);
    }

    /// <summary>The least of some calls, since a collection may empty the pool.</summary>
    private static long Allocated(Action call) => Enumerable.Range(0, 5).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        call();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });

    private static Predictor Fitted()
    {
        double[] x = Grid(-4, 4, 60);
        double[] y = Observe(x, at => (3 * Math.Exp(-0.5 * Math.Pow((at - 0.4) / 1.3, 2))) + 0.5, 0.01);
        return Bell.Fit(x, y).Predictor;
    }
}
