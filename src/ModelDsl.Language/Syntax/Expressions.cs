using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Syntax;

/// <summary>An expression as it was written. Its depth is bounded by <see cref="Limits.Nesting"/>.</summary>
internal abstract class ExpressionSyntax(TextSpan span)
{
    public TextSpan Span { get; } = span;

    /// <summary>Adds the names that stand for values, in the order written. Constants are not among them.</summary>
    /// <param name="names">Receives the names.</param>
    /// <param name="eulers">Receives instead each <c>e</c> that is the base of a power.</param>
    public virtual void CollectNames(List<NameSyntax> names, List<NameSyntax>? eulers = null)
    {
    }
}

internal sealed class NumberSyntax(TextSpan span, double value) : ExpressionSyntax(span)
{
    public double Value { get; } = value;
}

/// <summary>The square root of −1.</summary>
internal sealed class ImaginarySyntax(TextSpan span) : ExpressionSyntax(span);

/// <summary>A name. That of an indexed one has the index worked out, as in <c>a[2]</c>.</summary>
internal sealed class NameSyntax(TextSpan span, string text) : ExpressionSyntax(span)
{
    public string Text { get; } = text;

    /// <summary>Whether it ends in a prime, and so is the derivative of the name before that.</summary>
    public bool IsDerivative => Text.EndsWith("'", StringComparison.Ordinal);

    public bool IsConstant => Text is "pi" or "inf";

    /// <summary>Whether it was written in backticks, and so is a column.</summary>
    public bool IsColumn { get; set; }

    /// <summary>In a condition on rows, it may stand for how far a column's cell is from a text.</summary>
    public TextTest? Test { get; set; }

    public override void CollectNames(List<NameSyntax> names, List<NameSyntax>? eulers = null)
    {
        if (!IsConstant)
        {
            names.Add(this);
        }
    }
}

/// <summary>A comparison of a column with a text.</summary>
internal sealed class TextTest(string column, string text, bool isOrder)
{
    public string Column { get; } = column;

    public string Text { get; } = text;

    /// <summary>Whether it asks which comes first, and not only whether they are equal.</summary>
    public bool IsOrder { get; } = isOrder;
}

/// <summary>A sum or a product: operator i, one of <c>+-*/</c>, stands between operands i and i + 1.</summary>
internal sealed class ChainSyntax(TextSpan span, ExpressionSyntax[] operands, string operators) : ExpressionSyntax(span)
{
    public ExpressionSyntax[] Operands { get; } = operands;

    public string Operators { get; } = operators;

    /// <summary>Whether the operands are the terms of a <c>sum</c>.</summary>
    public bool IsUnrolled { get; set; }

    public override void CollectNames(List<NameSyntax> names, List<NameSyntax>? eulers = null)
    {
        foreach (var operand in Operands)
        {
            operand.CollectNames(names, eulers);
        }
    }
}

internal sealed class NegationSyntax(TextSpan span, ExpressionSyntax operand) : ExpressionSyntax(span)
{
    public ExpressionSyntax Operand { get; } = operand;

    public override void CollectNames(List<NameSyntax> names, List<NameSyntax>? eulers = null) =>
        Operand.CollectNames(names, eulers);
}

/// <summary>Two operands and what stands between them.</summary>
internal abstract class PairSyntax(ExpressionSyntax left, ExpressionSyntax right)
    : ExpressionSyntax(left.Span.Through(right.Span))
{
    public ExpressionSyntax Left { get; } = left;

    public ExpressionSyntax Right { get; } = right;

    public override void CollectNames(List<NameSyntax> names, List<NameSyntax>? eulers = null)
    {
        Left.CollectNames(this is PowerSyntax { HasBaseE: true } ? eulers ?? [] : names, eulers);
        Right.CollectNames(names, eulers);
    }
}

internal sealed class PowerSyntax(ExpressionSyntax left, ExpressionSyntax right) : PairSyntax(left, right)
{
    public bool HasBaseE => Left is NameSyntax { Text: "e" };
}

/// <summary>A comparison, or in a list of arguments <c>name = value</c>.</summary>
internal sealed class RelationSyntax(ExpressionSyntax left, int relation, ExpressionSyntax right)
    : PairSyntax(left, right)
{
    /// <summary>The type of the token between the operands.</summary>
    public int Relation { get; } = relation;
}

/// <summary>A <c>solve</c> or an <c>integral</c>. The body of the first is what must be 0.</summary>
internal sealed class CalculusSyntax(
    TextSpan span, bool isRoot, NameSyntax variable, ExpressionSyntax[] ends, ExpressionSyntax body)
    : ExpressionSyntax(span)
{
    public bool IsRoot { get; } = isRoot;

    public NameSyntax Variable { get; } = variable;

    public ExpressionSyntax[] Ends { get; } = ends;

    public ExpressionSyntax Body { get; } = body;

    public override void CollectNames(List<NameSyntax> names, List<NameSyntax>? eulers = null)
    {
        List<NameSyntax> inner = [];
        Array.ForEach(Ends, end => end.CollectNames(names, eulers));
        Body.CollectNames(inner, Variable.Text == "e" ? null : eulers);
        names.AddRange(inner.FindAll(name => name.Text != Variable.Text));
    }
}

/// <summary>The tool that a formula was written for, as far as its spelling shows.</summary>
internal enum Dialect
{
    Own,

    /// <summary>It starts with <c>=</c>.</summary>
    Spreadsheet,

    /// <summary>It has an operator with a dot.</summary>
    Matlab,
}

/// <summary>A call. A choice is one of <c>if</c>, and a logical operator one of its symbol.</summary>
internal sealed class CallSyntax(TextSpan span, NameSyntax name, ExpressionSyntax[] arguments) : ExpressionSyntax(span)
{
    public const string And = "&&", Or = "||", Not = "!";

    public NameSyntax Name { get; } = name;

    public Dialect Dialect { get; set; }

    /// <summary>Whether it stands for <c>math.e</c> or its like.</summary>
    public bool IsEuler { get; set; }

    public ExpressionSyntax[] Arguments { get; } = arguments;

    public override void CollectNames(List<NameSyntax> names, List<NameSyntax>? eulers = null)
    {
        foreach (var argument in Arguments)
        {
            (argument is RelationSyntax { Relation: FitLexer.ASSIGN } named ? named.Right : argument)
                .CollectNames(names, eulers);
        }
    }
}
