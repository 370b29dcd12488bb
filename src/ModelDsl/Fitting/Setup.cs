using ModelDsl.Evaluation;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Starts;

namespace ModelDsl.Fitting;

/// <summary>A model with its data, and what it does otherwise than the options say.</summary>
internal sealed record ModelData(
    ModelDefinition Model,
    IReadOnlyList<ReadOnlyMemory<double>> Columns,
    ReadOnlyMemory<double> Sigma,
    ReadOnlyMemory<double> Weights,
    Loss? Loss = null,
    Scale? Scale = null)
{
    public Rows Rows() => Evaluation.Rows.Of(Model.Core, Columns, Sigma, Weights);
}

/// <summary>All of a fit but its rows, checked: the options, the parameters and their start.</summary>
internal sealed record Setup(FitOptions Options, Controls Controls, ParameterSpace Space, Start Start, int Threads)
{
    /// <summary>In a joint fit, the parameters that all groups share.</summary>
    public int[]? Shared { get; init; }

    /// <summary><paramref name="typed"/> is empty, or a whole start.</summary>
    public static Setup Of(
        ModelData[] parts, IEnumerable<PriorDefinition> priors, ReadOnlySpan<double> typed, FitOptions options)
    {
        Controls controls = options.Checked();
        (ParameterSpace space, Start start) =
            Parameters.Of(Array.ConvertAll(parts, part => part.Model), priors, typed, options);
        bool callsUser = Array.Exists(
            parts, part => part.Model.Residuals is FunctionKernel || LossOf(part, options).Rho is { CallsUser: true });
        return new(options, controls, space, start, options.Threads ?? (callsUser ? 1 : Environment.ProcessorCount));
    }

    /// <summary>For each of many fits that run side by side.</summary>
    public Setup Each(int fits) => this with { Controls = Controls.Quiet(), Threads = Math.Max(1, Threads / fits) };

    /// <summary>A term of one block, whose model finds its parameters by name.</summary>
    public Term Term(ModelData part, Rows rows) =>
        Term(part, [new(rows, Array.ConvertAll(part.Model.Core.Parameters, name => Array.IndexOf(Space.Names, name)))]);

    public Term Term(ModelData part, ResidualBlock[] blocks) => new(
        part.Model.Core.Within(Space.Lower.At(blocks[0].Map), Space.Upper.At(blocks[0].Map)),
        Array.ConvertAll(blocks, block => block.Weighty()),
        LossOf(part, Options),
        (part.Scale ?? Options.Scale) is { } given ? given.Value : part.Model.Scale);

    /// <summary>Why there are too few rows for the free parameters, or null if there are enough.</summary>
    public string? TooFewRows(params Term[] terms)
    {
        (long rows, long residuals) = (0, Space.Priors.Length);
        foreach (Term term in terms)
        {
            (rows, residuals) = (rows + term.Count, residuals + ((long)term.Kept * term.Model.Equations));
        }

        FormattableString? refusal =
            Array.Find(terms, term => term.Count == 0) is { } empty
                ? $"There are no rows to fit{(empty.Blocks[0].Given > 0 ? ": every weight is 0" : "")}."
            : residuals >= Space.FreeCount && Array.TrueForAll(terms, term => term.Kept > 0) ? null
            : Array.Find(terms, term => term.Kept < term.Count) is { } trimmed
                ? $"{trimmed.Loss} keeps {trimmed.Kept} of the {trimmed.Count} rows, too few for {Space.FreeCount} parameters. Raise its keep."
            : (FormattableString)$"There are fewer rows ({rows}) than parameters ({Space.FreeCount}). Add rows, or fix some parameters.";
        return refusal is null ? null : FormattableString.Invariant(refusal);
    }

    private static Loss LossOf(ModelData part, FitOptions options) =>
        part.Loss ?? options.Loss ?? part.Model.Loss ?? Loss.L2();
}
