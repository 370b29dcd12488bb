using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>Minimises the sum of the smallest ‖r‖².</summary>
internal sealed class LeastTrimmed : RobustEstimator
{
    /// <summary>Fewer rows than this may well have one reading by chance.</summary>
    private const double LeastTies = 12;

    public override bool IsResistant => true;

    public override double[] Start(Objective objective, double[] start, Controls controls)
    {
        if (!controls.MaySearch)
        {
            return LeastSquares.Pilot(objective, start, controls);
        }

        (var search, double keep) = (new SubsetSearch(objective, controls), objective.Terms[0].Loss.Keep);
        var refitter = new Refitter(search.Trimmed(keep), controls.Inner(1e-5, 100));
        return search.Best(start, keep, point => refitter.Refine(point), solution => solution.Cost);
    }

    /// <summary>From the optimum of a tenth of the rows, the first band holds all that still swap.</summary>
    public override int SampleRows(Objective objective, Controls controls) =>
        TrimmingBand.Suits(objective, controls) && objective.RowCount / 10 is >= TrimmingBand.LeastRows and int tenth
            ? tenth
            : StagedSampling.SampleRows;

    public override Term Begin(Term term, Descent descent) => Of(Loss.L2()).Begin(term, descent);

    public override Stop Descend(Descent descent, double tolerance) =>
        TrimmingBand.Suits(descent.Objective, descent.Controls)
            ? TrimmingBand.Run(descent)
            : base.Descend(descent, tolerance);

    /// <summary>Whether many rows have one reading, and the cut falls among rows within a step of the curve.</summary>
    public override bool IsTied(Solution solution, Term term)
    {
        if (term.Kept == term.Count || !solution.At.IsFinite || term.Step == 0
            || term.Commonest < Math.Min(1.0 / 3, LeastTies / term.Count))
        {
            return false;
        }

        using Lease<double> squares = solution.Objective.Squares(term, solution.Point);
        return Scans.SumBelow(squares.Span, term.Step * term.Step).Count >= term.Kept;
    }

    public override Term Informing(Solution solution, Term term, TermNoise? noise) =>
        noise is null ? term : term.Under(Loss.Trimmed(noise.GoodShare), term.Scale);

    /// <summary>
    /// Trimming good rows costs far more precision than their share: the variance is σ²/e(α) on the JᵀJ of the good
    /// rows, where α is the share of the good rows that is kept, and e its efficiency.
    /// </summary>
    protected override TermNoise Weigh(
        TermNoise noise, Term term, Memory<double> squares, double scale, double fitted, int threads)
    {
        (double variance, int good) = GoodRows(term, squares.Span, scale, fitted);
        double efficiency = Quantiles.TrimmedEfficiency(Math.Min(1, (double)term.Kept / good), term.Equations);

        // The limit is reached slowly. This is how far simulations of 12 to 200 rows lie above it.
        efficiency += Math.Pow(1 - efficiency, 2) * Math.Sqrt(Math.Min(1, fitted / good / term.Equations)) / 2;

        // Least squares takes p from the residuals' expected sum of squares; this fit's own error puts p(1/e − 1) back.
        variance /= 1 + (fitted * ((1 / efficiency) - 1) / Math.Max(1, (good * term.Equations) - fitted));
        double[] costs = TermNoise.ByBlock(term, squares, rows =>
        {
            int keep = Math.Max(1, term.Keep(rows.Length));
            (double last, _, int less) = Selection.At(rows.Span, keep - 1);
            double cost = (Scans.SumBelow(rows.Span, last).Sum + ((keep - less) * last)) / 2;
            Selection.MarkLeast(rows.Span, keep);
            return cost;
        });
        noise = noise with { BlockCosts = costs, GoodShare = (double)Math.Max(good, term.Kept) / term.Count };
        return noise with { Variance = variance / efficiency, Dispersion = variance };
    }

    /// <summary>The variance and the number of the rows that are no outliers by their own standard deviation.</summary>
    private static (double Variance, int Count) GoodRows(Term term, Span<double> squares, double scale, double fitted)
    {
        (double variance, int count, int equations) = (scale * scale, term.Kept, term.Equations);

        // Among few rows the fit picks those that happen to agree, so their scale is far too small, and uncertain.
        variance /= Math.Pow(Math.Max(0.5, 1 - (fitted / term.Count / equations)), 4);
        for (int round = 0; round < 5; round++)
        {
            double widening = Quantiles.TwoSided(0.9973, Math.Max(1, (count * equations) - fitted)) / 3;
            double limit = Math.Pow(Quantiles.OutlierLimit(equations) * widening, 2) * variance;
            (double sum, int within) =
                Scans.SumBelow(squares, term.Kept == term.Count ? double.PositiveInfinity : limit);
            if (within * equations <= fitted || (round > 0 && within == count))
            {
                break;
            }

            (variance, count) = (sum / ((within * equations) - fitted), within);
        }

        return (variance, count);
    }
}
