using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Verdicts;

namespace ModelDsl.Fitting;

/// <summary>Curves laid end to end, with one x, and sigmas or weights for one curve or for all.</summary>
internal sealed class Batch : ICurves
{
    private readonly ModelData _data;
    private readonly ReadOnlyMemory<double> _x, _observed, _spread;
    private readonly Setup _setup;

    /// <summary>A term on as many rows as a curve has.</summary>
    private readonly Term _term;

    /// <summary>The summary of a curve that is not fitted.</summary>
    private readonly Summary _blank;

    private Action<int, Outcome> _keep = (_, _) => { };

    private Batch(
        ModelDefinition model, ReadOnlyMemory<double> x, ReadOnlyMemory<double> observed, ReadOnlySpan<double> start,
        FitOptions options)
    {
        ReadOnlyMemory<double> sigma = options.SigmaOf(x.Length);
        (_x, _observed, _spread, Count) =
            (x, observed, sigma.IsEmpty ? options.Weights : sigma, observed.Length / x.Length);
        _data = new(model, [x, x], options) { Sigma = First(sigma), Weights = First(options.Weights) };
        _setup = Setup.Of([_data], [], start, options);
        Weighting weighting = Rows.Of(model.Core, [x, x], _data.Sigma, _data.Weights).Weighting;
        _term = _setup.Term(_data, model.Core, [ResidualBlock.Whole(model.Core, new([x, x], x.Length))]);
        Interval range = DataCheck.Run(model.Core, _term.Blocks[0], 1).Ranges[0];
        DataCheck.Spread(_spread.Span, weighting);
        var method = new Method(weighting, options.Interval, options.Level);
        _blank = new(model, method, _setup.Space, default, _term.Loss, x.Length, 1, 1) { Ranges = [range] };

        ReadOnlyMemory<double> First(ReadOnlyMemory<double> values) =>
            values.Length == observed.Length && !values.IsEmpty ? values[..x.Length] : values;
    }

    public int Count { get; }

    public bool AreAlike => true;

    public Curve this[int index] => new(
        _x,
        _observed.Slice(index * _x.Length, _x.Length),
        _spread.Length <= _x.Length ? _spread : _spread.Slice(index * _x.Length, _x.Length));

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
            var results = new TResult[batch.Count];
            if (batch.Count > 0)
            {
                batch._keep = batch._setup.TooFewRows(batch._term) is { } refusal
                    ? throw new ArgumentException(refusal)
                    : (index, outcome) => results[index] = wrap(outcome);
                Fleet.Fit(batch, batch._data, batch._setup, batch._blank.Method.Weighting);
            }

            return results;
        }
    }

    public void Keep(int index, Outcome outcome) => _keep(index, outcome);

    public Outcome? FitAlone(int index, Setup setup)
    {
        Outcome outcome = Alone(this[index], setup);
        Keep(index, outcome);
        return outcome;
    }

    private Outcome Alone(Curve curve, Setup each)
    {
        ReadOnlySpan<double> values = curve.Y.Span;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]) && (_spread.IsEmpty || curve.Spread.Span[i] != 0))
            {
                return Unfitted(StopReason.NotFinite, Warnings.BadData(_term.Model.ColumnName(1), values[i], i));
            }
        }

        Term term;
        try
        {
            var plan = new NoisePlan(_data with
            {
                Columns = [_x, curve.Y],
                Sigma = _data.Sigma.IsEmpty ? default : curve.Spread,
                Weights = _data.Weights.IsEmpty ? default : curve.Spread,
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
        _blank with { Stop = new(reason), Warnings = warnings },
        [.. Enumerable.Repeat(double.NaN, Outcome.Size(_setup.Space.Count, 1))],
        offset: 0,
        iterations: 0);
}
