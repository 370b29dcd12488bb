using ModelDsl.Language.Algebra;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Syntax;

namespace ModelDsl.Language.Binding;

/// <summary>The names that an expression can use.</summary>
/// <param name="diagnostics">Where mistakes go.</param>
/// <param name="remedy">What to do about an unknown name that resembles no known one.</param>
internal sealed class Scope(DiagnosticList diagnostics, string remedy)
{
    /// <summary>A name that is declared further down has no value yet.</summary>
    private readonly Dictionary<string, Node?> _values = [];
    private readonly HashSet<string> _used = [];

    /// <summary>
    /// Names that are not reported as unknown, since they have been, or a broken statement holds them.
    /// </summary>
    public HashSet<string> Excused { get; } = [];

    /// <summary>Whether <c>e</c> was declared in so many words, and so is never Euler's number.</summary>
    public bool DeclaresE { get; set; }

    public bool Contains(string name) => _values.ContainsKey(name);

    public bool IsUsed(string name) => _used.Contains(name);

    public bool Declare(NameSyntax name, Node? value)
    {
        if (name.IsConstant || Contains(name.Text))
        {
            diagnostics.Report(Fault.DuplicateName, name.Span, name.IsConstant
                ? $"'{name.Text}' is a built-in constant; choose another name"
                : $"'{name.Text}' is declared twice; rename or remove one");
            return false;
        }

        DeclaresE |= name.Text == "e";
        _values[name.Text] = value;
        return true;
    }

    /// <summary>Gives a value to a name that was declared without one, or that needs no declaration.</summary>
    public void Define(string name, Node value) => _values[name] = value;

    /// <summary>Binds with further names, of which those that are taken keep their meaning.</summary>
    public Node With(List<(string Name, Node Value)> names, Func<Node> bind)
    {
        var added = names.FindAll(entry => !Contains(entry.Name));
        added.ForEach(entry => Define(entry.Name, entry.Value));
        var result = bind();
        added.ForEach(entry => _values.Remove(entry.Name));
        return result;
    }

    /// <summary>Binds with a name that hides any other of its spelling.</summary>
    public Node Hiding(string name, Node value, Func<Node> bind)
    {
        (bool had, bool wasUsed, bool declaredE) = (_values.TryGetValue(name, out var hidden), IsUsed(name), DeclaresE);
        (_values[name], DeclaresE) = (value, DeclaresE || name == "e");
        var result = bind();
        (_values[name], DeclaresE) = (hidden, declaredE);
        if (!had)
        {
            _values.Remove(name);
        }

        if (!wasUsed)
        {
            _used.Remove(name);
        }

        return result;
    }

    /// <summary>The value of a name, or null after reporting why it has none.</summary>
    public Node? Resolve(NameSyntax name, bool isFunction)
    {
        _used.Add(name.Text);
        bool declared = _values.TryGetValue(name.Text, out var value);
        if (value is not null || diagnostics.IsFull || !Excused.Add(name.Text))
        {
            return value;
        }

        if (declared)
        {
            diagnostics.Report(
                Fault.UsedBeforeDefinition, name.Span,
                $"'{name.Text}' is used before it is defined; define it above");
            return null;
        }

        string advice = name.IsDerivative ? "a derivative can be used below its own equation, in a model with states"
            : isFunction ? $"it is a function, so write {name.Text}(...)"
            : Spelling.Suggest(name.Text, _values.Keys.Concat(["pi", "inf"]))
                ?? (name.Text == "e" ? "write exp(1) for Euler's number, or " + remedy : remedy);
        diagnostics.Report(Fault.UnknownName, name.Span, $"unknown name '{name.Text}'; {advice}");
        return null;
    }
}
