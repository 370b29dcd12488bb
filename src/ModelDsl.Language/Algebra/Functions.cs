using static ModelDsl.Language.Algebra.Traits;

namespace ModelDsl.Language.Algebra;

/// <summary>
/// The one place where each function is declared: its name, its value, its derivative, where it needs care and how
/// large its vector code is. In a derivative, u is the operand and v the function's own value.
/// </summary>
internal static class Functions
{
    /// <summary>The weight of a function whose vector code is called rather than inlined.</summary>
    private const int Called = 2;

    private const double Ln2 = 0.6931471805599453, Ln10 = 2.302585092994046, TwoOverRootPi = 1.1283791670955126;

    private static readonly Dictionary<string, Operation> ByName = [];

    public static readonly Operation Exp = Declare("exp", Math.Exp, (_, v) => v, Unbounded | Saturates, 21);
    public static readonly Operation Log = Declare("log", Math.Log, (u, _) => 1 / u, Unbounded | Edge, 35);
    public static readonly Operation Log1p =
        Declare("log1p", Scalar.Log1p, (u, _) => 1 / (1 + u), Unbounded | Edge, 40);
    public static readonly Operation Sqrt = Declare("sqrt", Math.Sqrt, (_, v) => 0.5 / v, Unbounded | Steep | Edge, 2);
    public static readonly Operation Sign = Declare("sign", Scalar.Sign, (u, _) => u.Number(0), Saturates | Edge, 8);
    public static readonly Operation Abs = Declare("abs", Math.Abs, (u, _) => Sign.Of(u), Arithmetic, 2);
    public static readonly Operation Sin = Declare("sin", Math.Sin, (u, _) => Cos!.Of(u), None, 54);
    public static readonly Operation Cos = Declare("cos", Math.Cos, (u, _) => -Sin.Of(u), None, 54);
    public static readonly Operation Sinh = Declare("sinh", Math.Sinh, (u, _) => Cosh!.Of(u), Unbounded, Called);
    public static readonly Operation Cosh = Declare("cosh", Math.Cosh, (u, _) => Sinh.Of(u), Unbounded, 22);
    public static readonly Operation Tanh = Declare("tanh", Math.Tanh, (_, v) => (1 - v) * (1 + v), Saturates, 35);
    public static readonly Operation Sigmoid = Declare("sigmoid", Scalar.Sigmoid, (_, v) => v * (1 - v), Saturates, 28);

    public static readonly Operation Pow =
        Declare(new("pow", 2, x => Scalar.Pow(x[0], x[1]), PowPartial, Unbounded | Saturates | Steep | Edge, Called));

    public static readonly Operation Min =
        Declare(new("min", 2, x => Math.Min(x[0], x[1]), ExtremePartial, Saturates | Arithmetic, 2));

    public static readonly Operation Max =
        Declare(new("max", 2, x => Math.Max(x[0], x[1]), ExtremePartial, Saturates | Arithmetic, 2));

    public static readonly Operation Hypot =
        Declare(new("hypot", 2, x => Scalar.Hypot(x[0], x[1]), (v, i) => Operation.Chain.Of(v[i], 1 / v), None, 24));

    // These arise only from derivatives and from StableForms, so the language has no name for them.
    public static readonly Operation LogCosh = Unary("logCosh", Scalar.LogCosh, (u, _) => Tanh.Of(u), None, 0);
    public static readonly Operation Softplus =
        Unary("softplus", Scalar.Softplus, (u, _) => Sigmoid.Of(u), Saturates, 0);
    private static readonly Operation Trigamma = Unary("trigamma", Scalar.Trigamma, null, Unbounded, Called);
    private static readonly Operation Digamma =
        Unary("digamma", Scalar.Digamma, (u, _) => Trigamma.Of(u), Unbounded, Called);
    private static readonly Operation SincCurvature = Unary("sincCurvature", Scalar.SincCurvature, null, None, Called);
    private static readonly Operation SincSlope =
        Unary("sincSlope", Scalar.SincSlope, (u, _) => SincCurvature.Of(u), None, Called);

    static Functions()
    {
        const Traits Bordered = Unbounded | Steep | Edge;
        ByName["ln"] = Log;
        Declare("expm1", Scalar.Expm1, (u, _) => Exp.Of(u), Unbounded | Saturates, 28);
        Declare("log2", Scalar.Log2, (u, _) => 1 / Ln2 / u, Unbounded | Edge, 40);
        Declare("log10", Math.Log10, (u, _) => 1 / Ln10 / u, Unbounded | Edge, 40);
        Declare("cbrt", Scalar.Cbrt, (_, v) => 1 / (3 * Square(v)), Steep | Edge, Called);
        Declare("tan", Math.Tan, (_, v) => 1 + Square(v), None, Called);
        Declare("asin", Math.Asin, (u, _) => 1 / Sqrt.Of((1 - u) * (1 + u)), Bordered, 8);
        Declare("acos", Math.Acos, (u, _) => -(1 / Sqrt.Of((1 - u) * (1 + u))), Bordered, 8);
        Declare("atan", Math.Atan, (u, _) => 1 / (1 + Square(u)), Saturates, 32);
        Declare(new("atan2", 2, x => Math.Atan2(x[0], x[1]), Atan2Partial, Saturates | Steep | Edge, Called));
        Declare("asinh", Scalar.Asinh, (u, _) => 1 / Hypot.Of(u.Number(1), u), None, Called);
        Declare("acosh", Scalar.Acosh, (u, _) => 1 / (Sqrt.Of(u - u.Number(1)) * Sqrt.Of(1 + u)), Bordered, Called);
        Declare("atanh", Scalar.Atanh, (u, _) => 1 / ((1 - u) * (1 + u)), Unbounded | Edge, Called);
        Declare("sinc", Scalar.Sinc, (u, _) => SincSlope.Of(u), None, Called);
        Declare("erf", Scalar.Erf, (u, _) => TwoOverRootPi * Exp.Of(-Square(u)), Saturates, Called);
        Declare("erfc", Scalar.Erfc, (u, _) => -TwoOverRootPi * Exp.Of(-Square(u)), Saturates, Called);
        Declare("gamma", Scalar.Gamma, (u, v) => v * Digamma.Of(u), Unbounded, Called);
        Declare("lgamma", Scalar.Lgamma, (u, _) => Digamma.Of(u), Unbounded, Called);
    }

    /// <summary>The names that a formula can call.</summary>
    public static IEnumerable<string> Names => ByName.Keys.Concat(["if"]);

    public static Operation? Find(string name) => ByName.TryGetValue(name, out var function) ? function : null;

    /// <summary>Whether the function takes any number of arguments from two on.</summary>
    public static bool IsAssociative(Operation function) => function == Min || function == Max || function == Hypot;

    private static Node Square(Node u) => u.Power(u.Number(2));

    private static Node PowPartial(Node v, int operand)
    {
        Node u = v[0], b = v[1];
        if (operand == 1)
        {
            // At u = 0 the power vanishes faster than the logarithm grows.
            return Operation.Chain.Of(v, Log.Of(u));
        }

        Node lower = u.Power(b - b.Number(1));
        return b.IsConstant ? b * lower : Operation.Chain.Of(b, lower);
    }

    /// <summary>A tie goes to a constant, so that sqrt(max(x - a, 0)) has the slope 0 at x = a.</summary>
    private static Node ExtremePartial(Node v, int operand)
    {
        int tie = v[1].IsConstant ? 1 : 0;
        Node taken = v.Number(operand == tie ? 1 : 0), other = v.Number(operand == tie ? 0 : 1);
        return v.Operation == Min
            ? Operation.IfLessOrEqual.Of(v[tie], v[1 - tie], taken, other)
            : Operation.IfLessOrEqual.Of(v[1 - tie], v[tie], taken, other);
    }

    private static Node Atan2Partial(Node v, int operand)
    {
        // Dividing twice by the radius cannot overflow as its square would.
        Node inverse = 1 / Hypot.Of(v[0], v[1]);
        return operand == 0 ? v[1] * inverse * inverse : -(v[0] * inverse * inverse);
    }

    private static Operation Unary(
        string name, Func<double, double> value, Func<Node, Node, Node>? slope, Traits traits, int weight) =>
        new(name, 1, x => value(x[0]), slope is null ? null : (v, _) => slope(v[0], v), traits, weight);

    private static Operation Declare(
        string name, Func<double, double> value, Func<Node, Node, Node> slope, Traits traits, int weight) =>
        Declare(Unary(name, value, slope, traits, weight));

    private static Operation Declare(Operation function) => ByName[function.Name] = function;
}
