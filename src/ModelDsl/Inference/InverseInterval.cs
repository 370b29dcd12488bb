namespace ModelDsl.Inference;

/// <summary>
/// The uncertainty of an inverse prediction. The interval holds the x around a solution whose prediction band contains
/// the measured y. It is lopsided where the curve bends, and open where the curve is too flat to rule out the rest of
/// the range.
/// </summary>
internal readonly struct InverseInterval(Calibration curve, double y, double quantile, double? noise)
{
    /// <summary>
    /// The grid is read outward in stretches that double, since most intervals end within a few steps.
    /// </summary>
    private const int FirstStretch = 8, LongestStretch = 128;

    /// <summary>Stands for a margin of 0, which would end a search in the middle of a plateau.</summary>
    private const double LeastMargin = 1e-300;

    /// <summary>The estimate for a solution at or after a point of the grid.</summary>
    public Estimate Around(double x, ReadOnlySpan<double> grid, int point)
    {
        (double residual, double deviation) = At(x);
        double margin = Math.Max(Margin(residual, deviation), LeastMargin);
        Interval interval = double.IsNaN(quantile * deviation)
            ? Interval.Unknown
            : new(End(x, margin, grid[..(point + 1)], -1), End(x, margin, grid[(point + 1)..], 1));
        double run = Run(x, grid[Math.Max(point - 1, 0)], grid[Math.Min(point + 1, grid.Length - 1)]);
        return new(curve.Input, x, deviation * run, interval, isFixed: false);
    }

    /// <summary>How far x moves for a unit of the residual.</summary>
    private double Run(double x, double left, double right)
    {
        double step = 1e-3 * (right - left);
        (left, right) = (Math.Max(left, x - step), Math.Min(right, x + step));
        Span<double> heights = [0, 0];
        curve.Heights([left, right], [y, y], heights);
        return Math.Abs((right - left) / (heights[1] - heights[0]));
    }

    /// <summary>Where the band first loses y, on the way through the points on one side of a solution.</summary>
    private double End(double inside, double margin, ReadOnlySpan<double> beyond, int direction)
    {
        Span<double> residuals = stackalloc double[LongestStretch], deviations = stackalloc double[LongestStretch];
        for (int stretch = FirstStretch; !beyond.IsEmpty; stretch = Math.Min(2 * stretch, LongestStretch))
        {
            int count = Math.Min(stretch, beyond.Length);
            ReadOnlySpan<double> x = direction > 0 ? beyond[..count] : beyond[^count..];
            beyond = direction > 0 ? beyond[count..] : beyond[..^count];
            curve.Against(x, y, noise, residuals[..count], deviations[..count]);
            for (int i = direction > 0 ? 0 : count - 1; i >= 0 && i < count; i += direction)
            {
                double next = Margin(residuals[i], deviations[i]);
                if (next < 0)
                {
                    return Narrow(new(inside, margin, x[i], next));
                }

                (inside, margin) = (x[i], next);
            }
        }

        return direction * double.PositiveInfinity;
    }

    private double Narrow(Edge<Lanes1> edge)
    {
        while (edge.IsOpen)
        {
            (double residual, double deviation) = At(Lanes1.First(edge.Trial));
            edge.Take(Margin(residual, deviation));
        }

        return Lanes1.First(edge.Inside);
    }

    /// <summary>Positive where the band contains y, and negative everywhere else.</summary>
    private double Margin(double residual, double deviation)
    {
        double margin = (quantile * deviation) - Math.Abs(residual);
        return Math.Abs(residual) <= quantile * deviation ? (margin > 0 ? margin : LeastMargin)
            : margin < 0 ? margin
            : double.NegativeInfinity;
    }

    private (double Residual, double Deviation) At(double x)
    {
        (double residual, double deviation) = (0, 0);
        curve.Against([x], y, noise, new(ref residual), new(ref deviation));
        return (residual, deviation);
    }
}
