using ModelDsl.Evaluation;

namespace ModelDsl.Objectives;

/// <summary>Rows whose model takes its parameter j from the problem's parameter <c>Map[j]</c>.</summary>
internal sealed record ResidualBlock(Rows Rows, int[] Map)
{
    /// <summary>Where each row stands among those that were given; null if none of those was left out.</summary>
    public int[]? Origins { get; private init; }

    /// <summary>The number of rows that were given.</summary>
    public int Given { get; private init; } = Rows.Count;

    /// <summary>Rows whose model has the problem's parameters, in their order.</summary>
    public static ResidualBlock Whole(ResidualModel model, Rows rows) =>
        new(rows, Arithmetic.Indices(model.Parameters.Length));

    /// <summary>Leaves out the rows of weight 0, and those that have a gap in every equation.</summary>
    public ResidualBlock Weighty(ResidualModel model)
    {
        bool hasZeros = Rows.Weighting == Weighting.Weights && Rows.Columns[^1].Span.Contains(0);
        bool hasGaps = Array.TrueForAll(model.Gaps, Rows.HasGaps);
        if (!hasZeros && !hasGaps)
        {
            return this;
        }

        int[] kept = Array.FindAll(Arithmetic.Indices(Rows.Count), i => !(hasZeros && Rows.Columns[^1].Span[i] == 0)
            && !(hasGaps && Array.TrueForAll(model.Gaps, columns => Rows.Lacks(i, columns))));
        return kept.Length == Rows.Count ? this : this with { Rows = Rows.Gather(kept), Origins = kept };
    }
}
