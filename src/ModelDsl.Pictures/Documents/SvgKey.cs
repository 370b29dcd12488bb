using ModelDsl.Pictures.Figures;
using OxyPlot;

namespace ModelDsl.Pictures.Documents;

/// <summary>A name in the key, and how to draw its sample around a point.</summary>
internal sealed record KeyEntry(string Text, Action<ScreenPoint> DrawSample);

/// <summary>Says what each kind of mark in a figure means.</summary>
internal static class SvgKey
{
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;

    public static IEnumerable<KeyEntry> Entries(FinishedFit fit, Figure figure, IRenderContext context)
    {
        Panel first = figure.Charts[0].Main;
        List<Panel> panels = figure.Charts.ConvertAll(chart => chart.Main);
        List<Layer> layers = [.. panels.SelectMany(panel => panel.Layers)];
        bool hasBars = panels.Exists(SvgPanel.HasBars);
        for (int i = 0; i < first.Layers.Count; i++)
        {
            SvgStyle style = SvgStyle.Of(first, i);
            yield return new(first.Layers[i].Label ?? (hasBars ? "data ± σ" : "data"), at => context.DrawMarker(
                at, style.Marker, null, 3.2, style.IsHollow ? OxyColors.White : style.Rows, style.Rows, 1, Smooth));
        }

        // What all groups share is shown in grey.
        SvgStyle shared = first.Layers.Count == 1
            ? SvgStyle.Of(first, 0)
            : new(SvgStyle.Faint, SvgStyle.Faint, MarkerType.None);
        OxyColor none = OxyColors.Undefined;
        if (layers.Exists(layer => layer.Outliers.Count > 0))
        {
            yield return new("outlier", at =>
                context.DrawMarker(at, MarkerType.Cross, null, 3.8, none, shared.Outliers, 1.5, Smooth));
        }

        if (panels.Exists(panel => panel.Unused is not null))
        {
            yield return new("left out", at =>
                context.DrawMarker(at, MarkerType.Circle, null, 2.3, SvgStyle.Pale, none, 0, Smooth));
        }

        if (hasBars && first.Layers[0].Label is not null)
        {
            yield return new("± σ", at =>
                context.DrawLine([new(at.X, at.Y - 6), new(at.X, at.Y + 6)], shared.Rows, 1, Smooth));
        }

        if (layers.Exists(layer => layer.Curve is not null))
        {
            yield return new("fit", Line);
        }

        if (layers.Exists(layer => layer.Terms.Length > 0))
        {
            yield return new("terms", at =>
                context.DrawLine([new(at.X - 10, at.Y), new(at.X + 10, at.Y)], shared.Terms, 1, Smooth));
        }

        if (layers.Exists(layer => layer.Curve?.Lower is not null))
        {
            yield return new($"{Numbers.Percent(fit.Options.Level)} confidence band", at =>
                context.DrawRectangle(new(at.X - 10, at.Y - 5, 20, 10), shared.Band, none, 0, Smooth));
        }

        if (panels.Exists(panel => panel.Guide == Guide.Diagonal))
        {
            yield return new("observed = predicted", Line);
        }

        void Line(ScreenPoint at) =>
            context.DrawLine([new(at.X - 10, at.Y), new(at.X + 10, at.Y)], shared.Curve, 1.7, Smooth);
    }
}
