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
        if (descent.Minimizer.Steps.IsDeficient)
        {
            return false;
        }

        (Objective objective, Linearization at) = (descent.Objective, descent.Minimizer.Current);
        (double[] point, double before) = ([.. descent.Point], double.NaN);
        Region? region = descent.Minimizer.Steps.Confinement?.Region;
        Face? face = region?.FaceAt(point, at.Norms);
        double change = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            using Lease<double> squares = objective.Squares(objective.Terms[0], point);
            before = round == 0 ? Scans.SumOfRoots(squares.Span) : before;
            if (change <= Math.Max(descent.Controls.Tolerance, round < 3 ? 0 : 1e-9))
            {
                double noise =
                    (16 * Arithmetic.Epsilon * before) + (4 * objective.RowCount * objective.Terms[0].Rounding);
                bool isBest = Scans.SumOfRoots(squares.Span) <= before + noise
                    && (region is null || NeedsItsWalls(objective, at, point, squares.Span, region));
                descent.MoveTo(isBest ? point : descent.Point, descent.Cost);
                return isBest;
            }

            if (round == 10 || Step(objective, at, point, squares.Span, face) is not { } step)
            {
                return false;
            }

            (point, change) = ([.. point.Zip(step, (value, move) => value + move)], at.RelativeStep(step));
            if (point.Where((value, j) => value != objective.Space.Clamp(j, value)).Any()
                || region?.Admits(point) == false)
            {
                return false;
            }
        }
    }

    /// <summary>
    /// Whether the optimum without each inequality that a vertex lies on would break it. That proves the vertex the
    /// best, unless its walls depend on each other.
    /// </summary>
    private static bool NeedsItsWalls(
        Objective objective, Linearization at, double[] point, ReadOnlySpan<double> squares, Region region)
    {
        int tied = region.FaceAt(point, at.Norms).Tied.Count;
        foreach (Wall wall in region.Walls.Where(wall => !wall.IsEquality && wall.Side(point) != 0))
        {
            Face wider = region.FaceAt(point, at.Norms, without: wall);
            if (wider.Tied.Count == tied || Step(objective, at, point, squares, wider) is not { } step
                || wall.Side(point) * wall.At(step) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The step along a face or, without constraints, of the parameters that no bound holds.</summary>
    private static double[]? Step(
        Objective objective, Linearization at, double[] point, ReadOnlySpan<double> squares, Face? face)
    {
        (Rows rows, int[] map) = objective.Blocks[0];
        int[] moving = [.. Arithmetic.Indices(map.Length).Where(k => face?.IsLoose(map[k]) ?? !at.IsBlocked(map[k]))];
        int wanted = Math.Max(BandRows, 20 * moving.Length);
        double edge = rows.Count > wanted ? Math.Sqrt(Selection.At(squares, wanted).Value) : double.PositiveInfinity;
        if (!(edge > 1e-150))
        {
            return null;
        }

        Rows band = double.IsFinite(edge) ? rows.Gather(Scans.Rows(squares, 0, edge * edge)) : rows;
        double[] outputs =
            Evaluator.Widest.Outputs(objective.Terms[0].Model.Kernel, band, point.At(map), derivatives: true);
        double[] pull = double.IsFinite(edge) ? HuberGradient(objective, point, edge).At(map) : new double[map.Length];
        face?.Fold(pull, map);
        pull = pull.At(moving);
        var simplex = new Simplex(band.Count, moving.Length);
        for (int i = 0; i < band.Count; i++)
        {
            Span<double> row = outputs.AsSpan(i * (map.Length + 1), map.Length + 1);
            face?.Fold(row, map);
            double precision = band.Precision(i);
            simplex.Residuals[i] = row[^1] * precision;
            for (int k = 0; k < moving.Length; k++)
            {
                simplex.Row(i)[k] = row[moving[k]] * precision;
                pull[k] -= simplex.Row(i)[k] * simplex.Residuals[i] / edge;
            }
        }

        if (simplex.Solve(pull) is not { } solved)
        {
            return null;
        }

        var step = new double[point.Length];
        for (int k = 0; k < moving.Length; k++)
        {
            step[map[moving[k]]] = solved[k];
        }

        face?.Extend(step);
        return step;
    }

    /// <summary>Σ sign(r)·J over the rows beyond the edge, plus Σ (r/edge)·J over those within it.</summary>
    private static double[] HuberGradient(Objective objective, double[] point, double edge)
    {
        Objective huber = objective.Under(Loss.Huber(1), edge);
        return Array.ConvertAll(huber.Linearize(point).Gradient, slope => slope / edge / huber.Terms[0].Multiplicity);
    }
}
