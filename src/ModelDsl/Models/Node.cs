using MathNet.Numerics;

namespace ModelDsl.Models;

/// <summary>A leaf or an operation of a <see cref="Graph"/>.</summary>
internal sealed class Node(string operation, int[] operands, int index = -1, double value = 0)
{
    public const string Column = "column";
    public const string Parameter = "parameter";
    public const string Constant = "constant";

    /// <summary>
    /// A kind of leaf; add, sub, mul, div, neg, iflt, ifle, ifeq or eq; or a function of the language.
    /// </summary>
    public string Operation { get; } = operation;

    /// <summary>Indices of earlier nodes.</summary>
    public int[] Operands { get; } = operands;

    /// <summary>Which column or parameter.</summary>
    public int Index { get; } = index;

    /// <summary>The value of a constant.</summary>
    public double Value { get; } = value;

    /// <summary>Good enough to reason about a formula; fits themselves run on kernels.</summary>
    public double Evaluate(ReadOnlySpan<double> row, ReadOnlySpan<double> parameters, ReadOnlySpan<double> values)
    {
        double a = Operands.Length > 0 ? values[Operands[0]] : 0;
        double b = Operands.Length > 1 ? values[Operands[1]] : 0;
        return Operation switch
        {
            Column => row[Index],
            Parameter => parameters[Index],
            Constant => Value,
            "add" => a + b,
            "sub" or "eq" => a - b,
            "mul" => a * b,
            "div" => a / b,
            "neg" => -a,
            "pow" => Math.Pow(a, b),
            "exp" => Math.Exp(a),
            "iflt" => values[Operands[a < b ? 2 : 3]],
            "ifle" => values[Operands[a <= b ? 2 : 3]],
            "ifeq" => values[Operands[a == b ? 2 : 3]],
            _ => Call(a, b),
        };
    }

    private double Call(double a, double b) => Operation switch
    {
        "expm1" => Math.Abs(a) < 1e-5 ? a + (a * a / 2) : Math.Exp(a) - 1,
        "log" => Math.Log(a),
        "log1p" => Math.Abs(a) < 1e-5 ? a - (a * a / 2) : Math.Log(1 + a),
        "log2" => Math.Log2(a),
        "log10" => Math.Log10(a),
        "sqrt" => Math.Sqrt(a),
        "cbrt" => Math.Cbrt(a),
        "abs" => Math.Abs(a),
        "sign" => a > 0 ? 1 : a < 0 ? -1 : a,
        "min" => Math.Min(a, b),
        "max" => Math.Max(a, b),
        "hypot" => double.Hypot(a, b),
        "sin" => Math.Sin(a),
        "cos" => Math.Cos(a),
        "tan" => Math.Tan(a),
        "asin" => Math.Asin(a),
        "acos" => Math.Acos(a),
        "atan" => Math.Atan(a),
        "atan2" => Math.Atan2(a, b),
        "sinh" => Math.Sinh(a),
        "cosh" => Math.Cosh(a),
        "tanh" => Math.Tanh(a),
        "asinh" => Math.Asinh(a),
        "acosh" => Math.Acosh(a),
        "atanh" => Math.Atanh(a),
        "sinc" => a == 0 ? 1 : Math.Sin(a) / a,
        "sigmoid" => 1 / (1 + Math.Exp(-a)),
        _ => Special(a),
    };

    /// <summary>Apart from the rest, so that Math.NET loads only for a formula that needs it.</summary>
    private double Special(double a) => Operation switch
    {
        "erf" => SpecialFunctions.Erf(a),
        "erfc" => SpecialFunctions.Erfc(a),
        "gamma" => SpecialFunctions.Gamma(a),
        "lgamma" => a > 0 ? SpecialFunctions.GammaLn(a) : Math.Log(Math.Abs(SpecialFunctions.Gamma(a))),
        _ => throw new InvalidOperationException($"The model uses \"{Operation}\", which needs a newer ModelDsl."),
    };
}
