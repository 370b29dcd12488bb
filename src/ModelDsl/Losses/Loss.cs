using System.Globalization;
using ModelDsl.Catalog;
using ModelDsl.Losses;

namespace ModelDsl;

/// <summary>
/// What a row costs, as a function ρ(u) of u = ‖residual‖ / scale. If unsure which suits data with wrong rows,
/// take <see cref="MM"/>.
/// </summary>
public sealed class Loss
{
    private static readonly Loss Squares = new("l2", LossKind.Squares, null);
    private readonly string _text;

    internal Loss(string text, LossKind kind, LossFunction? rho, double keep = 1) =>
        (_text, Kind, Rho, Keep) = (text, kind, rho, keep);

    internal LossKind Kind { get; }

    /// <summary>Whether it is any loss but least squares.</summary>
    internal bool IsRobust => Kind != LossKind.Squares;

    /// <summary>The function ρ, for the losses that have a smooth one.</summary>
    internal LossFunction? Rho { get; }

    /// <summary>The share of rows that count.</summary>
    internal double Keep { get; }

    /// <summary>Least squares: u²/2.</summary>
    public static Loss L2() => Squares;

    /// <summary>Least absolute deviations: u. It is solved exactly.</summary>
    public static Loss L1() => BuiltIn("l1");

    /// <summary>u²/2 up to k, then k·u − k²/2.</summary>
    public static Loss Huber(double k = 1.345) => BuiltIn("huber", k);

    /// <summary>k²(√(1 + (u/k)²) − 1).</summary>
    public static Loss SoftL1(double k = 1) => BuiltIn("soft_l1", k);

    /// <summary><see cref="SoftL1"/> with k = √2.</summary>
    public static Loss L1L2() => BuiltIn("l1l2");

    /// <summary>k²(u/k − log(1 + u/k)).</summary>
    public static Loss Fair(double k = 1.3998) => BuiltIn("fair", k);

    /// <summary>(k²/2) log(1 + (u/k)²).</summary>
    public static Loss Cauchy(double k = 2.3849) => BuiltIn("cauchy", k);

    /// <summary>(u²/2) / (1 + (u/k)²).</summary>
    public static Loss GemanMcClure(double k = 3.787) => BuiltIn("geman_mcclure", k);

    /// <summary>(k²/2)(1 − exp(−(u/k)²)).</summary>
    public static Loss Welsch(double k = 2.9846) => BuiltIn("welsch", k);

    /// <summary>The biweight: (k²/6)(1 − (1 − (u/k)²)³) up to k, then k²/6.</summary>
    public static Loss Tukey(double k = 4.685) => BuiltIn("tukey", k);

    /// <summary>(k²/2) atan((u/k)²).</summary>
    public static Loss Arctan(double k = 1) => BuiltIn("arctan", k);

    /// <summary>Barron's family, from least squares at α = 2 over Cauchy's shape at 0 to Welsch's at −∞.</summary>
    public static Loss Barron(double alpha, double k = 1) => BuiltIn("barron", alpha, k);

    /// <summary>Least squares on the share <paramref name="keep"/> of the rows that fit best.</summary>
    public static Loss Trimmed(double keep = 0.7) => BuiltIn("trimmed", keep);

    /// <summary><see cref="Tukey"/> from an S-estimate. Nearly half the rows may be wrong.</summary>
    public static Loss MM() => BuiltIn("mm");

    /// <summary>A loss of your own.</summary>
    /// <exception cref="ArgumentException">The function is not a loss; the message says why.</exception>
    public static Loss From(ILossFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        string name = function.GetType().Name;
        return new(name, LossKind.Smooth, OwnLoss.FromFunction(name, function));
    }

    /// <summary>The loss as the language writes it, such as <c>huber(1.345)</c>.</summary>
    public override string ToString() => _text;

    internal static string Describe(string name, double[] arguments) => arguments is []
        ? name
        : $"{name}({string.Join(", ", Array.ConvertAll(arguments, value =>
            double.IsNegativeInfinity(value) ? "-inf" : value.ToString(CultureInfo.InvariantCulture)))})";

    /// <summary>A loss of the <see cref="LossTable"/>. Arguments left off the end take their presets.</summary>
    internal static Loss BuiltIn(string name, params ReadOnlySpan<double> given)
    {
        if (!LossTable.All.TryGetValue(name, out LossArgument[]? declared) || given.Length > declared.Length)
        {
            throw Refusal.Of($"There is no built-in loss {name} with {given.Length} arguments.");
        }

        double[] arguments = [.. given, .. declared[given.Length..].Select(argument => argument.Preset)];
        for (int i = 0; i < arguments.Length; i++)
        {
            if (declared[i].Requirement(arguments[i]) is { } requirement)
            {
                requirement = requirement == LossArgument.Positive ? "positive and finite" : requirement;
                throw Refusal.Of($"The {declared[i].Name} of {name} must be {requirement}, but is {arguments[i]}.");
            }
        }

        string text = Describe(name, arguments);
        return name switch
        {
            "l2" => Squares,
            "l1" => new(text, LossKind.Absolute, null),
            "trimmed" => new(text, LossKind.Trimmed, null, arguments[0]),
            "mm" => new(text, LossKind.MM, Tukey().Rho),
            _ => new(text, LossKind.Smooth, UnitLosses.Stretched(name, arguments)),
        };
    }
}

/// <summary>A loss written in C#, for <see cref="Loss.From"/>. It is only ever given u ≥ 0.</summary>
public interface ILossFunction
{
    /// <summary>ρ(u): zero at zero, and never falling.</summary>
    double Value(double u);

    /// <summary>ρ′(u).</summary>
    double Slope(double u);

    /// <summary>ρ″(u). By default it is a finite difference of the slope.</summary>
    double Curvature(double u) => (Slope(u * (1 + 1e-5)) - Slope(u * (1 - 1e-5))) / (2e-5 * u);
}
