using System.Numerics;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests;

public class ComplexTests
{
    private static readonly Dictionary<string, Func<Complex, Complex>> References = new()
    {
        ["exp(z)"] = Complex.Exp,
        ["log(z)"] = Complex.Log,
        ["log10(z)"] = Complex.Log10,
        ["log2(z)"] = z => Complex.Log(z) / Math.Log(2),
        ["sqrt(z)"] = Complex.Sqrt,
        ["sinh(z)"] = Complex.Sinh,
        ["cosh(z)"] = Complex.Cosh,
        ["tanh(z)"] = Complex.Tanh,
        ["coth(z)"] = z => 1 / Complex.Tanh(z),
        ["sech(z)"] = z => 1 / Complex.Cosh(z),
        ["sin(z)"] = Complex.Sin,
        ["cos(z)"] = Complex.Cos,
        ["tan(z)"] = Complex.Tan,
        ["sinh(asinh(z)) + cosh(acosh(z)) + tanh(atanh(z))"] = z => 3 * z,
        ["conj(z)*abs(z) + arg(z) - 2j*imag(z)/real(z)"] =
            z => (Complex.Conjugate(z) * z.Magnitude) + z.Phase - new Complex(0, 2 * z.Imaginary / z.Real),
        ["z^5 - z^-2 + z^0"] = z => (z * z * z * z * z) - (1 / (z * z)) + 1,
        ["z^0.37"] = z => Complex.Pow(z, 0.37),
        ["z^(1 - z) + 2^z + e^z"] = z => Complex.Pow(z, 1 - z) + Complex.Pow(2, z) + Complex.Exp(z),
        ["(1 - z)/(2i + z) + z/3i"] = z => ((1 - z) / (new Complex(0, 2) + z)) + (z / new Complex(0, 3)),
        ["(real(z) > 0 ? z : -1i)"] = z => z.Real > 0 ? z : -Complex.ImaginaryOne,
    };

    public static TheoryData<string> Expressions => [.. References.Keys];

    [Theory]
    [MemberData(nameof(Expressions))]
    public void Values_and_slopes_agree_with_complex_arithmetic_in_every_quadrant(string text)
    {
        var kernel = Model.Parse($"fn f(z) = {text}; complex(u, v) = f(complex(a, b))").Core.Kernel;
        Func<Complex, Complex> f = References[text];
        foreach (Complex z in (Complex[])[new(0.7, 1.9), new(-1.3, 0.4), new(-0.2, -2.6), new(3.1, -0.05)])
        {
            double[] r = Run.Evaluators[0].Outputs(
                kernel, new([new double[1], new double[1]], 1), [z.Real, z.Imaginary], true);
            Complex Slope(Complex h) => (f(z + h) - f(z - h)) / (2 * h.Magnitude);

            Assert.InRange((f(z) + new Complex(r[2], r[5])).Magnitude, 0, 1e-13 * f(z).Magnitude);
            Assert.InRange((Slope(1e-5) + new Complex(r[0], r[3])).Magnitude, 0, 1e-7 * (1 + f(z).Magnitude));
            Assert.InRange((Slope(new(0, 1e-5)) + new Complex(r[1], r[4])).Magnitude, 0, 1e-7 * (1 + f(z).Magnitude));
        }
    }

    [Theory]
    [InlineData("real(tanh(complex(a, 1)))", 1)]
    [InlineData("real(coth(complex(-a, 1)))", -1)]
    [InlineData("abs(sech(complex(a, 1)))", 0)]
    public void A_large_real_part_does_not_overflow(string text, double value) =>
        Assert.Equal(value, Run.Calculate(text, ("a", 2000)), 1e-15);

    [Fact]
    public void A_root_is_complex_only_where_its_argument_is()
    {
        Assert.True(double.IsNaN(Run.Calculate("sqrt(-4)")));
        Assert.Equal(-2, Run.Calculate("imag(sqrt(-4 - 1e-300i))"), 1e-15);
    }

    [Fact]
    public void A_complex_equation_is_two_and_a_let_may_be_complex()
    {
        Model model = Model.Parse("model M(f) { param R, C; let s = 2i*pi*f; complex(re, -im) = R + 1/(s*C) }");
        double[] f = [0.5], zero = [0];

        Assert.Equal(["re", "im"], model.Observed);
        Assert.Equal([-3, 1 / (2 * Math.PI)], model.Residuals([f, zero, zero], [3, 2]));
    }
}
