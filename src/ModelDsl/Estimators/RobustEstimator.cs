using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Estimators;

/// <summary>What the robust estimators share: a scale from the median, outliers, and a weight for each row.</summary>
internal abstract class RobustEstimator : Estimator
{
    /// <summary>
    /// median ‖r‖ / √(median of χ²). A loss that keeps less than half the rows expects most to be wrong, so the
    /// last row that it keeps stands in for the median.
    /// </summary>
    public static double MedianScale(Term term, ReadOnlySpan<double> squares) =>
        Selection.RootQuantile(squares, Math.Min(0.5, term.Loss.Keep) * (squares.Length - 1))
        / Quantiles.ChiMedian(term.Equations);

    public override double Scale(Term term, ReadOnlyMemory<double> squares, double fitted, double guess, int threads) =>
        MedianScale(term, squares.Span);

    public sealed override TermNoise Assess(Solution solution, Term term, double fitted)
    {
        using Lease<double> squares = solution.Objective.Squares(term, solution.Point);
        double scale = term.FixedScale ?? Math.Max(FinalScale(term, squares.Span), term.LeastScale);
        double floor = term.FixedScale is null
            ? ScaleIteration.Floor(solution.Objective, term, solution.At, squares.Span, scale)
            : 0;
        var noise = new TermNoise(TermNoise.ByBlock(term, squares.Memory, rows => Scans.Sum(rows.Span)), [], 0, 0)
        {
            Scale = scale > 2 * floor ? scale : 0,
            Outliers = FindOutliers(term, squares.Array, Math.Max(scale, floor)),
        };
        noise = Weigh(noise, term, squares.Memory, Math.Max(scale, floor), fitted, solution.Objective.Threads);
        if (term.HasPlateau && noise.Variance > 0)
        {
            // The rows of a plateau show none of the rounding error that the rows on a slope have.
            double raised = 1 + (term.Commonest * term.Step * term.Step / 12 / noise.Variance);
            noise = noise with { Variance = noise.Variance * raised, Dispersion = noise.Dispersion * raised };
        }

        if (term.FixedScale is not null && !solution.Objective.IsSingle)
        {
            // The fit weighed the term by the noise that was stated, so its errors rest on that too.
            noise =
                noise with { Variance = noise.Variance / noise.Dispersion / term.Factor, Dispersion = 1 / term.Factor };
        }

        return noise with
        {
            Weights = RowWeights.Copy(squares.Span),
            Variance = term.Cells(term.Kept) > fitted ? noise.Variance : double.NaN,
        };
    }

    protected virtual double FinalScale(Term term, ReadOnlySpan<double> squares) => MedianScale(term, squares);

    /// <summary>Adds the costs, the variance and the dispersion, and replaces the squares with the weights.</summary>
    protected abstract TermNoise Weigh(
        TermNoise noise, Term term, Memory<double> squares, double scale, double fitted, int threads);

    private static int[] FindOutliers(Term term, double[] squares, double scale)
    {
        double limit = Math.Pow(Quantiles.OutlierLimit(term.Equations) * scale, 2);
        int[] rows = Scans.Rows(squares.AsSpan(0, term.Count), Math.BitIncrement(limit), double.PositiveInfinity);
        if (scale > 1e6 * term.Rounding || term.Blocks.Length > 1 || !term.Model.IsExplicit(0, out int column))
        {
            return rows;
        }

        // In exact data the largest values have the largest rounding errors, which does not make them outliers.
        Rows data = term.Blocks[0].Rows;
        return Array.FindAll(
            rows, i => Math.Sqrt(squares[i]) > 1e-13 * Math.Abs(data.Columns[column].Span[i]) * data.Precision(i));
    }
}
