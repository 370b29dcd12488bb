using System.ComponentModel;
using ModelDsl.Evaluation;
using ModelDsl.Fitting;
using ModelDsl.Inference;

namespace ModelDsl;

/// <summary>
/// Equations with parameters, ready to be fitted. A model is immutable and may be used from several threads.
/// Wherever it takes a list of columns, the inputs come first, then the observed.
/// </summary>
public class Model
{
    /// <summary>Wraps what a compiler made.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Model(ModelDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        Definition = definition;
        Parameters = Core.Parameters.AsReadOnly();
    }

    /// <summary>The model's name.</summary>
    public string Name => Definition.Name;

    /// <summary>The text that defines the model, or null for one written in C#.</summary>
    public string? Source => Definition.Source;

    /// <summary>The names of the inputs, such as x.</summary>
    public IReadOnlyList<string> Inputs => Definition.Inputs;

    /// <summary>The names of the observed values, such as y.</summary>
    public IReadOnlyList<string> Observed => Definition.Observed;

    /// <summary>The names that only its sigmas or weights use. A fit takes their columns after the observed.</summary>
    public IReadOnlyList<string> NoiseColumns => Definition.NoiseColumns;

    /// <summary>The names of the parameters.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The number of equations, and so of residuals in each row.</summary>
    public int Equations => Core.Equations;

    internal ModelDefinition Definition { get; }

    internal ResidualModel Core => Definition.Core;

    private protected CurveValues Curve => field ??= new(Core);

    /// <summary>A model from C# code, for what no formula can express.</summary>
    /// <param name="parameters">The names of the parameters.</param>
    /// <param name="function">Gives the value that the observed is compared with.</param>
    /// <param name="gradient">Gives the derivatives. Without it they come from finite differences.</param>
    /// <param name="inputs">The number of inputs.</param>
    public static CustomModel FromFunction(
        IReadOnlyList<string> parameters, ModelFunction function, ModelGradient? gradient = null, int inputs = 1) =>
        new DelegateModel(parameters, function, gradient, inputs);

    /// <summary>Fits a model of two columns.</summary>
    /// <exception cref="ArgumentException">The data or the options cannot be used; the message says why.</exception>
    public unsafe FitResult Fit(ReadOnlySpan<double> x, ReadOnlySpan<double> y, FitOptions? options = null)
    {
        fixed (double* first = x, second = y)
        {
            return Fit([Borrowed.Of(first, x.Length), Borrowed.Of(second, y.Length)], options);
        }
    }

    /// <summary>Fits a model of any number of columns.</summary>
    /// <exception cref="ArgumentException">The data or the options cannot be used; the message says why.</exception>
    public FitResult Fit(IReadOnlyList<ReadOnlyMemory<double>> columns, FitOptions? options = null) =>
        new(this, FitColumns(columns, [], options));

    /// <summary>Fits many curves that share one x. A curve that fails leaves the others whole.</summary>
    /// <param name="x">The input, as long as one curve.</param>
    /// <param name="curves">The observed values of all curves, laid end to end.</param>
    /// <param name="options">Settings for every curve. Sigma and weights are as long as one curve, or as all.</param>
    public FitResult[] FitMany(ReadOnlySpan<double> x, ReadOnlySpan<double> curves, FitOptions? options = null) =>
        Batch.Fit(Definition, x, curves, [], options ?? FitOptions.Default, outcome => new FitResult(this, outcome));

    /// <summary>Fits each group of rows; with shared parameters, all groups in one joint fit.</summary>
    /// <param name="columns">The rows of all groups, in any order.</param>
    /// <param name="labels">The group of each row.</param>
    /// <param name="shared">The parameters that have one value for all groups.</param>
    /// <param name="options">Settings for every group.</param>
    public GroupedResult FitGroups(
        IReadOnlyList<ReadOnlyMemory<double>> columns,
        IReadOnlyList<string> labels,
        IReadOnlyList<string>? shared = null,
        FitOptions? options = null)
    {
        options ??= FitOptions.Default;
        return new(
            this, Groups.Fit(new(Definition, columns, options), labels, shared ?? [], options));
    }

    /// <summary>The observed value that an equation gives for one row of inputs.</summary>
    /// <exception cref="ArgumentException">The equation is implicit, or a length is wrong.</exception>
    public double Evaluate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, int equation = 0) =>
        Curve.At(inputs, parameters, equation);

    /// <summary>The observed value that an equation gives at each x, for a model of one input.</summary>
    /// <param name="x">The input, row by row.</param>
    /// <param name="parameters">The values of the parameters.</param>
    /// <param name="destination">Takes a value for each row. It may be <paramref name="x"/> itself.</param>
    /// <param name="equation">Which equation to evaluate.</param>
    /// <exception cref="ArgumentException">
    /// The equation is implicit, a length is wrong, or the destination overlaps part of the input.
    /// </exception>
    public unsafe void Evaluate(
        ReadOnlySpan<double> x, ReadOnlySpan<double> parameters, Span<double> destination, int equation = 0)
    {
        fixed (double* start = x)
        {
            Curve.Fill([new PinnedColumn(start, x.Length)], parameters, equation, destination);
        }
    }

    /// <summary>The observed value that an equation gives for each row of any number of inputs.</summary>
    /// <param name="columns">A column for each input.</param>
    /// <param name="parameters">The values of the parameters.</param>
    /// <param name="destination">Takes a value for each row. It may be one of the columns.</param>
    /// <param name="equation">Which equation to evaluate.</param>
    /// <exception cref="ArgumentException">
    /// The equation is implicit, a length is wrong, or the destination overlaps part of a column.
    /// </exception>
    public void Evaluate(
        ReadOnlySpan<ReadOnlyMemory<double>> columns, ReadOnlySpan<double> parameters, Span<double> destination,
        int equation = 0) =>
        Curve.Fill(columns, parameters, equation, destination);

    /// <summary>Left side minus right side, not divided by any sigma: row by row, each equation in turn.</summary>
    public double[] Residuals(IReadOnlyList<ReadOnlyMemory<double>> columns, ReadOnlySpan<double> parameters)
    {
        var rows = Rows.Of(Core, columns);
        return rows.WithGaps(Core, Evaluator.Widest.Outputs(Core.Kernel, rows, Core.Checked(parameters), false));
    }

    /// <summary>The text that defines the model, or else its name.</summary>
    public override string ToString() => Source ?? Name;

    internal Outcome FitColumns(
        IReadOnlyList<ReadOnlyMemory<double>> columns, ReadOnlySpan<double> start, FitOptions? options)
    {
        options ??= FitOptions.Default;
        return SingleFit.Fit(new(Definition, columns, options), start, options);
    }
}
