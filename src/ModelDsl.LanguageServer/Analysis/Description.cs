using ModelDsl.Language.Algebra;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Syntax;

namespace ModelDsl.LanguageServer.Analysis;

/// <summary>What a hover shows. The texts are raw: whoever prints them escapes them.</summary>
/// <param name="Span">The name.</param>
/// <param name="Declaration">As the text has it.</param>
/// <param name="Prose">Its role, its doc comment and any remark.</param>
/// <param name="Derivatives">For a parameter, a line for each derivative that is not 0.</param>
internal sealed record Description(TextSpan Span, string Declaration, List<string> Prose, List<string> Derivatives)
{
    private const int MostLines = 8, LongestLine = 600;

    public static Description? At(FitText text, int offset)
    {
        if (text.Outline.NameAt(offset) is not var (span, symbol, region))
        {
            return null;
        }

        bool isBuiltInCall = symbol is { Place: null, Role: Role.Function or Role.Loss or Role.Distribution };
        var description = new Description(span, isBuiltInCall ? symbol.Signature : symbol.Declaration, [], []);
        string owner = region.Outward().Last().Model is { } block && block != symbol ? $" of {block.Name}" : "";
        description.Prose.Add(symbol.Place is null ? $"built-in {NameOf(symbol.Role)}"
            : NameOf(symbol.Role) + (symbol.Role is >= Role.Input and <= Role.State ? owner : ""));
        description.Prose.AddRange(symbol.Documentation is { } documentation ? [documentation] : []);
        if (symbol.Role == Role.Parameter && text.ModelOf(region) is { } model)
        {
            description.AddDerivatives(model, symbol.Name, text.Text.AsSpan(span.End));
        }

        return description;
    }

    public static string NameOf(Role role) => role switch
    {
        Role.NoiseColumn => "noise column",
        Role.Let => "named expression",
        Role.Derived => "derived value",
        Role.Observed => "observed column",
        Role.Fitted => "value of the model",
        _ => role.ToString().ToLowerInvariant(),
    };

    /// <summary>Each expression of a model that a parameter may enter, with what to call it.</summary>
    private static IEnumerable<(string Name, Node Value)> Parts(BoundModel model, Func<Node, string> name)
    {
        foreach (BoundEquation equation in model.Equations)
        {
            yield return equation.Left.Operation == Operation.Column ? (name(equation.Left), equation.Right)
                : equation.Left.DependsOn(Dependence.Fitted) ? ("(left - right)", equation.Left - equation.Right)
                : ("(right side)", equation.Right);
        }

        StateSystem? system = model.System;
        for (int i = 0; i < system?.Rates.Length; i++)
        {
            yield return (system.States[i] + "'", system.Rates[i]);
            yield return ($"{system.States[i]}({Spellings.WriteNumber(system.Start)})", system.Initial[i]);
        }
    }

    /// <summary>Of an indexed name, the member that is written there, or else the first few.</summary>
    private void AddDerivatives(BoundModel model, string stem, ReadOnlySpan<char> rest)
    {
        string written = stem + rest[..(rest.StartsWith('[') ? rest.IndexOf(']') + 1 : 0)].ToString();
        int[] members = model.Parameters.FindIndex(parameter => parameter.Name == written) is >= 0 and var own ? [own]
            : [.. Enumerable.Range(0, model.Parameters.Count)
                .Where(j => model.Parameters[j].Name.StartsWith(stem + "[", StringComparison.Ordinal)).Take(3)];
        try
        {
            Derivatives.AddRange(members.SelectMany(j => Lines(model, j)).Take(MostLines));
        }
        catch (LimitException)
        {
            Prose.Add("The derivative is too large to show.");
        }

        if (model.System is not null && Derivatives.Count > 0)
        {
            Prose.Add("These derivatives hold the states fixed. A fit integrates their sensitivities from them.");
        }

        if (model.Equations.Exists(equation => equation.Right.DependsOn(Dependence.Calculus)))
        {
            Prose.Add("A derivative through solve or integral is no closed formula.");
        }
    }

    private static IEnumerable<string> Lines(BoundModel model, int parameter)
    {
        string[] columns = [.. model.Inputs, .. model.Observed, .. model.NoiseColumns];
        string Name(Node leaf) => (leaf.Operation == Operation.Parameter ? model.Parameters[leaf.Index].Name
            : leaf.Operation == Operation.State ? model.System?.States.ElementAtOrDefault(leaf.Index)
            : columns.ElementAtOrDefault(leaf.Index)) ?? "?";
        foreach ((string name, Node value) in Parts(model, Name))
        {
            if (value.DependsOn(Dependence.Calculus | Dependence.Error | Dependence.Complex))
            {
                continue;
            }

            // The model's own graph is shared by later hovers, and has a budget to keep.
            var graph = new Graph(Budget.ForCompiling());
            Node slope = Simplifier.Simplify(Simplifier.Differentiate(
                Graph.Rewrite(value, graph.Copy), graph.Leaf(Operation.Parameter, parameter)));
            if (!slope.Is(0))
            {
                string line = $"∂{name}/∂{model.Parameters[parameter].Name} = {Printer.Print(slope, Name)}";
                yield return line.Length > LongestLine ? line[..LongestLine] + " …" : line;
            }
        }
    }
}
