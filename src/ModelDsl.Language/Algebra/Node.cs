using ModelDsl.Catalog;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Algebra;

/// <summary>What a node's value depends on.</summary>
[Flags]
internal enum Dependence
{
    None = 0,
    Column = 1,
    Parameter = 2,
    Variable = 4,
    Error = 8,

    /// <summary>It has yet to go through <see cref="ComplexParts"/>.</summary>
    Complex = 16,

    /// <summary>A state of a differential equation. It varies from row to row, as a column does.</summary>
    State = 32,

    /// <summary>A root or an integral, or the variable of one.</summary>
    Calculus = 64,

    /// <summary>What keeps a formula from being closed.</summary>
    Unknown = State | Calculus,

    /// <summary>What changes in a fit.</summary>
    Fitted = Parameter | State,
}

/// <summary>
/// An expression in a <see cref="Algebra.Graph"/>, where equal expressions are the same object.
/// Its operators simplify as a derivative may (0*u is 0); <see cref="Operation.Of"/> keeps what it is given.
/// </summary>
internal sealed class Node
{
    public Node(Graph graph, int id, Operation operation, Node[] operands, double value)
    {
        (Graph, Id, Operation, Operands, Value) = (graph, id, operation, operands, value);
        Dependence = operation == Column ? Dependence.Column
            : operation == Parameter ? Dependence.Parameter
            : operation == Variable ? Dependence.Variable
            : operation == Error ? Dependence.Error
            : operation == State ? Dependence.State | Dependence.Column
            : operation == Bound ? Dependence.Calculus
            : operation.IsComplex ? Dependence.Complex
            : Dependence.None;
        MayBlowUp = operation == Constant ? double.IsNaN(value - value)
            : operation == Divide ? operands[1].IsPerRow
            : operation.Has(Traits.Unbounded) && !IsPolynomialPower;
        foreach (var operand in operands)
        {
            Dependence |= operand.Dependence;
            MayBlowUp |= operand.MayBlowUp;
        }
    }

    public Graph Graph { get; }

    /// <summary>Larger than that of each operand, so that sorting by it replaces recursion.</summary>
    public int Id { get; }

    public Operation Operation { get; }

    public Node[] Operands { get; }

    /// <summary>A constant's value, or the index of a column, parameter or variable.</summary>
    public double Value { get; }

    public int Index => (int)Value;

    public Dependence Dependence { get; }

    /// <summary>Whether ordinary data and parameters can make it infinite or NaN.</summary>
    public bool MayBlowUp { get; }

    public bool IsConstant => Operation == Constant;

    public bool IsPerRow => DependsOn(Dependence.Column);

    /// <summary>Whether it is a power with a constant, positive, whole exponent.</summary>
    public bool IsPolynomialPower =>
        Operation == Functions.Pow && this[1].IsConstant && this[1].Value > 0 && this[1].Value % 1 == 0;

    public Node this[int operand] => Operands[operand];

    public static Node operator -(Node a) =>
        a.Is(0) ? a
        : a.Operation == Negate ? a[0]
        : a.Operation == Multiply && a[0].IsConstant ? Multiply.Of(-a[0], a[1])
        : Negate.Of(a);

    public static Node operator +(Node a, Node b) =>
        a.Is(0) ? b
        : b.Is(0) ? a
        : b.Operation == Negate ? Subtract.Of(a, b[0])
        : a.Operation == Negate ? Subtract.Of(b, a[0])
        : Add.Of(a, b);

    public static Node operator -(Node a, Node b) => b.Is(0) ? a : a.Is(0) ? -b : Subtract.Of(a, b);

    public static Node operator *(Node a, Node b) =>
        b.IsConstant && !a.IsConstant ? b * a
        : a.Is(0) ? a
        : a.Is(1) ? b
        : a.Is(-1) ? -b
        : a.IsConstant && b.Operation == Multiply && b[0].IsConstant ? Scaled(a.Value * b[0].Value, b[1])
        : a.IsConstant && b.Operation == Negate ? Scaled(-a.Value, b[0])
        : Multiply.Of(a, b);

    public static Node operator +(double a, Node b) => b.Number(a) + b;

    public static Node operator -(double a, Node b) => b.Number(a) - b;

    public static Node operator *(double a, Node b) => b.Number(a) * b;

    public static Node operator /(double a, Node b) => a * Divide.Of(b.Number(1), b);

    public bool Is(double value) => IsConstant && Value == value;

    public bool DependsOn(Dependence dependence) => (Dependence & dependence) != 0;

    /// <summary>A constant in the same graph.</summary>
    public Node Number(double value) => Graph.Number(value);

    public Node Power(Node exponent) =>
        exponent.Is(0) ? Number(1) : exponent.Is(1) ? this : Functions.Pow.Of(this, exponent);

    public override int GetHashCode() => Id;

    private static Node Scaled(double factor, Node node) => factor == 1 ? node : Multiply.Of(node.Number(factor), node);
}
