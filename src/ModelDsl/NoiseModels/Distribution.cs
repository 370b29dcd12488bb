namespace ModelDsl.NoiseModels;

/// <summary>One equation's share of a block: where its arguments stand, and where its results go.</summary>
internal readonly unsafe ref struct Cells<T>(
    T* observed, T* from, int fromStride, T* to, int toStride, T* costs, int count, int width)
    where T : unmanaged, ILanes<T>
{
    public readonly T* Observed = observed, From = from, To = to, Costs = costs;

    /// <summary>The width is that of one argument or result: any derivatives, then the value.</summary>
    public readonly int FromStride = fromStride, ToStride = toStride, Count = count, Width = width;
}

/// <summary>What stands after <c>~</c>. Its arguments come from a kernel, in the order that each kind states.</summary>
internal abstract class Distribution
{
    public abstract int Arguments { get; }

    /// <summary>The results of <see cref="Score"/> for each row.</summary>
    public virtual int Scores => 1;

    public static Distribution Named(string name) => name switch
    {
        "poisson" => new Poisson(),
        "binomial" => new Binomial(),
        "normal" => new Normal(),
        _ => throw new InvalidOperationException($"The model uses \"{name}\", which needs a newer ModelDsl."),
    };

    /// <summary>Writes the signed root of each row's deviance.</summary>
    public abstract void Root<T>(in Cells<T> cells)
        where T : unmanaged, ILanes<T>;

    /// <summary>
    /// Writes rows [J r] for which JᵀJ is the expected information and Jᵀr the gradient of −log L, and adds −log L, up
    /// to a constant, to the costs. Steps on these converge as fast as those of least squares.
    /// </summary>
    public abstract void Score<T>(in Cells<T> cells)
        where T : unmanaged, ILanes<T>;

    public abstract double Variance(ReadOnlySpan<double> arguments);

    /// <summary>What −2 log L holds beside the deviance, summed over some rows.</summary>
    /// <param name="observed">The rows' observed values.</param>
    /// <param name="argument">Gives one argument for all these rows.</param>
    public abstract double Normalization(ReadOnlySpan<double> observed, Func<int, double[]> argument);

    /// <summary>Why such arguments cannot give an observed value; null if they can.</summary>
    public abstract FormattableString? Fault(string name, double observed, ReadOnlySpan<double> arguments);
}
