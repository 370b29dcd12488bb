using ModelDsl.Fitting;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Results;
using ModelDsl.Solvers;
using ModelDsl.Verdicts;

namespace ModelDsl.Batches;

/// <summary>
/// Fits many curves. Plain least squares from given starts runs with a curve in each vector lane; a curve that does
/// not converge cleanly there, and every curve of any other kind of fit, takes the path of a single fit.
/// </summary>
internal static class Batch
{
    private const int CurvesPerJob = 256;

    public static unsafe TResult[] Fit<TResult>(
        Model model,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> curves,
        ReadOnlySpan<double> typedStart,
        FitOptions? options,
        Func<Outcome, TResult> wrap)
    {
        options = Setup.Checked(options);
        if (x.IsEmpty || curves.Length % x.Length != 0)
        {
            throw Refusal.Of($"The {curves.Length} observed values do not make whole curves of {x.Length} rows.");
        }

        (ParameterSpace space, Start start) = Setup.Parameters([model], [], typedStart, options);
        fixed (double* inputs = x, observed = curves)
        {
            var data = new Curves(model, Borrowed.Of(inputs, x.Length), Borrowed.Of(observed, curves.Length), options);
            return data.Count == 0 ? [] : Fit(data, space, start, options, wrap);
        }
    }

    private static TResult[] Fit<TResult>(
        Curves data, ParameterSpace space, Start start, FitOptions options, Func<Outcome, TResult> wrap)
    {
        Model model = data.Model;
        Term term = Setup.Term(model, [Setup.Whole(model, data[0])], options);
        if (Setup.TooFewRows(space, [term]) is { } refusal)
        {
            throw new ArgumentException(refusal);
        }

        LaneBatch? lanes = LaneBatch.Suits(term, space, start, options) ? new(data, space, start.Point, options) : null;
        FitOptions each = options with { OnIteration = null, Progress = null };
        int size = lanes is null ? 1 : CurvesPerJob;
        var results = new TResult[data.Count];
        Workers.For((data.Count + size - 1) / size, Setup.Threads(options, model), Job, options.Progress);
        return results;

        void Job(int job)
        {
            (int from, int to) = (job * size, Math.Min(data.Count, (job + 1) * size));
            if (lanes is not null && !options.CancellationToken.IsCancellationRequested)
            {
                Engine.Widest.FitLanes(lanes, from, to);
            }

            for (int curve = from; curve < to; curve++)
            {
                results[curve] = wrap(lanes?.OutcomeOf(curve) ?? Alone(curve));
            }
        }

        Outcome Alone(int curve)
        {
            ReadOnlySpan<double> values = data[curve].Columns[1].Span;
            for (int i = 0; i < values.Length; i++)
            {
                if (!double.IsFinite(values[i]))
                {
                    return Unfitted(StopReason.NotFinite, [Warnings.BadData(model.ColumnName(1), values[i], i)]);
                }
            }

            return options.CancellationToken.IsCancellationRequested
                ? Unfitted(StopReason.Cancelled, [])
                : Fitter.Fit(model, data[curve], space, start, each, 1);
        }

        Outcome Unfitted(StopReason reason, FitWarning[] warnings)
        {
            var numbers = new double[Outcome.Size(space.Count, 1)];
            Array.Fill(numbers, double.NaN);
            var summary = new Summary
            {
                Model = model,
                Space = space,
                Stop = new(reason),
                Loss = term.Loss,
                Rows = term.Count,
                Level = options.Level,
                Columns = 1,
                Rank = 1,
                Warnings = warnings,
            };
            return new(summary, numbers, 0, 0);
        }
    }
}

/// <summary>Curves laid end to end, with one x, and sigmas or weights for one curve or for all.</summary>
internal sealed class Curves
{
    private readonly Rows _first;
    private readonly ReadOnlyMemory<double> _observed;
    private readonly ReadOnlyMemory<double> _spread;

    public Curves(Model model, ReadOnlyMemory<double> x, ReadOnlyMemory<double> observed, FitOptions options)
    {
        (Model, _observed, Count) = (model, observed, observed.Length / x.Length);
        _spread = options.Sigma.IsEmpty ? options.Weights : options.Sigma;
        _first = Rows.Of(model, [x, x], First(options.Sigma), First(options.Weights));
        DataCheck.Column(x, model.ColumnName(0), 1);
        DataCheck.Positive(_spread.Span, _first.Weighting);

        ReadOnlyMemory<double> First(ReadOnlyMemory<double> values) =>
            values.Length == observed.Length && !values.IsEmpty ? values[..x.Length] : values;
    }

    public Model Model { get; }

    public int Count { get; }

    public Weighting Weighting => _first.Weighting;

    public ReadOnlySpan<double> X => _first.Columns[0].Span;

    public Rows this[int curve] => Weighting == Weighting.None
        ? _first.With(1, Observed(curve))
        : _first.With(1, Observed(curve)).With(2, Spread(curve));

    public ReadOnlyMemory<double> Observed(int curve) => _observed.Slice(curve * _first.Count, _first.Count);

    public ReadOnlyMemory<double> Spread(int curve) =>
        _spread.Length == _first.Count ? _spread : _spread.Slice(curve * _first.Count, _first.Count);
}
