using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Resolves a loss by name and checks it, so that a build fails rather than the first fit.</summary>
internal static class LossBinder
{
    private static readonly Dictionary<string, string[]> BuiltIn = new()
    {
        ["l2"] = [],
        ["l1"] = [],
        ["huber"] = ["k"],
        ["soft_l1"] = ["k"],
        ["l1l2"] = [],
        ["fair"] = ["k"],
        ["cauchy"] = ["k"],
        ["geman_mcclure"] = ["k"],
        ["welsch"] = ["k"],
        ["tukey"] = ["k"],
        ["arctan"] = ["k"],
        ["barron"] = ["alpha", "k"],
        ["trimmed"] = ["keep"],
        ["mm"] = [],
    };

    public static IEnumerable<string> BuiltInNames => BuiltIn.Keys;

    public static bool IsBuiltIn(string name) => BuiltIn.ContainsKey(name);

    /// <summary>The loss that a call names, or null after a mistake.</summary>
    public static BoundLoss? Bind(
        CallSyntax call, Definitions definitions, ExpressionBinder binder, DiagnosticList diagnostics)
    {
        string name = call.Name.Text;
        var own = definitions.Find(name) is { Syntax.IsLoss: true } found ? found : null;
        if (!BuiltIn.TryGetValue(name, out string[]? names) && own is null)
        {
            ReportUnknown(call.Name, definitions, diagnostics);
            return null;
        }

        names ??= [.. own!.Arguments.Skip(1)];
        var matched =
            binder.Match(call, names, i => own is null ? names[i] != "alpha" : own.Syntax.Defaults[i + 1] is not null);
        if (matched is null || own is { Body: null })
        {
            return null;
        }

        double[] arguments = new double[own is null ? call.Arguments.Length : names.Length];
        for (int i = 0; i < arguments.Length; i++)
        {
            string what = $"the {names[i]} of {name}";
            double? value = matched[i] is { } given
                ? binder.BindNumber(given, what, allowInfinite: true)
                : own!.Defaults[i + 1]!.Value;
            if (value is null)
            {
                return null;
            }

            arguments[i] = value.Value;
            if (own is null && Requirement(names[i], arguments[i]) is { } requirement)
            {
                diagnostics.Report(Fault.InvalidValue, matched[i]!.Span, $"{what} must be {requirement}");
                return null;
            }
        }

        return own is null || Check(own, arguments, call.Span, definitions.Graph.Budget, diagnostics)
            ? new BoundLoss(name, arguments, own)
            : null;
    }

    /// <summary>Checks a definition at its defaults, if every argument has one.</summary>
    public static bool CheckDefaults(BoundFunction loss, Budget budget, DiagnosticList diagnostics) =>
        loss.Defaults.Skip(1).Any(value => value is null)
        || Check(
            loss, [.. loss.Defaults.Skip(1).Select(value => value!.Value)], loss.Syntax.Name.Span, budget, diagnostics);

    private static string? Requirement(string argument, double value) => argument switch
    {
        "alpha" => value < double.PositiveInfinity ? null : "a number or -inf",
        "keep" => value is > 0 and <= 1 ? null : "above 0 and at most 1",
        _ => value is > 0 and < double.PositiveInfinity ? null : "a positive number",
    };

    private static void ReportUnknown(NameSyntax name, Definitions definitions, DiagnosticList diagnostics)
    {
        if (definitions.Broken.Contains(name.Text))
        {
            return;
        }

        string[] known = [.. BuiltIn.Keys, .. definitions.All.Where(f => f.Syntax.IsLoss).Select(f => f.Name).Take(20)];
        string advice = definitions.Find(name.Text) is not null
            ? "define it with 'loss' instead of 'fn'"
            : Spelling.Suggest(name.Text, known) ?? "the losses are " + string.Join(", ", known);
        diagnostics.Report(Fault.UnknownLoss, name.Span, $"unknown loss '{name.Text}'; {advice}");
    }

    private static bool Check(
        BoundFunction loss, double[] arguments, TextSpan span, Budget budget, DiagnosticList diagnostics)
    {
        string? fault = FindFault(loss.Body!, arguments, budget);
        if (fault is not null)
        {
            diagnostics.Report(Fault.InvalidLoss, span,
                $"'{loss.Name}' is not a loss: {fault}; a loss is 0 at 0, then rises and never falls");
        }

        return fault is null;
    }

    private static string? FindFault(List<Node> body, double[] arguments, Budget budget)
    {
        var evaluator = new Evaluator(StableForms.Of(body[body.Count - 1], budget));
        double Rho(double u) => evaluator.Evaluate(variable => variable.Index == 0 ? u : arguments[variable.Index - 1]);

        // Formulas such as sqrt(k^2 + u^2) - k are 0 at 0, and level far out, only up to rounding.
        double previous = Rho(0), noise = 1e-12 * Math.Max(1, Math.Min(Math.Abs(Rho(1)), 1e6));
        if (Math.Abs(previous) > noise)
        {
            return $"it is {Spellings.WriteNumber(previous)} at 0";
        }

        for (double u = 1.0 / 64; u <= 128; u += u < 1 ? u : u < 16 ? 0.25 : 8)
        {
            double value = Rho(u);
            string? fault = double.IsNaN(value) ? "is not a number"
                : value < -noise ? "is negative"
                : value < previous - noise - (1e-9 * Math.Abs(previous)) ? "falls"
                : null;
            if (fault is not null)
            {
                return $"it {fault} at u = {Spellings.WriteNumber(u)}";
            }

            previous = value;
        }

        return previous == 0 && Rho(1e6) == 0 ? "it is 0 everywhere" : null;
    }
}
