using ModelDsl.Evaluation;

namespace ModelDsl;

/// <summary>
/// How uncertain one data name is, for <see cref="FitOptions.Spreads"/>. A sigma is an absolute standard deviation. A
/// weight is a relative 1/variance, and one of 0 leaves its row out.
/// </summary>
public sealed class Spread
{
    private readonly Func<Rows, ReadOnlyMemory<double>> _values;

    private Spread(
        bool isWeight, bool followsFit, ReadOnlyMemory<double>[] sources, Func<Rows, ReadOnlyMemory<double>> values) =>
        (IsWeight, FollowsFit, Sources, _values) = (isWeight, followsFit, sources, values);

    internal bool IsWeight { get; }

    /// <summary>Whether it reads the fitted value, after its sources.</summary>
    internal bool FollowsFit { get; }

    /// <summary>The columns that it reads.</summary>
    internal ReadOnlyMemory<double>[] Sources { get; }

    internal bool CallsUser { get; private init; }

    internal string Kind => IsWeight ? "weight" : "sigma";

    /// <summary>One sigma for all rows.</summary>
    public static Spread Sigma(double value) => Of(value, isWeight: false);

    /// <summary>A sigma for each row.</summary>
    public static Spread Sigma(ReadOnlyMemory<double> values) => Of(values, isWeight: false);

    /// <summary>A sigma that follows the curve's value. The fit is reweighted until it settles.</summary>
    public static Spread Sigma(Func<double, double> ofFitted) => Of(ofFitted, isWeight: false);

    /// <summary>One weight for all rows.</summary>
    public static Spread Weight(double value) => Of(value, isWeight: true);

    /// <summary>A weight for each row.</summary>
    public static Spread Weight(ReadOnlyMemory<double> values) => Of(values, isWeight: true);

    /// <summary>A weight that follows the curve's value. The fit is reweighted until it settles.</summary>
    public static Spread Weight(Func<double, double> ofFitted) => Of(ofFitted, isWeight: true);

    internal static Spread Of(ReadOnlyMemory<double> values, bool isWeight) =>
        new(isWeight, false, [values], rows => rows.Columns[0]);

    internal static Spread Of(SpreadDefinition formula, ReadOnlyMemory<double>[] sources) => new(
        formula.IsWeight, formula.FollowsFit, sources,
        rows => Evaluator.Widest.Outputs(formula.Kernel, rows, [], derivatives: false));

    internal static Spread Of(double value, bool isWeight)
    {
        // Fresh memory for a long column costs as much as a pass over it, so the next fit gets the same.
        double[] kept = [];
        return new(isWeight, false, [], rows =>
            (kept is var own && own.Length >= rows.Count ? own : kept = [.. Enumerable.Repeat(value, rows.Count)])
                .AsMemory(0, rows.Count));
    }

    /// <param name="sources">Some rows of <see cref="Sources"/>.</param>
    /// <param name="fitted">The curve's value at each.</param>
    internal ReadOnlyMemory<double> Values(
        ReadOnlySpan<ReadOnlyMemory<double>> sources, ReadOnlyMemory<double> fitted) =>
        _values(new([.. sources, fitted], fitted.Length));

    private static Spread Of(Func<double, double> ofFitted, bool isWeight)
    {
        ArgumentNullException.ThrowIfNull(ofFitted);
        return new(isWeight, true, [], rows => Array.ConvertAll(rows.Columns[0].ToArray(), ofFitted.Invoke))
        {
            CallsUser = true,
        };
    }
}
