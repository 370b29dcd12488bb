using ModelDsl.Evaluation;

namespace ModelDsl.NoiseModels;

/// <summary>A model with a sigma or a weight for several of its names, or with one that follows the fit.</summary>
/// <param name="curve">The model alone.</param>
/// <param name="layout">Its spreads.</param>
/// <param name="slopes">The kernel of its slopes by the columns, if any of those move.</param>
internal sealed class SpreadModel(ResidualModel curve, SpreadLayout layout, Kernel? slopes) : NoiseModel(
    curve,
    slopes is not null ? new OrthogonalKernel(curve.Kernel, slopes, layout)
        : curve.Equations > 1 ? new ScaledKernel(curve.Kernel, layout)
        : curve.Kernel)
{
    private const int Knots = 9;

    public bool IsOrthogonal => layout.Moved.Length > 0;

    public bool FollowsFit => Array.Exists(layout.Spreads, placed => placed.Spread.FollowsFit);

    public override bool HasLikelihood => !IsOrthogonal;

    /// <summary>Adds the columns of the layout, and refuses values that cannot be.</summary>
    public Rows Complete(Rows rows)
    {
        var columns = new ReadOnlyMemory<double>[layout.Typical + 1];
        rows.Columns.CopyTo(columns, 0);
        foreach ((int k, (string name, Spread spread, int equation, _)) in layout.Spreads.Index())
        {
            ReadOnlyMemory<double> values = spread.FollowsFit
                ? Guess(spread, k, rows.Columns[ColumnOfFitted(k)].Span)
                : spread.Values(spread.Sources, rows.Columns[0]);
            values = equation >= 0 && rows.HasGaps(Gaps[equation]) ? Bridged(values, rows, Gaps[equation]) : values;
            int bad = Scans.FirstOutside(values.Span, double.Epsilon, double.MaxValue);
            for (int i = bad; bad >= 0 && i < values.Length; i++)
            {
                if (double.IsNaN(SigmaOf(values.Span[i], k)))
                {
                    throw Refusal.At(
                        i,
                        $"The {spread.Kind} of {name} is {values.Span[i]}, but must be finite and {(spread.IsWeight || equation < 0 ? "not negative" : "positive")}.");
                }
            }

            columns[layout.SigmaAt(k)] =
                spread.IsWeight ? Array.ConvertAll(values.ToArray(), w => SigmaOf(w, k)) : values;
            (spread.FollowsFit ? spread.Sources : []).CopyTo(columns.AsSpan(layout.SourcesOf(k)));
        }

        return WithTypical(columns, rows);
    }

    /// <summary>The rows with the spreads that a fit gives them. One that cannot be stays as it was.</summary>
    /// <returns>Those, and the first such row or −1.</returns>
    public (Rows Rows, int Invalid) Reweighted(Rows rows, double[] point)
    {
        (ReadOnlyMemory<double>[] columns, int invalid) = ([.. rows.Columns], -1);
        foreach ((int k, (_, Spread spread, _, _)) in layout.Spreads.Index().Where(pair => pair.Item.Spread.FollowsFit))
        {
            ReadOnlySpan<double> values =
                spread.Values(columns.AsSpan(layout.SourcesOf(k)), Fitted(rows, point, k)).Span;
            double[] sigmas = columns[layout.SigmaAt(k)].ToArray();
            for (int i = 0; i < sigmas.Length; i++)
            {
                bool isValid = SigmaOf(values[i], k) is >= 0 and < double.PositiveInfinity;
                sigmas[i] = isValid ? SigmaOf(values[i], k) : sigmas[i];
                invalid = isValid || invalid >= 0 ? invalid : i;
            }

            columns[layout.SigmaAt(k)] = sigmas;
        }

        return (WithTypical(columns, rows), invalid);
    }

    /// <summary>The sigmas of a column; empty if it has none.</summary>
    public ReadOnlyMemory<double> Sigmas(Rows rows, int column) =>
        Array.FindIndex(layout.Spreads, placed => placed.Column == column) is >= 0 and int k
            ? rows.Columns[layout.SigmaAt(k)]
            : default;

    public override Rows Pilot(Rows rows, double[] point) =>
        rows.Like([.. rows.Columns[..ColumnCount], rows.Columns[^1]], rows.Count, rows.Weighting);

    public override double Normalization(Rows rows, double[] point) =>
        layout.Own.Select((own, e) => Normal.Normalization(rows.Without(Gaps[e]).Columns[own].Span)).Sum();

    public override NoiseCurve[] Noises(Rows rows, double[] point, double scale) =>
        Array.ConvertAll(Arithmetic.Indices(Equations), e =>
        {
            if (layout.Own[e] < 0)
            {
                double[] residuals = Evaluator.Widest.Outputs(Curve.Kernel, rows, point, derivatives: false);
                return NoiseCurve.Even(Arithmetic.Norm(residuals.AsSpan(e), Equations) / Math.Sqrt(rows.Count));
            }

            int k = layout.Own[e] - ColumnCount;
            double[] fitted = layout.Spreads[k].Spread.FollowsFit ? [.. Fitted(rows, point, k).Order()] : [];
            double[] knots = [.. Enumerable.Range(0, fitted is [] ? 0 : Knots)
                .Select(i => fitted[i * (fitted.Length - 1) / (Knots - 1)]).Distinct()];
            double[] noises = Array.ConvertAll(knots, knot => scale * SigmaAt(knot, rows, k));
            return knots.Length > 1 && Array.TrueForAll(noises, double.IsFinite)
                ? new(knots, noises)
                : NoiseCurve.Even(scale * Arithmetic.Norm(rows.Columns[layout.Own[e]].Span) / Math.Sqrt(rows.Count));
        });

    /// <summary>A missing value needs no spread, so it gets that of a row nearby.</summary>
    private static double[] Bridged(ReadOnlyMemory<double> spreads, Rows rows, int[] gaps)
    {
        double[] values = spreads.ToArray();
        double last = values.Where((_, i) => !rows.Lacks(i, gaps)).FirstOrDefault(1);
        for (int i = 0; i < values.Length; i++)
        {
            last = values[i] = rows.Lacks(i, gaps) ? last : values[i];
        }

        return values;
    }

    /// <summary>Before there is a fit, the observed stand for it, but none for less than most others.</summary>
    private double[] Guess(Spread spread, int k, ReadOnlySpan<double> observed)
    {
        double[] guess = observed.ToArray(), sizes = [.. guess.Select(Math.Abs).Where(size => size > 0)];
        double least = sizes is [] ? 1 : Selection.Partition(sizes, sizes.Length / 10);
        guess = Array.ConvertAll(guess, value => Math.Abs(value) >= least ? value : value < 0 ? -least : least);
        double[] mirrored = spread.Values(spread.Sources, Array.ConvertAll(guess, Math.Abs)).ToArray();
        return [.. spread.Values(spread.Sources, guess).ToArray()
            .Zip(mirrored, (value, other) => double.IsNaN(SigmaOf(value, k)) ? other : value)];
    }

    /// <summary>Infinite for a weight of 0, and NaN for what cannot be. An input may be exact.</summary>
    private double SigmaOf(double value, int spread) =>
        value is not (>= 0 and < double.PositiveInfinity) ? double.NaN
        : layout.IsWeight ? 1 / Math.Sqrt(value + 0.0)
        : value > 0 || layout.Spreads[spread].Equation < 0 ? value
        : double.NaN;

    /// <summary>The root mean square of a spread over the rows, if all had one fitted value.</summary>
    private double SigmaAt(double fitted, Rows rows, int k)
    {
        double[] values = layout.Spreads[k].Spread
            .Values(
                rows.Columns.AsSpan(layout.SourcesOf(k)), Enumerable.Repeat(fitted, rows.Count).ToArray()).ToArray();
        return Arithmetic.Norm(Array.ConvertAll(values, value => SigmaOf(value, k))) / Math.Sqrt(values.Length);
    }

    private int ColumnOfFitted(int spread) =>
        Curve.IsExplicit(Math.Max(0, layout.Spreads[spread].Equation), out int column)
            ? column
            : throw Refusal.Of($"The {layout.Spreads[spread].Spread.Kind} of {layout.Spreads[spread].Name} uses the fitted value, which only an equation of the form y = … has.");

    private double[] Fitted(Rows rows, double[] point, int spread)
    {
        Rows zeroed = rows.With(ColumnOfFitted(spread), new double[rows.Count]);
        double[] residuals = Evaluator.Widest.Outputs(Curve.Kernel, zeroed, point, derivatives: false);
        int equation = Math.Max(0, layout.Spreads[spread].Equation);
        return Array.ConvertAll(Arithmetic.Indices(rows.Count), i => 0 - residuals[(i * Equations) + equation]);
    }

    /// <summary>That of the first equation if it has one, else the greatest; a weight of 0 if any is.</summary>
    private Rows WithTypical(ReadOnlyMemory<double>[] columns, Rows rows)
    {
        int count = rows.Count;
        if (!layout.IsWeight && layout.Own[0] >= 0)
        {
            columns[^1] = columns[layout.Own[0]];
            return rows.Like(columns, count, Weighting.Sigma);
        }

        var typical = new double[count];
        for (int k = 0; k < layout.Spreads.Length; k++)
        {
            ReadOnlySpan<double> sigmas = columns[layout.SigmaAt(k)].Span;
            bool counts = layout.Own[0] < 0 || layout.Own[0] == layout.SigmaAt(k);
            for (int i = 0; i < count; i++)
            {
                typical[i] =
                    sigmas[i] > typical[i] && (counts || double.IsInfinity(sigmas[i])) ? sigmas[i] : typical[i];
            }
        }

        if (Array.IndexOf(typical, 0) is >= 0 and int exact)
        {
            throw Refusal.At(exact, $"Every sigma is 0, so the row cannot move onto the curve. Make one positive.");
        }

        for (int i = 0; layout.IsWeight && i < count; i++)
        {
            typical[i] = 1 / (typical[i] * typical[i]);
        }

        columns[^1] = typical;
        return rows.Like(columns, count, layout.IsWeight ? Weighting.Weights : Weighting.Sigma);
    }
}
