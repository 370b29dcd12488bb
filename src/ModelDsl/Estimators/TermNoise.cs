using ModelDsl.Objectives;

namespace ModelDsl.Estimators;

/// <summary>What the final residuals of one term say: its noise, outliers and weights.</summary>
/// <param name="BlockRss">The sum of squares of each block.</param>
/// <param name="BlockCosts">The cost of each block.</param>
/// <param name="Variance">What (JᵀJ)⁻¹ is multiplied by to give the covariance, were this the only term.</param>
/// <param name="Dispersion">Twice the rise in cost over one standard error.</param>
internal sealed record TermNoise(double[] BlockRss, double[] BlockCosts, double Variance, double Dispersion)
{
    /// <summary>0 where it is no more than rounding error.</summary>
    public double Scale { get; init; } = double.NaN;

    public int[] Outliers { get; init; } = [];

    /// <summary>Null where all are 1.</summary>
    public RowWeights? Weights { get; init; }

    public double MeanWeight { get; init; } = 1;

    /// <summary>Under <c>trimmed</c>, the share of the rows that are kept or are no outliers.</summary>
    public double GoodShare { get; init; } = 1;

    /// <summary>The parameters take <paramref name="fitted"/> degrees of freedom from the term.</summary>
    public static TermNoise Of(Solution solution, Term term, double fitted)
    {
        double[] unknown = solution.At.IsFinite ? [] : Array.ConvertAll(term.Blocks, _ => double.NaN);
        return solution.At.IsFinite
            ? Estimator.Of(term.Loss).Assess(solution, term, fitted)
            : new(unknown, unknown, double.NaN, double.NaN);
    }

    /// <summary>A figure for each block, from its part of the values of all rows.</summary>
    public static double[] ByBlock(Term term, Memory<double> values, Func<Memory<double>, double> figure) =>
        Array.ConvertAll(Arithmetic.Indices(term.Blocks.Length), b => figure(values[term.RowsOf(b)]));
}
