using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Inference;
using ModelDsl.NoiseModels;
using ModelDsl.Objectives;

namespace ModelDsl.Verdicts;

/// <summary>What the <see cref="NoiseCheck"/> needs to know of the fit of one block.</summary>
/// <param name="Model">Its model.</param>
/// <param name="Point">The values of that model's parameters.</param>
/// <param name="Scale">That of a robust loss; infinite under least squares.</param>
/// <param name="Rounding">The rounding error of one residual.</param>
/// <param name="Fitted">The degrees of freedom that the parameters take from one residual.</param>
/// <param name="Residuals">Gives the kernel's outputs for some rows.</param>
/// <param name="Uncertainty">Gives that of the parameters, or a multiple of it.</param>
internal sealed record NoiseEvidence(
    ResidualModel Model, double[] Point, double Scale, double Rounding, double Fitted, Func<Rows, double[]> Residuals,
    Func<Uncertainty> Uncertainty);

/// <summary>
/// Looks in one equation's residuals for noise that is uneven, or follows the row before. Either must be beyond chance,
/// and must change some parameter's standard error by about a third.
/// </summary>
internal sealed class NoiseCheck
{
    public const int LeastRows = 20, LeastSeries = 30;

    private const int MostRows = 1024, MostInputs = 8;

    /// <summary>In standard deviations of a statistic.</summary>
    public const double BeyondChance = 3.1;

    private const double LeastEffect = 1.28;

    /// <summary>
    /// Values of a formula that were printed with six digits have residuals of this share of themselves.
    /// </summary>
    private const double Printed = 3e-6;

    /// <summary>In scales: beyond this a robust fit's row is an outlier, and says nothing of the noise.</summary>
    public const double Outlying = 6;

    private readonly NoiseEvidence _fit;
    private readonly ResidualModel _model;
    private readonly int _equation;
    private readonly Rows _rows;
    private readonly double[] _residuals;

    /// <summary>Null where the residuals are not the observed less these.</summary>
    private readonly double[]? _fitted;

    private NoiseCheck(NoiseEvidence fit, int e, Rows rows)
    {
        (_fit, _model, _equation, _rows) = (fit, fit.Model, e, rows);
        double[] outputs = fit.Residuals(rows);
        bool isExplicit = _model.IsExplicit(e, out int column) && _model.IsPlain;
        ReadOnlySpan<double> observed = isExplicit ? rows.Columns[column].Span : [];
        (_residuals, _fitted) = (new double[rows.Count], isExplicit ? new double[rows.Count] : null);
        double limit = Outlying * fit.Scale;
        (double size, double level) = (0, 0);
        for (int i = 0, equations = _model.Equations; i < _residuals.Length; i++)
        {
            (double residual, double precision) = (outputs[(i * equations) + e], rows.Precision(i));
            _fitted?[i] = observed[i] - residual;
            _residuals[i] = Math.Abs(residual * precision) <= limit ? residual * precision : double.NaN;
            size += double.IsNaN(_residuals[i]) ? 0 : Math.Abs(_residuals[i]);
            level += isExplicit ? Math.Abs(observed[i]) * precision : 0;
        }

        IsExact = !(size > Printed * level
            && size > (isExplicit ? 30 : Printed / Arithmetic.Epsilon / 10) * fit.Rounding * rows.Count);
    }

    private bool IsExact { get; }

    /// <summary>The first of each kind among the equations of a block.</summary>
    /// <param name="assessment">That of a converged fit.</param>
    /// <param name="t">The term.</param>
    /// <param name="b">Its block.</param>
    /// <param name="hasPattern">Whether the residuals hold a pattern, which only drifting noise would explain.</param>
    public static (FitWarning? Uneven, FitWarning? Correlated) Run(Assessment assessment, int t, int b, bool hasPattern)
    {
        (Solution solution, Term term) = (assessment.Solution, assessment.Solution.Objective.Terms[t]);
        double fitted = solution.Objective.FittedShare(term) / term.Blocks.Length / term.Model.Equations;
        var evidence = new NoiseEvidence(
            term.Model, solution.Point.At(term.Blocks[b].Map),
            term.Loss.IsRobust ? assessment.Terms[t].Scale : double.PositiveInfinity,
            solution.At.Rounding / Math.Sqrt(term.Count * term.Factor), fitted / term.Blocks[b].Rows.Count,
            rows => assessment.Residuals(t, b, rows), () => assessment.ViewOf(t, b).Uncertainty);
        return Run(evidence, term.Blocks[b].Rows, hasPattern);
    }

    /// <summary>The same for the rows of any fit.</summary>
    public static (FitWarning? Uneven, FitWarning? Correlated) Run(NoiseEvidence fit, Rows rows, bool hasPattern)
    {
        var random = new SplitMix(0);
        (FitWarning? uneven, FitWarning? correlated) = (null, null);
        for (int e = 0; e < Math.Min(fit.Model.Equations, MostInputs); e++)
        {
            if (rows.Without(fit.Model.Gaps[e]) is not { Count: >= LeastRows } all)
            {
                continue;
            }

            var sample = new NoiseCheck(fit, e, all.Sample(MostRows, ref random));
            if (!sample.IsExact)
            {
                bool isCounts = (fit.Model as LikelihoodModel)?.Distributions[e] is Counts;
                uneven ??= hasPattern || isCounts ? null : sample.Uneven();
                correlated ??= (all.Count <= MostRows ? sample
                    : new(fit, e, all.Slice((all.Count - MostRows) / 2, MostRows))).Correlated(hasPattern);
            }
        }

        return (uneven, correlated);
    }

    private static double Correlation(ReadOnlySpan<double> keys, ReadOnlySpan<double> residuals, out int n)
    {
        (n, double x, double y, double xx, double xy, double yy) = (0, 0, 0, 0, 0, 0);
        for (int i = 0; i < keys.Length; i++)
        {
            if (!double.IsNaN(residuals[i]))
            {
                (double key, double size) = (keys[i] - keys[0], Math.Abs(residuals[i]));
                (n, x, y, xx, xy, yy) =
                    (n + 1, x + key, y + size, xx + (key * key), xy + (key * size), yy + (size * size));
            }
        }

        return (xy - (x * y / n)) / Math.Sqrt(xx - (x * x / n)) / Math.Sqrt(yy - (y * y / n));
    }

    private FitWarning? Uneven()
    {
        (double strongest, string along, ReadOnlyMemory<double> keys) = (BeyondChance, "", default);
        for (int c = _fitted is null ? 0 : -1; c < Math.Min(_model.Inputs.Count, MostInputs); c++)
        {
            ReadOnlyMemory<double> own = c < 0 ? _fitted : _rows.Columns[c];
            double z = Math.Abs(Correlation(own.Span, _residuals, out int count)) * Math.Sqrt(count);
            if (z > strongest)
            {
                (strongest, along, keys) = (z, c < 0 ? "the fitted value" : _model.Inputs[c], own);
            }
        }

        if (keys.IsEmpty)
        {
            return null;
        }

        double[] variances = LocalVariances(keys.ToArray());
        double mean = variances.Average();
        double worst = Effects(own =>
        {
            double sum = 0;
            for (int i = 0; i < own.Length; i++)
            {
                sum += own[i] * own[i] * variances[i];
            }

            return sum / mean;
        }).DefaultIfEmpty(1).MaxBy(effect => Math.Abs(Math.Log(effect)));
        return Math.Max(worst, 1 / worst) >= LeastEffect
            ? Warnings.UnevenNoise(along, Math.Sqrt(variances.Max() / variances.Min()), Cure(variances))
            : null;
    }

    private FitWarning? Correlated(bool hasPattern)
    {
        int n = _residuals.Length;
        if (n < LeastSeries)
        {
            return null;
        }

        double measured = Lagged(1) / Lagged(0), rho = Autocorrelation.Unbiased(measured, n, _fit.Fitted * n);
        if (!(measured * Math.Sqrt(n) > BeyondChance) || HasReplicates())
        {
            return null;
        }

        // A few large neighbours may carry the whole correlation. What the model misses does not fade as noise does.
        double spread =
            Arithmetic.Norm([.. _residuals.Zip(_residuals.Skip(1), (a, b) => a * b).Where(double.IsFinite)]);
        bool fades = n >= 100 && measured < 0.9 && Lagged(4) / Lagged(0) < (measured + Math.Pow(measured, 4)) / 2;
        if (Lagged(1) < BeyondChance * spread || (hasPattern && !fades))
        {
            return null;
        }

        double effect = Effects(own =>
        {
            (double trail, double sum) = (0, 0);
            foreach (double b in own)
            {
                (sum, trail) = (sum + (b * (b + (2 * trail))), rho * (trail + b));
            }

            return sum;
        }).DefaultIfEmpty(1).Max();
        return effect >= LeastEffect ? Warnings.CorrelatedNoise(rho, effect) : null;
    }

    /// <summary>Whether many rows repeat the inputs of the row before. Those are often sorted, and no series.</summary>
    private bool HasReplicates()
    {
        int inputs = _model.Inputs.Count, repeats = 0;
        for (int i = 1; i < _rows.Count && inputs > 0; i++)
        {
            int same = 0;
            while (same < inputs && _rows.Columns[same].Span[i] == _rows.Columns[same].Span[i - 1])
            {
                same++;
            }

            repeats += same == inputs ? 1 : 0;
        }

        return repeats > _rows.Count / 4;
    }

    private double Lagged(int lag)
    {
        double sum = 0;
        for (int i = lag; i < _residuals.Length; i++)
        {
            double product = _residuals[i] * _residuals[i - lag];
            sum += double.IsNaN(product) ? 0 : product;
        }

        return sum;
    }

    /// <summary>For each row, the mean square of the residuals of its neighbours in a key.</summary>
    private double[] LocalVariances(double[] keys)
    {
        int[] order = Arithmetic.Indices(keys.Length);
        Array.Sort(keys, order);
        (double[] sorted, double[] variances) = (_residuals.At(order), new double[keys.Length]);
        int window = Math.Max(8, keys.Length / 8);
        for (int i = 0; i < keys.Length; i++)
        {
            (double sum, int count) = (0, 0);
            foreach (double residual in sorted.AsSpan(Math.Clamp(i - (window / 2), 0, keys.Length - window), window))
            {
                (sum, count) = double.IsNaN(residual) ? (sum, count) : (sum + (residual * residual), count + 1);
            }

            variances[order[i]] = sum / Math.Max(1, count);
        }

        return variances;
    }

    private delegate double Variance(ReadOnlySpan<double> influences);

    /// <summary>For each parameter that has an error, the factor by which the noise changes that.</summary>
    /// <param name="variance">Gives a parameter's variance from how far each row's noise moves it.</param>
    private List<double> Effects(Variance variance)
    {
        (Uncertainty uncertainty, int count, int n) = (_fit.Uncertainty(), _fit.Point.Length, _rows.Count);
        using Lease<double> outputs = new(n * _model.Equations * (count + 1)), influences = new(n * count);
        Evaluator.Widest.Outputs(_model.Kernel, _rows, _fit.Point, derivatives: true, outputs.Span);
        var own = new double[uncertainty.Rank];
        for (int i = 0; i < n; i++)
        {
            uncertainty.Project(outputs.Span.Slice(((i * _model.Equations) + _equation) * (count + 1), count), own);
            for (int j = 0; j < count; j++)
            {
                influences.Array[(j * n) + i] =
                    _rows.Precision(i) * Arithmetic.Dot(uncertainty.Row(j)[..own.Length], own);
            }
        }

        List<double> effects = [];
        for (int j = 0; j < count; j++)
        {
            ReadOnlySpan<double> row = influences.Span.Slice(j * n, n);
            if (uncertainty.StandardError(j) > 0 && Arithmetic.Dot(row, row) is > 0 and var even)
            {
                effects.Add(Math.Sqrt(variance(row) / even));
            }
        }

        return effects;
    }

    /// <summary>Chosen by the power of the fitted value that the noise follows.</summary>
    private string? Cure(double[] variances)
    {
        if (_fitted is null || _rows.Weighting != Weighting.None || _model.Equations > 1 || _fitted.Min() <= 0)
        {
            return null;
        }

        double[] levels = Array.ConvertAll(_fitted, Math.Log);
        double middle = levels.Average();
        double power = levels.Zip(variances, (level, variance) => (level - middle) * Math.Log(variance) / 2).Sum()
            / levels.Sum(level => (level - middle) * (level - middle));
        _model.IsExplicit(0, out int column);
        bool areCounts = Array.TrueForAll(_rows.Columns[column].ToArray(), y => y >= 0 && double.IsInteger(y))
            && variances.Average() / _fitted.Average() is > 0.5 and < 2;
        return power is not (> 0.2 and < 1.6) ? null
            : areCounts
                ? $"the values look like counts, so write the model as {_model.ColumnName(column)} ~ poisson(…)"
            : power > 0.7 ? "add --weight '1/fitted^2'"
            : "add --weight '1/fitted'";
    }
}
