using ModelDsl.Catalog;

namespace ModelDsl.Language.Algebra;

/// <summary>An operation for each function of the <see cref="FunctionTable"/>.</summary>
internal static class Functions
{
    private static readonly Dictionary<string, Operation> All = Build();

    // The algebra has rules that name these.
    public static readonly Operation Exp = All["exp"], Log = All["log"], Log1p = All["log1p"], Pow = All["pow"];
    public static readonly Operation Sqrt = All["sqrt"], Abs = All["abs"], Min = All["min"], Max = All["max"];
    public static readonly Operation Sin = All["sin"], Cos = All["cos"], Sinh = All["sinh"], Cosh = All["cosh"];
    public static readonly Operation Sigmoid = All["sigmoid"], LogCosh = All["logCosh"], Softplus = All["softplus"];
    public static readonly Operation Expm1 = All["expm1"], Erf = All["erf"], Erfc = All["erfc"], Erfcx = All["erfcx"];
    public static readonly Operation Sinc = All["sinc"], SincSlope = All["sincSlope"];

    /// <summary>The names that a formula can call.</summary>
    public static IEnumerable<string> Names => All.Keys.Where(name => Find(name) is not null).Concat(["if"]);

    public static Operation? Find(string name) =>
        All.TryGetValue(name, out var function) && !function.Has(Traits.Hidden) ? function : null;

    /// <summary>Whether there is such a function, hidden or not.</summary>
    public static bool Exists(string name) => All.ContainsKey(name);

    /// <summary>Whether the name has always been a function's, so that no text can have another use for it.</summary>
    public static bool IsReserved(string name) => Find(name) is { } function && !function.Has(Traits.Newer);

    public static bool IsLogarithm(Operation function) => function == Log || function.Name is "log2" or "log10";

    /// <summary>Whether the function takes any number of arguments from two on.</summary>
    public static bool IsAssociative(Operation function) => function.Has(Traits.Associative);

    /// <summary>A function that a derivative calls, hidden or not.</summary>
    public static Operation Get(string name) => name == Operation.Chain.Name ? Operation.Chain : All[name];

    private static Dictionary<string, Operation> Build()
    {
        var all = new Dictionary<string, Operation>();
        foreach (var function in FunctionTable.All)
        {
            Func<Node, int, Node>? partial = function.Name switch
            {
                "pow" => PowPartial,
                "min" or "max" => ExtremePartial,
                _ => function.Slopes[0] is null ? null : new SlopeFormulas(function.Slopes).Partial,
            };
            int arity = function.Slopes.Count;
            double Value(double[] x) => function.Value(x[0], x[arity - 1]);
            all[function.Name] = new(function.Name, arity, Value, partial, function.Traits, function.Weight);
        }

        all["ln"] = all["log"];
        return all;
    }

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
}
