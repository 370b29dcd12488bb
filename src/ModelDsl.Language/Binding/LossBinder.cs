using ModelDsl.Catalog;
using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Resolves a loss by name and checks it, so that a build fails rather than the first fit.</summary>
internal static class LossBinder
{
    /// <summary>Where a definition is tried: 0, then closely around where losses bend.</summary>
    private static readonly double[] Grid = MakeGrid();

    public static IEnumerable<string> BuiltInNames => LossTable.All.Keys;

    public static bool IsBuiltIn(string name) => LossTable.All.ContainsKey(name);

    /// <summary>The loss that a call names, or null after a mistake.</summary>
    public static BoundLoss? Bind(
        CallSyntax call, Definitions definitions, ExpressionBinder binder, DiagnosticList diagnostics)
    {
        string name = call.Name.Text;
        var own = definitions.Find(name) is { Syntax.IsLoss: true } found ? found : null;
        if (!LossTable.All.TryGetValue(name, out var builtIn) && own is null)
        {
            ReportUnknown(call.Name, definitions, diagnostics);
            return null;
        }

        string[] names = [.. own?.Arguments.Skip(1) ?? builtIn!.Select(argument => argument.Name)];
        var matched = binder.Match(
            call, names, i => own is null ? !double.IsNaN(builtIn![i].Preset) : own.Syntax.Defaults[i + 1] is not null);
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
            if (own is null && builtIn![i].Requirement(arguments[i]) is { } requirement)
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

    private static void ReportUnknown(NameSyntax name, Definitions definitions, DiagnosticList diagnostics)
    {
        if (definitions.Broken.Contains(name.Text))
        {
            return;
        }

        string[] known = [.. BuiltInNames, .. definitions.All.Where(f => f.Syntax.IsLoss).Select(f => f.Name).Take(20)];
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

        double[] values = Array.ConvertAll(Grid, Rho);
        var (fault, at) = LossCheck.Find(values, Rho(1));
        string u = Spellings.WriteNumber(Grid[at]);
        return fault switch
        {
            LossFault.NotZeroAtZero => $"it is {Spellings.WriteNumber(values[0])} at 0",
            LossFault.Undefined => $"it is not a number at u = {u}",
            LossFault.Negative => $"it is negative at u = {u}",
            LossFault.Falls => $"it falls at u = {u}",
            LossFault.ZeroEverywhere when Rho(1e6) == 0 => "it is 0 everywhere",
            _ => null,
        };
    }

    private static double[] MakeGrid()
    {
        List<double> grid = [0];
        for (double u = 1.0 / 64; u <= 128; u += u < 1 ? u : u < 16 ? 0.25 : 8)
        {
            grid.Add(u);
        }

        return [.. grid];
    }
}
