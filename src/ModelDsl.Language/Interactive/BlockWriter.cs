using System.Text;
using ModelDsl.Language.Binding;
using ModelDsl.Language.CSharp;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Interactive;

/// <summary>What a saved model gets in place of its own. Whatever is left out stays as the model has it.</summary>
internal sealed class SavedSettings
{
    /// <summary>The name for a bare formula, such as that of the file. A block keeps its own.</summary>
    public string? Name { get; set; }

    public Dictionary<string, double> Starts { get; } = [];

    /// <summary>Parameters that become constants.</summary>
    public Dictionary<string, double> Fixed { get; } = [];

    public Dictionary<string, (double Lower, double Upper)> Bounds { get; } = [];

    /// <summary>Further constraints, as the language writes them.</summary>
    public List<string> Constraints { get; } = [];

    /// <summary>As the language writes it, such as <c>huber(1.5)</c>.</summary>
    public string? Loss { get; set; }

    /// <summary>A number, or <c>auto</c>.</summary>
    public string? Scale { get; set; }
}

/// <summary>Writes a model back as a block. Only its parameters and its loss are written anew.</summary>
internal static class BlockWriter
{
    public static string Write(BoundModel model, SourceText source, SavedSettings settings)
    {
        var text = new StringBuilder();
        Document(text, "", model.Documentation);
        string name = model.IsBare ? FileWriter.ClassName(settings.Name ?? "Saved") : model.Name;
        text.Append("model ").Append(name)
            .Append(model.Inputs.Count > 0 ? $"({string.Join(", ", model.Inputs)}) {{" : " {").Append('\n');
        string? previous = null;
        foreach (var parameter in model.Parameters)
        {
            // The parameters of one statement share its comment.
            Document(text, "    ", parameter.Documentation == previous ? null : parameter.Documentation);
            previous = parameter.Documentation;
            text.Append("    ").Append(Declaration(parameter, settings)).Append('\n');
        }

        bool namesE = model.IsBare && (model.Inputs.Contains("e") || model.Parameters.Exists(p => p.Name == "e"));
        int written = -1;
        foreach (var statement in model.Statements)
        {
            bool isReplaced = statement is ParameterSyntax or LossSyntax
                || (statement is PriorSyntax prior && settings.Fixed.ContainsKey(prior.Name.Text));
            if (!isReplaced && statement.Span.Start != written)
            {
                written = statement.Span.Start;
                Document(text, "    ", model.IsBare ? null : statement.Documentation);
                string line = statement is EquationSyntax equation
                    ? equation.Lead + (namesE ? SpellOutEuler(equation, source) : source[equation.Rest])
                    : source[statement.Span];
                text.Append(TokenReader.WouldContinue(line) ? "    ;" : "    ");
                text.Append(line).Append('\n');
            }
        }

        settings.Constraints.ForEach(
            relation => text.Append("    ").Append(ConstraintSyntax.Statement(relation)).Append('\n'));
        var own = model.Statements.OfType<LossSyntax>().FirstOrDefault();
        string? loss = settings.Loss ?? (own is null ? null : source[own.Call.Span]);
        string? scale = settings.Scale ?? (own?.Scale is null ? null : Number(model.Scale));
        if (loss is not (null or "l2") || scale is not (null or "auto"))
        {
            text.Append("    loss ").Append(loss ?? "l2").Append(scale is null or "auto" ? "" : " scale " + scale)
                .Append('\n');
        }

        return text.Append("}\n").ToString();
    }

    private static string Declaration(BoundParameter parameter, SavedSettings settings)
    {
        if (settings.Fixed.TryGetValue(parameter.Name, out double held))
        {
            return $"const {parameter.Name} = {Number(held)}";
        }

        var (lower, upper) = settings.Bounds.TryGetValue(parameter.Name, out var bounds)
            ? bounds
            : (parameter.Lower, parameter.Upper);
        if (lower == upper)
        {
            return $"const {parameter.Name} = {Number(lower)}";
        }

        double? start = settings.Starts.TryGetValue(parameter.Name, out double given) && !double.IsNaN(given - given)
            ? given
            : parameter.Start;
        return "param " + parameter.Name
            + (start is { } value ? " = " + Number(Math.Max(lower, Math.Min(upper, value))) : "")
            + (double.IsInfinity(lower) && double.IsInfinity(upper) ? "" : $" in {Number(lower)}..{Number(upper)}");
    }

    private static string? Number(double? number) =>
        number is not { } value ? null
        : double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf")
        : Spellings.WriteNumber(value);

    private static void Document(StringBuilder text, string indent, string? documentation)
    {
        foreach (string line in documentation?.Split('\n') ?? [])
        {
            text.Append(indent).Append("/// ").Append(line).Append('\n');
        }
    }

    /// <summary>Once e is declared, e^x no longer means exp(x).</summary>
    private static string SpellOutEuler(EquationSyntax equation, SourceText source)
    {
        var bases = new List<NameSyntax>();
        equation.Left?.CollectNames([], bases);
        equation.Right.CollectNames([], bases);
        var text = new StringBuilder();
        int done = equation.Rest.Start;
        foreach (var e in bases.OrderBy(e => e.Span.Start).Where(e => e.Span.Start >= done))
        {
            text.Append(source[new(done, e.Span.Start)]).Append("exp(1)");
            done = e.Span.End;
        }

        return text.Append(source[new(done, equation.Span.End)]).ToString();
    }
}
