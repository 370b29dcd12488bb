using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Solvers;

namespace ModelDsl.Robust;

/// <summary>
/// Minimises Σ‖r‖. Reweighting with w = 1/√(u² + ε²) comes near, as ε shrinks; then the simplex method finds the rows
/// that the optimum passes through. Where it has no such vertex, ε shrinks until it no longer matters.
/// </summary>
internal static class LeastAbsolute
{
    /// <summary>Only rows this near the curve are given to the simplex method; the others keep their signs.</summary>
    private const int BandRows = 3000;

    private const int LateIterations = 150;

    /// <summary>√(u² + ε²) − ε.</summary>
    public static Shape Smoothed(double epsilon) => new Shape<SoftL1>(default, epsilon, 1 / epsilon);

    /// <summary>Goes on from the optimum at ε = 1, or at 0.01 after a start that was near.</summary>
    public static Stop Finish(Minimizer loop, ScaleIteration scales, bool near)
    {
        Objective objective = loop.Objective;
        bool simple = objective.IsSingle && objective.Slices.Length == 1 && objective.Terms[0].Model.Equations == 1;
        scales.HoldAbsolute = true;
        bool exact = near && simple && FinishOnVertex(loop);
        Stop stop = default;
        for (int digits = near ? 2 : 1; digits <= 10 && !exact; digits++)
        {
            double epsilon = Math.Pow(0.1, digits);
            foreach (Term term in objective.Terms)
            {
                term.Shape = term.Loss.Kind == LossKind.Absolute ? Smoothed(epsilon) : term.Shape;
            }

            // With a small ε the valley may be too narrow to follow to its end, where the cost barely changes.
            bool late = digits > 2 && stop.Converged;
            loop.Limit = late ? Math.Min(loop.Limit, loop.Iterations + LateIterations) : loop.Limit;
            Stop next = scales.Settle(Math.Max(loop.Options.Tolerance, epsilon * 1e-3), near: true);
            loop.Limit = loop.Options.MaxIterations;
            stop = late && next.Status is FitStatus.IterationLimit or FitStatus.Stalled ? stop : next;
            if (stop.IsFinal)
            {
                return stop;
            }

            exact = simple && digits is 2 or 4 && FinishOnVertex(loop);
        }

        if (objective.IsSingle)
        {
            Term term = objective.Terms[0];
            term.Scale = term.FixedScale ?? term.Scale;
            loop.Current.Cost =
                term.Multiplicity * term.Scale * Scans.SumOfRoots(objective.Squares(term, loop.Current.Point));
        }

        return exact ? new(StopReason.Vertex) : stop;
    }

    /// <summary>
    /// Solves the linearised problem exactly, again and again. The point moves only if that converges.
    /// </summary>
    private static bool FinishOnVertex(Minimizer loop)
    {
        if (loop.Steps.IsDeficient)
        {
            return false;
        }

        (Objective objective, ParameterSpace space) = (loop.Objective, loop.Objective.Space);
        Term term = objective.Terms[0];
        double[] point = [.. loop.Current.Point];
        int[] moving = [.. Enumerable.Range(0, space.Count).Where(j => !loop.Steps.IsBlocked(loop.Current, j))];
        double[] squares = objective.Squares(term, point);
        double before = Scans.SumOfRoots(squares);
        double noise = (16 * Linearization.Epsilon * before) + (4 * term.Count * objective.Resolution(term));
        for (int round = 0; round < 10 && Step(objective, point, squares, moving) is { } step; round++)
        {
            for (int j = 0; j < point.Length; j++)
            {
                point[j] += step[j];
                if (point[j] != space.Clamp(j, point[j]))
                {
                    return false;
                }
            }

            squares = objective.Squares(term, point);
            double change = loop.RelativeStep(step);
            if (change <= Math.Max(loop.Options.Tolerance, round < 2 ? 0 : 1e-9))
            {
                if (!(Scans.SumOfRoots(squares) <= before + noise))
                {
                    return false;
                }

                point.CopyTo(loop.Current.Point, 0);
                return true;
            }
        }

        return false;
    }

    private static double[]? Step(Objective objective, double[] point, double[] squares, int[] moving)
    {
        Term term = objective.Terms[0];
        Rows rows = term.Slices[0].Rows;
        int wanted = Math.Max(BandRows, 20 * moving.Length);
        double edge = rows.Count > wanted ? Math.Sqrt(Selection.At(squares, wanted).Value) : double.PositiveInfinity;
        if (!(edge > 1e-150))
        {
            return null;
        }

        Rows band = double.IsFinite(edge) ? rows.Gather(Scans.Rows(squares, 0, edge * edge)) : rows;
        double[] outputs = Engine.Widest.Outputs(term.Model.Kernel, band, point, derivatives: true);
        double[] pull = double.IsFinite(edge) ? HuberGradient(objective, point, edge) : new double[point.Length];
        var simplex = new Simplex(band.Count, moving.Length);
        for (int i = 0; i < band.Count; i++)
        {
            ReadOnlySpan<double> row = outputs.AsSpan(i * (point.Length + 1), point.Length + 1);
            double precision = band.Precision(i);
            simplex.Residuals[i] = row[^1] * precision;
            for (int k = 0; k < moving.Length; k++)
            {
                simplex.Row(i)[k] = row[moving[k]] * precision;
                pull[moving[k]] -= simplex.Row(i)[k] * simplex.Residuals[i] / edge;
            }
        }

        if (simplex.Solve(Array.ConvertAll(moving, j => pull[j])) is not { } solved)
        {
            return null;
        }

        var step = new double[point.Length];
        for (int k = 0; k < moving.Length; k++)
        {
            step[moving[k]] = solved[k];
        }

        return step;
    }

    /// <summary>Σ sign(r)·J over the rows beyond the edge, plus Σ (r/edge)·J over those within it.</summary>
    private static double[] HuberGradient(Objective objective, double[] point, double edge)
    {
        Objective huber = objective.Under(Loss.Huber(1), edge);
        return Array.ConvertAll(huber.Linearize(point).Gradient, slope => slope / edge / huber.Terms[0].Multiplicity);
    }
}
