using System.Globalization;

namespace ModelDsl;

/// <summary>
/// A linear equality or inequality of parameters: lower ≤ Σ coefficient·parameter ≤ upper. It holds exactly, to
/// rounding, at the result of a fit.
/// </summary>
public sealed class Constraint
{
    /// <summary>Equal ends make an equality.</summary>
    /// <param name="coefficients">By parameter name. They are copied.</param>
    /// <param name="lower">The least value of the sum, or negative infinity.</param>
    /// <param name="upper">The greatest value of the sum, or positive infinity.</param>
    /// <exception cref="ArgumentException">The numbers cannot be used; the message says why.</exception>
    public Constraint(IReadOnlyDictionary<string, double> coefficients, double lower, double upper)
    {
        ArgumentNullException.ThrowIfNull(coefficients);

        // A dictionary that is only added to keeps its order.
        Coefficients = new Dictionary<string, double>(coefficients).AsReadOnly();
        (Lower, Upper) = (lower, upper);
        foreach ((string name, double coefficient) in Coefficients.Where(term => !double.IsFinite(term.Value)))
        {
            throw Refusal.Of($"In a constraint, the coefficient of {name} must be finite, but is {coefficient}.");
        }

        if (Coefficients.Values.All(coefficient => coefficient == 0))
        {
            throw Refusal.Of($"A constraint needs a parameter whose coefficient is not 0.");
        }

        if (!(lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity))
        {
            throw Refusal.Of($"The ends of the constraint on {Sum(_ => true)} leave no room: {lower}..{upper}.");
        }
    }

    /// <summary>What each parameter is multiplied by, in the order given.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; }

    /// <summary>The least value of the sum.</summary>
    public double Lower { get; }

    /// <summary>The greatest value of the sum.</summary>
    public double Upper { get; }

    /// <summary>Such as "a + b + c = 1", "p &lt;= q" or "0 &lt;= a - 2*b &lt;= 1".</summary>
    public override string ToString()
    {
        if (Lower < Upper && double.IsFinite(Lower) == double.IsFinite(Upper))
        {
            return $"{Number(Lower)} <= {Sum(_ => true)} <= {Number(Upper)}";
        }

        (string relation, double end) =
            Lower == Upper ? ("=", Lower) : double.IsFinite(Upper) ? ("<=", Upper) : (">=", Lower);
        (string left, string right) = (Sum(coefficient => coefficient > 0), Sum(coefficient => coefficient < 0, -1));
        return end == 0 && left != "" && right != ""
            ? $"{left} {relation} {right}"
            : $"{Sum(_ => true)} {relation} {Number(end)}";
    }

    private static string Number(double value) =>
        double.IsInfinity(value) ? value < 0 ? "-inf" : "inf" : (value + 0.0).ToString(CultureInfo.InvariantCulture);

    private string Sum(Func<double, bool> isWanted, int sign = 1) => string.Concat(
        Coefficients.Where(term => term.Value != 0 && isWanted(term.Value)).Select((term, place) =>
            (sign * term.Value < 0 ? place == 0 ? "-" : " - " : place == 0 ? "" : " + ")
            + (Math.Abs(term.Value) == 1 ? "" : Number(Math.Abs(term.Value)) + "*")
            + term.Key));
}
