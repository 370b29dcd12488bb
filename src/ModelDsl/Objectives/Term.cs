using ModelDsl.Evaluation;
using ModelDsl.Losses;

namespace ModelDsl.Objectives;

/// <summary>
/// Rows that have one model, one loss and one noise level, at one stage of a fit. It has a block for each group of a
/// joint fit, else just one.
/// </summary>
internal sealed record Term
{
    /// <summary>A median residual of half a step, below which rounding hides the noise, gives this scale.</summary>
    private const double LeastScaleInSteps = 0.74;

    private readonly long _gaps;
    private Lazy<Resolution> _resolution;

    public Term(ResidualModel model, ResidualBlock[] blocks, Loss loss, double? fixedScale = null)
    {
        (Model, Blocks, Loss, FixedScale) = (model, blocks, loss, fixedScale);
        (Rho, Scale, Level, Offsets) =
            (loss.Rho, fixedScale ?? 1, ObservedLevel(blocks[0].Rows), new int[blocks.Length]);
        IsAbsolute = HasSigma && (!loss.IsRobust || fixedScale is not null);
        _resolution = new(() => Resolution.Of(model, blocks), LazyThreadSafetyMode.PublicationOnly);
        for (int b = 0; b < blocks.Length; b++)
        {
            Offsets[b] = Count;
            Count += blocks[b].Rows.Count;
            Kept += Keep(blocks[b].Rows.Count);
            foreach (int[] columns in model.Gaps)
            {
                _gaps += blocks[b].Rows.CountGaps(columns);
            }
        }
    }

    public ResidualModel Model { get; }

    public ResidualBlock[] Blocks { get; }

    public Loss Loss { get; }

    public double? FixedScale { get; }

    public int Count { get; }

    /// <summary>The rows that count: all, unless the loss trims.</summary>
    public int Kept { get; }

    /// <summary>The equations that a typical row takes part in: all, unless the observed have gaps.</summary>
    public int Equations => _gaps == 0 ? Model.Equations : (int)Math.Round((double)Cells(Count) / Count);

    /// <summary>The relative error of its model's values.</summary>
    public double Roughness => Accuracy > 0 ? Course.Noise * Accuracy : Model.Kernel.Roughness;

    /// <summary>The relative error that a step of its integration may make; 0 if it has no states.</summary>
    public double Accuracy => Model.Kernel.Dynamics is null ? 0 : (Blocks[0].Rows.Course ?? Course.Default).Accuracy;

    /// <summary>The first row of each block, among the rows of all.</summary>
    public int[] Offsets { get; }

    /// <summary>The size of a typical observed value, where those are what the model is subtracted from.</summary>
    public double Level { get; }

    /// <summary>A size of residual, for one row, below which there is only rounding error in the observed.</summary>
    public double Rounding => Arithmetic.Epsilon * Level;

    /// <summary>The step that the observed are rounded to, in units of the residual; 0 if they show none.</summary>
    public double Step => _resolution.Value.Step;

    /// <summary>The share of the rows that have the commonest of the rounded readings.</summary>
    public double Commonest => _resolution.Value.Commonest;

    /// <summary>Whether a large part of the rows, and not just a few, have one rounded reading.</summary>
    public bool HasPlateau => Step > 0 && Commonest >= Math.Max(0.2, 12.0 / Count);

    /// <summary>The least automatic scale. Below it, a robust loss would take a single step for an outlier.</summary>
    public double LeastScale => LeastScaleInSteps * Step;

    /// <summary>Whether sigmas state the noise. A robust loss with an automatic scale takes them as relative.</summary>
    public bool IsAbsolute { get; private init; }

    /// <summary>How many rows of the whole data each row stands for, when the term is a sample.</summary>
    public double Multiplicity { get; init; } = 1;

    /// <summary>The function that this stage minimises; null for squares, trimmed or not.</summary>
    public LossFunction? Rho { get; init; }

    public double Scale { get; init; }

    /// <summary>Whether this stage estimates the scale from the residuals.</summary>
    public bool Adapts { get; init; }

    /// <summary>Multiplies the cost.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>Whether the size of the noise is stated, by sigmas or by a distribution.</summary>
    public bool HasSigma => Blocks[0].Rows.Weighting == Weighting.Sigma || Model.StatesNoise;

    /// <summary>The model's scoring kernel, in a stage that takes all rows as they are.</summary>
    public Kernel? Scoring => Rho is null && Kept == Count ? Model.Scoring : null;

    /// <summary>The residuals in so many of its rows.</summary>
    public long Cells(int rows) => ((long)rows * Model.Equations) - (_gaps == 0 ? 0 : _gaps * rows / Count);

    /// <summary>⌊keep·n⌋, allowing for a product such as 0.7·10 that rounds below the whole number.</summary>
    public int Keep(int rows) => (int)(Loss.Keep * rows * (1 + 1e-12));

    /// <summary>Where a block's rows lie among the rows of all.</summary>
    public Range RowsOf(int block) => Offsets[block]..(Offsets[block] + Blocks[block].Rows.Count);

    /// <summary>The same rows under another loss, before its first stage.</summary>
    public Term Under(Loss loss, double? scale = null) =>
        new(Model, Blocks, loss, scale)
        {
            Multiplicity = Multiplicity,
            IsAbsolute = IsAbsolute,
            _resolution = _resolution,
        };

    /// <summary>The same stage on other rows, which together weigh as much.</summary>
    public Term On(ResidualBlock[] blocks) => new(Model, blocks, Loss, FixedScale)
    {
        Rho = Rho,
        Scale = Scale,
        Factor = Factor,
        IsAbsolute = IsAbsolute,
        _resolution = _resolution,
        Multiplicity = Multiplicity * Count / blocks.Sum(block => block.Rows.Count),
    };

    private double ObservedLevel(Rows rows)
    {
        if (rows.Count == 0 || !Model.IsPlain || !Model.IsExplicit(0, out int column))
        {
            return 0;
        }

        Span<double> sizes = stackalloc double[Math.Min(rows.Count, 15)];
        for (int i = 0; i < sizes.Length; i++)
        {
            int row = (int)((long)i * rows.Count / sizes.Length);
            sizes[i] = Math.Abs(rows.Columns[column].Span[row]) * rows.Precision(row);
            sizes[i] = double.IsNaN(sizes[i]) ? 0 : sizes[i];
        }

        return Selection.Partition(sizes, sizes.Length / 2);
    }
}
