using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Estimators;

/// <summary>
/// The unit in which the residuals of an implicit equation compare between points. Its parameters can shrink the
/// residual everywhere, as when an ellipse grows without end or an equation collapses to y = y. A fit is only as good
/// as its residuals are small beside those of places where there are no data, so those are the unit.
/// </summary>
/// <remarks>
/// The residual's gradient in the data would serve as well near a good fit, but a steep exponential or a fast wave
/// makes that as large as it likes.
/// </remarks>
internal sealed class Yardstick
{
    private const int Places = 128;

    /// <summary>Below the median, since the residual may grow without limit on one whole side of the curve.</summary>
    private const double Quantile = 0.4;

    /// <summary>The share of a column's values at each end that may be wrong, and that the box leaves out.</summary>
    private const double Tail = 0.02;

    private readonly ResidualModel _model;
    private readonly Rows _places;
    private readonly double _precision;

    private Yardstick(ResidualModel model, Rows rows)
    {
        var columns = new ReadOnlyMemory<double>[model.ColumnCount];
        var random = new SplitMix(0, Places);
        for (int c = 0; c < columns.Length; c++)
        {
            double[] values = rows.Columns[c].ToArray();
            int skipped = (int)(Tail * values.Length);
            double low = Selection.Partition(values, skipped);
            double high = Selection.Partition(values, values.Length - 1 - skipped);
            var cells = new double[Places];
            for (int i = 0; i < Places; i++)
            {
                cells[i] = low + ((high - low) * random.Uniform());
            }

            columns[c] = cells;
        }

        var precisions = new double[rows.Count];
        for (int i = 0; i < precisions.Length; i++)
        {
            precisions[i] = rows.Precision(i);
        }

        (_model, _places) = (model, new(columns, Places));
        _precision = Selection.Partition(precisions, rows.Count / 2);
    }

    /// <summary>Null where the data themselves fix the unit.</summary>
    public static Yardstick? Of(ResidualModel model, Rows rows) => CanCollapse(model) ? new(model, rows) : null;

    public static bool IsNeeded(Objective objective) =>
        Array.Exists(objective.Terms, static term => CanCollapse(term.Model));

    /// <summary>The typical size of a weighted residual in the box around the data; NaN if there is none.</summary>
    public double At(double[] point)
    {
        double[] outputs = Evaluator.Widest.Outputs(_model.Kernel, _places, point, derivatives: false);
        Span<double> sizes = stackalloc double[Places];
        double logarithms = 0;
        for (int e = 0; e < _model.Equations; e++)
        {
            int count = 0;
            for (int i = e; i < outputs.Length; i += _model.Equations)
            {
                sizes[count] = Math.Abs(outputs[i]);
                count += double.IsNaN(outputs[i]) ? 0 : 1;
            }

            logarithms += Math.Log(count > 0 ? Selection.Partition(sizes[..count], (int)(Quantile * count)) : 0);
        }

        return double.IsFinite(logarithms) ? _precision * Math.Exp(logarithms / _model.Equations) : double.NaN;
    }

    /// <summary>
    /// An equation cannot collapse if it has a column that meets the parameters in sums alone, as the y of
    /// log(y) = a·x does. Nor is there room around the data of a single column to tell.
    /// </summary>
    private static bool CanCollapse(ResidualModel model)
    {
        if (model is not { IsPlain: true, Graph: { } graph, ColumnCount: > 1 }
            || !graph.ExplicitColumns.AsSpan().Contains(-1))
        {
            return false;
        }

        Node[] nodes = graph.Nodes;
        bool[] fitted = graph.Reach(static leaf => leaf.Kind == NodeKind.Parameter);
        bool[] loose = Array.ConvertAll(nodes, static node => node.Kind == NodeKind.Equation);
        for (int column = 0; column < model.ColumnCount; column++)
        {
            bool[] reads = graph.Reach(leaf => leaf.Kind == NodeKind.Column && leaf.Index == column);
            var scaled = new bool[nodes.Length];
            for (int i = 0; i < nodes.Length; i++)
            {
                bool adds = nodes[i].Kind is NodeKind.Add or NodeKind.Subtract or NodeKind.Negate or NodeKind.Equation;
                scaled[i] = adds ? Array.Exists(nodes[i].Operands, k => scaled[k]) : reads[i] && fitted[i];
                loose[i] &= scaled[i] || !reads[i];
            }
        }

        return loose.AsSpan().Contains(true);
    }
}
