using System.Globalization;
using CsCheck;
using MathNet.Numerics;

namespace ModelDsl.Language.Tests.Support;

/// <summary>Where a sample is evaluated. With a source of noise, every operation rounds a little differently.</summary>
internal sealed record Point(double X, double[] Parameters, Random? Noise = null);

/// <summary>
/// A random expression in x, a, b and c, with its value by plain arithmetic that shares no code with ours.
/// </summary>
internal sealed record Sample(string Text, Func<Point, double> Exact)
{
    public static readonly Dictionary<string, Func<double, double>> Unary = new()
    {
        ["exp"] = Math.Exp,
        ["expm1"] = x => Math.Abs(x) < 1 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1,
        ["log"] = Math.Log,
        ["ln"] = Math.Log,
        ["log1p"] = x => Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x),
        ["log2"] = Math.Log2,
        ["log10"] = Math.Log10,
        ["sqrt"] = Math.Sqrt,
        ["cbrt"] = Math.Cbrt,
        ["abs"] = Math.Abs,
        ["sign"] = x => x == 0 || double.IsNaN(x) ? x : Math.Sign(x),
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
        ["asinh"] = Math.Asinh,
        ["acosh"] = Math.Acosh,
        ["atanh"] = Math.Atanh,
        ["sinc"] = x => x == 0 ? 1 : Math.Sin(x) / x,
        ["erf"] = x => x == 0 ? x : SpecialFunctions.Erf(x),
        ["erfc"] = SpecialFunctions.Erfc,
        ["gamma"] = Gamma,
        ["lgamma"] = x => double.IsInfinity(x) || (x <= 0 && double.IsInteger(x)) ? double.PositiveInfinity
            : x is 1 or 2 ? 0
            : x > 100 ? SpecialFunctions.GammaLn(x)
            : x < -100 ? Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - SpecialFunctions.GammaLn(1 - x)
            : Math.Log(Math.Abs(Gamma(x))),
        ["sigmoid"] = x => 1 / (1 + Math.Exp(-x)),
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
        ["round"] = x => Math.Round(x, MidpointRounding.AwayFromZero),
        ["coth"] = x => 1 / Math.Tanh(x),
        ["sech"] = x => 1 / Math.Cosh(x),
        ["erfcx"] = Reference.Erfcx,
        ["normcdf"] = x => SpecialFunctions.Erfc(-x / Math.Sqrt(2)) / 2,
        ["lambertw"] = Reference.Lambertw,
        ["besselj0"] = x => Reference.BesselJ(0, x),
        ["besselj1"] = x => Reference.BesselJ(1, x),
        ["bessely0"] = x => Reference.BesselY(0, x),
        ["bessely1"] = x => Reference.BesselY(1, x),
        ["besseli0"] = x => Reference.BesselI(0, x),
        ["besseli1"] = x => Reference.BesselI(1, x),
        ["besselk0"] = x => Reference.BesselK(0, x),
        ["besselk1"] = x => Reference.BesselK(1, x),
    };

    public static readonly Dictionary<string, Func<double, double, double>> Binary = new()
    {
        ["pow"] = Math.Pow,
        ["min"] = Math.Min,
        ["max"] = Math.Max,
        ["hypot"] = (a, b) =>
            double.IsInfinity(a) || double.IsInfinity(b) ? double.PositiveInfinity : double.Hypot(a, b),
        ["atan2"] = Math.Atan2,
        ["mod"] = (x, y) => double.CopySign(x % y != 0 && x < 0 != y < 0 ? (x % y) + y : x % y, y),
        ["gammainc"] = Reference.Gammainc,
    };

    /// <summary>Each takes x - mid and the arguments after those.</summary>
    public static readonly Dictionary<string, (int Widths, Func<double, double, double, double> Value)> Peaks = new()
    {
        ["gaussian"] = (1, (d, sigma, _) => Reference.Gaussian(d, sigma)),
        ["lorentzian"] = (1, (d, hwhm, _) => Reference.Lorentzian(d, hwhm)),
        ["pseudovoigt"] = (2, Reference.PseudoVoigt),
        ["voigt"] = (2, Reference.Voigt),
        ["emg"] = (2, Reference.Emg),
    };

    private static readonly (string, Func<double, double, double>)[] Operators =
        [("+", (a, b) => a + b), ("-", (a, b) => a - b), ("*", (a, b) => a * b), ("/", (a, b) => a / b)];

    private static readonly (string, Func<double, double, bool>)[] Relations =
    [
        ("<", (a, b) => a < b), ("<=", (a, b) => a <= b), (">", (a, b) => a > b), (">=", (a, b) => a >= b),
        ("==", (a, b) => a == b), ("!=", (a, b) => a != b),
    ];

    private static readonly Gen<Sample> Parameter =
        Gen.Int[0, 2].Select(i => new Sample("abc"[i].ToString(), p => p.Parameters[i]));

    private static readonly Gen<Sample> Leaf = Gen.Frequency(
        (3, Gen.Const(new Sample("x", p => p.X))),
        (5, Parameter),
        (2, OneOf(0.25, 0.7, 1.0, 2, 3, 10).Select(Number)));

    /// <summary>The same samples for the same seed, nested up to the given depth.</summary>
    public static Sample[] Draw(int count, int depth, uint seed)
    {
        var (generator, random) = (OfDepth(depth), new PCG(1, seed));
        return [.. Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out Size _))];
    }

    public double At(Point point) => Exact(point) * (1 + (((point.Noise?.NextDouble() ?? 0.5) - 0.5) * 2e-14));

    /// <summary>The sample as a model whose parameters are a, b and c, in that order.</summary>
    public string AsModel(string name) =>
        $"model {name}(x) {{ param a, b, c; let all = a + b + c; y = {Text} }}\n";

    private static Sample Peak(string name, Sample x, Sample mid, Sample first, Sample second) => new(
        $"{name}({x.Text}, {mid.Text}, {first.Text}{(Peaks[name].Widths == 2 ? ", " + second.Text : "")})",
        p => Peaks[name].Value(x.At(p) - mid.At(p), first.At(p), second.At(p)));

    private static double Gamma(double x) =>
        x == 0 ? 1 / x : x > 172 ? double.PositiveInfinity : x < 0
            && double.IsInteger(x) ? double.NaN : SpecialFunctions.Gamma(x);

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static Sample Number(double value) => new($"({value.ToString(CultureInfo.InvariantCulture)})", _ => value);

    private static Gen<Sample> OfDepth(int depth)
    {
        if (depth == 0)
        {
            return Leaf;
        }

        var part = OfDepth(depth - 1);
        return Gen.Frequency(
            (2, Leaf),
            (12, Gen.Select(OneOf(Operators), part, part, (o, a, b) =>
                new Sample($"({a.Text} {o.Item1} {b.Text})", p => o.Item2(a.At(p), b.At(p))))),
            (7, Gen.Select(OneOf([.. Unary.Keys]), part, (f, a) =>
                new Sample($"{f}({a.Text})", p => Unary[f](a.At(p))))),
            (2, Gen.Select(OneOf([.. Binary.Keys]), part, part, (f, a, b) =>
                new Sample($"{f}({a.Text}, {b.Text})", p => Binary[f](a.At(p), b.At(p))))),
            (2, Gen.Select(part, OneOf(-3, -1, -0.5, 0, 0.3, 0.5, 1, 1.5, 2, 3, 5), (a, n) =>
                new Sample($"({a.Text}^{Number(n).Text})", p => Math.Pow(a.At(p), n)))),
            (1, Gen.Select(OneOf([.. Peaks.Keys]), part, Leaf, Parameter, Parameter, Peak)),
            (1, part.Select(a => new Sample($"(-{a.Text})", p => -a.At(p)))),
            (1, Gen.Select(OneOf(Relations), Leaf, part, part, part, (r, a, b, yes, no) => new Sample(
                $"if({a.Text} {r.Item1} {b.Text}, {yes.Text}, {no.Text})",
                p => r.Item2(a.At(p), b.At(p)) ? yes.At(p) : no.At(p)))));
    }
}
