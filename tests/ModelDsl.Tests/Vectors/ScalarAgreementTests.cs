using static System.Double;
using static ModelDsl.Tests.Vectors.VectorFunction;

namespace ModelDsl.Tests.Vectors;

public class ScalarAgreementTests
{
    /// <summary>What the platform's own maths library may be off by.</summary>
    private const double ScalarUlps = 3;

    private static readonly double[] Edges =
    [
        .. new[]
        {
            0, Epsilon, 3 * Epsilon, 1e-310, 2.2250738585072014e-308, 1e-200, 1e-20, 0.5, Math.BitDecrement(1), 1,
            Math.BitIncrement(1), 1.5, 2, 3, Math.PI, 40, 708.5, 709.78, 709.79, 710.47, 710.48, 745.1, 745.2, 1074,
            1e5, 1e9, 1L << 50, (1L << 52) + 1, 1L << 53, 1e22, 1e155, 1e300, MaxValue, PositiveInfinity, NaN,
        }.SelectMany(x => new[] { x, -x }),
    ];

    private static readonly Dictionary<string, Func<double, double>> Unary = new()
    {
        ["Exp"] = Math.Exp,
        ["Log"] = Math.Log,
        ["Log2"] = Math.Log2,
        ["Log10"] = Math.Log10,
        ["Sqrt"] = Math.Sqrt,
        ["Cbrt"] = Math.Cbrt,
        ["Abs"] = Math.Abs,
        ["Sign"] = x => x == 0 || IsNaN(x) ? x : Math.Sign(x),
        ["Sin"] = Math.Sin,
        ["Cos"] = Math.Cos,
        ["Tan"] = Math.Tan,
        ["Asin"] = Math.Asin,
        ["Acos"] = Math.Acos,
        ["Atan"] = Math.Atan,
        ["Sinh"] = Math.Sinh,
        ["Cosh"] = Math.Cosh,
        ["Tanh"] = Math.Tanh,
        ["Asinh"] = Math.Asinh,
        ["Acosh"] = Math.Acosh,
        ["Atanh"] = Math.Atanh,
        ["Sinc"] = x => x == 0 ? 1 : Math.Sin(x) / x,
    };

    private static readonly Dictionary<string, Func<double, double, double>> Binary = new()
    {
        ["Pow"] = Math.Pow,
        ["Atan2"] = Math.Atan2,
        ["Hypot"] = Hypot,
        ["Min"] = Math.Min,
        ["Max"] = Math.Max,
    };

    public static TheoryData<string> UnaryNames => [.. Unary.Keys];

    public static TheoryData<string> BinaryNames => [.. Binary.Keys];

    [Theory]
    [MemberData(nameof(UnaryNames))]
    public void Unary_functions_agree_with_Math_on_edges_and_at_random(string name)
    {
        double[] x = [.. Edges, .. RandomNumbers(seed: 1)];
        AssertAgrees(name, x, new double[x.Length], (a, _) => Unary[name](a));
    }

    [Theory]
    [MemberData(nameof(BinaryNames))]
    public void Binary_functions_agree_with_Math_on_edges_and_at_random(string name)
    {
        double[] x = [.. Edges.SelectMany(a => Edges.Select(_ => a)), .. RandomNumbers(seed: 1)];
        double[] y = [.. Edges.SelectMany(_ => Edges), .. RandomNumbers(seed: 2)];
        AssertAgrees(name, x, y, Binary[name]);
    }

    [Theory]
    [InlineData("Expm1", -1, -0.0, 0.0, PositiveInfinity)]
    [InlineData("Log1p", NaN, -0.0, 0.0, PositiveInfinity)]
    [InlineData("Sigmoid", 0, 0.5, 0.5, 1)]
    [InlineData("Erf", -1, -0.0, 0.0, 1)]
    [InlineData("Erfc", 2, 1, 1, 0)]
    [InlineData("SincSlope", NaN, 0.0, -0.0, NaN)]
    [InlineData("SincCurvature", NaN, -1.0 / 3, -1.0 / 3, NaN)]
    [InlineData("Gamma", NaN, NegativeInfinity, PositiveInfinity, PositiveInfinity)]
    [InlineData("Lgamma", PositiveInfinity, PositiveInfinity, PositiveInfinity, PositiveInfinity)]
    [InlineData("Digamma", NaN, PositiveInfinity, NegativeInfinity, PositiveInfinity)]
    [InlineData("Trigamma", NaN, PositiveInfinity, PositiveInfinity, 0)]
    public void Functions_that_Math_lacks_take_their_limits(
        string name, double atNegativeInfinity, double atNegativeZero, double atZero, double atInfinity)
    {
        Assert.Equal(
            [atNegativeInfinity, atNegativeZero, atZero, atInfinity, NaN],
            AtEveryWidth(name, [NegativeInfinity, -0.0, 0.0, PositiveInfinity, NaN]),
            Identical);
    }

    [Theory]
    [InlineData("Expm1", Epsilon, Epsilon)]
    [InlineData("Expm1", 709.79, PositiveInfinity)]
    [InlineData("Log1p", -Epsilon, -Epsilon)]
    [InlineData("Log1p", -1, NegativeInfinity)]
    [InlineData("Log1p", -1.5, NaN)]
    [InlineData("Log1p", MaxValue, 709.782712893384)]
    [InlineData("Erfc", 27.3, 0)]
    [InlineData("Gamma", -1, NaN)]
    [InlineData("Gamma", -1e300, NaN)]
    [InlineData("Gamma", 171.7, PositiveInfinity)]
    [InlineData("Gamma", -300.5, -0.0)]
    [InlineData("Gamma", -1e15 + 0.5, 0.0)]
    [InlineData("Lgamma", 1, 0)]
    [InlineData("Lgamma", 2, 0)]
    [InlineData("Lgamma", -3, PositiveInfinity)]
    [InlineData("Lgamma", MaxValue, PositiveInfinity)]
    [InlineData("Digamma", -2, NaN)]
    [InlineData("Trigamma", -2, PositiveInfinity)]
    public void Poles_zeros_and_overflows_are_where_they_belong(string name, double x, double expected) =>
        Assert.Equal([expected], AtEveryWidth(name, [x]), Identical);

    /// <summary>Neighbours differ wildly, so that a lane which leaned on another would show.</summary>
    private static IEnumerable<double> RandomNumbers(int seed)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, 20_000).Select(_ => (2 * random.NextDouble() - 1) * random.Next(5) switch
        {
            0 => 1,
            1 => 10,
            2 => 800,
            3 => Math.ScaleB(1, random.Next(-60, 60)),
            _ => Math.ScaleB(1, random.Next(-1074, 1024)),
        });
    }

    private static void AssertAgrees(string name, double[] x, double[] y, Func<double, double, double> scalar)
    {
        double bound = AccuracyTests.Bounds.TryGetValue(name, out double ulps) ? ulps + ScalarUlps : 0;
        double[] actual = AtEveryWidth(name, x, y);
        for (int i = 0; i < x.Length; i++)
        {
            double expected = scalar(x[i], y[i]);
            bool close = IsFinite(expected) && IsNegative(expected) == IsNegative(actual[i])
                && Math.Abs(actual[i] - expected) <= bound * Ulp(expected);
            if (!close && !Identical(expected, actual[i]))
            {
                Assert.Fail($"{name}({x[i]:R}, {y[i]:R}) is {actual[i]:R}, not {expected:R}");
            }
        }
    }
}
