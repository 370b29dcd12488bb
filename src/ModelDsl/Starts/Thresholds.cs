namespace ModelDsl.Starts;

/// <summary>
/// Moves the parameters that decide which rows take which branch, as the m of if(x &lt; m, a, b) does. The cost jumps
/// or bends at every row that they pass, so its derivative says little.
/// </summary>
internal static class Thresholds
{
    private const int Reach = 3;
    private const int MostLevels = 12;

    /// <summary>
    /// Tries a few steps to each side, moves to the best, and goes on with steps a third as long until they change
    /// next to nothing. <paramref name="cost"/> may change the linear parameters of the point that it is given.
    /// </summary>
    public static Candidate Settle(Candidate best, int j, double step, Survey survey, Func<double[], double> cost)
    {
        for (int level = 0; level < MostLevels && step > 0; level++, step /= Reach)
        {
            (Candidate centre, bool isFlat) = (best, true);
            for (int k = -Reach; k <= Reach; k += k == -1 ? 2 : 1)
            {
                double[] point = [.. centre.Point];
                point[j] = survey.Space.Clamp(j, point[j] + (k * step));
                double value = cost(point);
                isFlat &= !(Math.Abs(value - centre.Cost) * survey.Whole.RowCount > 0.01 * centre.Cost);
                best = value < best.Cost * (1 - 1e-12) ? new(point, value) : best;
            }

            if (isFlat)
            {
                break;
            }
        }

        return best;
    }
}
