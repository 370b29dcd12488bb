using ModelDsl.Dynamic.Emit;
using ModelDsl.Language;
using ModelDsl.Language.Binding;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Models;

namespace ModelDsl;

/// <summary>The models and losses of a .fit file, compiled at run time. It may be used from several threads.</summary>
public sealed class ModelFile
{
    private readonly FitFile _file;

    private ModelFile(FitFile file) => _file = file;

    /// <summary>The names of the models, in the order written.</summary>
    public IReadOnlyList<string> ModelNames => _file.Models.ConvertAll(model => model.Name);

    /// <summary>Reads the text of a .fit file, or a formula.</summary>
    /// <param name="text">The text itself, not a path.</param>
    /// <param name="fileName">Appears in messages. Without its folder and extension, it names a bare formula.</param>
    /// <param name="columns">The names of a table's columns. A bare formula takes these as data.</param>
    /// <exception cref="ModelSyntaxException">The text has mistakes.</exception>
    public static ModelFile Parse(string text, string? fileName = null, IEnumerable<string>? columns = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new ModelFile(Reported(() => new FitFile(text, fileName, columns).Checked()));
    }

    /// <summary>Reads a text as <see cref="Parse"/> does, but a bare formula has no data beyond those named.</summary>
    /// <param name="text">The text itself, such as the Source of a stored model.</param>
    /// <param name="fileName">Appears in messages. Without its folder and extension, it names a bare formula.</param>
    /// <param name="data">The inputs and the observed. All other names are parameters, on either side.</param>
    /// <exception cref="ModelSyntaxException">The text has mistakes.</exception>
    public static ModelFile ParseWithData(string text, string? fileName, IEnumerable<string> data)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(data);
        return new ModelFile(Reported(() => new FitFile(text, fileName, data, isExact: true).Checked()));
    }

    /// <summary>Compiles a model. Keep the result: each call compiles anew.</summary>
    /// <param name="name">Its name, or null for the only one. A bare formula without a file takes this name.</param>
    /// <exception cref="ModelSyntaxException">There is no such model.</exception>
    public Model GetModel(string? name = null)
    {
        var model = Reported(() => _file.GetModel(name));
        return new Model(new ModelDefinition
        {
            Name = name ?? model.Name,
            Source = model.Source,
            Inputs = model.Inputs.AsReadOnly(),
            Observed = model.Observed.AsReadOnly(),
            Parameters = model.Parameters.ConvertAll(p => new ParameterDefinition(p.Name, p.Start, p.Lower, p.Upper)),
            Residuals = Assembler.Of(model.Kernel!),
            Sketch = model.Sketch,
            Structure = model.Structure,
            DerivedNames = model.DerivedNames,
            Derived = model.DerivedKernel is { } derived ? Assembler.Of(derived) : null,
            NoiseColumns = model.NoiseColumns.AsReadOnly(),
            Spreads = model.Spreads.ConvertAll(spread => new SpreadDefinition(
                spread.Syntax.Name.Text, spread.Syntax.IsWeight, spread.FollowsFit, new DynamicKernel(spread.Kernel!))),
            Distributions = model.ArgumentKernel is null ? [] : model.Equations.ConvertAll(e => e.Distribution!),
            DistributionArguments = model.ArgumentKernel is { } arguments ? Assembler.Of(arguments) : null,
            FitsDeviation = model.FitsDeviation,
            Slopes = () => model.Slopes.Value is { } slopes ? new DynamicKernel(slopes) : null,
            Priors = model.Priors.ConvertAll(prior => new PriorDefinition(prior.Parameter, prior.Mean, prior.Sigma)),
            Constraints = model.Constraints.ConvertAll(c => new Constraint(c.Terms.ToDictionary(), c.Lower, c.Upper)),
            Loss = model.Loss is { } loss ? Compile(loss) : null,
            Scale = model.Scale,
        });
    }

    /// <summary>A built-in loss or one that the file defines, as in <c>huber</c> or <c>logcosh(2)</c>.</summary>
    /// <exception cref="ModelSyntaxException">The text names no loss, or its arguments do not suit it.</exception>
    public Loss GetLoss(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Compile(Reported(() => _file.GetLoss(text)));
    }

    private static T Reported<T>(Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (LanguageException mistakes)
        {
            throw new ModelSyntaxException(mistakes);
        }
    }

    private Loss Compile(BoundLoss loss)
    {
        if (loss.Definition is not { } definition)
        {
            return CompiledLoss.BuiltIn(loss.Name, loss.Arguments);
        }

        try
        {
            return CompiledLoss.FromKernel(loss.Name, new DynamicKernel(definition.Kernel!), loss.Arguments);
        }
        catch (ArgumentException refusal)
        {
            var span = definition.Syntax.Name.Span;
            var mistake = new Diagnostic(Fault.InvalidLoss, _file.Source, span, refusal.Message);
            throw new ModelSyntaxException(new LanguageException([mistake]));
        }
    }
}
