using ModelDsl.Fitting;
using ModelDsl.Objectives;

namespace ModelDsl.Starts;

/// <summary>Finds start values.</summary>
internal static class StartSearch
{
    /// <summary>
    /// A point near the best optimum, within the bounds. The values of <paramref name="start"/> that are not unknown
    /// are starts to keep. The objective's state is left as it is.
    /// </summary>
    public static double[] Find(Objective objective, Start start, FitOptions options) =>
        Robust.SubsetSearch.LeastSquares(objective.Sample(2000, options.Seed), start.Point, options);
}
