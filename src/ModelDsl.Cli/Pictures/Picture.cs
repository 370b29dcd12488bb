using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Terminals;
using ModelDsl.Pictures.Documents;
using ModelDsl.Pictures.Figures;

namespace ModelDsl.Cli.Pictures;

/// <summary>The ways to see a fit.</summary>
internal static class Picture
{
    /// <summary>Draws the data, the curve and the outliers in text, and an empty line below.</summary>
    public static void Draw(Terminal terminal, FinishedFit fit, LogAxes axes)
    {
        Figure figure;
        try
        {
            figure = FitFigure.Of(fit, axes, isBrief: true);
        }
        catch (EmptyAxisException error)
        {
            // The result is still to be printed, and matters more than the kind of axis.
            terminal.Note("--log: " + error.Message);
            figure = FitFigure.Of(fit, LogAxes.None, isBrief: true);
        }

        Draw(terminal, figure);
    }

    /// <summary>Draws points, a curve or both in text. A value that is not finite leaves a gap.</summary>
    public static void Draw(
        Terminal terminal, string xTitle, string yTitle, Series? points, Series? curve, LogAxes axes)
    {
        bool logX = (axes & LogAxes.X) != 0;
        var x = new Ruler(xTitle, logX, logX ? null : (points ?? curve)?.Time);
        var y = new Ruler(yTitle, (axes & LogAxes.Y) != 0);
        var layer = new Layer(null, points?.X ?? default, points?.Y ?? default)
        {
            Curve = curve is null ? null : new(curve.X.ToArray(), curve.Y.ToArray()),
        };
        x.Include(layer.X.Span).Include(layer.Curve?.X);
        y.Include(layer.Y.Span).Approach(Curves.WithoutPoles(layer.Curve?.Y ?? []), 1);

        var panel = new Panel(x, y, [layer]);
        List<string> remarks = ForLog(() => FitFigure.LeftOut(panel)) is { } remark ? [remark] : [];
        Draw(terminal, x.IsEmpty || y.IsEmpty
            ? throw new InputException($"{yTitle} has no finite value to plot. Try another --range.")
            : new Figure([new(panel, null)], remarks));
    }

    public static void WriteSvg(TextWriter writer, FinishedFit fit, LogAxes axes) =>
        writer.WriteLine(ForLog(() => SvgPicture.Of(fit, axes, standsAlone: true)));

    public static void WriteHtml(TextWriter writer, FinishedFit fit, LogAxes axes) =>
        new HtmlReport(writer).Write(fit, ForLog(() => SvgPicture.Of(fit, axes, standsAlone: false)));

    /// <summary>Names the option that is to blame for an empty axis.</summary>
    private static T ForLog<T>(Func<T> draw)
    {
        try
        {
            return draw();
        }
        catch (EmptyAxisException error)
        {
            throw new InputException("--log: " + error.Message);
        }
    }

    private static void Draw(Terminal terminal, Figure figure)
    {
        if (terminal.Width < TextPlot.NarrowestWindow)
        {
            terminal.Note($"A plot needs {TextPlot.NarrowestWindow} columns.");
            return;
        }

        new TextPlot(terminal).Write(figure);
    }
}

/// <summary>Pairs of values. Those of a curve are in rising order of x.</summary>
internal sealed record Series(ReadOnlyMemory<double> X, ReadOnlyMemory<double> Y, DateScale? Time = null);
