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
        ["Floor"] = Math.Floor,
        ["Ceil"] = Math.Ceiling,
        ["Round"] = x => Math.Round(x, MidpointRounding.AwayFromZero),
        ["Coth"] = x => 1 / Math.Tanh(x),
        ["Sinc"] = x => x == 0 ? 1 : Math.Sin(x) / x,
    };

    private static readonly Dictionary<string, Func<double, double, double>> Binary = new()
    {
        ["Pow"] = Math.Pow,
        ["Atan2"] = Math.Atan2,
        ["Hypot"] = Hypot,
        ["Min"] = Math.Min,
        ["Max"] = Math.Max,

        // Python's rule, on the exact remainder.
        ["Mod"] = (x, y) => CopySign(x % y != 0 && IsNegative(x) != IsNegative(y) ? (x % y) + y : x % y, y),
    };

    public static TheoryData<string> UnaryNames => [.. Unary.Keys];

    public static TheoryData<string> BinaryNames => [.. Binary.Keys];

    public static TheoryData<string> SpecialNames =>
    [
        "Floor", "Ceil", "Round", "Mod", "Coth", "Sech", "Erfcx", "Normcdf", "Lambertw", "LambertwExp", "Gammainc",
        "GammaincSlope", "Besselj0", "Besselj1", "Bessely0", "Bessely1", "Besseli0", "Besseli1", "Besselk0", "Besselk1",
    ];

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

    /// <summary>The two share no code, and mostly not even the method.</summary>
    [Theory]
    [MemberData(nameof(SpecialNames))]
    public void Vector_code_agrees_with_the_value_for_plain_numbers_on_edges_and_at_random(string name)
    {
        double[] x = [.. Edges.SelectMany(a => Edges.Select(_ => a)), .. RandomNumbers(seed: 1)];
        double[] y = [.. Edges.SelectMany(_ => Edges), .. RandomNumbers(seed: 2)];
        double[] actual = AtEveryWidth(name, x, y);
        for (int i = 0; i < x.Length; i++)
        {
            double plain = PlainValue(name, x[i], y[i]);
            if (!plain.Equals(actual[i]) && !(Math.Abs(plain - actual[i]) < 1e-10 * Math.Abs(actual[i]) + 1e-300))
            {
                Assert.Fail($"{name}({x[i]:R}, {y[i]:R}) is {actual[i]:R} in a vector but {plain:R} as a number");
            }
        }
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
    [InlineData("Sech", 0, 1, 1, 0)]
    [InlineData("Erfcx", PositiveInfinity, 1, 1, 0)]
    [InlineData("Normcdf", 0, 0.5, 0.5, 1)]
    [InlineData("Lambertw", NaN, -0.0, 0.0, PositiveInfinity)]
    [InlineData("Besselj0", 0, 1, 1, 0)]
    [InlineData("Besselj1", -0.0, -0.0, 0.0, 0)]
    [InlineData("Bessely0", NaN, NegativeInfinity, NegativeInfinity, 0)]
    [InlineData("Bessely1", NaN, NegativeInfinity, NegativeInfinity, 0)]
    [InlineData("Besseli0", PositiveInfinity, 1, 1, PositiveInfinity)]
    [InlineData("Besseli1", NegativeInfinity, -0.0, 0.0, PositiveInfinity)]
    [InlineData("Besselk0", NaN, PositiveInfinity, PositiveInfinity, 0)]
    [InlineData("Besselk1", NaN, PositiveInfinity, PositiveInfinity, 0)]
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
    [InlineData("Round", 0.49999999999999994, 0)]
    [InlineData("Round", -2.5, -3)]
    [InlineData("Lambertw", -1 / Math.E, -1)]
    [InlineData("Lambertw", -0.3678794411714424, NaN)]
    [InlineData("Besseli0", 714, PositiveInfinity)]
    [InlineData("Besselk1", 743, 0)]
    public void Poles_zeros_and_overflows_are_where_they_belong(string name, double x, double expected) =>
        Assert.Equal([expected], AtEveryWidth(name, [x]), Identical);

    /// <summary>The expected values of Mod are Python's, or NaN where it refuses.</summary>
    [Theory]
    [InlineData("Mod", -7, 3, 2)]
    [InlineData("Mod", 7, -3, -2)]
    [InlineData("Mod", 6, -3, -0.0)]
    [InlineData("Mod", 1, 0.1, 0.09999999999999995)]
    [InlineData("Mod", 1e300, 7, 1)]
    [InlineData("Mod", -1e-20, 1, 1)]
    [InlineData("Mod", -1, PositiveInfinity, PositiveInfinity)]
    [InlineData("Mod", 1, 0, NaN)]
    [InlineData("Gammainc", 2, 0, 0)]
    [InlineData("Gammainc", 0, 0.3, 1)]
    [InlineData("Gammainc", 0, 0, NaN)]
    [InlineData("Gammainc", 2, -1, NaN)]
    [InlineData("Gammainc", -1, 2, NaN)]
    [InlineData("Gammainc", 2, PositiveInfinity, 1)]
    [InlineData("Gammainc", PositiveInfinity, 2, 0)]
    [InlineData("Gammainc", PositiveInfinity, PositiveInfinity, NaN)]
    [InlineData("LambertwExp", 0, 5000, 0)]
    [InlineData("LambertwExp", -1, 5000, NaN)]
    [InlineData("FaddeevaRe", 0, 0, 1)]
    [InlineData("FaddeevaRe", 30, 0, 0)]
    [InlineData("FaddeevaRe", NaN, 1, NaN)]
    [InlineData("FaddeevaRe", 1, NaN, NaN)]
    public void Functions_of_two_arguments_keep_their_conventions(string name, double x, double y, double expected) =>
        Assert.Equal([expected], AtEveryWidth(name, [x], [y]), Identical);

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
