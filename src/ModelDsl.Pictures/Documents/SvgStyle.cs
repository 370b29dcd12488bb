using ModelDsl.Pictures.Figures;
using OxyPlot;

namespace ModelDsl.Pictures.Documents;

/// <summary>The colours and markers of a layer. Groups differ in both, for print and the colour-blind.</summary>
internal sealed record SvgStyle(OxyColor Rows, OxyColor Curve, MarkerType Marker, bool IsHollow = false)
{
    public const string Font = "Helvetica, Arial, sans-serif";

    public static readonly OxyColor Ink = OxyColor.Parse("#1F2328");
    public static readonly OxyColor Faint = OxyColor.Parse("#656D76");
    public static readonly OxyColor Pale = OxyColor.Parse("#C8CDD3");
    public static readonly OxyColor Grid = OxyColor.Parse("#ECEEF1");

    private static readonly SvgStyle Alone =
        new(OxyColor.Parse("#3B4754"), OxyColor.Parse("#0072B2"), MarkerType.Circle);

    // Okabe and Ito's palette, with a darker yellow and with grey for black.
    private static readonly string[] Palette =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555", "#8F8600"];

    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    /// <summary>An outlier is a cross: red, or in the colour of its group.</summary>
    public OxyColor Outliers => ReferenceEquals(this, Alone) ? OxyColor.Parse("#D1352B") : Rows;

    public OxyColor Terms => ReferenceEquals(this, Alone) ? OxyColor.Parse("#D55E00") : OxyColor.FromAColor(130, Curve);

    public OxyColor Band => OxyColor.FromAColor(48, Curve);

    public static SvgStyle Of(Panel panel, int layer) => panel.Layers.Count == 1
        ? Alone
        : new(OxyColor.Parse(Palette[layer]), OxyColor.Parse(Palette[layer]), Markers[layer % 4], IsHollow: layer >= 4);
}
