using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Reads a left side such as gnuplot's <c>f(x)</c>, which names the curve and its input.</summary>
internal static class Headers
{
    /// <summary>Puts the observed name in its place: the curve's own if that is a column, else y, else z.</summary>
    public static List<StatementSyntax> Resolve(List<StatementSyntax> statements, IEnumerable<string> columns)
    {
        List<string>? used = null;
        foreach (var statement in statements)
        {
            foreach (var inner in statement is ModelSyntax block ? block.Body : [statement])
            {
                if (inner is EquationSyntax { Left: CallSyntax call } equation && IsHeader(call, equation, statements))
                {
                    used ??= UsedNames(statements);
                    var names = Roles.Names(call);
                    bool hasY = names.Contains("y");
                    string own = call.Name.Text, usual = hasY ? "z" : "y";
                    bool isOwn = inner == statement && columns.Contains(own)
                        && !(columns.Contains(usual) && used.Contains(own));
                    equation.Left = new NameSyntax(call.Span, isOwn ? own : usual);
                    equation.Inputs = hasY ? [names[0], "y"] : [names[0]];
                }
            }
        }

        return statements;
    }

    /// <summary>
    /// A name that the formula also uses, as n in n(x) ~ binomial(n, p), may be a column for that reason alone.
    /// </summary>
    private static List<string> UsedNames(List<StatementSyntax> statements) => [.. statements.OfType<EquationSyntax>()
        .SelectMany(equation => Roles.LeftNames(equation).Concat(Roles.Names(equation.Right)))];

    /// <summary>A misspelt function of the observed, as in lgo(y), is none.</summary>
    private static bool IsHeader(CallSyntax call, EquationSyntax equation, List<StatementSyntax> statements)
    {
        string name = call.Name.Text;
        if (call.Arguments.Length == 0
            || !Array.TrueForAll(call.Arguments, a => a is NameSyntax { IsConstant: false, IsDerivative: false })
            || statements.Exists(statement => statement is FunctionSyntax own && own.Name.Text == name)
            || (FunctionNames.Resolve(name) is { } known && BuiltInShapes.Find(known) is null))
        {
            return false;
        }

        List<string> arguments = Roles.Names(call), used = Roles.Names(equation.Right);
        return arguments[0] != "y" && (arguments[0] == "x" || used.Contains(arguments[0]))
            && (arguments.Contains("y") || !used.Contains("y"));
    }
}
