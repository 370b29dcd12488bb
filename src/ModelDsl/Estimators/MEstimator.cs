using ModelDsl.Evaluation;
using ModelDsl.Losses;
using ModelDsl.Objectives;

namespace ModelDsl.Estimators;

/// <summary>Minimises Σρ(‖r‖/scale) for a smooth ρ.</summary>
internal class MEstimator : RobustEstimator
{
    public override Term Begin(Term term, Descent descent) => term with { Adapts = term.FixedScale is null };

    /// <summary>
    /// Huber's formula takes JᵀJ over all rows. That is wrong where rejected rows have leverage, which is what a
    /// resistant estimator is for, or where only they would determine a parameter: there the final weights go into it.
    /// </summary>
    public override Term Informing(Solution solution, Term term, TermNoise? noise) =>
        IsResistant || solution.IsDeficient ? term : term with { Rho = null };

    protected override double FinalScale(Term term, ReadOnlySpan<double> squares) => term.Scale;

    /// <summary>
    /// Huber's K²·[Σψ²/(n − p)]/mean(ψ′)²·scale². With E equations the curvature is ψ′ along the residual and w in
    /// the other E − 1 directions, so their mean takes the place of ψ′.
    /// </summary>
    protected override TermNoise Weigh(
        TermNoise noise, Term term, Memory<double> squares, double scale, double fitted, int threads)
    {
        Moments sums = default;
        double[] costs = TermNoise.ByBlock(term, squares, rows =>
        {
            Moments own = Evaluator.Widest.Moments(term.Loss.Rho!, scale, rows, rows, threads);
            sums += own;
            return own.Cost * scale * scale;
        });
        (int n, int equations) = (term.Count, term.Equations);
        (double weight, double along) = (sums.Weight / n, sums.Curvature / n);
        double curvature = (along + ((equations - 1) * weight)) / equations;
        double spread = ((sums.CurvatureSquared / n) - (along * along)) / (equations * equations);
        double k = 1 + (fitted / (n * equations) * spread / (curvature * curvature));
        double variance = curvature > 0
            ? Math.Pow(k * scale / curvature, 2) * sums.SlopeSquared / ((n * equations) - fitted)
            : double.NaN;
        noise = noise with { BlockCosts = costs, MeanWeight = weight };
        return noise with { Variance = variance, Dispersion = variance * curvature };
    }
}
