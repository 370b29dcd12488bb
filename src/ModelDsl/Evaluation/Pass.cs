using ModelDsl.Losses;

namespace ModelDsl.Evaluation;

/// <summary>What a pass makes of the weighted rows [J r].</summary>
internal enum Reduction
{
    /// <summary>The normal equations, with the weights ρ′(u)/u.</summary>
    Reweighted,

    /// <summary>The normal equations, with the loss's own curvature too.</summary>
    Curved,

    /// <summary>The triangular factor R of a QR decomposition: slower, but it does not square the condition.</summary>
    Triangular,
}

/// <summary>One pass over some rows at one point.</summary>
internal sealed class Pass(Kernel kernel, Rows rows, bool[] free)
{
    public Kernel Kernel { get; } = kernel;

    public Rows Rows { get; set; } = rows;

    public double[] Parameters { get; } = new double[kernel.ParameterCount];

    /// <summary>The columns of the others are ignored: they may not be finite.</summary>
    public bool[] Free { get; } = free;

    /// <summary>The free columns and the residual's, if so many are held that it pays to leave them out.</summary>
    public int[]? FewColumns { get; } = free.AsSpan().Count(false) >= Math.Max(10, free.Length / 4)
        ? [.. Array.FindAll(Arithmetic.Indices(free.Length), j => free[j]), free.Length]
        : null;

    /// <summary>Null for least squares.</summary>
    public LossFunction? Rho { get; set; }

    public double Scale { get; set; } = 1;

    /// <inheritdoc cref="ResidualModel.Scoring"/>
    public Kernel? Scoring { get; set; }

    /// <summary>If not empty, a weight of 0 or 1 for each row.</summary>
    public ReadOnlyMemory<double> Mask { get; set; }

    public Reduction Reduction { get; set; }

    /// <summary>The rows of one trajectory stay together, or each stretch would integrate it from its start.</summary>
    public Chunks Chunks => new(Rows.Count, isWhole: Kernel.Dynamics is { Keys: [] });

    /// <summary>The side of the matrix that results: the parameters, then the residual.</summary>
    public int Width => Parameters.Length + 1;
}
