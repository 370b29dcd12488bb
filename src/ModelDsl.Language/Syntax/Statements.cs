using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Syntax;

internal abstract class StatementSyntax
{
    public TextSpan Span { get; set; }

    /// <summary>The <c>///</c> comments above the statement.</summary>
    public string? Documentation { get; set; }

    /// <summary>Where those comments start, or else the statement.</summary>
    public int FullStart { get; set; }

    public TextSpan FullSpan => new(FullStart, Span.End);

    /// <summary>The names of the functions that it calls, each once.</summary>
    public List<string> Calls { get; set; } = [];
}

/// <summary>A statement that could not be parsed. The names in it are not reported as unknown elsewhere.</summary>
internal sealed class BrokenSyntax(List<string> names) : StatementSyntax
{
    public List<string> Names { get; } = names;

    public bool DeclaresParameters { get; set; }
}

internal sealed class ModelSyntax(NameSyntax name, NameSyntax[] inputs) : StatementSyntax
{
    public NameSyntax Name { get; } = name;

    public NameSyntax[] Inputs { get; } = inputs;

    public List<StatementSyntax> Body { get; } = [];
}

/// <summary>An <c>fn</c>, or the definition of a <c>loss</c>. A default is null where there is none.</summary>
internal sealed class FunctionSyntax(
    bool isLoss, NameSyntax name, NameSyntax[] arguments, ExpressionSyntax?[] defaults, ExpressionSyntax body)
    : StatementSyntax
{
    public bool IsLoss { get; } = isLoss;

    public NameSyntax Name { get; } = name;

    public NameSyntax[] Arguments { get; } = arguments;

    public ExpressionSyntax?[] Defaults { get; } = defaults;

    public ExpressionSyntax Body { get; } = body;
}

/// <summary>A model's choice of loss.</summary>
internal sealed class LossSyntax(CallSyntax call, ExpressionSyntax? scale) : StatementSyntax
{
    public CallSyntax Call { get; } = call;

    public ExpressionSyntax? Scale { get; } = scale;
}

/// <summary>One parameter of a <c>param</c> statement.</summary>
internal sealed class ParameterSyntax(
    NameSyntax name, ExpressionSyntax? start, ExpressionSyntax? lower, ExpressionSyntax? upper) : StatementSyntax
{
    public NameSyntax Name { get; } = name;

    public ExpressionSyntax? Start { get; } = start;

    public ExpressionSyntax? Lower { get; } = lower;

    public ExpressionSyntax? Upper { get; } = upper;
}

/// <summary>One name of a <c>const</c>, <c>let</c> or <c>derive</c> statement.</summary>
internal sealed class DefinitionSyntax(int keyword, NameSyntax name, ExpressionSyntax value) : StatementSyntax
{
    /// <summary>The type of the keyword's token.</summary>
    public int Keyword { get; } = keyword;

    public NameSyntax Name { get; } = name;

    public ExpressionSyntax Value { get; } = value;
}

internal sealed class PriorSyntax(NameSyntax name, ExpressionSyntax mean, ExpressionSyntax sigma) : StatementSyntax
{
    public NameSyntax Name { get; } = name;

    public ExpressionSyntax Mean { get; } = mean;

    public ExpressionSyntax Sigma { get; } = sigma;
}

/// <summary>A <c>sigma</c> or a <c>weight</c> of one data name.</summary>
internal sealed class SpreadSyntax(bool isWeight, NameSyntax name, ExpressionSyntax value) : StatementSyntax
{
    public bool IsWeight { get; } = isWeight;

    public NameSyntax Name { get; } = name;

    public ExpressionSyntax Value { get; } = value;
}

/// <summary>One relation of a <c>constraint</c> statement.</summary>
internal sealed class ConstraintSyntax(RelationSyntax relation) : StatementSyntax
{
    public RelationSyntax Relation { get; } = relation;

    /// <summary>
    /// The statement for a relation. Before a sign or a bracket, its keyword could be taken for a name.
    /// </summary>
    public static string Statement(string relation) =>
        "constraint " + (relation.TrimStart().FirstOrDefault() is '-' or '+' or '(' ? "0 + " : "") + relation;
}

/// <summary>One name of a <c>state</c> statement.</summary>
internal sealed class StateSyntax(NameSyntax name, ExpressionSyntax initial, ExpressionSyntax? start) : StatementSyntax
{
    public NameSyntax Name { get; } = name;

    public ExpressionSyntax Initial { get; } = initial;

    public ExpressionSyntax? Start { get; } = start;
}

/// <summary>One name of a <c>signal</c> statement.</summary>
internal sealed class SignalSyntax(NameSyntax name) : StatementSyntax
{
    public NameSyntax Name { get; } = name;
}

/// <summary>A <c>when</c> statement.</summary>
internal sealed class EventSyntax(
    NameSyntax clock, ExpressionSyntax[] times, (NameSyntax State, ExpressionSyntax Value)[] changes) : StatementSyntax
{
    public NameSyntax Clock { get; } = clock;

    public ExpressionSyntax[] Times { get; } = times;

    public (NameSyntax State, ExpressionSyntax Value)[] Changes { get; } = changes;
}

internal sealed class EquationSyntax(ExpressionSyntax? left, ExpressionSyntax right, bool hasTilde = false)
    : StatementSyntax
{
    /// <summary>What follows <c>~</c>, if that is a call of a distribution's name.</summary>
    public CallSyntax? Distribution { get; } =
        hasTilde && right is CallSyntax call && Distributions.Has(call.Name.Text) ? call : null;

    public ExpressionSyntax? Left { get; set; } = left;

    public ExpressionSyntax Right { get; } = right;

    /// <summary>The left side, if this gives the derivative of a state and not what was observed.</summary>
    public NameSyntax? Derivative => Left is NameSyntax { IsDerivative: true } name ? name : null;

    /// <summary>Where the text of the right side starts, with its brackets.</summary>
    public int RightStart { get; set; }

    /// <summary>The inputs that a left side such as <c>f(t)</c> named, before the observed took its place.</summary>
    public string[] Inputs { get; set; } = [];

    /// <summary>The left side and its '=' or '~', where the text does not spell them out.</summary>
    public string Lead => Left is null ? "y = "
        : Inputs.Length > 0 ? ((NameSyntax)Left).Text + (Distribution is null ? " = " : " ~ ")
        : "";

    /// <summary>The text that follows the <see cref="Lead"/>.</summary>
    public TextSpan Rest => Lead.Length > 0 ? new(RightStart, Span.End) : Span;
}
