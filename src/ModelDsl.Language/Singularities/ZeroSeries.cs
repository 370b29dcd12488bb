using ModelDsl.Catalog;
using ModelDsl.Language.Algebra;

namespace ModelDsl.Language.Singularities;

/// <summary>The series at 0 of the functions that are infinite there, or whose declared slopes divide by 0.</summary>
internal static class ZeroSeries
{
    public static bool IsInfinite(Operation function) =>
        function.Name is "coth" or "bessely0" or "bessely1" or "besselk0" or "besselk1";

    /// <summary>The series of a function of u, which tends to 0; null for any other function.</summary>
    /// <param name="function">The function.</param>
    /// <param name="u">Its argument.</param>
    /// <param name="logarithm">Gives the series of log u.</param>
    public static Series? Of(Operation function, Series u, Func<Series> logarithm) => function.Name switch
    {
        "coth" => Taylor.Of(Functions.Get("tanh"), u).Trimmed()?.Reciprocal(),
        "besselj0" => FirstKind(0, -1, u, _ => 1),
        "besselj1" => FirstKind(1, -1, u, _ => 1),
        "besseli0" => FirstKind(0, 1, u, _ => 1),
        "besseli1" => FirstKind(1, 1, u, _ => 1),
        "bessely0" => u.Lead.Number(2 / Math.PI) * SecondKind(0, -1, u, logarithm()),
        "bessely1" => u.Lead.Number(2 / Math.PI) * (SecondKind(1, -1, u, logarithm()) + -u.Reciprocal()),
        "besselk0" => -SecondKind(0, 1, u, logarithm()),
        "besselk1" => SecondKind(1, 1, u, logarithm()) + u.Reciprocal(),
        _ => null,
    };

    private static Series SecondKind(int order, int sign, Series u, Series logarithm) =>
        (FirstKind(order, sign, u, _ => 1) * logarithm) + FirstKind(order, sign, u, k => Bessel.LogShift(order, k));

    /// <summary>Σ weight(k) signᵏ (u/2)^(2k + order) / (k! (k + order)!).</summary>
    private static Series FirstKind(int order, int sign, Series u, Func<int, double> weight) => u.Into(power =>
    {
        int k = power / 2;
        return u.Lead.Number(power % 2 != order ? 0
            : weight(k) * Math.Pow(sign, k) / Math.Pow(2, power) / Scalar.Gamma(k + 1) / Scalar.Gamma(k + order + 1));
    });
}
