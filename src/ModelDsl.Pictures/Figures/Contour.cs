namespace ModelDsl.Pictures.Figures;

/// <summary>Traces where an implicit equation of two columns holds, by marching over a grid of triangles.</summary>
internal static class Contour
{
    private const int Steps = 160;

    /// <param name="x">The first column's axis.</param>
    /// <param name="y">The second column's axis.</param>
    /// <param name="residuals">Gives the residual at each pair of values.</param>
    /// <param name="reach">How far past each end of the axes to look, as a share of their length.</param>
    /// <returns>Short segments with a gap after each; null if the equation holds nowhere.</returns>
    public static Curve? Trace(Ruler x, Ruler y, Func<double[], double[], double[]> residuals, double reach)
    {
        const int Side = Steps + 1;
        double[] gridX = new double[Side * Side], gridY = new double[Side * Side];
        for (int i = 0; i < gridX.Length; i++)
        {
            gridX[i] = x.ValueAt(double.Lerp(-reach, 1 + reach, (double)(i % Side) / Steps));
            gridY[i] = y.ValueAt(double.Lerp(-reach, 1 + reach, (double)(i / Side) / Steps));
        }

        double[] r = residuals(gridX, gridY);
        List<double> xs = [], ys = [], sizes = [];
        for (int i = 0; i < Steps * Side; i++)
        {
            if (i % Side < Steps)
            {
                Cross(i, i + 1, i + Side);
                Cross(i + Side + 1, i + 1, i + Side);
            }
        }

        if (xs.Count == 0)
        {
            return null;
        }

        // The sign also changes across a pole, where the residual grows toward the crossing and does not shrink.
        double[] atCrossings = residuals([.. xs], [.. ys]);
        List<double> lineX = [], lineY = [];
        for (int i = 0; i < xs.Count; i += 2)
        {
            if (Math.Abs(atCrossings[i]) < sizes[i] / 2 && Math.Abs(atCrossings[i + 1]) < sizes[i + 1] / 2)
            {
                lineX.AddRange([xs[i], xs[i + 1], double.NaN]);
                lineY.AddRange([ys[i], ys[i + 1], double.NaN]);
            }
        }

        return new([.. lineX], [.. lineY]);

        void Cross(int a, int b, int c)
        {
            if (double.IsFinite(r[a] + r[b] + r[c]))
            {
                Edge(a, b);
                Edge(b, c);
                Edge(c, a);
            }
        }

        void Edge(int from, int to)
        {
            if ((r[from] < 0) != (r[to] < 0))
            {
                double share = r[from] / (r[from] - r[to]);
                xs.Add(double.Lerp(gridX[from], gridX[to], share));
                ys.Add(double.Lerp(gridY[from], gridY[to], share));
                sizes.Add(Math.Max(Math.Abs(r[from]), Math.Abs(r[to])));
            }
        }
    }
}
