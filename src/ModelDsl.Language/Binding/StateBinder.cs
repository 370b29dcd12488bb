using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>
/// Binds a model's differential equations: its states, their derivatives, its signals and its events.
/// </summary>
internal sealed class StateBinder(
    BoundModel model, Graph graph, ExpressionBinder binder, Scope scope, DiagnosticList diagnostics)
{
    private readonly StateSystem _system = new(model.Inputs);
    private readonly List<StateSyntax> _states = [];
    private readonly Dictionary<string, Node> _initial = [], _rates = [];
    private double? _start;

    /// <summary>A state, like a parameter, may be used above its declaration.</summary>
    public bool Declare(StateSyntax state)
    {
        if (!scope.Declare(state.Name, graph.Leaf(Operation.State, _states.Count)))
        {
            return false;
        }

        _states.Add(state);
        _system.States.Add(state.Name.Text);
        return _states.Count <= Limits.States
            ? true
            : throw new LimitException(Limits.States, "states in one model", "lump some of them");
    }

    public void Bind(StateSyntax state)
    {
        _initial[state.Name.Text] = Closed(state.Initial, "an initial value", mayFlow: true);
        if (_initial[state.Name.Text].DependsOn(Dependence.State))
        {
            Report(state.Initial.Span, "an initial value cannot use a state; name what they share with 'let'");
        }

        if (state.Start is not null && binder.BindNumber(state.Start, "the time of the start") is { } start
            && (_start ??= start) != start)
        {
            Report(state.Start.Span, "all states start at one time; give the same after each 'at', or only one");
        }
    }

    public void Bind(SignalSyntax signal)
    {
        int input = model.Inputs.IndexOf(signal.Name.Text);
        if (input <= 0 || _states.Count == 0)
        {
            Report(signal.Name.Span, _states.Count == 0 ? "a signal drives states, and the model has none"
                : input == 0 ? "the first input is time, and cannot be a signal"
                : $"a signal is an input; add '{signal.Name.Text}' to the model's inputs, after time");
        }
        else if (!_system.Signals.Contains(input))
        {
            _system.Signals.Add(input);
        }
    }

    public void BindDerivative(NameSyntax name, ExpressionSyntax right)
    {
        string state = name.Text.Substring(0, name.Text.Length - 1);
        var rate = Closed(right, "a derivative", mayFlow: true);
        if (!_system.States.Contains(state) && !scope.Excused.Contains(state))
        {
            Report(
                name.Span, state.EndsWith("'", StringComparison.Ordinal) && _system.States.Contains(state.TrimEnd('\''))
                ? $"a second derivative needs the initial value of the first, as in: state {state} = 0"
                : $"'{state}' is not a state; " + (Spelling.Suggest(state, _system.States) ?? $"declare it, as in: state {state} = 0"));
        }
        else if (_rates.ContainsKey(state) || _system.States.Contains(name.Text))
        {
            diagnostics.Report(Fault.DuplicateName, name.Span, _rates.ContainsKey(state)
                ? $"'{name.Text}' has two equations; keep one"
                : $"'{name.Text}' is itself a state, so give the equation of {name.Text}'");
        }
        else
        {
            scope.Define(name.Text, _rates[state] = rate);
        }
    }

    /// <summary>All new values come from the states just before.</summary>
    public void Bind(EventSyntax change)
    {
        if (change.Clock.Text != model.Inputs.FirstOrDefault())
        {
            Report(
                change.Clock.Span,
                "an event happens at a time, which is the model's first input; for a state, use if(...)");
        }

        Node[] after = [.. _states.Select((_, i) => graph.Leaf(Operation.State, i))];
        var changed = new HashSet<string>();
        foreach (var (state, value) in change.Changes)
        {
            if (_system.States.IndexOf(state.Text) is >= 0 and var index && changed.Add(state.Text))
            {
                after[index] = Closed(value, "an event", mayFlow: true);
            }
            else if (!scope.Excused.Contains(state.Text))
            {
                Report(
                    state.Span,
                    $"'{state.Text}' is {(changed.Contains(state.Text) ? "set twice" : "not a state")}; an event sets each state once");
            }
        }

        _system.Events.AddRange(
            change.Times.Select(time => (Closed(time, "the time of an event", mayFlow: false), after)));
    }

    /// <summary>The equations, once all statements are bound; null if there are no states.</summary>
    public StateSystem? Finish()
    {
        if (_states.Count == 0)
        {
            return null;
        }

        if (model.Inputs.Count == 0)
        {
            Report(model.NameSpan, $"a model with states needs time as its first input, as in: model {model.Name}(t)");
        }

        _system.Start = _start ?? 0;
        _system.Initial = [.. _system.States.Select(state => _initial[state])];
        _system.Rates = [.. _states.Select(state => RateOf(state.Name))];
        return _system;
    }

    /// <summary>The rate of x is the state x', if there is one.</summary>
    private Node RateOf(NameSyntax state) =>
        _system.States.IndexOf(state.Text + "'") is >= 0 and var next ? graph.Leaf(Operation.State, next)
        : _rates.TryGetValue(state.Text, out var rate) ? rate
        : binder.Fail(
            Fault.InvalidState, state.Span, $"the state '{state.Text}' has no derivative; add: {state.Text}' = ...");

    private Node Closed(ExpressionSyntax syntax, string what, bool mayFlow)
    {
        var value = binder.Bind(syntax);
        var nodes = Graph.Sort(value);
        if (nodes.Find(node => node.Operation == Operation.Column && node.Index >= model.Inputs.Count) is { } observed)
        {
            Report(
                syntax.Span,
                $"{what} cannot use '{model.Observed[observed.Index - model.Inputs.Count]}', which is observed; use its state");
        }
        else if (value.DependsOn(Dependence.Calculus))
        {
            diagnostics.Report(
                Fault.MisplacedCalculus, syntax.Span, $"{what} is a closed formula, with no solve or integral");
        }
        else if (!mayFlow && nodes.Exists(_system.Flows))
        {
            Report(syntax.Span, $"{what} is made of numbers, parameters, and inputs that stay the same");
        }

        return value;
    }

    private void Report(TextSpan span, string message) => diagnostics.Report(Fault.InvalidState, span, message);
}
