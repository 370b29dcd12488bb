using ModelDsl.Language.Algebra;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>The names of the built-in functions, and what other tools call them.</summary>
internal static class FunctionNames
{
    private static readonly string[] OfComplex = ["complex", "real", "imag", "conj", "arg"];

    /// <summary>The names that a formula can call, as the manual spells them.</summary>
    public static IEnumerable<string> All =>
        [.. Functions.Names, .. BuiltInShapes.Names, .. OfComplex, "sum", "solve", "integral"];

    /// <summary>Our name for a built-in function in any spelling, or null if there is no such function.</summary>
    public static string? Resolve(string spelling)
    {
        string name = Spellings.WithoutPrefix(spelling).ToLowerInvariant();
        name = name switch
        {
            "power" => "pow",
            "fabs" or "absolute" => "abs",
            "sgn" or "signum" => "sign",
            "maximum" or "pmax" => "max",
            "minimum" or "pmin" => "min",
            "ceiling" => "ceil",
            "gammaln" => "lgamma",
            "tgamma" => "gamma",
            "expit" => "sigmoid",
            "ndtr" or "pnorm" => "normcdf",
            "angle" => "arg",
            "conjugate" => "conj",
            "where" or "ifelse" or "iif" => "if",
            "and" or "logical_and" => CallSyntax.And,
            "or" or "logical_or" => CallSyntax.Or,
            "not" or "logical_not" => CallSyntax.Not,
            "besj0" or "besj1" or "besy0" or "besy1" or "besi0" or "besi1" => "bessel" + name.Substring(3),

            // On their own, these are common names for parameters.
            "j0" or "j1" or "y0" or "y1" or "i0" or "i1" or "k0" or "k1" when spelling.Length > 2 => "bessel" + name,
            _ when name.StartsWith("arc", StringComparison.Ordinal) => "a" + name.Substring(3),
            _ => name,
        };
        return name is "if" or "pi" or CallSyntax.And or CallSyntax.Or or CallSyntax.Not
            || Functions.Find(name) is not null || Array.IndexOf(OfComplex, name) >= 0
            || BuiltInShapes.Names.Contains(name)
                ? name
                : null;
    }

    /// <summary>What to write instead, if the call means something else where it seems to come from.</summary>
    public static string? Doubt(CallSyntax call, string name)
    {
        string spelling = call.Name.Text;
        bool hasPrefix = spelling.IndexOf('.') >= 0;
        bool isSheet = !hasPrefix && (call.Dialect == Dialect.Spreadsheet || !spelling.Any(char.IsLower));
        return name switch
        {
            "log" when isSheet && call.Arguments.Length == 1 =>
                $"a spreadsheet's {spelling} is to base 10, and that of other tools natural; write log10 or ln",
            "atan2" when isSheet && spelling.Length == name.Length =>
                $"a spreadsheet's {spelling} takes x first, and that of other tools y; write arctan2(y, x)",
            "sinc" when call.Dialect == Dialect.Matlab =>
                "MATLAB's sinc(x) is sinc(pi*x) here; write that, with operators that have no dots",
            "gammainc" when call.Dialect == Dialect.Matlab =>
                "MATLAB's gammainc(x, a) is gammainc(a, x) here; write that, with operators that have no dots",
            "round" when hasPrefix =>
                $"{spelling} takes a half to the even number, and round takes it away from zero; write round",
            _ => null,
        };
    }
}
