using ModelDsl.Catalog;
using ModelDsl.Evaluation;
using ModelDsl.Fitting;
using ModelDsl.Verdicts;

namespace ModelDsl;

/// <summary>A model written in C#, with one observed value. See <see cref="Model.FromFunction"/> too.</summary>
public abstract class CustomModel : Model
{
    private readonly FunctionKernel _kernel;

    /// <summary>Names the parameters, and says how many inputs there are.</summary>
    protected CustomModel(IReadOnlyList<string> parameters, int inputs = 1)
        : base(Define(parameters, inputs))
    {
        _kernel = (FunctionKernel)Core.Kernel;
        _kernel.Bind(Value, Gradient);
    }

    /// <summary>Compares the model's gradient with finite differences.</summary>
    /// <param name="inputs">A column for each input: the rows at which to compare.</param>
    /// <param name="parameters">The point at which to compare.</param>
    /// <returns>
    /// A <c>wrong_gradient</c> warning for each parameter whose derivative is wrong; empty if all agree.
    /// </returns>
    public IReadOnlyList<FitWarning> CheckGradient(
        IReadOnlyList<ReadOnlyMemory<double>> inputs, ReadOnlySpan<double> parameters) =>
        GradientCheck.Run(Core, Rows.OfInputs(Core, inputs), Core.Checked(parameters));

    /// <summary>The value that the observed is compared with.</summary>
    protected abstract double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters);

    /// <summary>Writes the derivative of the value by each parameter. By default, as finite differences.</summary>
    protected virtual void Gradient(
        ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, Span<double> gradient) =>
        _kernel.Differences(inputs, parameters, gradient);

    private static ModelDefinition Define(IReadOnlyList<string> parameters, int inputs)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        ArgumentOutOfRangeException.ThrowIfNegative(inputs);
        if (parameters.Count == 0 || parameters.Any(string.IsNullOrWhiteSpace)
            || parameters.Distinct().Count() < parameters.Count)
        {
            throw Refusal.Of($"A model needs at least one parameter, and each needs a name of its own.");
        }

        return new()
        {
            Name = "Function",
            Inputs = inputs == 1
                ? ["x"]
                : [.. Enumerable.Range(1, inputs).Select(i => FormattableString.Invariant($"x{i}"))],
            Observed = ["y"],
            Parameters = [.. parameters.Select(name => new ParameterDefinition(name))],
            Residuals = new FunctionKernel(parameters.Count, inputs),
        };
    }
}

internal sealed class DelegateModel(
    IReadOnlyList<string> names, ModelFunction function, ModelGradient? derivatives, int inputs)
    : CustomModel(names, inputs)
{
    private readonly ModelFunction _function = function ?? throw new ArgumentNullException(nameof(function));

    protected override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters) =>
        _function(inputs, parameters);

    protected override void Gradient(
        ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        if (derivatives is null)
        {
            base.Gradient(inputs, parameters, gradient);
        }
        else
        {
            derivatives(inputs, parameters, gradient);
        }
    }
}
