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

    /// <summary>Leaves out the rows of weight 0.</summary>
    public ResidualBlock Weighty()
    {
        if (Rows.Weighting != Weighting.Weights || !Rows.Columns[^1].Span.Contains(0))
        {
            return this;
        }

        int[] kept = Array.FindAll(Arithmetic.Indices(Rows.Count), i => Rows.Columns[^1].Span[i] != 0);
        return this with { Rows = Rows.Gather(kept), Origins = kept };
    }
}
