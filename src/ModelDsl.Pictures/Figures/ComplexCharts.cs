namespace ModelDsl.Pictures.Figures;

/// <summary>
/// Turns the charts of a real and an imaginary part into the complex plane, the magnitude and the phase.
/// </summary>
/// <param name="re">The real part along the input.</param>
/// <param name="im">The imaginary part, on the same rows and at the same samples of the input.</param>
/// <param name="turn">1, or −1 if one column holds its part with the sign turned.</param>
/// <param name="logY">Whether the magnitude is on a logarithmic axis.</param>
internal sealed class ComplexCharts(Chart re, Chart im, int turn, bool logY)
{
    private const double Degrees = 180 / Math.PI;

    /// <param name="isBrief">For a terminal, which draws no second panel in a chart.</param>
    public List<Chart> Build(bool isBrief)
    {
        Panel plane = Plane();
        Panel magnitude = Along(new("magnitude", logY), (a, b, _) => double.Hypot(a, b));
        Panel phase = Along(new("phase (°)"), Phase);
        return isBrief ? [new(plane, null), new(magnitude, null), new(phase, null)] :
        [
            new(plane, null) { Heights = (352, 0) },
            new(magnitude, phase) { Heights = (170, 170) },
            Residuals(re),
            Residuals(im),
        ];
    }

    private static Chart Residuals(Chart part) =>
        new(part.Residuals!, null) { Heights = (120, 0) };

    private static Ruler Linear(Ruler ruler, IEnumerable<Layer> layers, Func<Layer, ReadOnlyMemory<double>> rows)
    {
        var linear = new Ruler(ruler.Title);
        foreach (Layer layer in layers)
        {
            linear.Include(rows(layer).Span);
        }

        return linear;
    }

    /// <summary>Of the angles that differ by whole turns, the one nearest to a neighbour's.</summary>
    private double Phase(double a, double b, double near) =>
        near + Math.IEEERemainder((Degrees * Math.Atan2(turn * b, a)) - near, 360);

    private Panel Plane()
    {
        List<Layer> layers = [.. re.Main.Layers.Zip(im.Main.Layers, (a, b) => new Layer(a.Label, a.Y, b.Y)
        {
            Outliers = a.Outliers,
            Sigma = b.Sigma,
            SigmaAcross = a.Sigma,
            Curve = a.Curve is null || b.Curve is null ? null : new(a.Curve.Y, b.Curve.Y),
        })];
        (Ruler x, Ruler y) = (Linear(re.Main.Y, layers, layer => layer.X), Linear(im.Main.Y, layers, layer => layer.Y));
        x.Approach([.. layers.SelectMany(layer => layer.Curve?.X ?? [])], 0.3);
        y.Approach([.. layers.SelectMany(layer => layer.Curve?.Y ?? [])], 0.3);
        var panel = new Panel(x, y, layers) { IsMap = x.Length / y.Length is > 0.1 and < 10 };
        return re.Main.Unused is { } unused ? panel.WithUnused(unused.Y.ToArray(), im.Main.Unused!.Y.ToArray()) : panel;
    }

    /// <param name="y">The axis.</param>
    /// <param name="value">Takes the two parts, and the value of the curve close by.</param>
    private Panel Along(Ruler y, Func<double, double, double, double> value)
    {
        var panel = new Panel(re.Main.X, y, []);
        foreach ((Layer a, Layer b) in re.Main.Layers.Zip(im.Main.Layers))
        {
            double[] x = b.Curve is null ? [] : a.Curve?.X
                ?? [], curve = new double[x.Length], rows = new double[a.X.Length];
            double last = 0;
            for (int i = 0; i < x.Length; i++)
            {
                curve[i] = value(a.Curve!.Y[i], b.Curve!.Y[i], last);
                last = double.IsFinite(curve[i]) ? curve[i] : last;
            }

            for (int row = 0; row < rows.Length; row++)
            {
                int place = Array.BinarySearch(x, a.X.Span[row]);
                double near = curve.ElementAtOrDefault(place < 0 ? ~place : place);
                rows[row] = value(a.Y.Span[row], b.Y.Span[row], double.IsFinite(near) ? near : 0);
            }

            panel.Layers.Add(new(a.Label, a.X, rows) { Outliers = a.Outliers, Curve = x is [] ? null : new(x, curve) });
            y.Include(rows);
        }

        y.Approach([.. panel.Layers.SelectMany(layer => layer.Curve?.Y ?? [])], 0.3);
        return re.Main.Unused is not { } unused ? panel : panel.WithUnused(
            unused.X.ToArray(), [.. unused.Y.ToArray().Zip(im.Main.Unused!.Y.ToArray(), (a, b) => value(a, b, 0))]);
    }
}
