using ModelDsl.Catalog;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Algebra;

/// <summary>What a node computes.</summary>
/// <param name="name">Its name in the language and in a model's structure.</param>
/// <param name="arity">The number of operands.</param>
/// <param name="evaluate">Its value for plain numbers.</param>
/// <param name="partial">The derivative of a node by the operand of the given index.</param>
/// <param name="traits">Where it needs care.</param>
/// <param name="weight">The size of its inlined vector code, where an addition is 1.</param>
internal sealed class Operation(
    string name, int arity, Func<double[], double>? evaluate, Func<Node, int, Node>? partial, Traits traits, int weight)
{
    public static readonly Operation Constant = Leaf("constant");
    public static readonly Operation Column = Leaf("column");
    public static readonly Operation Parameter = Leaf("parameter");

    /// <summary>An argument in the body of an <c>fn</c>, or a free name in an expression.</summary>
    public static readonly Operation Variable = Leaf("variable");

    public static readonly Operation State = Leaf("state");

    /// <summary>The variable of a root or an integral. Each place in a text has an index of its own.</summary>
    public static readonly Operation Bound = Leaf("bound");

    /// <summary>Each takes its variable, the <see cref="Ends"/> of that, and a body.</summary>
    public static readonly Operation Root = new("solve", 3, null, null, Traits.Unbounded, 1);

    /// <inheritdoc cref="Root"/>
    public static readonly Operation Integral = new("integral", 3, null, null, Traits.Unbounded, 1);

    /// <summary>Holds the variable, so that constant ends are not folded, and then the two ends.</summary>
    public static readonly Operation Ends = new("ends", 3, null, null, Traits.None, 1);

    /// <summary>Stands for what could not be bound, so that one mistake is reported once.</summary>
    public static readonly Operation Error = Leaf("error");

    public static readonly Operation Add = Simple("add", 2, x => x[0] + x[1], (v, _) => v.Number(1));
    public static readonly Operation Subtract = Simple("sub", 2, x => x[0] - x[1], (v, i) => v.Number(1 - (2 * i)));
    public static readonly Operation Multiply = Simple("mul", 2, x => x[0] * x[1], (v, i) => v[1 - i]);
    public static readonly Operation Negate = Simple("neg", 1, x => -x[0], (v, _) => v.Number(-1));

    public static readonly Operation Divide =
        Simple("div", 2, x => x[0] / x[1], (v, i) => i == 0 ? 1 / v[1] : -(v * (1 / v[1])));

    public static readonly Operation IfLess = Choice("iflt", "IfLess", x => x[0] < x[1] ? x[2] : x[3]);
    public static readonly Operation IfLessOrEqual = Choice("ifle", "IfLessOrEqual", x => x[0] <= x[1] ? x[2] : x[3]);
    public static readonly Operation IfEqual = Choice("ifeq", "IfEqual", x => x[0] == x[1] ? x[2] : x[3]);

    /// <summary>The product of the chain rule: 0 where either factor is 0, even if the other is not finite.</summary>
    public static readonly Operation Chain =
        new("chain", 2, x => x[0] == 0 || x[1] == 0 ? 0 : x[0] * x[1], (v, i) => v[1 - i], Traits.None, 2);

    /// <summary>a*b + c with one rounding. Only kernels hold it.</summary>
    public static readonly Operation MultiplyAdd =
        new("multiplyAdd", 3, x => (x[0] * x[1]) + x[2], null, Traits.None, 2);

    /// <summary>Lane 0 in all lanes. Only the kernels of differential equations hold it and the next.</summary>
    public static readonly Operation Head = new("head", 1, null, null, Traits.None, 2);

    /// <summary>A value in lane 0, and its derivatives in the other lanes.</summary>
    public static readonly Operation Jet = new("jet", 2, null, null, Traits.None, 2);

    /// <summary>The square root of −1. Neither it nor the four below outlast binding.</summary>
    public static readonly Operation Imaginary = new("i", 0, null, null, Traits.None, 1) { IsComplex = true };

    public static readonly Operation Real = OfComplex("real", x => x[0]), Imag = OfComplex("imag", _ => 0);
    public static readonly Operation Conj = OfComplex("conj", x => x[0]);
    public static readonly Operation Arg = OfComplex("arg", x => Math.Atan2(0, x[0]));

    private string? _method;

    public string Name { get; } = name;

    public int Arity { get; } = arity;

    public int Weight { get; } = weight;

    /// <summary>The name of its vector code in the class Lanes, unless it is an operator.</summary>
    public string Method => _method ??= char.ToUpperInvariant(Name[0]) + Name.Substring(1);

    public bool IsChoice => Arity == 4;

    public bool IsComplex { get; private set; }

    public bool HasValue => evaluate is not null;

    public bool HasSlope => partial is not null;

    public bool Has(Traits trait) => (traits & trait) != 0;

    public double Evaluate(double[] operands) => evaluate!(operands);

    /// <exception cref="LimitException">It is the last of a family of derivatives.</exception>
    public Node Partial(Node node, int operand) => partial is null
        ? throw new LimitException(2, "derivatives of one function", $"that of {Name} is not built in")
        : partial(node, operand);

    private static Operation Leaf(string name) => new(name, 0, null, null, Traits.None, 1);

    private static Operation OfComplex(string name, Func<double[], double> ofReal) =>
        new(name, 1, ofReal, null, Traits.None, 1) { IsComplex = true };

    private static Operation Simple(
        string name, int arity, Func<double[], double> evaluate, Func<Node, int, Node> partial) =>
        new(name, arity, evaluate, partial, Traits.Arithmetic, 1);

    private static Operation Choice(string name, string method, Func<double[], double> evaluate) =>
        new(name, 4, evaluate, ChoicePartial, Traits.Arithmetic, 3) { _method = method };

    private static Node ChoicePartial(Node v, int operand) => operand < 2
        ? v.Number(0)
        : v.Operation.Of(v[0], v[1], v.Number(3 - operand), v.Number(operand - 2));

    /// <summary>This operation on the given nodes, in their graph.</summary>
    public Node Of(params Node[] operands) => operands[0].Graph.Apply(this, operands);
}
