using System.Globalization;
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

    internal Loss(string text, LossKind kind, Shape? shape, double keep = 1) =>
        (_text, Kind, Shape, Keep) = (text, kind, shape, keep);

    internal LossKind Kind { get; }

    /// <summary>The function ρ, for the losses that have a smooth one.</summary>
    internal Shape? Shape { get; }

    /// <summary>The share of rows that count.</summary>
    internal double Keep { get; }

    /// <summary>Least squares: u²/2.</summary>
    public static Loss L2() => Squares;

    /// <summary>Least absolute deviations: u. It is solved exactly.</summary>
    public static Loss L1() => new("l1", LossKind.Absolute, null);

    /// <summary>u²/2 up to k, then k·u − k²/2.</summary>
    public static Loss Huber(double k = 1.345) => Smooth("huber", k, new Huber());

    /// <summary>k²(√(1 + (u/k)²) − 1).</summary>
    public static Loss SoftL1(double k = 1) => Smooth("soft_l1", k, new SoftL1());

    /// <summary><see cref="SoftL1"/> with k = √2.</summary>
    public static Loss L1L2() => new("l1l2", LossKind.Smooth, new Shape<SoftL1>(default, Math.Sqrt(2)));

    /// <summary>k²(u/k − log(1 + u/k)).</summary>
    public static Loss Fair(double k = 1.3998) => Smooth("fair", k, new Fair());

    /// <summary>(k²/2) log(1 + (u/k)²).</summary>
    public static Loss Cauchy(double k = 2.3849) => Smooth("cauchy", k, new Cauchy());

    /// <summary>(u²/2) / (1 + (u/k)²).</summary>
    public static Loss GemanMcClure(double k = 3.787) => Smooth("geman_mcclure", k, new GemanMcClure());

    /// <summary>(k²/2)(1 − exp(−(u/k)²)).</summary>
    public static Loss Welsch(double k = 2.9846) => Smooth("welsch", k, new Welsch());

    /// <summary>The biweight: (k²/6)(1 − (1 − (u/k)²)³) up to k, then k²/6.</summary>
    public static Loss Tukey(double k = 4.685) => Smooth("tukey", k, new Tukey());

    /// <summary>(k²/2) atan((u/k)²).</summary>
    public static Loss Arctan(double k = 1) => Smooth("arctan", k, new Arctan());

    /// <summary>Barron's family, from least squares at α = 2 over Cauchy's shape at 0 to Welsch's at −∞.</summary>
    public static Loss Barron(double alpha, double k = 1)
    {
        Refusal.Positive(k, "The k of barron");
        Shape shape = alpha switch
        {
            2 => new Shape<Parabola>(default, k),
            0 => new Shape<Cauchy>(default, k * Math.Sqrt(2)),
            double.NegativeInfinity => new Shape<Welsch>(default, k * Math.Sqrt(2)),
            < double.PositiveInfinity => new Shape<Barron>(new(alpha), k),
            _ => throw Refusal.Of($"The alpha of barron must be a number or -inf, but is {alpha}."),
        };
        return new(Describe("barron", [alpha, k]), LossKind.Smooth, shape);
    }

    /// <summary>Least squares on the share <paramref name="keep"/> of the rows that fit best.</summary>
    public static Loss Trimmed(double keep = 0.7) => keep is > 0 and <= 1
        ? new(Describe("trimmed", [keep]), LossKind.Trimmed, null, keep)
        : throw Refusal.Of($"The keep of trimmed must be above 0 and at most 1, but is {keep}.");

    /// <summary>
    /// An S-estimate for start and scale, then <see cref="Tukey"/>. Nearly half the rows may be wrong.
    /// </summary>
    public static Loss MM() => new("mm", LossKind.MM, Tukey().Shape);

    /// <summary>A loss of your own.</summary>
    /// <exception cref="ArgumentException">The function is not a loss; the message says why.</exception>
    public static Loss From(ILossFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        string name = function.GetType().Name;
        return new(name, LossKind.Smooth, OwnShape.FromFunction(name, function));
    }

    /// <summary>The loss as the language writes it, such as <c>huber(1.345)</c>.</summary>
    public override string ToString() => _text;

    internal static string Describe(string name, ReadOnlySpan<double> arguments)
    {
        string text = name;
        for (int i = 0; i < arguments.Length; i++)
        {
            double value = arguments[i];
            text += (i == 0 ? "(" : ", ") + (double.IsNegativeInfinity(value)
                ? "-inf"
                : value.ToString(CultureInfo.InvariantCulture));
        }

        return arguments.IsEmpty ? text : text + ")";
    }

    private static Loss Smooth<TProfile>(string name, double k, TProfile profile)
        where TProfile : struct, IProfile =>
        new(
            Describe(name, [k]),
            LossKind.Smooth,
            new Shape<TProfile>(profile, Refusal.Positive(k, $"The k of {name}")));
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
