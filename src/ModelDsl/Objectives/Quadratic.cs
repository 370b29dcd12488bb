namespace ModelDsl.Objectives;

/// <summary>
/// A quadratic model: for each block a triangle [R z] such that a step δ changes the cost by (‖Rδ + z‖² − ‖z‖²)/2, and
/// for each parameter one more such row for its priors.
/// </summary>
internal class Quadratic
{
    public Quadratic(ResidualBlock[] blocks, int count)
    {
        (Blocks, Norms) = (blocks, new double[count]);
        (PriorSlopes, PriorResiduals) = (new double[count], new double[count]);
        Triangles = new double[blocks.Length][];
        for (int s = 0; s < blocks.Length; s++)
        {
            Triangles[s] = new double[(blocks[s].Map.Length + 1) * (blocks[s].Map.Length + 1)];
        }
    }

    public ResidualBlock[] Blocks { get; }

    public double[][] Triangles { get; }

    public double[] PriorSlopes { get; }

    public double[] PriorResiduals { get; }

    /// <summary>The length of each weighted Jacobian column; 0 for a fixed parameter.</summary>
    public double[] Norms { get; }

    /// <summary>A copy that adds (damping[j]·δⱼ)²/2 for each parameter, if there is damping.</summary>
    public Quadratic Damped(ReadOnlySpan<double> damping)
    {
        var copy = new Quadratic(Blocks, Norms.Length);
        for (int s = 0; s < Blocks.Length; s++)
        {
            Triangles[s].CopyTo(copy.Triangles[s], 0);
        }

        for (int j = 0; j < Norms.Length; j++)
        {
            double damper = damping.IsEmpty ? 0 : damping[j], slope = double.Hypot(PriorSlopes[j], damper);
            (copy.Norms[j], copy.PriorSlopes[j]) = (Math.Max(Norms[j], damper), slope);
            copy.PriorResiduals[j] = slope == 0 ? 0 : PriorSlopes[j] / slope * PriorResiduals[j];
        }

        return copy;
    }

    /// <summary>Moves the origin by a step, and returns the gradient there.</summary>
    public double[] Shift(double[] step)
    {
        var gradient = new double[step.Length];
        for (int j = 0; j < step.Length; j++)
        {
            PriorResiduals[j] += PriorSlopes[j] * step[j];
            gradient[j] = PriorSlopes[j] * PriorResiduals[j];
        }

        foreach ((int s, (_, int[] map)) in Blocks.Index())
        {
            double[] own = step.At(map);
            for (int i = 0; i < map.Length; i++)
            {
                Span<double> row = Triangles[s].AsSpan(i * (map.Length + 1), map.Length + 1);
                row[^1] += Arithmetic.Dot(row[i..^1], own.AsSpan(i));
                for (int k = i; k < map.Length; k++)
                {
                    gradient[map[k]] += row[k] * row[^1];
                }
            }
        }

        return gradient;
    }
}
