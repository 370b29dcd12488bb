using System.ComponentModel;
using ModelDsl.Batches;
using ModelDsl.Fitting;
using ModelDsl.Models;
using ModelDsl.Passes;

namespace ModelDsl;

/// <summary>
/// Equations with parameters, ready to be fitted. A model is immutable and may be used from several threads.
/// Wherever it takes a list of columns, the inputs come first, then the observed.
/// </summary>
public class Model
{
    private Graph? _graph;

    /// <summary>Wraps what a compiler made.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Model(ModelDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        Definition = definition;
        Parameters = [.. definition.Parameters.Select(parameter => parameter.Name)];
    }

    /// <summary>The model's name.</summary>
    public string Name => Definition.Name;

    /// <summary>The text that defines the model, or null for one written in C#.</summary>
    public string? Source => Definition.Source;

    /// <summary>The names of the inputs, such as x.</summary>
    public IReadOnlyList<string> Inputs => Definition.Inputs;

    /// <summary>The names of the observed values, such as y.</summary>
    public IReadOnlyList<string> Observed => Definition.Observed;

    /// <summary>The names of the parameters.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The number of equations, and so of residuals in each row.</summary>
    public int Equations => Kernel.OutputCount;

    internal ModelDefinition Definition { get; }

    internal Kernel Kernel => Definition.Residuals;

    internal int ColumnCount => Inputs.Count + Observed.Count;

    /// <summary>The expression graph; null for a model written in C#.</summary>
    internal Graph? Graph => Definition.Structure is { } structure ? _graph ??= new Graph(structure) : null;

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
        new(Fitter.Fit(this, columns, [], options));

    /// <summary>Fits many curves that share one x. A curve that fails leaves the others whole.</summary>
    /// <param name="x">The input, as long as one curve.</param>
    /// <param name="curves">The observed values of all curves, laid end to end.</param>
    /// <param name="options">Settings for every curve. Sigma and weights are as long as one curve, or as all.</param>
    public FitResult[] FitMany(ReadOnlySpan<double> x, ReadOnlySpan<double> curves, FitOptions? options = null) =>
        Batch.Fit(this, x, curves, [], options, static outcome => new FitResult(outcome));

    /// <summary>Fits each group of rows; with shared parameters, all groups in one joint fit.</summary>
    /// <param name="columns">The rows of all groups, in any order.</param>
    /// <param name="labels">The group of each row.</param>
    /// <param name="shared">The parameters that have one value for all groups.</param>
    /// <param name="options">Settings for every group.</param>
    public GroupedResult FitGroups(
        IReadOnlyList<ReadOnlyMemory<double>> columns,
        IReadOnlyList<string> labels,
        IReadOnlyList<string>? shared = null,
        FitOptions? options = null) =>
        Groups.Fit(this, columns, labels, shared ?? [], options ?? FitOptions.Default);

    /// <summary>The observed value that an equation gives for one row of inputs.</summary>
    /// <exception cref="ArgumentException">The equation is implicit, or a length is wrong.</exception>
    public double Evaluate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, int equation = 0) =>
        new Response(this, parameters, equation).At(inputs);

    /// <summary>Left side minus right side, not divided by any sigma: row by row, each equation in turn.</summary>
    public double[] Residuals(IReadOnlyList<ReadOnlyMemory<double>> columns, ReadOnlySpan<double> parameters) =>
        Engine.Widest.Outputs(Kernel, Rows.Of(this, columns), Checked(parameters), derivatives: false);

    internal double[] Checked(ReadOnlySpan<double> parameters) => parameters.Length == Parameters.Count
        ? parameters.ToArray()
        : throw Refusal.Of($"{Name} has {Parameters.Count} parameters, but {parameters.Length} values were given.");

    /// <summary>Whether an equation reads "observed = formula", and which column that is.</summary>
    internal bool IsExplicit(int equation, out int column)
    {
        column = Graph is { } graph ? graph.ExplicitColumns[equation] : Inputs.Count;
        return column >= Inputs.Count;
    }

    internal string ColumnName(int index) => index < Inputs.Count ? Inputs[index] : Observed[index - Inputs.Count];
}
