namespace ModelDsl.Objectives;

/// <summary>
/// The cost at a point, and its quadratic model: for each slice a triangle [R z] such that a step δ changes the cost
/// by (‖Rδ + z‖² − ‖z‖²)/2, and for each parameter one more such row for its priors.
/// </summary>
internal sealed class Linearization
{
    public const double Epsilon = 2.220446049250313e-16;

    private readonly Slice[] _slices;

    public Linearization(Objective objective)
    {
        int count = objective.Space.Count;
        _slices = objective.Slices;
        (Point, Gradient, Norms) = (new double[count], new double[count], new double[count]);
        (PriorSlopes, PriorResiduals) = (new double[count], new double[count]);
        Triangles = new double[_slices.Length][];
        for (int s = 0; s < _slices.Length; s++)
        {
            Triangles[s] = new double[(_slices[s].Map.Length + 1) * (_slices[s].Map.Length + 1)];
        }
    }

    public double[] Point { get; }

    public double[][] Triangles { get; }

    public double[] PriorSlopes { get; }

    public double[] PriorResiduals { get; }

    public double[] Gradient { get; }

    /// <summary>The length of each weighted Jacobian column; 0 for a fixed parameter.</summary>
    public double[] Norms { get; }

    /// <summary>Infinite where the residuals or their derivatives are not finite.</summary>
    public double Cost { get; set; }

    public bool IsFinite => double.IsFinite(Cost);

    /// <summary>Whether it includes the curvature of a loss.</summary>
    public bool Curved { get; set; }

    /// <summary>The length of the weighted residual vector, not counting how far out the outliers are.</summary>
    public double Misfit { get; set; }

    /// <summary>The length of the error that rounding may put into the residual vector.</summary>
    public double Rounding { get; set; }

    /// <summary>Two costs that are closer than this cannot be told apart.</summary>
    public double CostNoise => (16 * Epsilon * Cost) + (4 * Rounding * (Misfit + Rounding));

    /// <summary>By how much the quadratic model expects a step to lower the cost.</summary>
    public double Predict(ReadOnlySpan<double> step)
    {
        double fall = 0;
        for (int s = 0; s < _slices.Length; s++)
        {
            int[] map = _slices[s].Map;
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
