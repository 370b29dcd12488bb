using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Data;

/// <summary>A model's name and the column behind it. <paramref name="Time"/> is the axis of an earlier fit.</summary>
internal sealed record BoundName(string Name, Column Column, TimeAxis? Time = null);

/// <summary>Which column of a table stands behind each name of a model.</summary>
/// <param name="Names">The inputs, then the observed.</param>
/// <param name="InputCount">How many of them are inputs.</param>
internal sealed record ColumnBinding(IReadOnlyList<BoundName> Names, int InputCount)
{
    public Column? Sigma { get; init; }

    public Column? Weights { get; init; }

    public Column? Group { get; init; }
}
