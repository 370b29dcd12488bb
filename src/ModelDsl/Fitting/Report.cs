using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Inference;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Starts;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>Turns a judged solution into results: one for the whole, and one for each term or group.</summary>
internal sealed class Report
{
    /// <summary>The share of a bootstrap's fits that must converge.</summary>
    private const double LeastConverged = 0.95;

    private readonly FitOptions _options;
    private readonly ModelDefinition[] _models;
    private readonly DataSummary[] _data;
    private readonly Verdict _verdict;
    private readonly Stop _stop;
    private readonly Assessment _assessment;
    private readonly Objective _objective;
    private readonly Interval[]? _intervals;
    private readonly Bootstrap? _bootstrap;

    /// <summary>There is a model for each term, and a summary of the data for each block.</summary>
    public Report(Setup setup, ModelDefinition[] models, DataSummary[] data, Verdict verdict)
    {
        (_options, _models, _data, _verdict) = (setup.Options, models, data, verdict);
        (_assessment, _objective) = (verdict.Assessment, verdict.Assessment.Solution.Objective);
        if (_options.Interval == IntervalMethod.Profile && verdict.Stop.Converged)
        {
            _intervals = Profile.Intervals(_assessment, setup.Controls, _options.Level);
        }
        else if (_options.Interval == IntervalMethod.Bootstrap && verdict.Stop.Converged)
        {
            _bootstrap = new(_assessment, setup.Controls, _options.BootstrapSamples, _options.Level);
            _intervals = _bootstrap.Intervals();
        }

        // Whatever was cut short, the search or the intervals, the result is less than what was asked for.
        _stop = setup.Controls.IsCancelled ? new(StopReason.Cancelled) : verdict.Stop;
        if (_options.Interval != IntervalMethod.Wald && !_stop.Converged)
        {
            _intervals = [.. Enumerable.Repeat(Interval.Unknown, _objective.Space.Count)];
        }
        else if (_bootstrap?.Count < LeastConverged * _options.BootstrapSamples)
        {
            int asked = _options.BootstrapSamples;
            verdict.Warnings.Add(Warnings.BootstrapFailures(asked - _bootstrap!.Count, asked));
        }
    }

    /// <summary>The totals, with all parameters or, in a joint fit, the shared ones.</summary>
    /// <param name="origins">In a joint fit, where each of its rows stands in the caller's data.</param>
    /// <param name="rows">How many rows that has.</param>
    public Outcome Whole(IEnumerable<int>? origins = null, int rows = 0)
    {
        (TermNoise[] noises, Term[] terms) = (_assessment.Terms, _objective.Terms);
        bool single = terms.Length == 1;
        ModelDefinition? model = single && origins is null ? _models[0] : null;
        Summary summary = Summarize(_assessment.Overview, model, terms[0], 0) with
        {
            Rows = _objective.RowCount,
            Warnings = [.. _verdict.Warnings],
            Likelihood = _assessment.Likelihood,
            Outliers = single ? noises[0].Outliers
                : [.. noises.SelectMany(
                    (noise, t) => noise.Outliers.Select(row => row + terms[..t].Sum(term => term.Count)))],
            Weights = single || Array.TrueForAll(noises, noise => noise.Weights is null) ? noises[0].Weights
                : RowWeights.Copy([.. noises.SelectMany((noise, t) => noise.Weights ?? new(null, 0, terms[t].Count))]),
        };
        summary = InCallersOrder(summary, _objective.Blocks, origins, rows);
        double total = _assessment.Likelihood == Likelihood.None ? double.NaN : _assessment.TotalSquares;
        (double scale, double noise) = single ? (noises[0].Scale, Noise(0, 0)) : (double.NaN, double.NaN);
        return Pack(_assessment.Overview, summary, [_assessment.Rss, _assessment.Cost, scale, noise, total]);
    }

    /// <summary>One block of one term, with its model's own names for the parameters.</summary>
    public Outcome Part(int t, int block)
    {
        (Term term, TermNoise noise, View view) =
            (_objective.Terms[t], _assessment.Terms[t], _assessment.ViewOf(t, block));
        (int start, int count) = (term.Offsets[block], term.Blocks[block].Rows.Count);
        Range outliers = LowerBound(noise.Outliers, start)..LowerBound(noise.Outliers, start + count);
        Summary summary = Summarize(view, _models[t], term, t + block) with
        {
            Rows = count,
            Warnings = [.. Verdict.OfPart(_assessment, view, t, block)],
            Outliers = Array.ConvertAll(noise.Outliers[outliers], row => row - start),
            Weights = noise.Weights?.Slice(start, count),
        };
        summary = InCallersOrder(summary, [term.Blocks[block]], null, 0);
        (double rss, double cost) = (noise.BlockRss[block], noise.BlockCosts[block]);
        return Pack(view, summary, [rss, cost, noise.Scale, Noise(t, block), double.NaN]);
    }

    /// <summary>Counts rows as they were given, where those that were left out have the weight 0.</summary>
    private static Summary InCallersOrder(Summary summary, ResidualBlock[] blocks, IEnumerable<int>? given, int rows)
    {
        bool hasGaps = Array.Exists(blocks, block => block.Origins is not null) || rows > summary.Rows;
        bool namesRows = summary.Weights is not null || Array.Exists(summary.Warnings, warning => warning.Row >= 0);
        if (!hasGaps && (given is null || !namesRows))
        {
            return summary;
        }

        (List<int> fitted, int count) = ([], 0);
        foreach (ResidualBlock block in blocks)
        {
            fitted.AddRange((block.Origins ?? Arithmetic.Indices(block.Given)).Select(row => row + count));
            count += block.Given;
        }

        int[] origins = given is null ? [.. fitted] : given.ToArray().At([.. fitted]);
        var weights = new double[Math.Max(rows, count)];
        for (int i = 0; i < origins.Length; i++)
        {
            weights[origins[i]] = summary.Weights?[i] ?? 1;
        }

        return summary with
        {
            Weights = RowWeights.Copy(weights),
            Outliers = [.. origins.At(summary.Outliers).Order()],
            Warnings = Array.ConvertAll(summary.Warnings, w => w.Row is { } row ? w.At(origins[row]) : w),
        };
    }

    private static int LowerBound(int[] sorted, int value) =>
        Array.BinarySearch(sorted, value) is var i && i < 0 ? ~i : i;

    /// <summary>The standard deviation of a typical row of a block, in the units of the observed.</summary>
    private double Noise(int t, int block) => _data[t + block].TypicalSigma
        * (_objective.Terms[t] is { HasSigma: true, Loss.IsRobust: false } ? 1 : _assessment.Terms[t].Scale);

    private Summary Summarize(View view, ModelDefinition? model, Term term, int block)
    {
        var method = new Method(term.Blocks[0].Rows.Weighting, _options.Interval, _options.Level);
        return new(
            model, method, view.Space, _stop, term.Loss, 0, view.Uncertainty.Columns, view.Uncertainty.Rank)
        {
            Ranges = model is null ? [] : _data[block].Ranges,
            Residuals = _objective.ResidualCount,
            DegreesOfFreedom = _assessment.DegreesOfFreedom,
            Freedom = _assessment.Freedom,
            Intervals = _intervals?.At(view.Parameters),
            DerivedIntervals =
                model?.Derived is { } kernel ? _bootstrap?.DerivedIntervals(kernel, view.Parameters) : null,
        };
    }

    private Outcome Pack(View view, Summary summary, ReadOnlySpan<double> head)
    {
        var numbers = new double[Outcome.Size(view.Parameters.Length, summary.Columns)];
        head.CopyTo(numbers);
        _assessment.Solution.Point.At(view.Parameters).CopyTo(numbers, Outcome.ValuesAt);
        view.Uncertainty.CopyTo(numbers.AsSpan(Outcome.ValuesAt + view.Parameters.Length), _assessment.Deviation);
        return new(summary, numbers, 0, _assessment.Solution.Iterations);
    }
}
