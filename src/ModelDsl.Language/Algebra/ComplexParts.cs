using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Algebra;

/// <summary>Lowers an expression of complex values to its real and imaginary parts. Every name in it is real.</summary>
internal static class ComplexParts
{
    /// <param name="root">The expression.</param>
    /// <param name="refused">An operation that met a complex operand and has no rule for it.</param>
    public static Pair Of(Node root, out Operation? refused)
    {
        refused = null;
        var pairs = new Dictionary<Node, Pair>();
        Pair Parts(Node node) => node.DependsOn(Dependence.Complex) ? pairs[node] : node;
        foreach (var node in root.DependsOn(Dependence.Complex) ? Graph.Sort(root) : [])
        {
            if (node.DependsOn(Dependence.Complex))
            {
                var pair = Lower(node, Array.ConvertAll(node.Operands, Parts));
                refused ??= pair is null ? node.Operation : null;
                pairs[node] = pair ?? node.Graph.Leaf(Error, 0);
            }
        }

        return Parts(root);
    }

    private static Pair? Lower(Node node, Pair[] operands)
    {
        var operation = node.Operation;
        if (operation == Imaginary)
        {
            return new(node.Number(0), node.Number(1));
        }

        if (!operation.IsComplex && Array.TrueForAll(operands, operand => operand.IsReal))
        {
            return operation.Of(Array.ConvertAll(operands, operand => operand.Re));
        }

        Pair z = operands[0], w = operands[Math.Min(1, operands.Length - 1)], one = node.Number(1);
        return operation.Name switch
        {
            _ when operation.IsChoice && z.IsReal && w.IsReal => new Pair(
                operation.Of(z.Re, w.Re, operands[2].Re, operands[3].Re),
                operation.Of(z.Re, w.Re, operands[2].Im, operands[3].Im)),
            "integral" => new Pair(operation.Of(z.Re, w.Re, operands[2].Re), operation.Of(z.Re, w.Re, operands[2].Im)),
            "add" => z + w,
            "sub" => z - w,
            "mul" or "chain" => z * w,
            "div" => z / w,
            "neg" => new Pair(-z.Re, -z.Im),
            "real" => z.Re,
            "imag" => z.Im,
            "conj" => new Pair(z.Re, -z.Im),
            "abs" => z.Abs,
            "arg" => z.Arg,
            "pow" => z.Power(w),
            "sqrt" => z.Sqrt,
            "exp" => z.Exp,
            "log" => z.Log,
            "log2" => z.Log.Over(node.Number(Math.Log(2))),
            "log10" => z.Log.Over(node.Number(Math.Log(10))),
            "sinh" => z.Sinh,
            "cosh" => z.Cosh,
            "tanh" => z.Tanh,
            "coth" => one / z.Tanh,
            "sech" => Sech(z),
            "sin" => z.TimesI.Sinh.OverI,
            "cos" => z.TimesI.Cosh,
            "tan" => z.TimesI.Tanh.OverI,
            "asinh" => (z + ((z * z) + one).Sqrt).Log,
            "acosh" => (z + ((z + one).Sqrt * (z - one).Sqrt)).Log,
            "atanh" => ((one + z).Log - (one - z).Log).Over(node.Number(2)),
            _ => (Pair?)null,
        };
    }

    /// <summary>With the real cosh taken out, a large real part gives 0 and not ∞/∞.</summary>
    private static Pair Sech(Pair z) => (Pair)(1 / Functions.Cosh.Of(z.Re))
        / new Pair(Functions.Cos.Of(z.Im), Functions.Get("tanh").Of(z.Re) * Functions.Sin.Of(z.Im));
}
