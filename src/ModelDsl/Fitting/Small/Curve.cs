using ModelDsl.Evaluation;

namespace ModelDsl.Fitting;

/// <summary>The rows of a model of one input and one observed value, with any sigmas or weights.</summary>
internal readonly record struct Curve(ReadOnlyMemory<double> X, ReadOnlyMemory<double> Y, ReadOnlyMemory<double> Spread)
{
    public static Curve Of(Rows rows) =>
        new(rows.Columns[0], rows.Columns[1], rows.Weighting == Weighting.None ? default : rows.Columns[^1]);
}
