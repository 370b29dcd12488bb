using ModelDsl.Catalog;

namespace ModelDsl.Models;

internal enum NodeKind
{
    Column,
    Parameter,
    Constant,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    IfLess,
    IfLessOrEqual,
    IfEqual,

    /// <summary>Its value is its left side minus its right.</summary>
    Equation,
    Call,

    /// <summary>
    /// A state, a root or an integral, which only a kernel can evaluate. Its operands are its leaves.
    /// </summary>
    Unknown,
}

/// <summary>A leaf or an operation of a <see cref="Graph"/>.</summary>
/// <param name="kind">What it computes.</param>
/// <param name="operands">Indices of earlier nodes.</param>
internal sealed class Node(NodeKind kind, int[] operands)
{
    public NodeKind Kind { get; } = kind;

    public int[] Operands { get; } = operands;

    /// <summary>Which column, parameter or unknown.</summary>
    public int Index { get; init; } = -1;

    /// <summary>The value of a constant.</summary>
    public double Value { get; init; }

    /// <summary>What a call calls.</summary>
    public Function? Function { get; init; }

    /// <summary>A choice by an inequality jumps, as sign does.</summary>
    public Role? Role => Kind is NodeKind.IfLess or NodeKind.IfLessOrEqual ? Catalog.Role.Jump : Function?.Role;

    public bool IsChoice => Kind is >= NodeKind.IfLess and <= NodeKind.IfEqual;

    /// <summary>The operand that a choice takes.</summary>
    public int Branch(ReadOnlySpan<double> values)
    {
        (double a, double b) = (values[Operands[0]], values[Operands[1]]);
        return Operands[(Kind == NodeKind.IfLess ? a < b : Kind == NodeKind.IfEqual ? a == b : a <= b) ? 2 : 3];
    }

    /// <summary>For reasoning about a formula; fits themselves run on kernels.</summary>
    public double Evaluate(ReadOnlySpan<double> row, ReadOnlySpan<double> parameters, ReadOnlySpan<double> values)
    {
        double a = Operands.Length > 0 ? values[Operands[0]] : 0;
        double b = Operands.Length > 1 ? values[Operands[1]] : 0;
        return Kind switch
        {
            NodeKind.Column => row[Index],
            NodeKind.Parameter => parameters[Index],
            NodeKind.Constant => Value,
            NodeKind.Add => a + b,
            NodeKind.Subtract or NodeKind.Equation => a - b,
            NodeKind.Multiply => a * b,
            NodeKind.Divide => a / b,
            NodeKind.Negate => -a,
            NodeKind.Call => Function!.Value(a, b),
            NodeKind.Unknown => double.NaN,
            _ => values[Branch(values)],
        };
    }
}
