using static ModelDsl.Catalog.Role;
using static ModelDsl.Catalog.Traits;

namespace ModelDsl.Catalog;

/// <summary>The one place where each function is declared.</summary>
internal static class FunctionTable
{
    /// <summary>The weight of a function whose vector code is called rather than inlined.</summary>
    private const int Called = 2;

    private const Traits Bordered = Unbounded | Steep | Edge, Extreme = Saturates | Traits.Arithmetic | Associative;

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
        Of("erfcx", Scalar.Erfcx, "2*u*v - 1.1283791670955126", Hidden | Unbounded | Saturates, Called, Transition),
        Of("digamma", Scalar.Digamma, "trigamma(u)", Newer | Unbounded, Called, Positive),
        Of("trigamma", Scalar.Trigamma, null, Newer | Unbounded, Called, Positive),
        Of("sincSlope", Scalar.SincSlope, "sincCurvature(u)", Hidden, Called, Transition, 3),
        Of("sincCurvature", Scalar.SincCurvature, null, Hidden, Called, Transition, 3),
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
