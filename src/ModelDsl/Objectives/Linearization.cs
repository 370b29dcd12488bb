namespace ModelDsl.Objectives;

/// <summary>The cost at a point, and its quadratic model.</summary>
internal sealed class Linearization(Objective objective) : Quadratic(objective.Blocks, objective.Space.Count)
{
    private readonly Objective _objective = objective;

    public double[] Point { get; } = new double[objective.Space.Count];

    public double[] Gradient { get; } = new double[objective.Space.Count];

    /// <summary>Infinite where the residuals or their derivatives are not finite.</summary>
    public double Cost { get; set; }

    public bool IsFinite => double.IsFinite(Cost);

    /// <summary>The relative error that is allowed to an integration for it; 0 for that of the fit.</summary>
    public double Coarseness { get; set; }

    /// <summary>The length of the model's values, and of the part that each parameter has in them.</summary>
    public double Magnitude { get; set; }

    /// <summary>Whether it includes the curvature of a loss.</summary>
    public bool Curved { get; set; }

    /// <summary>The length of the weighted residual vector, not counting how far out the outliers are.</summary>
    public double ResidualNorm { get; set; }

    /// <summary>The length of the error that rounding may put into the residual vector.</summary>
    public double Rounding { get; set; }

    /// <summary>Two costs that are closer than this cannot be told apart.</summary>
    public double CostNoise => (16 * Arithmetic.Epsilon * Cost) + (4 * Rounding * (ResidualNorm + Rounding));

    /// <summary>A copy of the model, as that of a point which is too near to need one of its own.</summary>
    public Linearization CopyAt(double[] point, double cost)
    {
        var copy = new Linearization(_objective)
        {
            Cost = cost,
            ResidualNorm = ResidualNorm,
            Magnitude = Magnitude,
            Rounding = Rounding,
        };
        double[][] from = [point, Gradient, Norms, PriorSlopes, PriorResiduals, .. Triangles];
        double[][] to =
            [copy.Point, copy.Gradient, copy.Norms, copy.PriorSlopes, copy.PriorResiduals, .. copy.Triangles];
        for (int k = 0; k < from.Length; k++)
        {
            from[k].CopyTo(to[k], 0);
        }

        return copy;
    }

    /// <summary>Whether a parameter is fixed, or the gradient presses it against a bound.</summary>
    public bool IsBlocked(int j) =>
        !_objective.Space.Free[j]
        || (Point[j] <= _objective.Space.Lower[j] && Gradient[j] > 0)
        || (Point[j] >= _objective.Space.Upper[j] && Gradient[j] < 0);

    /// <summary>The largest change of a parameter, relative to its size or, near zero, to its noise.</summary>
    public double RelativeStep(double[] step)
    {
        double noise = ResidualNorm / Math.Sqrt(_objective.ResidualCount), largest = 0;
        for (int j = 0; j < step.Length; j++)
        {
            double size = Math.Max(Math.Abs(Point[j]), noise / Norms[j]);
            largest = step[j] == 0 ? largest : Math.Max(largest, Math.Abs(step[j]) / size);
        }

        return largest;
    }

    /// <summary>By how much the quadratic model expects a step to lower the cost.</summary>
    public double Predict(ReadOnlySpan<double> step)
    {
        double fall = 0;
        for (int s = 0; s < Blocks.Length; s++)
        {
            int[] map = Blocks[s].Map;
            for (int i = 0; i < map.Length; i++)
            {
                ReadOnlySpan<double> row = Triangles[s].AsSpan(i * (map.Length + 1), map.Length + 1);
                double change = 0;
                for (int j = i; j < map.Length; j++)
                {
                    change += row[j] * step[map[j]];
                }

                fall -= change * (row[^1] + (change / 2));
            }
        }

        for (int j = 0; j < step.Length; j++)
        {
            double change = PriorSlopes[j] * step[j];
            fall -= change * (PriorResiduals[j] + (change / 2));
        }

        return fall;
    }
}
