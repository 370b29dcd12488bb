using System.ComponentModel;
using ModelDsl.Calculus;
using ModelDsl.Fitting;
using ModelDsl.NoiseModels;
using ModelDsl.Starts;

namespace ModelDsl.Models;

/// <summary>Everything that a compiler hands over about one model. Generated code creates it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModelDefinition
{
    /// <summary>The model's name.</summary>
    public required string Name { get; init; }

    /// <summary>Text that parses back to this model.</summary>
    public string? Source { get; init; }

    /// <summary>The names of the first columns.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    /// <summary>The names of the columns after the inputs.</summary>
    public required IReadOnlyList<string> Observed { get; init; }

    /// <summary>The parameters, in the kernel's order.</summary>
    public required IReadOnlyList<ParameterDefinition> Parameters { get; init; }

    /// <summary>Gives left side minus right side, for each equation.</summary>
    public required Kernel Residuals { get; init; }

    /// <summary>
    /// The equations as a graph, one token a node: <c>c0</c> a column, <c>p0</c> a parameter, <c>#1.5</c> a constant,
    /// <c>mul:1,2</c> an operation on earlier nodes, <c>via0:1,2</c> a state, root or integral that depends on
    /// those, and <c>eq:0,3</c> an equation.
    /// </summary>
    public string? Structure { get; init; }

    /// <summary>
    /// For a model with states, roots or integrals: a structure of all its equations, in which those are further
    /// columns.
    /// </summary>
    public string? Sketch { get; init; }

    /// <summary>The names of the derived values.</summary>
    public IReadOnlyList<string> DerivedNames { get; init; } = [];

    /// <summary>Reads no column, and gives each derived value.</summary>
    public Kernel? Derived { get; init; }

    /// <summary>What is known of the parameters beforehand.</summary>
    public IReadOnlyList<PriorDefinition> Priors { get; init; } = [];

    /// <summary>The linear equalities and inequalities that the model declares.</summary>
    public IReadOnlyList<Constraint> Constraints { get; init; } = [];

    /// <summary>The loss that the model names.</summary>
    public Loss? Loss { get; init; }

    /// <summary>The fixed scale that the model names.</summary>
    public double? Scale { get; init; }

    /// <summary>The names of the columns after the observed, which only sigmas or weights use.</summary>
    public IReadOnlyList<string> NoiseColumns { get; init; } = [];

    /// <summary>The sigmas or weights that the model declares.</summary>
    public IReadOnlyList<SpreadDefinition> Spreads { get; init; } = [];

    /// <summary>The name of each equation's distribution; empty if they have none.</summary>
    public IReadOnlyList<string> Distributions { get; init; } = [];

    /// <summary>
    /// Gives the arguments of each in turn: of <c>poisson</c> the mean, of <c>binomial</c> the chance and the trials,
    /// and of <c>normal</c> the residual and the deviation.
    /// </summary>
    public Kernel? DistributionArguments { get; init; }

    /// <summary>Whether a deviation holds parameters.</summary>
    public bool FitsDeviation { get; init; }

    /// <summary>
    /// Makes the kernel that errors in the inputs need, or null if the model is too large. For each equation it gives
    /// the residual's derivative by each column, then the residual.
    /// </summary>
    public Func<Kernel?>? Slopes { get; init; }

    internal Kernel? SlopeKernel => field ??= Slopes?.Invoke() ?? Composition.SlopesOf(Residuals);

    internal LikelihoodModel? Likelihood => DistributionArguments is null
        ? null
        : field ??= new(Core, DistributionArguments, [.. Distributions.Select(Distribution.Named)], FitsDeviation);

    internal ResidualModel Core => field ??=
        new(Name, Inputs, Observed, [.. Parameters.Select(p => p.Name)], Residuals)
        {
            Structure = Structure,
            Sketch = Sketch,
        };
}

/// <summary>One parameter as its model declares it.</summary>
/// <param name="name">Its name.</param>
/// <param name="start">Its start value, if it has one.</param>
/// <param name="lower">Its lower bound.</param>
/// <param name="upper">Its upper bound.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ParameterDefinition(
    string name, double? start = null, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
{
    internal string Name { get; } = name;

    internal double? Start { get; } = start;

    internal double Lower { get; } = lower;

    internal double Upper { get; } = upper;
}

/// <summary>A normal prior on one parameter.</summary>
/// <param name="parameter">The parameter's name.</param>
/// <param name="mean">The expected value.</param>
/// <param name="sigma">The standard deviation around it.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PriorDefinition(string parameter, double mean, double sigma)
{
    internal string Parameter { get; } = parameter;

    internal double Mean { get; } = mean;

    internal double Sigma { get; } = sigma;
}
