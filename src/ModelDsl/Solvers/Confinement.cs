using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>Keeps the steps and the points of a minimisation within its constraints and bounds.</summary>
internal sealed class Confinement(Objective objective)
{
    private readonly ParameterSpace _space = objective.Space;

    public Region Region { get; } = new(objective.Space);

    /// <summary>The minimum of a damped quadratic model, over the parameters that are moving.</summary>
    public ActiveSet Minimize(Linearization at, bool[] moving, ReadOnlySpan<double> damping) =>
        new(objective, Region.Walls, at.Damped(damping), at.Point, moving);

    /// <summary>Replaces a step by the nearest that stays in the region. A null metric is the plain one.</summary>
    public void Project(double[] point, double[] step, double[]? metric)
    {
        var distance = new Quadratic(objective.Blocks, step.Length);
        for (int j = 0; j < step.Length; j++)
        {
            distance.Norms[j] = distance.PriorSlopes[j] = metric?[j] ?? 1;
            distance.PriorResiduals[j] = -distance.Norms[j] * step[j];
        }

        new ActiveSet(objective, Region.Walls, distance, point, _space.Free).Step.CopyTo(step, 0);
    }

    /// <summary>The gradient, less the part that the walls bear.</summary>
    public double[] Slopes(Linearization at)
    {
        double[] step = [.. at.Gradient.Zip(at.Norms, (slope, norm) => norm > 0 ? -slope / norm / norm : 0)];
        Project(at.Point, step, at.Norms);
        return [.. step.Zip(at.Norms, (change, norm) => -change * norm * norm)];
    }

    /// <summary>
    /// Moves a point to the nearest in the region, by relative change. Returns false if the parameters that are held
    /// leave no such point.
    /// </summary>
    public bool Enter(double[] point)
    {
        double[] inside = [.. point];
        if (Region.Restore(inside) is not null)
        {
            return false;
        }

        if (!Region.Admits(point))
        {
            double[] step = [.. point.Zip(inside, (wanted, found) => wanted - found)];
            Project(inside, step, Face.UnitsOf(Sizes(point)));
            inside = [.. inside.Zip(step, (value, change) => value + change)];
            Region.Restore(inside);
        }

        inside.CopyTo(point, 0);
        return true;
    }

    /// <summary>
    /// What the cost rises by between two points only because rounding leaves them beside their walls. The gradient
    /// across a wall does not vanish at the optimum, so this would hide the last 8 digits of the parameters.
    /// </summary>
    public double Leak(double[] multipliers, double[] from, double[] to)
    {
        double[] step = [.. to.Zip(from, (after, before) => after - before)];
        return Region.Walls.Zip(multipliers, (wall, multiplier) =>
            wall.IsEquality || wall.Side(from) * wall.Side(to) > 0 ? multiplier * wall.At(step) : 0).Sum();
    }

    /// <summary>A parameter at zero has the size that its constraints give it.</summary>
    private double[] Sizes(double[] point)
    {
        double[] sizes = Array.ConvertAll(point, Math.Abs);
        foreach (Wall wall in _space.Constraints)
        {
            (double sum, double size) = wall.Measure(point);
            foreach ((int k, int j) in wall.Parameters.Index().Where(term => point[term.Item] == 0))
            {
                sizes[j] = Math.Max(sizes[j], (size + Math.Abs(wall.Excess(sum))) / Math.Abs(wall.Coefficients[k]));
            }
        }

        return Array.ConvertAll(sizes, size => size > 0 ? size : 1);
    }
}
