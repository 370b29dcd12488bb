using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Fitting;

/// <summary>
/// Points that satisfy the constraints, made from one that does not. The nearest is often a trap: for two like terms
/// under p ≤ q it has p = q, where the terms are one. The optimum then lies near the mirror image.
/// </summary>
internal static class Anchors
{
    /// <summary>The most anchors that keep one parameter as it is.</summary>
    private const int MostKept = 4;

    /// <summary>The nearest point first. A wide choice adds those that keep a parameter of a broken wall.</summary>
    public static List<double[]> Of(Objective objective, double[] point, bool isWide)
    {
        ParameterSpace space = objective.Space;
        IEnumerable<int> kept = space.Constraints.Where(wall => isWide && !wall.Admits(point))
            .SelectMany(wall => wall.Parameters).Distinct().Where(j => space.Free[j] && !objective.Linear[j]);
        (ParameterSpace Space, double[] Point)[] seeds =
        [
            (space, [.. point]),
            (space, Reflected(space, point)),
            (space, Swapped(space, point)),
            .. kept.Take(MostKept).Select(j => (space.Holding(j), point.ToArray())),
        ];
        var anchors = new List<double[]>();
        foreach ((ParameterSpace own, double[] seed) in seeds)
        {
            if (new Confinement(objective.Copy(own)).Enter(seed) && !anchors.Exists(other => AreAlike(other, seed)))
            {
                anchors.Add(seed);
            }
        }

        return anchors;
    }

    /// <summary>
    /// Bounds around an anchor within which all constraints hold. The parameters of a wall share its slack evenly.
    /// </summary>
    public static (double[] Lower, double[] Upper) Box(ParameterSpace space, double[] anchor)
    {
        (double[] lower, double[] upper) = ([.. space.Lower], [.. space.Upper]);
        foreach (Wall wall in space.Constraints)
        {
            (double sum, int count) = (wall.At(anchor), space.Free.At(wall.Parameters).Count(free => free));
            foreach ((int k, int j) in wall.Parameters.Index().Where(term => space.Free[term.Item]))
            {
                double down = (wall.IsEquality ? 0 : Math.Min(0, wall.Lower - sum)) / count / wall.Coefficients[k];
                double up = (wall.IsEquality ? 0 : Math.Max(0, wall.Upper - sum)) / count / wall.Coefficients[k];
                lower[j] = Math.Max(lower[j], anchor[j] + Math.Min(down, up));
                upper[j] = Math.Min(upper[j], anchor[j] + Math.Max(down, up));
            }
        }

        return (lower, upper);
    }

    private static bool AreAlike(double[] one, double[] other) =>
        one.Zip(other).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-6 * Math.Abs(pair.First));

    /// <summary>Mirrors a point in the inequalities that it breaks. Under p ≤ q ≤ r, that sorts the values.</summary>
    private static double[] Reflected(ParameterSpace space, double[] start)
    {
        (double[] point, Wall[] walls) = ([.. start], Array.FindAll(space.Constraints, wall => !wall.IsEquality));
        for (int round = 0; round < walls.Length; round++)
        {
            foreach (Wall wall in walls)
            {
                double[] normal =
                    [.. wall.Coefficients.Select((value, k) => space.Free[wall.Parameters[k]] ? value : 0)];
                double distance = wall.Excess(wall.At(point)) / Arithmetic.Dot(normal, normal);
                for (int k = 0; k < normal.Length; k++)
                {
                    point[wall.Parameters[k]] -= normal[k] == 0 ? 0 : 2 * distance * normal[k];
                }
            }
        }

        return point;
    }

    /// <summary>Swaps two values of a broken wall while that halves its excess, as under q = 2p.</summary>
    private static double[] Swapped(ParameterSpace space, double[] start)
    {
        double[] point = start;
        foreach (Wall wall in space.Constraints.SelectMany(_ => space.Constraints).Where(wall => !wall.Admits(point)))
        {
            int[] free = Array.FindAll(wall.Parameters, j => space.Free[j]);
            double Excess(double[] at) => Math.Abs(wall.Excess(wall.At(at)));
            double[]? best = (from i in free from j in free where i < j select Swap(point, i, j)).MinBy(Excess);
            point = best is not null && Excess(best) < Excess(point) / 2 ? best : point;
        }

        return [.. point];
    }

    private static double[] Swap(double[] point, int i, int j) =>
        [.. point.Select((value, k) => k == i ? point[j] : k == j ? point[i] : value)];
}
