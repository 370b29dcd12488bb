namespace ModelDsl.Language.Singularities;

/// <summary>
/// A Laurent series in ε. A coefficient is worked out on demand, since the leading one mostly decides.
/// </summary>
/// <param name="order">The power of ε in its first term.</param>
/// <param name="coefficient">Gives the k-th coefficient from the first, and may read the earlier ones.</param>
internal sealed class Series(int order, Func<Series, int, Polynomial> coefficient)
{
    /// <summary>The most leading terms that may cancel.</summary>
    private const int MostCancelled = 8;

    private readonly List<Polynomial> _known = [];

    public int Order => order;

    public Polynomial Lead => this[0];

    private Polynomial this[int k]
    {
        get
        {
            while (_known.Count <= k)
            {
                _known.Add(coefficient(this, _known.Count));
            }

            return _known[k];
        }
    }

    /// <summary>The constant terms hold the user's own numbers, which cancel exactly or not at all.</summary>
    public static Series operator +(Series a, Series b)
    {
        int first = Math.Min(a.Order, b.Order);
        return new(first, (_, k) => a.At(first + k).Plus(b.At(first + k), first + k == 0 ? 0 : Polynomial.Rounding));
    }

    public static Series operator *(Polynomial a, Series b) => new(b.Order, (_, k) => a * b[k]);

    public static Series operator -(Series a) => new(a.Order, (_, k) => -1 * a[k]);

    public static Series operator *(Series a, Series b) =>
        new(a.Order + b.Order, (_, k) => Sum(0, k, j => a[j] * b[k - j]));

    /// <summary>The one term c·εⁿ.</summary>
    public static Series Term(Polynomial c, int n = 0) => new(n, (_, k) => k == 0 ? c : c.Number(0));

    /// <summary>The coefficient of a power of ε.</summary>
    public Polynomial At(int power) => power < order ? Lead.Number(0) : this[power - order];

    /// <summary>The series from its first term that is not zero; null if none is found.</summary>
    public Series? Trimmed()
    {
        int zeros = 0;
        while (zeros <= MostCancelled && this[zeros].IsZero)
        {
            zeros++;
        }

        return zeros > MostCancelled || !this[zeros].IsKnown ? null
            : zeros == 0 ? this
            : new(order + zeros, (_, k) => this[zeros + k]);
    }

    /// <summary>The series with its leading coefficient in one term.</summary>
    public Series Bracketed() => new(order, (_, k) => k == 0 ? Lead.Bracketed() : this[k]);

    /// <summary>The series divided by the power of ε in its first term.</summary>
    public Series Unit() => new(0, (_, k) => this[k]);

    public Series Reciprocal() => new(-order, (self, k) =>
        k == 0 ? Lead.Reciprocal() : -1 * self[0] * Sum(1, k, j => this[j] * self[k - j]));

    /// <summary>f(u₀ + δ) = Σ fⱼ δʲ, for a series without a pole.</summary>
    /// <param name="taylor">Gives fⱼ, the j-th derivative at u₀ over j!.</param>
    public Series Into(Func<int, Polynomial> taylor)
    {
        var outer = new Series(0, (_, j) => taylor(j));
        List<Series> powers = [new(1, (_, k) => At(k + 1))];
        return new(0, (_, k) =>
        {
            while (powers.Count < k)
            {
                powers.Add(powers[powers.Count - 1] * powers[0]);
            }

            return k == 0 ? outer[0] : Sum(1, k, j => powers[j - 1].At(k) is var c && c.IsZero ? c : outer[j] * c);
        });
    }

    private static Polynomial Sum(int first, int last, Func<int, Polynomial> term)
    {
        var sum = term(first);
        for (int j = first + 1; j <= last; j++)
        {
            sum += term(j);
        }

        return sum;
    }
}
