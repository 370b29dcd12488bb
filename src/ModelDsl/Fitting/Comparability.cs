using ModelDsl.Inference;
using ModelDsl.Solvers;

namespace ModelDsl.Fitting;

/// <summary>AICc ranks fits only if their likelihoods are of the same numbers.</summary>
internal static class Comparability
{
    /// <summary>Why a fit has no likelihood to rank it by, or null.</summary>
    public static string? Obstacle(Summary fit) => fit switch
    {
        { Model: null } => "it joins several terms or groups. Rank fits of one model each.",
        { Model.Observed.Count: 0 } =>
            "it is implicit, so the size of its residuals depends on how it is written. Write it as y = ….",
        { Loss.IsRobust: true } => $"it has the loss {fit.Loss}, and AICc needs least squares. Take the loss out of the model.",
        { Stop.Converged: true, Likelihood: Likelihood.None } => "AICc has no place for its priors. Take them out.",
        _ => null,
    };

    /// <summary>Why two fits that have no obstacle each cannot be ranked together, or null.</summary>
    public static string? Obstacle(Outcome first, Outcome second) =>
        first.Summary.Residuals != second.Summary.Residuals
            || (first.IsComplete || second.IsComplete
                ? double.IsNaN(first.Shift + second.Shift)
                : first.Summary.Method.Weighting != second.Summary.Method.Weighting
                    || first.Summary.Noise is null != second.Summary.Noise is null)
            || Math.Abs(first.TotalSquares - second.TotalSquares) > 1e-6 * first.TotalSquares
            ? "they were fitted to other rows or weights. Give them the same."
        : !HaveSameLeftSide(first, second)
            ? "their residuals are on different scales, as those of y and log(y) are. Give them the same left side."
        : null;

    /// <summary>They do, however written, if both rise alike from the least observed value.</summary>
    private static bool HaveSameLeftSide(Outcome first, Outcome second)
    {
        ResidualModel one = first.Summary.Model!.Core, other = second.Summary.Model!.Core;
        Interval[] ranges = first.Summary.Ranges[one.Inputs.Count..] is { Length: > 0 } known
            ? known
            : second.Summary.Ranges[other.Inputs.Count..];
        static bool Agree(double a, double b) => double.IsFinite(a) ? Math.Abs(a - b) <= 1e-7 * a : !double.IsFinite(b);
        return one.Observed.Count == other.Observed.Count
            && (ranges is [] || !Rises(first, ranges).Zip(Rises(second, ranges), Agree).Contains(false));
    }

    private static IEnumerable<double> Rises(Outcome fit, Interval[] observed)
    {
        ResidualModel model = fit.Summary.Model!.Core;
        Interval[] ranges = [.. fit.Summary.Ranges[..model.Inputs.Count], .. observed];
        double[] parameters = [.. fit.Values];
        return Enumerable.Range(0, model.Equations).SelectMany(e =>
            ((double[])[0.236, 0.618, 1]).Select(share => Math.Abs(LeftSide(e, share, share) - LeftSide(e, share, 0))));

        double LeftSide(int equation, double inputs, double rest) => model.LeftSide(
            equation,
            [.. ranges.Select(
                (range, c) => double.Lerp(range.Lower, range.Upper, c < model.Inputs.Count ? inputs : rest))],
            parameters);
    }
}
