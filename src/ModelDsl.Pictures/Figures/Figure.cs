namespace ModelDsl.Pictures.Figures;

/// <summary>What a picture shows, whatever it is drawn with. Its texts are raw, so escape them.</summary>
/// <param name="Charts">One for each equation, or for each group.</param>
/// <param name="Remarks">What the picture leaves out.</param>
internal sealed record Figure(List<Chart> Charts, List<string> Remarks);

/// <summary>A plot, and the residuals that go below it.</summary>
internal sealed record Chart(Panel Main, Panel? Residuals, string? Title = null)
{
    /// <summary>The heights of the two in an SVG, where they are not the usual ones.</summary>
    public (double Main, double Below)? Heights { get; init; }
}

/// <summary>A straight line to judge the points by.</summary>
internal enum Guide
{
    None,
    Zero,
    Diagonal,
}

/// <summary>Two axes and what is drawn between them, with a layer for each group.</summary>
internal sealed record Panel(Ruler X, Ruler Y, List<Layer> Layers, Guide Guide = Guide.None)
{
    /// <summary>Whether a unit should be as long on one axis as on the other, so that a circle looks round.</summary>
    public bool IsMap { get; init; }

    /// <summary>The rows that were left out of the fit, which are drawn faintly.</summary>
    public Layer? Unused { get; init; }
}

/// <summary>Rows and their fitted curve, in the units of the data.</summary>
internal sealed record Layer(string? Label, ReadOnlyMemory<double> X, ReadOnlyMemory<double> Y)
{
    /// <summary>More error bars than this would merge into one blot.</summary>
    public const int MostBars = 500;

    /// <summary>Half the length of each row's error bar; empty for none.</summary>
    public ReadOnlyMemory<double> Sigma { get; init; }

    /// <summary>The same for a horizontal one.</summary>
    public ReadOnlyMemory<double> SigmaAcross { get; init; }

    public bool HasSigmas => !Sigma.IsEmpty || !SigmaAcross.IsEmpty;

    /// <summary>The indices of the rows that are outliers.</summary>
    public IReadOnlyList<int> Outliers { get; init; } = [];

    public Curve? Curve { get; init; }

    /// <summary>The curve with each term of its sum alone, at the same x.</summary>
    public double[][] Terms { get; init; } = [];
}

/// <summary>A line through points, broken where one is not finite, and the edges of its band if it has one.</summary>
internal sealed record Curve(double[] X, double[] Y, double[]? Lower = null, double[]? Upper = null);

/// <summary>A place in a panel, from 0 at its left or bottom edge to 1 at its right or top.</summary>
internal readonly record struct Spot(double X, double Y)
{
    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y);
}
