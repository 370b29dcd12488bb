using ModelDsl.Pictures.Figures;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ModelDsl.Pictures.Documents;

/// <summary>
/// Draws one panel with OxyPlot. It is given positions from 0 to 1 and finished ticks, so logarithms, dates and values
/// near 1e-300 all look alike to it. Users' text does not pass through here, where ^{ } would be read as markup.
/// </summary>
internal sealed class SvgPanel(Panel panel, int mostRows)
{
    public const double TickFontSize = 12;

    private readonly PlotModel _model = new()
    {
        DefaultFont = SvgStyle.Font,
        DefaultFontSize = TickFontSize,
        TextColor = SvgStyle.Ink,
        PlotAreaBorderColor = SvgStyle.Faint,
        Padding = new(0),
    };

    /// <summary>Whether some rows were left out because others hide them.</summary>
    public bool IsThinned { get; private set; }

    /// <summary>Draws the frame on <paramref name="area"/>, and the labels of the ticks outside it.</summary>
    public void Render(IRenderContext context, OxyRect area, bool labelsBelow)
    {
        const double Room = 200;
        List<Tick> across = Ticks.Of(panel.X, Math.Max(5, (int)(area.Width / 70)));
        double widest = across.Max(tick => tick.Label?.Length) * 0.56 * TickFontSize ?? 0;
        across = widest + 20 > area.Width / Math.Max(5, (int)(area.Width / 70))
            ? Ticks.Of(panel.X, (int)(area.Width / (widest + 25)))
            : across;
        _model.Axes.Add(new TickAxis(across, labelsBelow) { Position = AxisPosition.Bottom });
        _model.Axes.Add(new TickAxis(Levels(panel, area.Height), true) { Position = AxisPosition.Left });

        if (panel.Unused is not null)
        {
            Layer unused = UnusedRows.Visible(panel);
            AddMarkers(unused, outliers: false, new()
            {
                MarkerType = MarkerType.Circle,
                MarkerSize = unused.X.Length > 300 ? 1.5 : 2.3,
                MarkerFill = SvgStyle.Pale,
            });
        }

        // A few rows go over the curve. A crowd would bury it, and so goes under.
        int count = panel.Layers.Sum(layer => layer.X.Length);
        Action<Layer, SvgStyle>[] steps = count > 1000
            ? [AddRows, AddOutliers, AddBand, AddCurve]
            : [AddBand, AddCurve, AddBars, AddRows, AddOutliers];
        foreach (Action<Layer, SvgStyle> add in steps)
        {
            for (int i = 0; i < panel.Layers.Count; i++)
            {
                add(panel.Layers[i], SvgStyle.Of(panel, i));
            }
        }

        if (panel.Guide != Guide.None)
        {
            (Spot from, Spot to) = Curves.Ends(panel);
            OxyColor colour = panel.Layers.Count == 1 ? SvgStyle.Of(panel, 0).Curve : SvgStyle.Faint;
            _model.Series.Insert(count > 1000 ? _model.Series.Count : 0, Line([[from, to]], colour, 1.2));
        }

        _model.PlotMargins = new(Room);
        IPlotModel plot = _model;
        plot.Update(updateData: true);
        plot.Render(context, area.Inflate(Room, Room));
        if (_model.GetLastPlotException() is { } error)
        {
            throw new InvalidOperationException("The plot could not be drawn.", error);
        }
    }

    public static List<Tick> Levels(Panel panel, double height) => Ticks.Of(panel.Y, Math.Max(4, (int)(height / 42)));

    public static bool HasBars(Panel panel) => panel.Layers.Sum(layer => layer.X.Length) <= Layer.MostBars
        && panel.Layers.Exists(layer => layer.HasSigmas);

    private static LineSeries Line(IEnumerable<IEnumerable<Spot>> strokes, OxyColor colour, double thickness)
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 1,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        foreach (IEnumerable<Spot> stroke in strokes)
        {
            line.Points.AddRange(stroke.Select(spot => new DataPoint(spot.X, spot.Y)).Append(DataPoint.Undefined));
        }

        return line;
    }

    private void AddBand(Layer layer, SvgStyle style)
    {
        foreach (List<Spot> outline in layer.Curve is { } curve ? Curves.Band(panel, curve) : [])
        {
            var area = new AreaSeries
            {
                Fill = style.Band,
                Color = OxyColors.Transparent,
                StrokeThickness = 0,
                MinimumSegmentLength = 1,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };
            List<DataPoint> points = outline.ConvertAll(spot => new DataPoint(spot.X, spot.Y));
            area.Points.AddRange(points[..(points.Count / 2)]);
            area.Points2.AddRange(points[(points.Count / 2)..].AsEnumerable().Reverse());
            _model.Series.Add(area);
        }
    }

    private void AddCurve(Layer layer, SvgStyle style)
    {
        if (layer.Curve is { } curve)
        {
            _model.Series.Add(Line(Curves.TermStrokes(panel, layer), style.Terms, 1));
            _model.Series.Add(Line(Curves.Strokes(panel, curve.X, curve.Y), style.Curve, 1.7));
        }
    }

    private void AddBars(Layer layer, SvgStyle style)
    {
        List<Spot[]> bars = [];
        for (int row = 0; HasBars(panel) && row < layer.X.Length; row++)
        {
            (double x, double y, Spot spot) = (layer.X.Span[row], layer.Y.Span[row], panel.SpotOf(layer, row));
            if (spot.IsFinite && !layer.Sigma.IsEmpty && layer.Sigma.Span[row] is var up)
            {
                bars.Add(
                    [spot with { Y = Curves.Edge(panel.Y, y - up) }, spot with { Y = Curves.Edge(panel.Y, y + up) }]);
            }

            if (spot.IsFinite && !layer.SigmaAcross.IsEmpty && layer.SigmaAcross.Span[row] is var side)
            {
                bars.Add([spot with { X = Curves.Edge(panel.X, x - side) },
                    spot with { X = Curves.Edge(panel.X, x + side) }]);
            }
        }

        _model.Series.Add(Line(bars, OxyColor.FromAColor(170, style.Rows), 1));
    }

    private void AddRows(Layer layer, SvgStyle style)
    {
        int count = panel.Layers.Sum(other => other.X.Length);

        // A crowd is pale, so that the curve shows on it.
        OxyColor colour = count > 1000 ? OxyColor.Interpolate(style.Rows, OxyColors.White, 0.5) : style.Rows;
        AddMarkers(layer, outliers: false, new()
        {
            MarkerType = style.Marker,
            MarkerSize = count switch { <= 60 => 3.2, <= 300 => 2.3, <= 1000 => 1.8, _ => 1.5 },
            MarkerFill = style.IsHollow ? OxyColors.White : colour,
            MarkerStroke = style.IsHollow ? colour : OxyColors.Undefined,
            MarkerStrokeThickness = style.IsHollow ? 1.1 : 0,
        });
    }

    private void AddOutliers(Layer layer, SvgStyle style) => AddMarkers(layer, outliers: true, new()
    {
        MarkerType = MarkerType.Cross,
        MarkerSize = layer.Outliers.Count > 200 ? 2 : 3.8,
        MarkerStroke = style.Outliers,
        MarkerStrokeThickness = layer.Outliers.Count > 200 ? 0.7 : 1.5,
    });

    private void AddMarkers(Layer layer, bool outliers, ScatterSeries series)
    {
        int most = mostRows / panel.Layers.Count / (outliers ? 3 : 1);
        IsThinned |= (outliers ? layer.Outliers.Count : layer.X.Length - layer.Outliers.Count) > most;
        foreach (int row in Thinning.Rows(panel, layer, outliers, most))
        {
            Spot spot = panel.SpotOf(layer, row);
            series.Points.Add(new(spot.X, spot.Y));
        }

        series.EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy;
        _model.Series.Add(series);
    }

    private sealed class TickAxis : LinearAxis
    {
        private readonly List<Tick> _ticks;

        public TickAxis(List<Tick> ticks, bool isLabelled)
        {
            _ticks = ticks;
            (Minimum, Maximum, MajorTickSize, MinorTickSize, AxisTickToLabelDistance) = (0, 1, 4, 2, 4);
            (TicklineColor, MinorTicklineColor) = (SvgStyle.Faint, SvgStyle.Faint);
            (MajorGridlineStyle, MajorGridlineColor) = (LineStyle.Solid, SvgStyle.Grid);
            LabelFormatter = position => isLabelled ? ticks.Find(tick => tick.Position == position)?.Label ?? "" : "";
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = [.. _ticks.Where(t => t.Label is not null).Select(t => t.Position)];
            minorTickValues = [.. _ticks.Where(t => t.Label is null).Select(t => t.Position)];
        }
    }
}
