using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>
/// Curves laid end to end, with one x, and sigmas or weights for one curve or for all. Plain least squares from given
/// starts runs with a curve in each vector lane; a curve that does not converge cleanly there, and every curve of any
/// other kind of fit, goes through the <see cref="Pipeline"/>.
/// </summary>
internal sealed class Batch
{
    private const int CurvesPerJob = 256;

    private readonly ModelData _data;
    private readonly ReadOnlyMemory<double> _observed;
    private readonly ReadOnlyMemory<double> _spread;

    private Batch(
        ModelDefinition model, ReadOnlyMemory<double> x, ReadOnlyMemory<double> observed, ReadOnlySpan<double> start,
        FitOptions options)
    {
        (_observed, _spread, Count) =
            (observed, options.Sigma.IsEmpty ? options.Weights : options.Sigma, observed.Length / x.Length);
        _data = new(model, [x, x], options) { Sigma = First(options.Sigma), Weights = First(options.Weights) };

        (Setup, Rows) =
            (Setup.Of([_data], [], start, options), Rows.Of(model.Core, [x, x], _data.Sigma, _data.Weights));
        Term = Setup.Term(_data, model.Core, [ResidualBlock.Whole(model.Core, new([x, x], x.Length))]);
        Interval range = DataCheck.Run(model.Core, Term.Blocks[0], 1).Ranges[0];
        DataCheck.Spread(_spread.Span, Rows.Weighting);
        var method = new Method(Rows.Weighting, options.Interval, options.Level);
        Blank = new(model, method, Setup.Space, default, Term.Loss, Rows.Count, 1, 1) { Ranges = [range] };

        ReadOnlyMemory<double> First(ReadOnlyMemory<double> values) =>
            values.Length == observed.Length && !values.IsEmpty ? values[..x.Length] : values;
    }

    public int Count { get; }

    public Setup Setup { get; }

    /// <summary>Like those of any curve, but for the observed.</summary>
    public Rows Rows { get; }

    /// <summary>A term on as many rows.</summary>
    public Term Term { get; }

    /// <summary>What the results of all curves have in common.</summary>
    public Summary Blank { get; }

    public static unsafe TResult[] Fit<TResult>(
        ModelDefinition model,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> curves,
        ReadOnlySpan<double> start,
        FitOptions options,
        Func<Outcome, TResult> wrap)
    {
        if (x.IsEmpty || curves.Length % x.Length != 0)
        {
            throw Refusal.Of($"The {curves.Length} observed values do not make whole curves of {x.Length} rows.");
        }

        fixed (double* inputs = x, observed = curves)
        {
            var batch =
                new Batch(model, Borrowed.Of(inputs, x.Length), Borrowed.Of(observed, curves.Length), start, options);
            return batch.Count == 0 ? []
                : batch.Setup.TooFewRows(batch.Term) is { } refusal ? throw new ArgumentException(refusal)
                : batch.Fit(wrap);
        }
    }

    public ReadOnlyMemory<double> Observed(int curve) => _observed.Slice(curve * Rows.Count, Rows.Count);

    public ReadOnlyMemory<double> Spread(int curve) =>
        _spread.Length == Rows.Count ? _spread : _spread.Slice(curve * Rows.Count, Rows.Count);

    private TResult[] Fit<TResult>(Func<Outcome, TResult> wrap)
    {
        LaneBatch? lanes = _data.IsPlain && LaneBatch.Suits(Term, Setup) ? new(this) : null;
        (Setup each, int size, var results) =
            (Setup.Each(int.MaxValue), lanes is null ? 1 : CurvesPerJob, new TResult[Count]);
        Workers.For((Count + size - 1) / size, Setup.Threads, Job, Setup.Controls.Progress);
        return results;

        void Job(int job)
        {
            (int from, int to) = (job * size, Math.Min(Count, (job + 1) * size));
            if (lanes is not null && !each.Controls.IsCancelled)
            {
                Evaluator.Widest.Run(lanes, from, to);
            }

            for (int curve = from; curve < to; curve++)
            {
                results[curve] = wrap(lanes?.OutcomeOf(curve) ?? Alone(each, curve));
            }
        }
    }

    private Outcome Alone(Setup each, int curve)
    {
        ReadOnlySpan<double> values = Observed(curve).Span;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]) && (_spread.IsEmpty || Spread(curve).Span[i] != 0))
            {
                return Unfitted(StopReason.NotFinite, Warnings.BadData(Term.Model.ColumnName(1), values[i], i));
            }
        }

        Term term;
        try
        {
            var plan = new NoisePlan(_data with
            {
                Columns = [_data.Columns[0], Observed(curve)],
                Sigma = _data.Sigma.IsEmpty ? default : Spread(curve),
                Weights = _data.Weights.IsEmpty ? default : Spread(curve),
            });
            term = each.Term(plan, plan.Rows);
        }
        catch (ArgumentException fault) when (Refusal.RowOf(fault) is var (row, text))
        {
            return Unfitted(StopReason.NotFinite, Warnings.BadRow(text, row));
        }

        return each.Controls.IsCancelled ? Unfitted(StopReason.Cancelled)
            : each.TooFewRows(term) is { } refusal ? Unfitted(StopReason.TooFewRows, Warnings.TooFewRows(refusal))
            : Pipeline.Run(each, [_data.Model], [term]).Whole();
    }

    private Outcome Unfitted(StopReason reason, params FitWarning[] warnings) => new(
        Blank with { Stop = new(reason), Warnings = warnings },
        [.. Enumerable.Repeat(double.NaN, Outcome.Size(Setup.Space.Count, 1))],
        offset: 0,
        iterations: 0);
}
