using ModelDsl.Evaluation;

namespace ModelDsl.Inference;

/// <summary>
/// Inverse prediction. The interval holds the x around a solution whose prediction band contains the measured y. It is
/// lopsided where the curve bends, and open where the curve is too flat to rule out the rest of the range.
/// </summary>
internal sealed class Inversion(ResidualModel model, Bands bands, double y)
{
    /// <summary>Two solutions closer than a step of this grid may be missed.</summary>
    private const int GridPoints = 2048;

    public static Estimate[] Solve(ResidualModel model, Bands bands, double y, double from, double to)
    {
        if (model.Inputs.Count != 1 || model.Equations != 1)
        {
            throw Refusal.Of($"Inverse prediction needs a model of one input and one equation.");
        }

        return double.IsFinite(y) && double.IsFinite(to - from) && from < to
            ? new Inversion(model, bands, y).Solve(Grid(from, to))
            : throw Refusal.Of(
                $"Inverse prediction needs a finite y and a finite, rising range of x, not {y} and {from}..{to}.");
    }

    /// <summary>Even steps, and geometric ones toward the lower end, where a dose-response curve changes.</summary>
    private static double[] Grid(double from, double to) =>
    [
        .. Enumerable.Range(0, GridPoints).Select(i => from + ((to - from) * i / GridPoints))
            .Concat(Enumerable.Range(1, 256).Select(i => from + ((to - from) * Math.Pow(10, -i / 16.0))))
            .Append(to)
            .Distinct()
            .Order(),
    ];

    private Estimate[] Solve(double[] grid)
    {
        (double[] residuals, double[] deviations) = bands.Against(Rows.OfInputs(model, [grid]), y);
        var solutions = new List<Estimate>();
        for (int i = 0; i < grid.Length; i++)
        {
            bool touches = residuals[i] == 0 && (i == 0 || residuals[i - 1] != 0);
            bool crosses = i + 1 < grid.Length
                && (residuals[i] < 0 ? residuals[i + 1] > 0 : residuals[i] > 0 && residuals[i + 1] < 0);
            double x = crosses ? Bisect(grid[i], grid[i + 1], at => At(at).Residual < 0 == residuals[i] < 0) : grid[i];

            // A pole changes the sign too.
            if (touches || (crosses && Math.Abs(At(x).Residual) <= Math.Abs(residuals[i])))
            {
                Interval interval = double.IsNaN(bands.Quantile * At(x).Deviation)
                    ? Interval.Unknown
                    : new(End(x, i, -1), End(x, i + 1, 1));
                double error = Error(x, grid[Math.Max(i - 1, 0)], grid[Math.Min(i + 1, grid.Length - 1)]);
                solutions.Add(new(model.Inputs[0], x, error, interval, isFixed: false));
            }
        }

        return [.. solutions];

        double End(double inside, int next, int direction)
        {
            for (; next >= 0 && next < grid.Length; inside = grid[next], next += direction)
            {
                if (!IsWithin((residuals[next], deviations[next])))
                {
                    return Bisect(inside, grid[next], at => IsWithin(At(at)));
                }
            }

            return direction * double.PositiveInfinity;
        }
    }

    /// <summary>The deviation of the residual over the slope of the curve.</summary>
    private double Error(double x, double left, double right)
    {
        double step = 1e-3 * (right - left);
        (left, right) = (Math.Max(left, x - step), Math.Min(right, x + step));
        return At(x).Deviation * Math.Abs((right - left) / (At(right).Residual - At(left).Residual));
    }

    private bool IsWithin((double Residual, double Deviation) at) =>
        Math.Abs(at.Residual) <= bands.Quantile * at.Deviation;

    private (double Residual, double Deviation) At(double x)
    {
        (double[] residuals, double[] deviations) = bands.Against(Rows.OfInputs(model, [new[] { x }]), y);
        return (residuals[0], deviations[0]);
    }

    private static double Bisect(double holds, double fails, Func<double, bool> condition)
    {
        for (int round = 0; round < 80; round++)
        {
            double middle = (holds / 2) + (fails / 2);
            (holds, fails) = condition(middle) ? (middle, fails) : (holds, middle);
        }

        return holds;
    }
}
