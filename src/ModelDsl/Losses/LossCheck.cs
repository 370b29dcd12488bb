namespace ModelDsl.Losses;

/// <summary>Refuses a user's function that is not a loss, with the reason.</summary>
internal static class LossCheck
{
    private const int PointsPerDecade = 16;

    /// <summary>A formula may overflow beyond this u, but not before.</summary>
    private const double LeastReach = 20;

    /// <summary>Zero, then 1e-8 to 1e12.</summary>
    public static double[] Grid()
    {
        var grid = new double[2 + (20 * PointsPerDecade)];
        for (int i = 1; i < grid.Length; i++)
        {
            grid[i] = Math.Pow(10, ((i - 1.0) / PointsPerDecade) - 8);
        }

        return grid;
    }

    /// <summary>Checks ρ, ρ′ and ρ″ on the grid, and returns the largest u up to which they can be computed.</summary>
    public static double Reach(string name, double[] grid, double[] values)
    {
        double slack = 1e-12 * Math.Abs(values[3 * (1 + (8 * PointsPerDecade))]);
        if (!(Math.Abs(values[0]) <= slack) && values[0] != 0)
        {
            throw Refusal.Of($"{name} is not a loss: it must be zero at zero, but is {values[0]:G4}.");
        }

        int last = 0;
        for (int i = 1; i < grid.Length; last = i++)
        {
            (double u, double value, double before) = (grid[i], values[3 * i], values[3 * last]);
            if (!double.IsFinite(value + values[(3 * i) + 1] + values[(3 * i) + 2]))
            {
                if (u < LeastReach)
                {
                    throw Refusal.Of($"{name} is not a loss: it or a derivative is not finite at u = {u:G3}.");
                }

                break;
            }

            if (value < -slack)
            {
                throw Refusal.Of($"{name} is not a loss: it is negative at u = {u:G3}, where it is {value:G4}.");
            }

            if (value < (before * (1 - 1e-9)) - slack)
            {
                throw Refusal.Of($"{name} is not a loss: it is decreasing between u = {grid[last]:G3} and {u:G3}.");
            }
        }

        return values[3 * last] > 0
            ? last == grid.Length - 1 ? double.MaxValue : grid[last]
            : throw Refusal.Of($"{name} is not a loss: it is zero everywhere.");
    }

    /// <summary>
    /// Checks a hand-written slope against the value. A few misses are let through, as corners cause them.
    /// </summary>
    public static void Derivatives(string name, ILossFunction function)
    {
        int misses = 0;
        for (double u = 0.0517; u < LeastReach; u *= 1.37)
        {
            double slope = function.Slope(u);
            double difference = (function.Value(u * (1 + 1e-5)) - function.Value(u * (1 - 1e-5))) / (2e-5 * u);
            double allowed = (1e-4 * Math.Abs(difference)) + (1e-7 * function.Value(u) / u);
            if (Math.Abs(slope - difference) > allowed && ++misses > 1)
            {
                throw Refusal.Of($"The slope of {name} is wrong: at u = {u:G3} it is {slope:G6}, but the value rises by {difference:G6}.");
            }
        }
    }
}
