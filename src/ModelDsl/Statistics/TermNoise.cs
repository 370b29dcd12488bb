using ModelDsl.Fitting;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Robust;

namespace ModelDsl.Statistics;

/// <summary>
/// What the final residuals of one term say: its noise, its outliers, and how much its rows are worth.
/// </summary>
internal sealed class TermNoise
{
    private readonly Term _term;
    private readonly Objective _objective;

    /// <summary>The residuals that count, less those that the parameters take.</summary>
    private readonly double _freedom;

    /// <param name="solution">The optimum.</param>
    /// <param name="term">One of its terms.</param>
    /// <param name="fitted">The degrees of freedom that the parameters take from this term.</param>
    public TermNoise(Solution solution, Term term, double fitted)
    {
        (_term, _objective) = (term, solution.Objective);
        _freedom = (term.Kept * term.Model.Equations) - fitted;
        (SliceStarts, SliceRss, SliceCosts) =
            (new int[term.Slices.Length], new double[term.Slices.Length], new double[term.Slices.Length]);
        for (int s = 1; s < SliceStarts.Length; s++)
        {
            SliceStarts[s] = SliceStarts[s - 1] + term.Slices[s - 1].Rows.Count;
        }

        if (!solution.At.IsFinite)
        {
            Array.Fill(SliceRss, double.NaN);
            Array.Fill(SliceCosts, double.NaN);
        }
        else if (term.Loss.Kind == LossKind.Squares)
        {
            Plain(solution);
        }
        else
        {
            Robust(solution, fitted);
        }

        Measurement =
            (term.HasSigma && term.Loss.Kind == LossKind.Squares ? 1 : Scale) * TypicalSigma(term.Slices[0].Rows);
    }

    public int[] SliceStarts { get; }

    public double[] SliceRss { get; }

    public double[] SliceCosts { get; }

    /// <summary>0 where it is no more than rounding error.</summary>
    public double Scale { get; private set; } = double.NaN;

    /// <summary>The standard deviation of a typical row, in the units of the observed.</summary>
    public double Measurement { get; }

    /// <summary>What (JᵀJ)⁻¹ is multiplied by to give the covariance, were this the only term.</summary>
    public double Variance { get; private set; } = double.NaN;

    /// <summary>Twice the rise in cost over one standard error.</summary>
    public double Dispersion { get; private set; } = double.NaN;

    public int[] Outliers { get; private set; } = [];

    public double[]? Weights { get; private set; }

    public double MeanWeight { get; private set; } = 1;

    /// <summary>Under <c>trimmed</c>, the share of the rows that are kept or are no outliers.</summary>
    public double GoodShare { get; private set; } = 1;

    private int Equations => _term.Model.Equations;

    public static double TypicalSigma(Rows rows)
    {
        (double sum, int count) = (0, rows.Weighting == Weighting.None ? 1 : Math.Min(rows.Count, 1024));
        for (int i = 0; i < count; i++)
        {
            sum += Math.Pow(rows.Precision((int)((long)i * rows.Count / count)), -2);
        }

        return Math.Sqrt(sum / count);
    }

    private void Plain(Solution solution)
    {
        bool alone = _objective.IsSingle && _term.Slices.Length == 1;
        double[] squares = alone ? [] : _objective.Squares(_term, solution.Point);
        double rss = 0;
        for (int s = 0; s < SliceRss.Length; s++)
        {
            rss += SliceRss[s] = alone ? 2 * solution.Cost : Scans.Sum(Of(squares, s));
            SliceCosts[s] = SliceRss[s] / 2;
        }

        if (squares.Length >= SpareRows.Least)
        {
            SpareRows.Return(_term.TakeRowValues());
        }

        Scale = _freedom > 0 ? Math.Sqrt(rss / _freedom) : double.NaN;
        double deviation = _term.HasSigma ? 1 : _objective.IsSingle ? Scale : _term.Scale;
        Variance = Dispersion = deviation * deviation;
    }

    private void Robust(Solution solution, double fitted)
    {
        double[] squares = _objective.Squares(_term, solution.Point);
        double scale = _term.FixedScale
            ?? (_term.Loss.Kind is LossKind.Smooth or LossKind.MM
                ? _term.Scale : Scales.Median(squares, Equations, _term.Loss.Keep));
        double floor = _term.FixedScale is null
            ? ScaleIteration.Floor(_objective, _term, solution.At, squares, scale)
            : 0;
        Scale = scale > 2 * floor ? scale : 0;
        scale = Math.Max(scale, floor);
        Outliers = FindOutliers(squares, scale);
        for (int s = 0; s < SliceRss.Length; s++)
        {
            SliceRss[s] = Scans.Sum(Of(squares, s));
        }

        switch (_term.Loss.Kind)
        {
            case LossKind.Absolute:
                Absolute(squares, scale, fitted);
                break;
            case LossKind.Trimmed:
                Trimmed(squares, scale, fitted);
                break;
            default:
                Smooth(squares, scale, fitted);
                break;
        }

        Weights = _term.TakeRowValues();
        Variance = _freedom > 0 ? Variance : double.NaN;
    }

    /// <summary>
    /// Huber's K²·[Σψ²/(n − p)]/mean(ψ′)²·scale². With E equations the curvature is ψ′ along the residual and w in
    /// the other E − 1 directions, so their mean takes the place of ψ′.
    /// </summary>
    private void Smooth(double[] squares, double scale, double fitted)
    {
        Moments sums = default;
        for (int s = 0; s < SliceCosts.Length; s++)
        {
            Memory<double> rows = squares.AsMemory(SliceStarts[s], _term.Slices[s].Rows.Count);
            Moments own = Engine.Widest.Moments(_term.Loss.Shape!, scale, rows, rows, _objective.Threads);
            SliceCosts[s] = own.Cost * scale * scale;
            sums += own;
        }

        int n = squares.Length;
        MeanWeight = sums.Weight / n;
        double along = sums.Curvature / n;
        double curvature = (along + ((Equations - 1) * MeanWeight)) / Equations;
        double spread = ((sums.CurvatureSquared / n) - (along * along)) / (Equations * Equations);
        double k = 1 + (fitted / (n * Equations) * spread / (curvature * curvature));
        Variance = curvature > 0 ? Math.Pow(k * scale / curvature, 2) * sums.SlopeSquared / _freedom : double.NaN;
        Dispersion = Variance * curvature;
    }

    /// <summary>
    /// The variance of a median is 1/(2f(0))², where f is the density of the noise. That is read from a quantile of
    /// ‖r‖ at the bandwidth of Hall and Sheather, past the rows that the fit passes through.
    /// </summary>
    private void Absolute(double[] squares, double scale, double fitted)
    {
        int n = squares.Length;
        double zeros = Math.Min(fitted / Equations, n - 1);
        double share = Math.Min(0.6, 1.943 / Math.Cbrt(n));
        double reach = Selection.RootQuantile(squares, Math.Clamp(zeros - 1 + (share * (n - zeros + 1)), 0, n - 1));

        // For several equations it is that of the spatial median under normal noise, close to σ²(1 + 0.55/E).
        double deviation = Equations == 1
            ? reach / share
            : Scales.Median(squares, Equations) * Math.Sqrt(1 + (0.55 / Equations));
        (Variance, Dispersion) = (deviation * deviation, deviation * _term.Scale);
        for (int s = 0; s < SliceCosts.Length; s++)
        {
            SliceCosts[s] = (Scale > 0 ? scale : 1) * Scans.SumOfRoots(Of(squares, s));
        }

        Engine.Widest.Moments(LeastAbsolute.Smoothed(1e-6), scale, squares, squares, _objective.Threads);
    }

    /// <summary>
    /// Trimming good rows costs far more precision than their share: the variance is σ²/e(α) on the JᵀJ of the good
    /// rows, where α is the share of the good rows that is kept, and e its efficiency.
    /// </summary>
    private void Trimmed(double[] squares, double scale, double fitted)
    {
        (double variance, int good) = GoodRows(squares, scale, fitted);
        double share = Math.Min(1, (double)_term.Kept / good);
        double efficiency = Quantiles.TrimmedEfficiency(share, Equations);

        // Least squares takes p from the residuals' expected sum of squares; this fit's own error puts p(1/e − 1) back.
        variance /= 1 + (fitted * ((1 / efficiency) - 1) / Math.Max(1, (good * Equations) - fitted));
        (Variance, Dispersion) = (variance / efficiency, variance);
        GoodShare = (double)Math.Max(good, _term.Kept) / _term.Count;
        for (int s = 0; s < SliceCosts.Length; s++)
        {
            Span<double> rows = Of(squares, s);
            int keep = Math.Max(1, _term.Keep(rows.Length));
            (double last, _, int less) = Selection.At(rows, keep - 1);
            SliceCosts[s] = (Scans.SumBelow(rows, last).Sum + ((keep - less) * last)) / 2;
            Selection.MarkLeast(rows, keep);
        }
    }

    /// <summary>The variance and the number of the rows that are no outliers by their own standard deviation.</summary>
    private (double Variance, int Count) GoodRows(double[] squares, double scale, double fitted)
    {
        (double variance, int count) = (scale * scale, _term.Kept);
        for (int round = 0; round < 3; round++)
        {
            double limit = Math.Pow(Quantiles.OutlierLimit(Equations), 2) * variance;
            (double sum, int within) = _term.Kept == _term.Count
                ? (Scans.Sum(squares), _term.Count)
                : Scans.SumBelow(squares, limit);
            (variance, count) = within * Equations > fitted
                ? (sum / ((within * Equations) - fitted), within)
                : (variance, count);
        }

        return (variance, count);
    }

    private int[] FindOutliers(double[] squares, double scale)
    {
        double limit = Math.Pow(Quantiles.OutlierLimit(Equations) * scale, 2);
        int[] rows = Scans.Rows(squares, Math.BitIncrement(limit), double.PositiveInfinity);
        if (scale > 1e6 * _objective.Resolution(_term) || _term.Slices.Length > 1
            || !_term.Model.IsExplicit(0, out int column))
        {
            return rows;
        }

        // In exact data the largest values have the largest rounding errors, which does not make them outliers.
        Rows data = _term.Slices[0].Rows;
        return Array.FindAll(
            rows, i => Math.Sqrt(squares[i]) > 1e-13 * Math.Abs(data.Columns[column].Span[i]) * data.Precision(i));
    }

    private Span<double> Of(double[] values, int slice) =>
        values.AsSpan(SliceStarts[slice], _term.Slices[slice].Rows.Count);
}
