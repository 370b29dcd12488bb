using ModelDsl.Language.Algebra;
using static ModelDsl.Language.Algebra.Operation;
using Factor = (ModelDsl.Language.Algebra.Node Atom, int Power);

namespace ModelDsl.Language.Singularities;

/// <summary>A sum of products of whole powers of nodes, in a normal form in which terms that cancel are gone.</summary>
internal sealed class Polynomial
{
    /// <summary>What rounding can leave of amounts that cancel, such as 1/2 - 1/3 - 1/6.</summary>
    public const double Rounding = 1e-14;

    private const int MostTerms = 64, LargestPower = 4096;

    private readonly Graph _graph;
    private readonly List<(double Amount, Factor[] Factors)> _terms;

    private Polynomial(Graph graph, List<(double, Factor[])> terms) => (_graph, _terms) = (graph, terms);

    public int Count => _terms.Count;

    public bool IsZero => _terms.Count == 0;

    /// <summary>Whether it could be worked out, and is finite as far as its numbers tell.</summary>
    public bool IsKnown => _terms.TrueForAll(term => term.Amount - term.Amount == 0);

    /// <summary>The factors of its first term.</summary>
    public Factor[] Factors => _terms[0].Factors;

    public static Polynomial operator +(Polynomial a, Polynomial b) => a.Plus(b, Rounding);

    public static Polynomial operator *(double a, Polynomial b) => b.Number(a) * b;

    public static Polynomial operator *(Polynomial a, Polynomial b) => a.Collect(
        from p in a._terms from q in b._terms select (p.Amount * q.Amount, Merge(p.Factors, q.Factors)), Rounding);

    public static Polynomial Of(Node node) =>
        new(node.Graph, node.Is(0) ? [] : node.IsConstant ? [(node.Value, [])] : [(1, [(node, 1)])]);

    public Polynomial Number(double value) => new(_graph, value == 0 ? [] : [(value, [])]);

    /// <param name="other">What to add.</param>
    /// <param name="slack">The share of an amount that counts as nothing when it is all that is left.</param>
    public Polynomial Plus(Polynomial other, double slack) => Collect(_terms.Concat(other._terms), slack);

    /// <summary>The same value as one term. Multiplied out, (x - m)^2 would lose the digits of a timestamp.</summary>
    public Polynomial Bracketed()
    {
        double sign = _terms.Count > 1 && _terms[0].Amount < 0 ? -1 : 1;
        return _terms.Count > 1 && IsKnown ? sign * Of((sign * this).ToNode()) : this;
    }

    /// <summary>The same value with its plain names in one bracket: 2*m + k*s - 2*x is 2*(m - x) + k*s.</summary>
    public Polynomial WithLeavesBracketed()
    {
        var leaves = _terms.FindAll(term => term.Factors is { Length: 1 } only
            && only[0].Power == 1 && only[0].Atom.Operands.Length == 0);
        if (leaves.Count < 2)
        {
            return this;
        }

        double first = leaves[0].Amount;
        var bracket = new Polynomial(_graph, leaves.ConvertAll(term => (term.Amount / first, term.Factors)));
        return new Polynomial(_graph, [.. _terms.Except(leaves)]) + (first * bracket.Bracketed());
    }

    public Polynomial Reciprocal() => IsKnown && Bracketed()._terms is { Count: 1 } only
        ? new(_graph, [(1 / only[0].Amount, Array.ConvertAll(only[0].Factors, f => (f.Atom, -f.Power)))])
        : Number(double.NaN);

    public Node ToNode()
    {
        Node sum = _graph.Number(0);
        foreach (var (amount, factors) in _terms)
        {
            Node above = _graph.Number(Math.Abs(amount)), below = _graph.Number(1);
            foreach (var (atom, power) in factors)
            {
                (power > 0 ? ref above : ref below) *= atom.Power(_graph.Number(Math.Abs(power)));
            }

            Node term = below.Is(1) ? above : Divide.Of(above, below);
            sum = amount < 0 ? sum - term : sum + term;
        }

        return sum;
    }

    private static Factor[] Merge(Factor[] a, Factor[] b)
    {
        List<Factor> all = [.. a];
        foreach (var (atom, power) in b)
        {
            int at = all.FindIndex(factor => factor.Atom.Id >= atom.Id);
            if (at >= 0 && all[at].Atom == atom)
            {
                all[at] = (atom, all[at].Power + power);
            }
            else
            {
                all.Insert(at < 0 ? all.Count : at, (atom, power));
            }
        }

        return [.. all.FindAll(factor => factor.Power != 0)];
    }

    private static int Compare(Factor[] a, Factor[] b)
    {
        int order = a.Length - b.Length;
        for (int i = 0; order == 0 && i < a.Length; i++)
        {
            order = a[i].Atom != b[i].Atom ? a[i].Atom.Id - b[i].Atom.Id : a[i].Power - b[i].Power;
        }

        return order;
    }

    private Polynomial Collect(IEnumerable<(double Amount, Factor[] Factors)> terms, double slack)
    {
        List<(double Amount, Factor[] Factors)> sum = [];
        foreach (var (amount, factors) in terms)
        {
            _graph.Budget.Spend(1 + factors.Length);
            int at = sum.FindIndex(term => Compare(term.Factors, factors) >= 0);
            if (sum.Count > MostTerms || amount == 0 || Array.Exists(factors, f => Math.Abs(f.Power) > LargestPower))
            {
                return Number(double.NaN);
            }

            if (at < 0 || Compare(sum[at].Factors, factors) != 0)
            {
                sum.Insert(at < 0 ? sum.Count : at, (amount, factors));
            }
            else if (Math.Abs((sum[at].Amount + amount) / amount) <= slack)
            {
                sum.RemoveAt(at);
            }
            else
            {
                sum[at] = (sum[at].Amount + amount, factors);
            }
        }

        return new(_graph, sum);
    }
}
