using ModelDsl.Dynamic.Library;

namespace ModelDsl.Dynamic;

/// <summary>The fit of one model of the library.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Effort">That of its search.</param>
internal sealed record Trial(FitResult Fit, double Effort)
{
    /// <summary>The flaws that show only beside other fits.</summary>
    public const string Redundant = "redundant", Chance = "chance";

    /// <summary>A fit that leaves less than this share of the variance leaves only rounding errors.</summary>
    private const double Rounding = 1e-24;

    /// <summary>
    /// The warnings that speak against a curve. The true curve may earn the others: by its noise, or, as
    /// poorly_determined, by an x far from 0.
    /// </summary>
    private static readonly string[] Serious =
    [
        "not_finite", "out_of_range", "unbounded", "not_converged", "unidentifiable", "at_bound", "flat_fit",
        "residual_pattern",
    ];

    public Model Model => Fit.Model!;

    public string Group => LibraryEntry.Find(Model.Name).Group;

    /// <summary>Why it is not to be ranked, mostly as the code of a warning; null for a sound fit.</summary>
    public string? Flaw { get; private init; } =
        Array.Find(Serious, code => Fit.Warnings.Any(warning => warning.Code == code))
        ?? (Fit.Converged ? null : "not_converged");

    public bool IsSound => Flaw is null;

    private bool IsExact => Fit.Rss <= Rounding * Fit.Outcome.TotalSquares;

    private bool HasWave => Array.Exists(Model.Core.Graph!.Nodes, node => node.Function?.Name is "sin" or "cos");

    /// <summary>The same, with a flaw if its AICc would give it more credit than it has earned.</summary>
    public Trial Beside(Trial[] rivals) =>
        !IsSound ? this
        : Array.Exists(rivals, MakesRedundant) ? this with { Flaw = Redundant }
        : Array.Exists(rivals, rival => MatchesWave(rival) || IsAsGood(rival, rivals.Length))
            ? this with { Flaw = Chance }
        : this;

    /// <summary>Whether only a serious warning keeps it from leading the best sound fit, if any, by a margin.</summary>
    public bool WouldLead(Trial? best, double margin) => Flaw is not (null or Redundant or Chance)
        && best?.IsExact != true && Fit.Aicc < (best?.Fit.Aicc - margin ?? double.PositiveInfinity);

    /// <summary>Between exact fits, AICc would compare rounding errors.</summary>
    private bool MakesRedundant(Trial rival) =>
        IsExact && rival is { IsSound: true, IsExact: true } && rival.Model.Parameters.Count < Model.Parameters.Count;

    /// <summary>
    /// The best of n frequencies takes about 2 log n off the χ² of mere noise, and AICc allows only 2 for that.
    /// </summary>
    private bool MatchesWave(Trial rival) =>
        HasWave && rival is { IsSound: true, HasWave: false } && rival.Fit.Aicc < Fit.Aicc + (2 * Math.Log(Fit.Rows));

    /// <summary>
    /// So it is with the best of n shapes. A lead over a simpler model counts only if it is more than that.
    /// </summary>
    private bool IsAsGood(Trial rival, int models) =>
        rival.IsSound && rival.Model.Parameters.Count < Model.Parameters.Count && (HasWave || !rival.HasWave)
        && rival.Fit.Aicc - Fit.Aicc is > 2 and var lead && lead < (2 * Math.Log(models)) - 2;
}
