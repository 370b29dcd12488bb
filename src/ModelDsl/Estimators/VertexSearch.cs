using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Estimators;

/// <summary>Finds the rows that the optimum of Σ|r| passes through, for one block of one equation.</summary>
internal static class VertexSearch
{
    /// <summary>Only rows this near the curve are given to the simplex method; the others keep their signs.</summary>
    private const int BandRows = 3000;

    /// <summary>Solves the linearised problem exactly, again and again. Only convergence moves the point.</summary>
    public static bool TryFinish(Descent descent)
    {
        if (descent.Minimizer.Steps.IsDeficient || descent.Minimizer.Steps.Confinement is not null)
        {
            return false;
        }

        (Objective objective, Linearization at) = (descent.Objective, descent.Minimizer.Current);
        (double[] point, double before) = ([.. descent.Point], double.NaN);
        int[] map = objective.Blocks[0].Map;
        int[] moving = [.. Arithmetic.Indices(map.Length).Where(k => !at.IsBlocked(map[k]))];
        double change = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            using Lease<double> squares = objective.Squares(objective.Terms[0], point);
            before = round == 0 ? Scans.SumOfRoots(squares.Span) : before;
            if (change <= Math.Max(descent.Controls.Tolerance, round < 3 ? 0 : 1e-9))
            {
                double noise =
                    (16 * Arithmetic.Epsilon * before) + (4 * objective.RowCount * objective.Terms[0].Rounding);
                bool isLower = Scans.SumOfRoots(squares.Span) <= before + noise;
                descent.MoveTo(isLower ? point : descent.Point, descent.Cost);
                return isLower;
            }

            if (round == 10 || Step(objective, point, squares.Span, moving) is not { } step)
            {
                return false;
            }

            (point, change) = ([.. point.Zip(step, (value, move) => value + move)], at.RelativeStep(step));
            if (point.Where((value, j) => value != objective.Space.Clamp(j, value)).Any())
            {
                return false;
            }
        }
    }

    /// <summary>The parameters that move are given by their place in the model.</summary>
    private static double[]? Step(Objective objective, double[] point, ReadOnlySpan<double> squares, int[] moving)
    {
        (Rows rows, int[] map) = objective.Blocks[0];
        int wanted = Math.Max(BandRows, 20 * moving.Length);
        double edge = rows.Count > wanted ? Math.Sqrt(Selection.At(squares, wanted).Value) : double.PositiveInfinity;
        if (!(edge > 1e-150))
        {
            return null;
        }

        Rows band = double.IsFinite(edge) ? rows.Gather(Scans.Rows(squares, 0, edge * edge)) : rows;
        double[] outputs =
            Evaluator.Widest.Outputs(objective.Terms[0].Model.Kernel, band, point.At(map), derivatives: true);
        double[] pull = double.IsFinite(edge)
            ? HuberGradient(objective, point, edge).At(map).At(moving)
            : new double[moving.Length];
        var simplex = new Simplex(band.Count, moving.Length);
        for (int i = 0; i < band.Count; i++)
        {
            ReadOnlySpan<double> row = outputs.AsSpan(i * (map.Length + 1), map.Length + 1);
            double precision = band.Precision(i);
            simplex.Residuals[i] = row[^1] * precision;
            for (int k = 0; k < moving.Length; k++)
            {
                simplex.Row(i)[k] = row[moving[k]] * precision;
                pull[k] -= simplex.Row(i)[k] * simplex.Residuals[i] / edge;
            }
        }

        double[]? solved = simplex.Solve(pull), step = solved is null ? null : new double[point.Length];
        for (int k = 0; step is not null && k < moving.Length; k++)
        {
            step[map[moving[k]]] = solved![k];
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
