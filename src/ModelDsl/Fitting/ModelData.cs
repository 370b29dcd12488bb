namespace ModelDsl.Fitting;

/// <summary>A model with its data, and what it does otherwise than the options say.</summary>
internal sealed record ModelData(
    ModelDefinition Model,
    IReadOnlyList<ReadOnlyMemory<double>> Columns,
    ReadOnlyMemory<double> Sigma,
    ReadOnlyMemory<double> Weights,
    Loss? Loss = null,
    Scale? Scale = null)
{
    public ModelData(ModelDefinition model, IReadOnlyList<ReadOnlyMemory<double>> columns, FitOptions options)
        : this(model, columns, options.SigmaOf(columns is [var first, ..] ? first.Length : 0), options.Weights) =>
        Spreads = options.Spreads;

    public IDictionary<string, Spread>? Spreads { get; }

    /// <summary>Whether at most one column of sigmas or weights says all there is of its noise.</summary>
    public bool IsPlain => Spreads is not { Count: > 0 } && Model is { Spreads.Count: 0, DistributionArguments: null };
}
