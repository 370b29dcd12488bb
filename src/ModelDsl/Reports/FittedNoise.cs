using ModelDsl.Evaluation;
using ModelDsl.Fitting;
using ModelDsl.NoiseModels;

namespace ModelDsl.Reports;

/// <summary>The noise that a fit took its rows to have, whether the model or the options said so.</summary>
internal sealed class FittedNoise
{
    private readonly Rows _rows;
    private readonly ResidualModel _model;

    public FittedNoise(Model model, IFittedRows data, FitOptions options)
    {
        var plan = new NoisePlan(new(model.Definition, data.AsFitted(), options));
        (_rows, _model) = (plan.Rows, plan.Around(model.Core));
    }

    public Weighting Weighting => _rows.Weighting;

    public bool IsOrthogonal => _model is SpreadModel { IsOrthogonal: true };

    public bool FollowsFit => _model is SpreadModel { FollowsFit: true };

    public int RowsLeftOut => Weighting == Weighting.Weights ? _rows.Columns[^1].Span.Count(0) : 0;

    /// <summary>What to call the <see cref="Residuals"/>.</summary>
    public string ResidualTitle => _model is LikelihoodModel { AreAllCounts: true } ? "deviance residual"
        : Weighting == Weighting.Sigma || _model.StatesNoise ? "residual / σ"
        : Weighting == Weighting.Weights ? "weighted residual"
        : "residual";

    /// <summary>The residuals of one equation at a group's rows, each as the fit weighed it.</summary>
    public double[] Residuals(FittedGroup group, int equation)
    {
        Rows rows = RowsOf(group);
        double[] all = rows.WithGaps(
            _model, Evaluator.Widest.Outputs(_model.Kernel, rows, group.Result!.Values, false));
        return [.. Enumerable.Range(0, rows.Count).Select(
            i => all[(i * _model.Equations) + equation] * rows.Precision(i))];
    }

    /// <summary>The absolute sigmas that a column has for itself; empty if it has none.</summary>
    public ReadOnlyMemory<double> Sigmas(FittedGroup group, int column) =>
        Weighting == Weighting.Sigma && _model is SpreadModel spreads ? spreads.Sigmas(RowsOf(group), column) : default;

    /// <summary>The one sigma that all residuals of a row have; empty if they have none, or several.</summary>
    public ReadOnlyMemory<double> ResidualSigmas(FittedGroup group) =>
        Weighting == Weighting.Sigma && _model is not SpreadModel ? group.Take(_rows.Columns[^1]) : default;

    private Rows RowsOf(FittedGroup group)
    {
        ReadOnlyMemory<double>[] columns = Array.ConvertAll(_rows.Columns, group.Take);
        var rows = new Rows(columns, columns[0].Length, Weighting);
        return _model is SpreadModel { FollowsFit: true } spreads && group.Result is { } result
            ? spreads.Reweighted(rows, [.. result.Values]).Rows
            : rows;
    }
}
