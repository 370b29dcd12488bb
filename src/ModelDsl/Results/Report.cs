using ModelDsl.Fitting;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Statistics;
using ModelDsl.Verdicts;

namespace ModelDsl.Results;

/// <summary>Turns a judged solution into results: one for the whole, and one for each term or group.</summary>
internal sealed class Report
{
    private readonly Verdict _verdict;
    private readonly Assessment _assessment;
    private readonly Objective _objective;
    private readonly double _level;
    private readonly Interval[]? _intervals;
    private readonly Bootstrap? _bootstrap;

    public Report(Verdict verdict, FitOptions options)
    {
        (_verdict, _assessment, _level) = (verdict, verdict.Assessment, options.Level);
        _objective = _assessment.Solution.Objective;
        if (options.Interval == IntervalMethod.Wald)
        {
            return;
        }

        if (!verdict.Stop.Converged)
        {
            _intervals = [.. Enumerable.Repeat(Interval.Unknown, _objective.Space.Count)];
        }
        else if (options.Interval == IntervalMethod.Profile)
        {
            _intervals = Profile.Intervals(_assessment, options);
        }
        else
        {
            _bootstrap = new(_assessment, options);
            _intervals = _bootstrap.Intervals();
            verdict.Warnings.AddRange(_bootstrap.Warnings());
        }
    }

    /// <summary>The totals, with all parameters or, in a joint fit, the shared ones.</summary>
    /// <param name="origins">In a joint fit, where each of its rows stands in the caller's data.</param>
    public Outcome Whole(IEnumerable<int>? origins = null)
    {
        TermNoise[] noises = _assessment.Terms;
        bool single = noises.Length == 1;
        Model? model = single && origins is null ? _objective.Terms[0].Model : null;
        Summary summary = Summarize(_assessment.Overview, model) with
        {
            Warnings = [.. _verdict.Warnings],
            Likelihood = _assessment.Likelihood,
            Outliers = single ? noises[0].Outliers : AllOutliers(),
            Weights = single ? noises[0].Weights : AllWeights(),
        };
        bool namesRows = summary.Weights is not null || Array.Exists(summary.Warnings, warning => warning.Row >= 0);
        summary = origins is not null && namesRows ? InCallersOrder(summary, [.. origins]) : summary;
        double total = _assessment.Likelihood == Likelihood.None ? double.NaN : _assessment.TotalSquares;
        return Pack(_assessment.Overview, summary, _assessment.Rss, _assessment.Cost, single ? noises[0] : null, total);
    }

    /// <summary>The one result of a plain fit. The report cannot be used afterwards.</summary>
    public Outcome Only()
    {
        Outcome whole = Whole();
        if (_assessment.Terms[0].Weights is not { Length: >= SpareRows.Least and <= PagedWeights.Most } weights)
        {
            return whole;
        }

        Outcome paged = whole.With(whole.Summary with { Weights = new PagedWeights(weights) });
        SpareRows.Return(weights);
        return paged;
    }

    /// <summary>One slice of one term, with its model's own names for the parameters.</summary>
    public Outcome Part(int t, int slice)
    {
        (Term term, TermNoise noise) = (_objective.Terms[t], _assessment.Terms[t]);
        View view = _assessment.ViewOf(t, slice);
        (int start, int count) = (noise.SliceStarts[slice], term.Slices[slice].Rows.Count);
        int from = LowerBound(noise.Outliers, start);
        Summary summary = Summarize(view, term.Model) with
        {
            Loss = term.Loss,
            Rows = count,
            Warnings = [.. Verdict.OfPart(_assessment, view, t, slice)],
            Outliers =
                Array.ConvertAll(noise.Outliers[from..LowerBound(noise.Outliers, start + count)], row => row - start),
            Weights = noise.Weights?[start..(start + count)],
        };
        return Pack(view, summary, noise.SliceRss[slice], noise.SliceCosts[slice], noise, double.NaN);
    }

    private static Summary InCallersOrder(Summary summary, int[] origins)
    {
        double[]? weights = summary.Weights is null ? null : new double[origins.Max() + 1];
        for (int i = 0; weights is not null && i < origins.Length; i++)
        {
            weights[origins[i]] = summary.Weights![i];
        }

        return summary with
        {
            Weights = weights,
            Outliers = [.. summary.Outliers.Select(row => origins[row]).Order()],
            Warnings = Array.ConvertAll(summary.Warnings, warning => warning.Row is { } row
                ? new(warning.Code, $"{warning.Message}", warning.Parameters, origins[row])
                : warning),
        };
    }

    private static int LowerBound(int[] sorted, int value) =>
        Array.BinarySearch(sorted, value) is var i && i < 0 ? ~i : i;

    private Summary Summarize(View view, Model? model)
    {
        Interval[]? intervals = _intervals is null ? null : Array.ConvertAll(view.Parameters, j => _intervals[j]);
        return new()
        {
            Model = model,
            Space = view.Space,
            Stop = _verdict.Stop,
            Loss = _objective.Terms[0].Loss,
            Rows = _objective.RowCount,
            Level = _level,
            Columns = view.Uncertainty.Columns,
            Rank = view.Uncertainty.Rank,
            Residuals = _objective.ResidualCount,
            DegreesOfFreedom = _assessment.DegreesOfFreedom,
            Freedom = _assessment.Freedom,
            Intervals = intervals,
            DerivedIntervals = model is null ? null : _bootstrap?.DerivedIntervals(model, view.Parameters),
        };
    }

    private Outcome Pack(View view, Summary summary, double rss, double cost, TermNoise? noise, double totalSquares)
    {
        int count = view.Parameters.Length;
        var numbers = new double[Outcome.Size(count, summary.Columns)];
        (numbers[Outcome.RssAt], numbers[Outcome.CostAt], numbers[Outcome.TotalSquaresAt]) = (rss, cost, totalSquares);
        (numbers[Outcome.ScaleAt], numbers[Outcome.NoiseAt]) =
            (noise?.Scale ?? double.NaN, noise?.Measurement ?? double.NaN);
        for (int i = 0; i < count; i++)
        {
            numbers[Outcome.ValuesAt + i] = _assessment.Solution.Point[view.Parameters[i]];
        }

        view.Uncertainty.CopyTo(numbers.AsSpan(Outcome.ValuesAt + count), _assessment.Deviation);
        return new(summary, numbers, 0, _assessment.Solution.Iterations);
    }

    private int[] AllOutliers()
    {
        var outliers = new List<int>();
        for (int t = 0, offset = 0; t < _objective.Terms.Length; offset += _objective.Terms[t++].Count)
        {
            outliers.AddRange(_assessment.Terms[t].Outliers.Select(row => row + offset));
        }

        return [.. outliers];
    }

    private double[]? AllWeights() => Array.TrueForAll(_objective.Terms, term => term.Loss.Kind == LossKind.Squares)
        ? null
        : [.. _objective.Terms.SelectMany((term, t) =>
            _assessment.Terms[t].Weights ?? Enumerable.Repeat(1.0, term.Count))];
}
