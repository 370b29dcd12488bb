using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Functions;
using static ModelDsl.Language.Algebra.Operation;

namespace ModelDsl.Language.Singularities;

/// <summary>
/// Finds where a product with factors that have no series tends to 0: an exponential beats any power, and a power any
/// logarithm. Which way each goes can rest on a parameter's sign, so that is tested when the model runs.
/// </summary>
internal sealed class Growth
{
    private readonly Expansion _near;

    /// <summary>For each unbounded g, the power of exp(g) in the product, and whether 1 is added to one.</summary>
    private readonly Dictionary<Node, (int Power, bool IsShifted)> _exponentials = [];

    /// <summary>The other factors come to rest·|ε|^order.</summary>
    private Node _order, _rest;
    private bool _rises, _falls;

    private Growth(Expansion near, Germ germ, bool withExponentials)
    {
        (_near, _order, _rest) = (near, near.Pivot.Number(germ.Order), near.Finite(germ.Smooth.Lead));
        (_rises, _falls) = (near.IsInfinite(germ), germ.Order > 0);
        foreach (var (atom, power) in germ.Rough.Factors)
        {
            if (!AddPower(atom, power) && !(withExponentials && AddExponential(atom, power)))
            {
                _rest *= atom.Power(atom.Number(power));
            }
        }
    }

    /// <summary>The limit of a product whose factors pull both ways; null for any other.</summary>
    public static Limit? Vanishing(Expansion near, Germ germ)
    {
        var growth = new Growth(near, germ, withExponentials: true);
        Node zero = near.Pivot.Number(0), infinity = zero.Number(double.PositiveInfinity);
        List<(Operation, Node, Node)> conditions = [(IfEqual, near.Pivot, near.Point)];
        if (growth._exponentials.Count == 0)
        {
            conditions.Add((IfLess, zero, growth._order));
            return growth._rises && growth._falls && !(growth._order.IsConstant && growth._order.Value <= 0)
                ? new(near.Epsilon.Power(growth._order) * growth._rest, conditions)
                : null;
        }

        foreach (var pair in growth._exponentials)
        {
            if (pair.Value.Power == 0 || (pair.Value.Power > 0 && pair.Value.IsShifted))
            {
                return null;
            }

            conditions.Add((IfEqual, pair.Key, pair.Value.Power < 0 ? infinity : -infinity));
        }

        return growth._rises ? new(Multiply.Of(zero, growth._rest), conditions) : null;
    }

    private bool AddPower(Node atom, int power)
    {
        var exponent = atom.Operation == Pow ? atom[1]
            : atom.Operation == Sqrt ? atom.Number(0.5)
            : atom.Operation == Abs ? atom.Number(1)
            : null;
        if (exponent is null || !_near[exponent].IsFixed || _near[atom[0]] is not { IsSmooth: true, Order: not 0 } u)
        {
            return false;
        }

        // An exponent that is not known yet is taken as positive, unless it is written with a minus.
        bool isNegative = exponent.Operation == Negate || (exponent.IsConstant && exponent.Value < 0);
        (u.Order * power > 0 == isNegative ? ref _rises : ref _falls) = true;
        _order += u.Order * power * exponent;
        _rest *= Abs.Of(_near.Finite(u.Smooth.Lead)).Power(power * exponent);
        return true;
    }

    private bool AddExponential(Node atom, int power)
    {
        bool isSum = atom.Operation == Add || atom.Operation == Subtract;
        Node call = !isSum ? atom : _near[atom[0]].IsSmooth ? atom[1] : _near[atom[1]].IsSmooth ? atom[0] : atom;
        bool isEven = call.Operation == Sinh || call.Operation == Cosh;
        if (!(isEven || call.Operation == Exp || call.Operation == Expm1) || !OutgrowsLogarithm(_near[call[0]]))
        {
            return false;
        }

        Node argument = isEven ? Abs.Of(call[0]) : call[0];
        _exponentials.TryGetValue(argument, out var known);
        _exponentials[argument] = (known.Power + power, known.IsShifted || atom.Operation != Exp);
        return true;
    }

    /// <summary>The exponential of a mere logarithm is a power.</summary>
    private bool OutgrowsLogarithm(Germ germ) => germ.IsSmooth
        ? germ.Order < 0 || (germ.Order == 0 && _near.LogDegree(germ.Smooth.Lead) > 1)
        : _near.LogDegree(germ.Smooth.Lead) == 0 && new Growth(_near, germ, withExponentials: false)._rises;
}
