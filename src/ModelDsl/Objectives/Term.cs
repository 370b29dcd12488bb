using ModelDsl.Losses;
using ModelDsl.Passes;

namespace ModelDsl.Objectives;

/// <summary>Rows whose model takes its parameter j from the problem's parameter <c>Map[j]</c>.</summary>
internal sealed record Slice(Rows Rows, int[] Map);

/// <summary>
/// Rows that have one model, one loss and one noise level. It has a slice for each group of a joint fit, else just one.
/// It also holds the state of the loss while a fit runs, so each fit needs its own.
/// </summary>
internal sealed class Term
{
    private double[]? _rowValues;

    public Term(Model model, Slice[] slices, Loss loss, double? fixedScale)
    {
        (Model, Slices, Loss, FixedScale) = (model, slices, loss, fixedScale);
        (Shape, Scale) = (loss.Shape, fixedScale ?? 1);
        foreach (Slice slice in slices)
        {
            Count += slice.Rows.Count;
            Kept += Keep(slice.Rows.Count);
        }
    }

    public Model Model { get; }

    public Slice[] Slices { get; }

    public Loss Loss { get; }

    public double? FixedScale { get; }

    public int Count { get; }

    /// <summary>The rows that count: all, unless the loss trims.</summary>
    public int Kept { get; }

    /// <summary>How many rows of the whole data each row stands for, when the term is a sample.</summary>
    public double Multiplicity { get; init; } = 1;

    /// <summary>The function being minimised just now; null for squares, trimmed or not.</summary>
    public Shape? Shape { get; set; }

    public double Scale { get; set; }

    /// <summary>
    /// Multiplies the cost. Beside other terms or priors it is 1/noise², unless sigmas state the noise.
    /// </summary>
    public double Factor { get; set; } = 1;

    public bool HasSigma => Slices[0].Rows.Weighting == Weighting.Sigma;

    /// <summary>Room for a number for each row, slice after slice: squared residuals, a mask, or weights.</summary>
    public double[] RowValues
    {
        get => _rowValues ??= SpareRows.Take(Count);

        // A term that lives for one pass borrows its room, as fresh pages cost more than the pass.
        set => _rowValues = value;
    }

    /// <summary>⌊keep·n⌋, allowing for a product such as 0.7·10 that rounds below the whole number.</summary>
    public int Keep(int rows) => (int)(Loss.Keep * rows * (1 + 1e-12));

    /// <summary>The same state on other rows.</summary>
    public Term On(Slice[] slices, double multiplicity) => new(Model, slices, Loss, FixedScale)
    {
        Shape = Shape,
        Scale = Scale,
        Factor = Factor,
        Multiplicity = multiplicity,
    };

    /// <summary>Hands over <see cref="RowValues"/>, which the term then no longer writes to.</summary>
    public double[] TakeRowValues()
    {
        double[] values = RowValues;
        _rowValues = null;
        return values;
    }
}
