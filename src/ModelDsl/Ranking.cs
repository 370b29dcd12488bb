using System.Diagnostics.CodeAnalysis;
using ModelDsl.Fitting;

namespace ModelDsl;

/// <summary>Ranks fits of several models, or of several noise models, to the same rows.</summary>
public static class Ranking
{
    /// <summary>Whether fits have likelihoods of the same numbers, so that their AICc can be compared.</summary>
    public static bool AreComparable(IReadOnlyList<FitResult> fits, [NotNullWhen(false)] out string? reason) =>
        (reason = Obstacle(fits, Title)) is null;

    /// <summary>The fits by rising AICc. Those that have none, or did not converge, come last.</summary>
    /// <exception cref="ArgumentException">The fits are not comparable; the message says why.</exception>
    public static IReadOnlyList<RankedFit> ByAicc(params IReadOnlyList<FitResult> fits) => ByAicc(fits, Title);

    /// <summary>The same, for C# 12, in which only an array can be a list of arguments.</summary>
    public static IReadOnlyList<RankedFit> ByAicc(params FitResult[] fits) => ByAicc(fits, Title);

    internal static RankedFit[] ByAicc(IReadOnlyList<FitResult> fits, Func<int, string> title)
    {
        int[] all =
            Obstacle(fits, title) is { } reason ? throw new ArgumentException(reason) : Arithmetic.Indices(fits.Count);
        bool HasRank(int i) => fits[i] is { Converged: true, Aicc: < double.PositiveInfinity };

        // Beside another noise model, the constants that a plain fit leaves out count.
        bool isComplete = fits.Any(fit => fit.Outcome.IsComplete);
        double Shift(int i) => isComplete ? fits[i].Outcome.Shift : 0;
        double Aicc(int i) => fits[i].Aicc + Shift(i);
        int[] ranked = [.. all.Where(HasRank).OrderBy(Aicc)];

        // An exact fit has an AICc of -inf, from which it differs by nothing.
        double[] deltas = Array.ConvertAll(ranked, i => Aicc(i) == Aicc(ranked[0]) ? 0 : Aicc(i) - Aicc(ranked[0]));
        double total = deltas.Sum(delta => Math.Exp(-delta / 2));
        return
        [
            .. ranked.Select((i, k) =>
                new RankedFit(fits[i], i, k + 1, deltas[k], Math.Exp(-deltas[k] / 2) / total) { Shift = Shift(i) }),
            .. all.Except(ranked).Select(
                i => new RankedFit(fits[i], i, null, double.NaN, double.NaN) { Shift = Shift(i) }),
        ];
    }

    private static string Title(int index) => $"fits[{index}]";

    private static string? Obstacle(IReadOnlyList<FitResult> fits, Func<int, string> title)
    {
        ArgumentNullException.ThrowIfNull(fits);
        for (int i = 0, first = -1; i < fits.Count; i++)
        {
            ArgumentNullException.ThrowIfNull(fits[i], nameof(fits));
            if (Comparability.Obstacle(fits[i].Outcome.Summary) is { } own)
            {
                return $"{title(i)} cannot be ranked: {own}";
            }

            first = first < 0 && fits[i].Converged ? i : first;
            if (fits[i].Converged && Comparability.Obstacle(fits[first].Outcome, fits[i].Outcome) is { } both)
            {
                return $"{title(first)} and {title(i)} cannot be ranked: {both}";
            }
        }

        return null;
    }
}

/// <summary>The place of one fit in a <see cref="Ranking"/>.</summary>
public sealed class RankedFit
{
    internal RankedFit(FitResult fit, int index, int? rank, double deltaAicc, double weight) =>
        (Fit, Index, Rank, DeltaAicc, Weight) = (fit, index, rank, deltaAicc, weight);

    /// <summary>The fit.</summary>
    public FitResult Fit { get; }

    /// <summary>The model that was fitted.</summary>
    public Model Model => Fit.Model!;

    /// <summary>Where it stood among the fits that were given.</summary>
    public int Index { get; }

    /// <summary>From 1; null if it has no AICc or did not converge.</summary>
    public int? Rank { get; }

    /// <summary>By how much its AICc exceeds the lowest.</summary>
    public double DeltaAicc { get; }

    /// <summary>Its Akaike weight. Those of all ranked fits add up to 1.</summary>
    public double Weight { get; }

    /// <summary>What was added to the fit's AICc to put it on the scale of the others.</summary>
    internal double Shift { get; init; }

    /// <summary>The rank, the model, and how far it is behind the first.</summary>
    public override string ToString() => Rank is null
        ? $"{Model.Name}: not ranked"
        : FormattableString.Invariant($"{Rank}. {Model.Name}: ΔAICc {DeltaAicc:F2}, weight {Weight:F3}");
}
