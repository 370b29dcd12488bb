using static ModelDsl.Catalog.Role;
using static ModelDsl.Catalog.Traits;

namespace ModelDsl.Catalog;

/// <summary>The one place where each function is declared.</summary>
internal static class FunctionTable
{
    /// <summary>The weight of a function whose vector code is called rather than inlined.</summary>
    private const int Called = 2;

    private const Traits Bordered = Unbounded | Steep | Edge, Extreme = Saturates | Traits.Arithmetic | Associative;
    private const Traits SecondKind = Unbounded | Saturates | Edge;

    public static readonly Function[] All =
    [
        Of("exp", Math.Exp, "v", Unbounded | Saturates, 21, Exponential),
        Of("log", Math.Log, "1/u", Unbounded | Edge, 35, Logarithm).Cut(0),
        Of("log1p", Scalar.Log1p, "1/(1 + u)", Unbounded | Edge, 40, Positive).Cut(-1),
        Of("sqrt", Math.Sqrt, "0.5/v", Bordered, 2, Root, 0.5).Cut(0),
        Of("sign", Scalar.Sign, "0", Saturates | Edge, 8, Jump),
        Of("abs", Math.Abs, "sign(u)", Traits.Arithmetic, 2, Corner).Cut(0),
        Of("sin", Math.Sin, "cos(u)", None, 54, Wave),
        Of("cos", Math.Cos, "-sin(u)", None, 54, Wave),
        Of("sinh", Math.Sinh, "cosh(u)", Unbounded, Called, Transition),
        Of("cosh", Math.Cosh, "sinh(u)", Unbounded, 22, Transition).Cut(0),
        Of("tanh", Math.Tanh, "(1 - v)*(1 + v)", Saturates, 35, Transition),
        Of("sigmoid", Scalar.Sigmoid, "v*(1 - v)", Saturates, 28, Transition),
        Of("pow", Scalar.Pow, null, null, Bordered | Saturates, Called, Power).Cut(0),
        Of("min", Math.Min, null, null, Extreme, 2, Corner),
        Of("max", Math.Max, null, null, Extreme, 2, Corner),
        Of("hypot", Scalar.Hypot, "chain(u, 1/v)", "chain(w, 1/v)", Associative, 24, Length),
        Of("expm1", Scalar.Expm1, "exp(u)", Unbounded | Saturates, 28, Exponential),
        Of("log2", Scalar.Log2, "1/log(2)/u", Unbounded | Edge, 40, Logarithm, Math.Log(2)).Cut(0),
        Of("log10", Math.Log10, "1/log(10)/u", Unbounded | Edge, 40, Logarithm, Math.Log(10)).Cut(0),
        Of("cbrt", Scalar.Cbrt, "1/(3*v^2)", Steep | Edge, Called, Root, 1.0 / 3),
        Of("tan", Math.Tan, "1 + v^2", None, Called, Confined),
        Of("asin", Math.Asin, "1/sqrt((1 - u)*(1 + u))", Bordered, 8, Confined).Cut(-1, 1),
        Of("acos", Math.Acos, "-(1/sqrt((1 - u)*(1 + u)))", Bordered, 8, Confined).Cut(-1, 1),
        Of("atan", Math.Atan, "1/(1 + u^2)", Saturates, 32, Transition),

        // Dividing twice by the radius cannot overflow as its square would.
        Of("atan2", Math.Atan2, "w/hypot(u, w)/hypot(u, w)", "-(u/hypot(u, w)/hypot(u, w))",
            Saturates | Steep | Edge, Called, Angle),
        Of("asinh", Scalar.Asinh, "1/hypot(1, u)", None, Called, Transition),
        Of("acosh", Scalar.Acosh, "1/(sqrt(u - 1)*sqrt(1 + u))", Bordered, Called, AboveOne).Cut(1),
        Of("atanh", Scalar.Atanh, "1/((1 - u)*(1 + u))", Unbounded | Edge, Called, Confined).Cut(-1, 1),
        Of("sinc", Scalar.Sinc, "sincSlope(u)", None, Called, Transition, 3),
        Of("erf", Scalar.Erf, "1.1283791670955126*exp(-u^2)", Saturates, Called, Transition),
        Of("erfc", Scalar.Erfc, "-1.1283791670955126*exp(-u^2)", Saturates, Called, Transition),
        Of("gamma", Scalar.Gamma, "v*digamma(u)", Unbounded, Called, Positive),
        Of("lgamma", Scalar.Lgamma, "digamma(u)", Unbounded, Called, Positive),
        Of("logCosh", Scalar.LogCosh, "tanh(u)", Hidden, 0, Transition),
        Of("softplus", Scalar.Softplus, "sigmoid(u)", Hidden | Saturates, 0, Transition),

        // Far out the plain slope cancels, and its asymptotic series takes over.
        Of("erfcx", Scalar.Erfcx,
            "if(u < 70, 2*u*v - 1.1283791670955126,"
                + " -0.5641895835477563*u^-2*(1 - u^-2*(1.5 - u^-2*(3.75 - 13.125*u^-2))))",
            Newer | Unbounded | Saturates, Called, Transition),
        Of("digamma", Scalar.Digamma, "trigamma(u)", Newer | Unbounded, Called, Positive),
        Of("trigamma", Scalar.Trigamma, null, Newer | Unbounded, Called, Positive),
        Of("sincSlope", Scalar.SincSlope, "sincCurvature(u)", Hidden, Called, Transition, 3),
        Of("sincCurvature", Scalar.SincCurvature, null, Hidden, Called, Transition, 3),
        Of("floor", Math.Floor, "0", Newer | Edge, 5, Staircase),
        Of("ceil", Math.Ceiling, "0", Newer | Edge, 7, Staircase),
        Of("round", Scalar.Round, "0", Newer | Edge, 10, Staircase),

        // The count of periods comes from the value, since u/w can round up to a whole number that it does not reach.
        Of("mod", Scalar.Mod, "1", "-round((u - v)/w)", Newer | Unbounded | Saturates | Edge, Called, Sawtooth),
        Of("coth", u => 1 / Math.Tanh(u), "-(1/sinh(u))^2", Newer | Unbounded | Saturates, 35, Transition).Cut(0),
        Of("sech", Scalar.Sech, "-v*tanh(u)", Newer | Saturates, 27, Transition).Cut(0),
        Of("normcdf", Scalar.Normcdf, "0.3989422804014327*exp(-0.5*u^2)", Newer | Saturates, Called, Transition, 1.4),
        Of("lambertw", Lambert.W, "exp(-v)/(1 + v)", Newer | Bordered, Called, Positive).Cut(Lambert.BranchPoint),
        Of("lambertwExp", Lambert.OfExponential, "if(v < 1, exp(w - v), v/u)/(1 + v)", "v/(1 + v)",
            Hidden | Bordered | Saturates, Called, Transition),
        Of("gammainc", IncompleteGamma.Value,
            "gammaincSlope(u, w)", "if(w < inf, exp(chain(u - 1, log(w)) - w - lgamma(u)), 0)",
            Newer | Bordered | Saturates, Called, Transition).Cut(0),
        Of("gammaincSlope", IncompleteGamma.Slope, null, null, Hidden | Bordered | Saturates, Called, Transition),
        Of("besselj0", u => Bessel.J(0, u), "-besselj1(u)", Newer | Saturates, Called, Wave),
        Of("besselj1", u => Bessel.J(1, u), "if(abs(u) < 1e-9, 0.5, besselj0(u) - v/u)",
            Newer | Saturates, Called, Wave),
        Of("bessely0", u => Bessel.Y(0, u), "-bessely1(u)", Newer | SecondKind, Called, Wave).Cut(0),
        Of("bessely1", u => Bessel.Y(1, u), "bessely0(u) - v/u", Newer | SecondKind, Called, Wave).Cut(0),
        Of("besseli0", u => Bessel.I(0, u), "besseli1(u)", Newer | Unbounded, Called, Transition, 2).Cut(0),
        Of("besseli1", u => Bessel.I(1, u), "if(abs(u) < 1e-9, 0.5, besseli0(u) - v/u)",
            Newer | Unbounded, Called, Transition, 2),
        Of("besselk0", u => Bessel.K(0, u), "-besselk1(u)", Newer | SecondKind, Called, Positive).Cut(0),
        Of("besselk1", u => Bessel.K(1, u), "-besselk0(u) - v/u", Newer | SecondKind, Called, Positive).Cut(0),

        // The parts of the Faddeeva function f(z) at z = u + iw, and of f′. Its second derivative is -2(f + zf′).
        Of("faddeevaRe", (u, w) => Faddeeva.Value(u, w).Real, "faddeevaSlopeRe(u, w)", "-faddeevaSlopeIm(u, w)",
            Hidden, 4, Length),
        Of("faddeevaIm", (u, w) => Faddeeva.Value(u, w).Imaginary, "faddeevaSlopeIm(u, w)", "faddeevaSlopeRe(u, w)",
            Hidden, 4, Length),
        Of("faddeevaSlopeRe", (u, w) => Faddeeva.Slope(u, w).Real,
            "-2*(faddeevaRe(u, w) + u*v - w*faddeevaSlopeIm(u, w))",
            "2*(faddeevaIm(u, w) + u*faddeevaSlopeIm(u, w) + w*v)", Hidden, 4, Length),
        Of("faddeevaSlopeIm", (u, w) => Faddeeva.Slope(u, w).Imaginary,
            "-2*(faddeevaIm(u, w) + u*v + w*faddeevaSlopeRe(u, w))",
            "-2*(faddeevaRe(u, w) + u*faddeevaSlopeRe(u, w) - w*v)", Hidden, 4, Length),
        Of("voigtWing", Faddeeva.VoigtWing,
            "3 - 4*w + u*(30 - w*(120 - 96*w) + u*(315 - w*(2520 - w*(5040 - 2880*w))))",
            "u*(u*(96*w - 60 - u*(840 - w*(3360 - 2880*w))) - 4)", Hidden, 14, Length),
    ];

    public static Function? Find(string name) => Array.Find(All, function => function.Name == name);

    private static Function Of(
        string name, Func<double, double> value, string? slope, Traits traits, int weight, Role role,
        double unit = 1) =>
        new(name, (u, _) => value(u), [slope], traits, weight, role, unit);

    private static Function Of(
        string name, Func<double, double, double> value, string? byU, string? byW, Traits traits, int weight,
        Role role) =>
        new(name, value, [byU, byW], traits, weight, role, 1);
}
