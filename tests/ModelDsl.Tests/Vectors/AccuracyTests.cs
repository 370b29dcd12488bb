using System.Globalization;
using Xunit.Abstractions;
using static ModelDsl.Tests.Vectors.VectorFunction;

namespace ModelDsl.Tests.Vectors;

public class AccuracyTests(ITestOutputHelper output)
{
    /// <summary>Constants are folded by short code that rests on the platform's own maths library.</summary>
    private const double PlainBound = 600;

    private static readonly ILookup<string, ExactValue> ExactValues = ReadExactValues();

    /// <summary>The bounds of docs/functions.md, in units in the last place.</summary>
    internal static readonly Dictionary<string, double> Bounds = new (double Ulps, string Names)[]
    {
        (0.5, "Sqrt"),
        (1, "Cbrt Log2 Log10 Pow"),
        (1.5, "Exp Log Log1p Hypot"),
        (2, "Sin Cos Cosh Erf Coth"),
        (2.5, "Expm1 Atan Sech"),
        (3, "Sigmoid Sinh Tanh Asin Acos Atan2 Asinh Acosh Atanh Sinc Lambertw Besselk0 Besselk1"),
        (4, "Tan Erfc SincSlope SincCurvature Normcdf Besseli0 Besseli1"),
        (5, "Erfcx LambertwExp"),
        (8, "Gamma Lgamma Digamma Trigamma"),
        (10, "Besselj0 Besselj1 Bessely0 Bessely1"),
        (40, "Gammainc GammaincSlope"),
        (1000, "FaddeevaRe FaddeevaIm FaddeevaSlopeRe FaddeevaSlopeIm"),
    }.SelectMany(row => row.Names.Split(' ').Select(name => (name, row.Ulps))).ToDictionary();

    public static TheoryData<string> Functions => [.. Bounds.Keys];

    /// <summary>The plain Γ underflows early, and its logarithm has only an absolute bound near its zeros.</summary>
    public static TheoryData<string> PlainFunctions => [.. Bounds.Keys.Except(["Gamma", "Lgamma"])];

    [Theory]
    [MemberData(nameof(Functions))]
    public void Stays_within_its_bound_of_the_exact_value(string name)
    {
        ExactValue[] cases = [.. ExactValues[name]];
        double[] actual = AtEveryWidth(name, [.. cases.Select(c => c.X)], [.. cases.Select(c => c.Y)]);
        AssertWithin(Bounds[name], name, actual);
    }

    [Theory]
    [MemberData(nameof(PlainFunctions))]
    public void The_value_for_plain_numbers_is_near_the_exact_one_too(string name) =>
        AssertWithin(PlainBound, name, [.. ExactValues[name].Select(c => PlainValue(name, c.X, c.Y))]);

    [Theory]
    [InlineData("Sin")]
    [InlineData("Cos")]
    public void SinCos_gives_the_bits_of_the_single_functions(string name)
    {
        double[] x = [.. ExactValues[name].Select(c => c.X)];
        Assert.Equal(AtEveryWidth(name, x), AtEveryWidth(name + "OfSinCos", x));
    }

    [Fact]
    public void A_huge_angle_next_to_a_quarter_turn_keeps_its_digits()
    {
        const double Cosine = -4.687165924254628e-19;
        double actual = AtEveryWidth("Cos", [Math.ScaleB(6381956970095103, 797)])[0];
        Assert.Equal(Cosine, actual, Bounds["Cos"] * Ulp(Cosine));
    }

    [Fact]
    public void Powers_that_a_double_holds_are_exact()
    {
        List<(double Base, double Exponent, double Power)> cases = [];
        for (long root = 2; root < 300; root++)
        {
            for (long exponent = 1, power = root; power < 1L << 53; exponent++, power *= root)
            {
                cases.Add((root, exponent, power));
                cases.Add((root * root, exponent / 2.0, power));
            }
        }

        Assert.Equal(
            cases.Select(c => c.Power),
            AtEveryWidth("Pow", [.. cases.Select(c => c.Base)], [.. cases.Select(c => c.Exponent)]));
    }

    [Fact]
    public void Logarithms_of_powers_of_their_base_are_whole()
    {
        double[] twos = Whole(-1074, 1023), tens = Whole(-300, 308);
        Assert.Equal(twos, AtEveryWidth("Log2", [.. twos.Select(n => Math.ScaleB(1, (int)n))]));
        Assert.Equal(tens, AtEveryWidth("Log10", [.. tens.Select(n => Parse(FormattableString.Invariant($"1e{n}")))]));
    }

    [Fact]
    public void Roots_of_perfect_cubes_are_exact()
    {
        double[] roots = Whole(-2000, 2000);
        Assert.Equal(roots, AtEveryWidth("Cbrt", [.. roots.Select(n => n * n * n)]));
    }

    [Fact]
    public void Gamma_gives_exact_factorials()
    {
        double[] n = Whole(1, 23);
        Assert.Equal(n.Select(k => Whole(1, (int)k - 1).Aggregate(1.0, (a, b) => a * b)), AtEveryWidth("Gamma", n));
    }

    private void AssertWithin(double bound, string name, double[] actual)
    {
        var errors = ExactValues[name].Zip(actual, (exact, value) => (Ulps: Error(name, exact, value), exact, value));
        var worst = errors.MaxBy(error => double.IsNaN(error.Ulps) ? double.PositiveInfinity : error.Ulps);
        output.WriteLine($"{name}: {worst.Ulps:F2} ulp at {worst.exact.X:R}, {worst.exact.Y:R}");
        Assert.True(worst.Ulps <= bound, $"{name} gave {worst.value:R} for {worst.exact}: {worst.Ulps} ulp");
    }

    private static double[] Whole(int first, int last) =>
        [.. Enumerable.Range(first, last - first + 1).Select(n => (double)n)];

    private static double Error(string name, ExactValue exact, double actual)
    {
        // These are differences that pass through zero, where the error is that of the terms.
        double size = Math.Abs(exact.X);
        double terms = name switch
        {
            "SincSlope" or "SincCurvature" => size > 1 ? 1 / size : 0,
            "Lgamma" when exact.X < 0 => Math.Max(1, size * Math.Log(size)),
            "Digamma" => Math.Log(size + 10),
            "Besselj0" or "Besselj1" or "Bessely0" or "Bessely1" when size > 0.5 => Math.Sqrt(2 / Math.PI / size),
            "FaddeevaSlopeIm" => 0.5 / (1 + (size * size) + (exact.Y * exact.Y)),

            // A tail is the exponential of a rounded number.
            "Gammainc" or "GammaincSlope" when exact.Nearest != 0 =>
                Math.Abs(exact.Nearest * Math.Log(Math.Abs(exact.Nearest))),
            _ => 0,
        };
        double error = (actual - exact.Nearest) / Ulp(exact.Nearest) - exact.RestInUlps;
        return terms > Math.Abs(exact.Nearest) ? Math.Abs(actual - exact.Nearest) / Ulp(terms) : Math.Abs(error);
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static ILookup<string, ExactValue> ReadExactValues() =>
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Vectors", "ExactValues.txt"))
            .Select(line => line.Split(' '))
            .ToLookup(f => f[0], f => new ExactValue(Parse(f[1]), Parse(f[2]), Parse(f[3]), Parse(f[4])));

    private sealed record ExactValue(double X, double Y, double Nearest, double RestInUlps);
}
