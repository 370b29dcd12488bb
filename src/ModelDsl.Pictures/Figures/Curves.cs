namespace ModelDsl.Pictures.Figures;

/// <summary>Samples fitted curves, and turns them into strokes on a panel.</summary>
internal static class Curves
{
    private const int Samples = 600;
    private const int MostSamples = 64 * Samples;

    /// <summary>The curve and its confidence band over the range of some rows.</summary>
    /// <param name="predict">Gives the predictions at rising values of x.</param>
    /// <param name="rows">The x of the rows.</param>
    /// <param name="isLog">Whether the axis of x is logarithmic.</param>
    /// <param name="isPaired">Whether another curve over the same rows must get the same x.</param>
    public static Curve? Sample(
        Func<double[], Prediction[]> predict, ReadOnlySpan<double> rows, bool isLog, bool isPaired)
    {
        double lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
        foreach (double value in rows)
        {
            lowest = value < lowest && (value > 0 || !isLog) ? value : lowest;
            highest = value > highest ? value : highest;
        }

        if (!(lowest < highest))
        {
            return null;
        }

        // The rows' own x are sampled too: people measure closely where a narrow peak is.
        int own = Math.Min(rows.Length, Samples);
        for (int count = isPaired ? 4 * Samples : Samples; ; count *= 4)
        {
            double[] x = new double[count + 1 + own];
            for (int i = 0; i <= count; i++)
            {
                double share = (double)i / count;
                x[i] = isLog
                    ? Math.Exp(double.Lerp(Math.Log(lowest), Math.Log(highest), share))
                    : double.Lerp(lowest, highest, share);
            }

            for (int i = 0; i < own; i++)
            {
                x[count + 1 + i] = Math.Max(lowest, rows[(int)((long)i * rows.Length / own)]);
            }

            Array.Sort(x);
            Curve curve = FromPredictions(x, predict(x));
            if (count == MostSamples || isPaired || Turns(curve.Y) < count / 12)
            {
                return curve;
            }
        }
    }

    /// <summary>The values of a curve, less those next to a pole, which would flatten all the rest.</summary>
    public static double[] WithoutPoles(double[] y)
    {
        const int Near = 8;
        double[] kept = [.. y];
        for (int i = 2; i + 1 < y.Length; i++)
        {
            // The curve jumps across zero against its slope on both sides, and steepens on its way there.
            double jump = y[i] - y[i - 1];
            bool flips = y[i - 1] * y[i] < 0 && (y[i - 1] - y[i - 2]) * jump < 0 && (y[i + 1] - y[i]) * jump < 0;
            if (double.IsInfinity(y[i]) || (flips && Math.Abs(y[i - 1]) > 1.5 * Math.Abs(y[i - 2])))
            {
                kept.AsSpan(Math.Max(0, i - Near)..Math.Min(y.Length, i + Near)).Fill(double.NaN);
            }
        }

        return Array.Exists(kept, double.IsFinite) ? kept : y;
    }

    /// <summary>The unbroken stretches of a curve. Values far off the panel are drawn just outside it.</summary>
    public static List<List<Spot>> Strokes(Panel panel, double[] x, double[] y)
    {
        List<List<Spot>> strokes = [];
        Spot last = new(double.NaN, double.NaN);
        for (int i = 0; i < x.Length; i++)
        {
            Spot spot = new(panel.X.Position(x[i]), panel.Y.Position(y[i]));

            // At a pole the curve leaves by one edge and returns by the other.
            bool isPole = (last.Y > 1 && spot.Y < 0) || (last.Y < 0 && spot.Y > 1);
            if (spot.IsFinite && (!last.IsFinite || isPole))
            {
                strokes.Add([]);
            }

            if (spot.IsFinite)
            {
                strokes[^1].Add(new(Math.Clamp(spot.X, -2, 3), Math.Clamp(spot.Y, -2, 3)));
            }

            last = spot;
        }

        return strokes;
    }

    public static IEnumerable<List<Spot>> TermStrokes(Panel panel, Layer layer) =>
        layer.Terms.SelectMany(term => Strokes(panel, layer.Curve!.X, term));

    /// <summary>The outlines of a curve's band, one for each stretch in which it is known.</summary>
    public static List<List<Spot>> Band(Panel panel, Curve curve)
    {
        List<List<Spot>> outlines = [];
        List<Spot> lower = [], upper = [];
        for (int i = 0; curve is { Lower: { } low, Upper: { } high } && i <= curve.X.Length; i++)
        {
            if (i < curve.X.Length && !double.IsNaN(low[i]) && !double.IsNaN(high[i]))
            {
                lower.Add(new(panel.X.Position(curve.X[i]), Edge(panel.Y, low[i])));
                upper.Add(new(panel.X.Position(curve.X[i]), Edge(panel.Y, high[i])));
            }
            else if (lower.Count > 0)
            {
                lower.Reverse();
                outlines.Add([.. upper, .. lower]);
                (lower, upper) = ([], []);
            }
        }

        return outlines;
    }

    /// <summary>Where a panel's guide line meets its left and right edges.</summary>
    public static (Spot From, Spot To) Ends(Panel panel)
    {
        return (At(0), At(1));

        Spot At(double x) => new(x, panel.Y.Position(panel.Guide == Guide.Zero ? 0 : panel.X.ValueAt(x)));
    }

    /// <summary>Where a band or a bar ends. On a logarithmic axis, one that reaches zero runs off the bottom.</summary>
    public static double Edge(Ruler ruler, double value) =>
        ruler.Position(value) is var position && double.IsNaN(position) ? -1 : Math.Clamp(position, -1, 2);

    private static Curve FromPredictions(double[] x, Prediction[] predictions)
    {
        double[] y = new double[x.Length], lower = new double[x.Length], upper = new double[x.Length];
        bool hasBand = false;
        for (int i = 0; i < x.Length; i++)
        {
            Interval band = predictions[i].ConfidenceBand;
            (y[i], lower[i], upper[i]) = (predictions[i].Value, band.Lower, band.Upper);
            hasBand |= band.Lower < band.Upper;
        }

        return hasBand ? new(x, y, lower, upper) : new(x, y);
    }

    /// <summary>Many turns for the samples mean an oscillation that they do not resolve.</summary>
    private static int Turns(double[] y)
    {
        int turns = 0;
        double slope = 0;
        for (int i = 1; i < y.Length; i++)
        {
            double step = y[i] - y[i - 1];
            turns += (step > 0 && slope < 0) || (step < 0 && slope > 0) ? 1 : 0;
            slope = step == 0 ? slope : step;
        }

        return turns;
    }
}
