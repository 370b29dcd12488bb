using ModelDsl.Catalog;
using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Syntax;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>The names that every text has, from the tables that the compiler reads.</summary>
internal static class BuiltIns
{
    public static Dictionary<string, Symbol> Functions { get; } =
        FunctionNames.All.ToDictionary(name => name, name => Callable(name, Role.Function, ArgumentsOf(name)));

    public static Dictionary<string, Symbol> Losses { get; } = LossTable.All.ToDictionary(
        loss => loss.Key,
        loss => Callable(loss.Key, Role.Loss, loss.Value.Select(argument => double.IsNaN(argument.Preset)
            ? argument.Name
            : $"{argument.Name} = {Spellings.WriteNumber(argument.Preset)}")));

    public static Dictionary<string, Symbol> Distributions { get; } = Language.Syntax.Distributions.Arguments
        .ToDictionary(kind => kind.Key, kind => Callable(kind.Key, Role.Distribution, kind.Value));

    public static Symbol[] Constants { get; } = [new("pi", Role.Constant), new("inf", Role.Constant)];

    /// <summary>A function in any tool's spelling.</summary>
    public static Symbol? Function(string spelling) =>
        Functions.GetValueOrDefault(FunctionNames.Resolve(spelling) ?? spelling);

    private static string[] ArgumentsOf(string name) => name switch
    {
        "if" => ["condition", "p", "q"],
        "sum" => ["i = first..last", "term"],
        "solve" => ["u in low..high", "left = right"],
        "integral" => ["u in from..to", "integrand"],
        "complex" => ["re", "im"],
        "atan2" => ["y", "x"],
        "gammainc" => ["a", "x"],
        _ => BuiltInShapes.Find(name)?.Arguments ?? ArgumentsOf(Language.Algebra.Functions.Find(name)),
    };

    private static string[] ArgumentsOf(Operation? function) => function is null or { Arity: 1 } ? ["x"]
        : Language.Algebra.Functions.IsAssociative(function) ? ["x", "y", "…"]
        : ["x", "y"];

    private static Symbol Callable(string name, Role role, IEnumerable<string> arguments)
    {
        var symbol = new Symbol(name, role);
        symbol.Arguments.AddRange(
            arguments.Select(text => new Symbol(text.Split(' ')[0], Role.Argument) { Declaration = text }));
        return symbol;
    }
}
