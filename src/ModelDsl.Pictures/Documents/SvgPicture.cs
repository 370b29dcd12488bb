using System.Xml.Linq;
using ModelDsl.Pictures.Figures;
using OxyPlot;

namespace ModelDsl.Pictures.Documents;

/// <summary>Lays out the figure of a fit as one SVG element: heading, key, charts and remarks.</summary>
internal sealed class SvgPicture
{
    private const double Width = 800;
    private const double Edge = 16;
    private const double TitleRoom = 22;
    private const double TicksBelow = 24;
    private const int MostRowsInPanel = 9000;

    private readonly IRenderContext _context;
    private readonly FinishedFit _fit;
    private readonly Figure _figure;
    private double _top = Edge;
    private bool _isThinned;

    private SvgPicture(IRenderContext context, FinishedFit fit, Figure figure) =>
        (_context, _fit, _figure) = (context, fit, figure);

    /// <param name="fit">The fit.</param>
    /// <param name="axes">Which axes are logarithmic.</param>
    /// <param name="standsAlone">Whether it needs a heading, and a word on any warnings.</param>
    public static XElement Of(FinishedFit fit, LogAxes axes, bool standsAlone)
    {
        Figure figure = FitFigure.Of(fit, axes);
        using var stream = new MemoryStream();
        using var context = new SvgRenderContext(
            stream, Width, Width, isDocument: false, TextMeasurer.Helvetica(), OxyColors.Undefined, true);
        double height = Math.Ceiling(new SvgPicture(context, fit, figure).Draw(standsAlone));
        context.Complete();
        context.Flush();
        stream.Position = 0;

        // OxyPlot writes the edges of a band even though they have no width.
        var svg = XElement.Load(stream);
        XNamespace names = svg.Name.Namespace;
        svg.Descendants(names + "polyline")
            .Where(line => !$"{line.Attribute("style")}".Contains("stroke:rgb", StringComparison.Ordinal)).Remove();

        // The height is known only now. A view box lets the picture shrink with its page.
        svg.SetAttributeValue("height", height);
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {height}");
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(
            new XElement(names + "title", Markup.Line($"Fit of {Heading(fit)}")),
            new XElement(
                names + "rect",
                new XAttribute("width", Width),
                new XAttribute("height", height),
                new XAttribute("fill", "white")));
        return svg;
    }

    /// <summary>A formula of one line stands for itself, and a longer model by its name.</summary>
    public static string Heading(FinishedFit fit) =>
        fit.Formula.Trim() is { Length: <= 90 } formula && !formula.Contains('\n', StringComparison.Ordinal)
            ? formula
            : fit.Model.Name;

    private double Draw(bool standsAlone)
    {
        if (standsAlone)
        {
            Text(new(Width / 2, _top + 8), Heading(_fit), 15, Width - (2 * Edge), HorizontalAlignment.Center);
            _top += 26;
        }

        DrawKey();
        DrawCharts();
        List<string> remarks = [.. _figure.Remarks];
        if (_isThinned)
        {
            remarks.Add($"Of {_fit.Data.Count:N0} rows, those that others would hide are not drawn.");
        }

        if (_figure.Charts.Exists(c => !SvgPanel.HasBars(c.Main) && c.Main.Layers.Exists(l => l.HasSigmas)))
        {
            remarks.Add($"Error bars are left out above {Layer.MostBars} rows.");
        }

        if (standsAlone && Sections.Warnings(_fit) is { Count: > 0 } warnings)
        {
            remarks.Add($"Warnings on this fit: {string.Join(", ", warnings.Select(w => w.Label).Distinct())}.");
        }

        foreach (string remark in remarks)
        {
            Text(new(Edge, _top + 8), remark, 12, Width - (2 * Edge), HorizontalAlignment.Left, SvgStyle.Faint);
            _top += 18;
        }

        return _top + (Edge / 2);
    }

    private void DrawCharts()
    {
        List<Chart> charts = _figure.Charts;
        bool isGallery = charts[0].Title is not null;
        int columns = isGallery ? (charts.Count > 12 ? 4 : 3) : Math.Min(2, charts.Count);
        double height = isGallery ? 130 : columns == 1 ? 340 : 260;
        double cell = (Width - (2 * Edge)) / columns;
        foreach (Chart[] row in charts.Chunk(columns))
        {
            double bottom = _top;
            for (int i = 0; i < row.Length; i++)
            {
                double left = Edge + (i * cell);
                double width = cell - (i < columns - 1 && !isGallery ? Edge : 4);
                var room = new OxyRect(left, _top, width, row[i].Heights?.Main ?? height);
                bottom = Math.Max(bottom, DrawChart(row[i], room, namesY: !isGallery || i == 0, isGallery));
            }

            _top = bottom + 6;
        }

        if (isGallery)
        {
            Text(new(Width / 2, _top + 6), charts[0].Main.X.Title, 13, Width / 2, HorizontalAlignment.Center);
            _top += TitleRoom;
        }
    }

    /// <summary>Returns the lowest edge of what it drew.</summary>
    private double DrawChart(Chart chart, OxyRect room, bool namesY, bool isGallery)
    {
        double lower = chart.Heights?.Below ?? 104;
        double labels = Math.Max(LabelWidth(chart.Main, room.Height), LabelWidth(chart.Residuals, lower));
        double left = room.Left + TitleRoom + labels + 10;
        var area = new OxyRect(left, room.Top + (isGallery ? 20 : 0), room.Right - left, room.Height);
        if (chart.Title is { } title)
        {
            Text(new(area.Center.X, room.Top + 9), title, 12, area.Width, HorizontalAlignment.Center);
        }

        bool sharesX = ReferenceEquals(chart.Main.X, chart.Residuals?.X);
        double bottom = DrawPanel(chart.Main, area, labelsBelow: !sharesX);
        if (chart.Residuals is { } residuals)
        {
            bottom = DrawPanel(residuals, new(left, bottom + 12, area.Width, lower), labelsBelow: true);
        }

        return bottom;

        double DrawPanel(Panel panel, OxyRect frame, bool labelsBelow)
        {
            var drawing = new SvgPanel(EvenlyScaled(panel, frame), MostRowsInPanel / _figure.Charts.Count);
            drawing.Render(_context, frame, labelsBelow);
            _isThinned |= drawing.IsThinned;
            if (namesY)
            {
                var middle = new ScreenPoint(room.Left + 7, frame.Center.Y);
                Text(middle, panel.Y.Title, 13, frame.Height + 10, HorizontalAlignment.Center, rotation: -90);
            }

            if (!labelsBelow || isGallery)
            {
                return frame.Bottom + (labelsBelow ? TicksBelow : 0);
            }

            var below = new ScreenPoint(frame.Center.X, frame.Bottom + TicksBelow + 10);
            Text(below, panel.X.Title, 13, frame.Width, HorizontalAlignment.Center);
            return frame.Bottom + TicksBelow + TitleRoom;
        }
    }

    private static Panel EvenlyScaled(Panel panel, OxyRect frame)
    {
        double excess = frame.Width / panel.X.Length / (frame.Height / panel.Y.Length);
        return !panel.IsMap ? panel
            : excess > 1 ? panel with { X = panel.X.Stretched(excess) }
            : panel with { Y = panel.Y.Stretched(1 / excess) };
    }

    private static double LabelWidth(Panel? panel, double height) => panel is null
        ? 0
        : SvgPanel.Levels(panel, height)
            .Select(tick => TextMeasurer.Width(tick.Label ?? "", SvgPanel.TickFontSize)).Append(0).Max();

    private void DrawKey()
    {
        const double Sample = 26;
        const double Gap = 20;
        List<List<KeyEntry>> lines = [[]];
        foreach (KeyEntry entry in SvgKey.Entries(_fit, _figure, _context))
        {
            if (lines[^1].Sum(Size) + Size(entry) > Width - (2 * Edge))
            {
                lines.Add([]);
            }

            lines[^1].Add(entry);
        }

        foreach (List<KeyEntry> line in lines)
        {
            double left = (Width - line.Sum(Size) + Gap) / 2;
            foreach (KeyEntry entry in line)
            {
                entry.DrawSample(new(left + 10, _top + 8));
                Text(new(left + Sample, _top + 8), entry.Text, 12, 240, HorizontalAlignment.Left);
                left += Size(entry);
            }

            _top += 20;
        }

        _top += 6;

        static double Size(KeyEntry entry) => Sample + (1.08 * TextMeasurer.Width(Fit(entry.Text, 12, 240), 12)) + Gap;
    }

    private static string Fit(string text, double size, double room)
    {
        text = PlainText.Line(PlainText.Shorten(text, 200));
        while (text.Length > 2 && TextMeasurer.Width(text, size) > room)
        {
            text = PlainText.Shorten(text, text.Length - 1);
        }

        return Markup.Line(text);
    }

    private void Text(
        ScreenPoint at,
        string text,
        double size,
        double room,
        HorizontalAlignment alignment,
        OxyColor? colour = null,
        double rotation = 0)
    {
        (string shown, OxyColor ink) = (Fit(text, size, room), colour ?? SvgStyle.Ink);
        _context.DrawText(
            at, shown, ink, SvgStyle.Font, size, FontWeights.Normal, rotation, alignment, VerticalAlignment.Middle);
    }
}
