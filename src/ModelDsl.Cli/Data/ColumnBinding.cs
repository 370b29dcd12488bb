using ModelDsl.Models;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Data;

/// <summary>A model's name and the column behind it. <paramref name="Time"/> is the axis of an earlier fit.</summary>
internal sealed record BoundName(string Name, Column Column, TimeAxis? Time = null)
{
    /// <summary>The columns that take the name in turn, if it has a list. Its own then stands in for them.</summary>
    public Column[]? Set { get; init; }
}

/// <summary>A sigma or a weight from the options.</summary>
/// <param name="Name">The data name; empty for the residuals.</param>
/// <param name="Text">As it was written.</param>
/// <param name="Columns">Those that it reads.</param>
/// <param name="IsWeight">Whether it is a weight.</param>
/// <param name="Formula">Null if it is one column.</param>
internal sealed record BoundSpread(
    string Name, string Text, Column[] Columns, bool IsWeight, SpreadDefinition? Formula);

/// <summary>Which column of a table stands behind each name of a model.</summary>
/// <param name="Names">The inputs, then the observed.</param>
/// <param name="InputCount">How many of them are inputs.</param>
internal sealed record ColumnBinding(IReadOnlyList<BoundName> Names, int InputCount)
{
    public Column? Sigma { get; init; }

    public Column? Weights { get; init; }

    /// <summary>Those that are more than one column for all residuals.</summary>
    public IReadOnlyList<BoundSpread> Spreads { get; init; } = [];

    /// <summary>The names that only the model's own sigmas or weights use.</summary>
    public IReadOnlyList<BoundName> NoiseColumns { get; init; } = [];

    /// <summary>Whether a row is kept although an observed value is missing, as a model with states has it.</summary>
    public bool KeepsGaps { get; init; }

    public Column? Group { get; init; }

    /// <summary>Null if all rows are used.</summary>
    public RowFilter? Where { get; init; }

    /// <summary>The columns that those two need beside the names.</summary>
    public IEnumerable<BoundName> Further => NoiseColumns
        .Concat(Spreads.SelectMany(spread => spread.Columns).Select(column => new BoundName(column.Name, column)))
        .ExceptBy(Names.Select(name => name.Column), name => name.Column);

    /// <summary>Whether the columns of a set are groups, and not replicates.</summary>
    public bool SetsAreGroups { get; init; }

    /// <summary>What there is to say of the choice of columns.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The first set that a name has. Any others are as long.</summary>
    public Column[]? FirstSet
    {
        get
        {
            foreach (BoundName name in (BoundName[])[.. Names, .. NoiseColumns])
            {
                if (name.Set is not null)
                {
                    return name.Set;
                }
            }

            return null;
        }
    }

    /// <summary>The same with a part of each set.</summary>
    public ColumnBinding Narrow(Range members)
    {
        BoundName Cut(BoundName name) => name with { Set = name.Set?[members] };
        return this with { Names = [.. Names.Select(Cut)], NoiseColumns = [.. NoiseColumns.Select(Cut)] };
    }
}
