using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>Binds what a model says of its noise: distributions, sigmas and weights.</summary>
internal sealed class NoiseBinder(BoundModel model, ExpressionBinder binder, Scope scope, DiagnosticList diagnostics)
{
    /// <summary>
    /// In a sigma or a weight, the curve's value, unless the model has a use of its own for the name.
    /// </summary>
    public const string Fitted = "fitted";

    private int FirstNoiseColumn => model.Inputs.Count + model.Observed.Count;

    /// <summary>A name in a sigma or a weight that means nothing else is a further column.</summary>
    public void DeclareColumns() => model.NoiseColumns.AddRange(model.Statements.OfType<SpreadSyntax>()
        .SelectMany(spread => Roles.Names(spread.Value))
        .Where(name => name != Fitted && !scope.Contains(name) && !model.Observed.Contains(name))
        .Distinct());

    public BoundEquation BindDistribution(EquationSyntax syntax, CallSyntax call, Node left, string text)
    {
        string name = call.Name.Text;
        string[] names = Distributions.Arguments[name];
        if (binder.Match(call, names, _ => false) is not { } given)
        {
            return new(left, left.Graph.Leaf(Operation.Error, 0), text);
        }

        Node[] values = Array.ConvertAll(given, argument => binder.Bind(argument!));
        if (name == "normal" ? left.DependsOn(Dependence.Fitted) : !IsObserved(left))
        {
            Report(syntax.Left!.Span, name == "normal"
                ? "a likelihood is one of data alone; move the parameters to the right of '~'"
                : $"{name} describes a count as it is; put its name alone on the left of '~'");
        }
        else if (Array.FindIndex(values, value => Graph.Sort(value).Exists(node => node == left)) is >= 0 and var own)
        {
            Report(given[own]!.Span, $"the {names[own]} of a value cannot depend on that value");
        }
        else if (name == "binomial" && values[0].DependsOn(Dependence.Fitted))
        {
            Report(given[0]!.Span, "the number of trials is data or a constant; write binomial(trials, chance)");
        }

        return new(left, name == "binomial" ? Operation.Multiply.Of(values[0], values[1]) : values[0], text)
        {
            Distribution = name,
            Arguments = name switch
            {
                "poisson" => values,
                "binomial" => [values[1], values[0]],
                _ => [Operation.Subtract.Of(left, values[0]), values[1]],
            },
        };
    }

    public void BindSpread(SpreadSyntax syntax, Graph graph)
    {
        (string name, string kind) = (syntax.Name.Text, syntax.IsWeight ? "weight" : "sigma");
        Node fitted = graph.Leaf(Operation.Column, FirstNoiseColumn + model.NoiseColumns.Count);
        var own =
            model.NoiseColumns.Select((column, i) => (column, graph.Leaf(Operation.Column, FirstNoiseColumn + i)));
        Node value = scope.With([.. own, (Fitted, fitted)], () => binder.Bind(syntax.Value));
        if (!model.Inputs.Contains(name) && !model.Observed.Contains(name))
        {
            diagnostics.Report(Fault.UnknownName, syntax.Name.Span, $"'{name}' is not data; "
                + (Spelling.Suggest(
                    name, model.Inputs.Concat(model.Observed)) ?? $"a {kind} belongs to an input or an observed name"));
        }
        else if (model.Spreads.Exists(other => other.Syntax.Name.Text == name))
        {
            diagnostics.Report(Fault.DuplicateName, syntax.Name.Span, $"'{name}' has two sigmas or weights; keep one");
        }
        else if (model.Spreads.Exists(other => other.Syntax.IsWeight != syntax.IsWeight))
        {
            Report(syntax.Span, "sigmas are absolute and weights relative; use one kind in a model");
        }
        else if (value.DependsOn(Dependence.Unknown))
        {
            Report(syntax.Value.Span, $"a {kind} holds no state, solve or integral; use 'fitted'");
        }
        else if (value.DependsOn(Dependence.Parameter))
        {
            Report(
                syntax.Value.Span,
                $"a {kind} holds no parameter; use 'fitted', or fit it with: {name} ~ normal(mean, sigma)");
        }

        model.Spreads.Add(new(syntax, value, Graph.Sort(value).Contains(fitted), diagnostics.Source[syntax.Span]));
    }

    /// <summary>A likelihood needs the noise of every equation, and leaves none to state.</summary>
    public void CheckAgreement()
    {
        int drawn = model.Equations.Count(equation => equation.Distribution is not null);
        if (drawn > 0 && drawn < model.Equations.Count)
        {
            Report(
                model.NameSpan,
                "some equations have a distribution and some have none; write the others as in: y ~ normal(mean, s)");
        }
        else if (drawn > 0 && model.Spreads.Count > 0)
        {
            Report(model.Spreads[0].Syntax.Span, "the distribution after '~' states the noise; remove this or that");
        }
    }

    private bool IsObserved(Node node) => node.Operation == Operation.Column && node.Index >= model.Inputs.Count;

    private void Report(TextSpan span, string message) => diagnostics.Report(Fault.InvalidNoise, span, message);
}
