using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Functions;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Singularities;

/// <summary>A value near a point, as a series times factors that have none, such as sqrt(ε) or exp(1/ε).</summary>
/// <param name="smooth">The series. Its coefficients may hold log ε.</param>
/// <param name="rough">The product of the other factors.</param>
/// <param name="isFixed">Whether it does not vary with ε.</param>
internal sealed class Germ(Series smooth, Polynomial rough, bool isFixed = false)
{
    public Series Smooth => smooth;

    public Polynomial Rough => rough;

    public bool IsFixed => isFixed;

    public int Order => smooth.Order;

    public bool IsSmooth => rough.IsKnown && rough.Factors.Length == 0;
}

/// <summary>
/// Expands nodes in ε = pivot - point. The pivot may be any node: what holds for it as a free variable holds for
/// whatever it is made of.
/// </summary>
internal sealed class Expansion(Node pivot, Node point)
{
    /// <summary>These bound the stack, and the orders. What lies beyond has no series.</summary>
    private const int Deepest = 24, HighestOrder = 1000;

    private readonly Dictionary<Node, Germ> _germs = [];
    private readonly Dictionary<Node, int> _heights = [];
    private readonly Polynomial _one = Polynomial.Of(pivot.Number(1));
    private Node? _logarithm;

    public Node Pivot => pivot;

    public Node Point => point;

    public Node Epsilon { get; } = pivot - point;

    public Germ this[Node node] => Expand(node, 0);

    /// <summary>Whether it grows without bound, by its series alone.</summary>
    public bool IsInfinite(Germ germ) => germ.Order < 0 || (germ.Order == 0 && LogDegree(germ.Smooth.Lead) > 0);

    /// <summary>The power of log ε as which a coefficient grows.</summary>
    public double LogDegree(Polynomial coefficient)
    {
        if (_logarithm is null)
        {
            return 0;
        }

        var (root, degrees) = (coefficient.ToNode(), new Dictionary<Node, double>());
        foreach (var node in Graph.Sort(root))
        {
            node.Graph.Budget.Spend(1);
            double[] of = Array.ConvertAll(node.Operands, operand => degrees[operand]);
            degrees[node] = node == _logarithm ? 1
                : of.Length == 0 ? 0
                : node.Operation == Multiply ? of[0] + of[1]
                : node.Operation == Divide ? of[0] - of[1]
                : node.Operation == Pow && node[1].IsConstant ? of[0] * node[1].Value
                : of.Max();
        }

        return degrees[root];
    }

    /// <summary>A coefficient at the smallest ε that a double holds, where its logarithm is still finite.</summary>
    public Node Finite(Polynomial coefficient) => Graph.Rewrite(coefficient.ToNode(), (node, operands) =>
        node == _logarithm ? node.Number(Math.Log(double.Epsilon)) : node.Graph.Copy(node, operands));

    private Germ Expand(Node node, int depth)
    {
        if (_germs.TryGetValue(node, out var germ))
        {
            return germ;
        }

        node.Graph.Budget.Spend(1);
        var operands = node == pivot || depth == Deepest ? [] : node.Operands;
        var x = Array.ConvertAll(operands, operand => Expand(operand, depth + 1));
        int height = operands.Length == 0 ? 0 : 1 + operands.Max(operand => _heights[operand]);
        germ = node == pivot ? AtPivot(depth)
            : node.Operands.Length == 0 ? Fixed(Polynomial.Of(node))
            : x.Length == 0 || height > Deepest ? null
            : Array.TrueForAll(x, operand => operand.IsFixed)
                ? Fixed(Taylor.Apply(node.Operation, Array.ConvertAll(x, operand => operand.Smooth.Lead)))
            : Product(node, x) ?? (Array.TrueForAll(x, operand => operand.IsSmooth) ? Smooth(Call(node, x)) : null);

        bool isSound = germ is not null && Math.Abs(germ.Order) <= HighestOrder && germ.Rough.IsKnown
            && germ.Smooth.Lead.IsKnown && (germ.IsFixed || !germ.Smooth.Lead.IsZero);
        _heights[node] = isSound && !germ!.IsFixed ? height : 0;
        return _germs[node] = isSound ? germ! : new Germ(Series.Term(_one), Polynomial.Of(node));
    }

    private Germ? AtPivot(int depth) => depth < Deepest && Expand(point, depth + 1) is { IsFixed: true } centre
        ? Smooth(centre.Smooth + Series.Term(_one, 1))
        : null;

    private Germ Fixed(Polynomial value) => new(Series.Term(value), _one, isFixed: true);

    private Germ? Smooth(Series? series) => series?.Trimmed() is { } trimmed ? new(trimmed, _one) : null;

    private static Germ? Product(Node node, Germ[] x)
    {
        Germ Times(Germ a, Germ b) => new(a.Smooth.Bracketed() * b.Smooth.Bracketed(), a.Rough * b.Rough);
        Germ Inverse(Germ a) => new(a.Smooth.Reciprocal(), a.Rough.Reciprocal());
        Germ Raised(Germ a, int n) => n == 1 ? a : n % 2 == 0 ? Raised(Times(a, a), n / 2) : Times(a, Raised(a, n - 1));

        int exponent = Taylor.WholeExponent(node);
        return node.Operation == Multiply ? Times(x[0], x[1])
            : node.Operation == Divide ? Times(x[0], Inverse(x[1]))
            : node.Operation == Negate ? new(-x[0].Smooth, x[0].Rough)
            : exponent != 0 ? Raised(exponent > 0 ? x[0] : Inverse(x[0]), Math.Abs(exponent))
            : null;
    }

    private Series? Call(Node node, Germ[] x)
    {
        var (operation, u) = (node.Operation, x[0].Smooth);
        if (operation == Add || operation == Subtract)
        {
            return u + (operation == Add ? x[1].Smooth : -x[1].Smooth);
        }

        if (IsLogarithm(operation) && u.Order != 0 && LogDegree(u.Lead) == 0)
        {
            return Logarithm(operation, u);
        }

        if (u.Order > 0 && LogDegree(u.Lead) == 0 && ZeroSeries.Of(operation, u, () => Logarithm(Log, u)) is { } known)
        {
            return known;
        }

        if (operation == Pow && u.Order == 0 && IsOrdinary(u) && Taylor.Of(Log, u).Trimmed() is { } logarithm
            && x[1].Smooth * logarithm is var exponent && IsOrdinary(exponent))
        {
            // u^w = exp(w log u). Its first factor stays a power, which a base of 0 or below does not spoil.
            var first = x[1].Order < 0
                ? Taylor.Apply(Exp, [exponent.At(0)])
                : Taylor.Apply(Pow, [u.Lead, x[1].Smooth.At(0)]);
            return first * Taylor.Of(Exp, exponent + -Series.Term(exponent.At(0)));
        }

        return x.Length == 1 && IsOrdinary(u) ? Taylor.Of(operation, u) : null;
    }

    /// <summary>log(εⁿ u) = n log ε + log u, in any base.</summary>
    private Series Logarithm(Operation function, Series u)
    {
        _logarithm = Log.Of(Epsilon);
        double scale = u.Order * function.Evaluate([Math.E]);
        return Series.Term(scale * Polynomial.Of(_logarithm)) + Taylor.Of(function, u.Unit());
    }

    private bool IsOrdinary(Series u) => u.Order > 0 || (u.Order == 0 && LogDegree(u.Lead) == 0);
}
