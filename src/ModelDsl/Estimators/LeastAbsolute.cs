using ModelDsl.Evaluation;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>
/// Minimises Σ‖r‖. Reweighting with w = 1/√(u² + ε²) comes near, as ε shrinks; then the simplex method finds the rows
/// that the optimum passes through. Where it has no such vertex, ε shrinks until it no longer matters.
/// </summary>
internal sealed class LeastAbsolute : RobustEstimator
{
    /// <summary>With a small ε the valley may be too narrow to follow to its flat end.</summary>
    private const int LateIterations = 150;

    public override double FirstTolerance => 1e-3;

    /// <summary>The scale of a lone term only sizes its smoothing, so the first stage settles it well enough.</summary>
    public override Term Begin(Term term, Descent descent) => term with
    {
        Rho = Smoothed(descent.StartedNear ? 0.01 : 1),
        Adapts = descent.Objective.IsSingle || term.FixedScale is null,
    };

    public override Stop Finish(Descent descent, Stop stop)
    {
        bool single = descent.Objective.IsSingle;
        bool simple = single && descent.Objective.Terms[0] is { Blocks.Length: 1, Model.Equations: 1 };
        bool exact = descent.StartedNear && simple && VertexSearch.TryFinish(descent);
        for (int digits = descent.StartedNear ? 2 : 1; digits <= 10 && !exact; digits++)
        {
            double epsilon = Math.Pow(0.1, digits), tolerance = Math.Max(descent.Controls.Tolerance, epsilon * 1e-3);
            descent.Restage(term =>
                Of(term.Loss) == this ? term with { Rho = Smoothed(epsilon), Adapts = term.Adapts && !single } : term);
            bool late = digits > 2 && stop.Converged;
            Stop next = ScaleIteration.Settle(
                descent, tolerance, true, late ? descent.Iterations + LateIterations : int.MaxValue);
            stop = late && next.Status is FitStatus.IterationLimit or FitStatus.Stalled ? stop : next;
            if (stop.IsFinal)
            {
                return stop;
            }

            exact = simple && digits is 2 or 4 && VertexSearch.TryFinish(descent);
        }

        if (single)
        {
            descent.Restage(term => term with { Scale = term.FixedScale ?? term.Scale });
            Term only = descent.Objective.Terms[0];
            using Lease<double> squares = descent.Objective.Squares(only, descent.Point);
            descent.MoveTo(descent.Point, only.Multiplicity * only.Scale * Scans.SumOfRoots(squares.Span));
        }

        return exact ? new(StopReason.Vertex) : stop;
    }

    /// <summary>
    /// The variance of a median is 1/(2f(0))², where f is the density of the noise. That is read from a quantile of
    /// ‖r‖ at the bandwidth of Hall and Sheather, past the rows that the fit passes through.
    /// </summary>
    protected override TermNoise Weigh(
        TermNoise noise, Term term, Memory<double> squares, double scale, double fitted, int threads)
    {
        (int n, int equations) = (term.Count, term.Equations);
        double zeros = Math.Min(fitted / equations, n - 1);
        double share = Math.Min(0.6, 1.943 / Math.Cbrt(n));
        double reach =
            Selection.RootQuantile(squares.Span, Math.Clamp(zeros - 1 + (share * (n - zeros + 1)), 0, n - 1));

        // For several equations it is that of the spatial median under normal noise, close to σ²(1 + 0.55/E).
        double deviation =
            equations == 1 ? reach / share : MedianScale(term, squares.Span) * Math.Sqrt(1 + (0.55 / equations));

        // A curve that holds on to a rounded value may be off by half a step, however many rows have that value.
        double variance = Math.Pow(Math.Max(deviation, term.LeastScale), 2)
            + (Math.Min(n, 10 * Ties(term, squares.Span, fitted)) * term.Step * term.Step / 16);
        double[] costs =
            TermNoise.ByBlock(term, squares, rows => (noise.Scale > 0 ? scale : 1) * Scans.SumOfRoots(rows.Span));
        Evaluator.Widest.Moments(Smoothed(1e-6), scale, squares, squares, threads);
        return noise with { BlockCosts = costs, Variance = variance, Dispersion = Math.Sqrt(variance) * term.Scale };
    }

    /// <summary>
    /// The rows that lie on the curve only because both are at one rounded value, beyond those that chance and the
    /// parameters put there.
    /// </summary>
    private static double Ties(Term term, ReadOnlySpan<double> squares, double fitted) => term.Step == 0 ? 0
        : Math.Max(0, Scans.SumBelow(squares, Math.Pow(0.05 * term.Step, 2)).Count - fitted - (0.25 * term.Count));

    /// <summary>√(u² + ε²) − ε.</summary>
    private static LossFunction<SoftL1> Smoothed(double epsilon) => new(default, epsilon, 1 / epsilon);
}
