using ModelDsl.Estimators;
using ModelDsl.Evaluation;
using ModelDsl.Inference;
using ModelDsl.NoiseModels;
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

    /// <summary>The rows from which the noise of a new measurement is taken.</summary>
    private const int SampleRows = 1024;

    private readonly FitOptions _options;
    private readonly ModelDefinition[] _models;
    private readonly DataSummary[] _data;
    private readonly Verdict _verdict;
    private readonly Stop _stop;
    private readonly Assessment _assessment;
    private readonly Objective _objective;
    private readonly Interval[]? _intervals;
    private readonly Bootstrap? _bootstrap;
    private readonly Sandwich? _sandwich;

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
        else if (_options.Interval >= IntervalMethod.Sandwich && verdict.Stop.Converged)
        {
            _sandwich = new(_assessment, isSerial: _options.Interval == IntervalMethod.Serial);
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
        View view = _sandwich?.Overview ?? _assessment.Overview;
        List<FitWarning> warnings = [.. _verdict.Warnings];
        for (int t = 0; t < terms.Length && terms[t].Blocks.Length == 1; t++)
        {
            CheckNoise(warnings, t, 0);
        }

        Summary summary = Summarize(view, model, terms[0], 0) with
        {
            Rows = _objective.RowCount,
            Warnings = [.. warnings.Where(warning => !IsAllowedFor(warning))],
            Noise = NoiseOf(0, 0, terms.Sum(Normalization)),
            Likelihood = _assessment.Likelihood,
            Outliers = single ? noises[0].Outliers
                : [.. noises.SelectMany(
                    (noise, t) => noise.Outliers.Select(row => row + terms[..t].Sum(term => term.Count)))],
            Weights = single || Array.TrueForAll(noises, noise => noise.Weights is null) ? noises[0].Weights
                : RowWeights.Copy([.. noises.SelectMany((noise, t) => noise.Weights ?? new(null, 0, terms[t].Count))]),
        };
        summary = InCallersOrder(summary, _objective.Blocks, origins, rows);
        double total =
            _assessment.Likelihood == Likelihood.None || !single ? double.NaN : DataSummary.TotalSquares(_data);
        (double scale, double noise) = single ? (noises[0].Scale, Noise(summary, 0, 0)) : (double.NaN, double.NaN);
        return Pack(view, summary, [_assessment.Rss, _assessment.Cost, scale, noise, total]);
    }

    /// <summary>One block of one term, with its model's own names for the parameters.</summary>
    public Outcome Part(int t, int block)
    {
        (Term term, TermNoise noise, View view) =
            (_objective.Terms[t], _assessment.Terms[t], _sandwich?.ViewOf(t, block) ?? _assessment.ViewOf(t, block));
        List<FitWarning> warnings = Verdict.OfPart(_assessment, view, t, block);
        CheckNoise(warnings, t, block);
        (int start, int count) = (term.Offsets[block], term.Blocks[block].Rows.Count);
        Range outliers = LowerBound(noise.Outliers, start)..LowerBound(noise.Outliers, start + count);
        Summary summary = Summarize(view, _models[t], term, t + block) with
        {
            Rows = count,
            Warnings = [.. warnings],
            Noise = NoiseOf(t, block, double.NaN),
            Outliers = Array.ConvertAll(noise.Outliers[outliers], row => row - start),
            Weights = noise.Weights?.Slice(start, count),
        };
        summary = InCallersOrder(summary, [term.Blocks[block]], null, 0);
        (double rss, double cost) = (noise.BlockRss[block], noise.BlockCosts[block]);
        return Pack(view, summary, [rss, cost, noise.Scale, Noise(summary, t, block), double.NaN]);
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

    /// <summary>These come after the verdict, since no other start would cure them.</summary>
    private void CheckNoise(List<FitWarning> warnings, int t, int block)
    {
        bool hasPattern = warnings.Exists(static warning => warning.Code == Warnings.Pattern);
        (FitWarning? uneven, FitWarning? correlated) =
            _stop.Converged ? NoiseCheck.Run(_assessment, t, block, hasPattern) : default;
        if (uneven is not null && _options.Interval is not (IntervalMethod.Sandwich or IntervalMethod.Bootstrap))
        {
            warnings.Add(uneven);
        }

        if (correlated is not null && _options.Interval != IntervalMethod.Serial)
        {
            warnings.Add(correlated);
        }
        else if (correlated is not null)
        {
            warnings.RemoveAll(warning => warning.Code == Warnings.Pattern);
        }
    }

    /// <summary>Whether the errors come from the residuals, and so hold in spite of it.</summary>
    private bool IsAllowedFor(FitWarning warning) => _sandwich is not null && warning.Code == Warnings.Overdispersion;

    private double Normalization(Term term) =>
        term.Model is NoiseModel { HasLikelihood: true } model && _assessment.Likelihood != Likelihood.None
            ? term.Blocks.Sum(block => model.Normalization(block.Rows, _assessment.Solution.Point.At(block.Map)))
            : double.NaN;

    private NoiseSummary? NoiseOf(int t, int b, double normalization)
    {
        (ResidualBlock block, SplitMix random) = (_objective.Terms[t].Blocks[b], new(0));
        return _objective.Terms[t].Model is NoiseModel model
            ? new(normalization, model.Noises(
                block.Rows.Sample(SampleRows, ref random), _assessment.Solution.Point.At(block.Map), NoiseScale(t)))
            : null;
    }

    /// <summary>The standard deviation of a typical row of a block, in the units of the observed.</summary>
    private double Noise(Summary summary, int t, int block) =>
        summary.Noise?.Curves[0].Typical ?? _data[t + block].TypicalSigma * NoiseScale(t);

    private double NoiseScale(int t) =>
        _objective.Terms[t] is { HasSigma: true, Loss.IsRobust: false } ? 1 : _assessment.Terms[t].Scale;

    private Summary Summarize(View view, ModelDefinition? model, Term term, int block)
    {
        var method = new Method(term.Blocks[0].Rows.Weighting, _options.Interval, _options.Level);
        return new(
            model, method, view.Space, _stop, term.Loss, 0, view.Uncertainty.Columns, view.Uncertainty.Rank)
        {
            Ranges = model is null ? [] : _data[block].Ranges,
            Residuals = _objective.ResidualCount,
            DegreesOfFreedom = _assessment.DegreesOfFreedom,
            Freedom = _sandwich?.Freedom ?? _assessment.Freedom,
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
