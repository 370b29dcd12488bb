using ModelDsl.Evaluation;
using ModelDsl.Losses;
using ModelDsl.Objectives;
using ModelDsl.Solvers;
using ModelDsl.Starts;

namespace ModelDsl.Fitting;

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
        bool callsUser = false;
        foreach (ModelData part in parts)
        {
            callsUser |= part.Model.Residuals is FunctionKernel || LossOf(part, options).Rho is { CallsUser: true }
                || (part.Spreads is { Count: > 0 } spreads
                    && spreads.Values.Any(spread => spread is { CallsUser: true }));
        }

        return new(options, controls, space, start, options.Threads ?? (callsUser ? 1 : Environment.ProcessorCount));
    }

    /// <summary>For each of many fits that run side by side.</summary>
    public Setup Each(int fits) => this with { Controls = Controls.Quiet(), Threads = Math.Max(1, Threads / fits) };

    /// <summary>A term of one block, whose model finds its parameters by name.</summary>
    public Term Term(NoisePlan plan, Rows rows) => Term(
        plan, [new(rows, Array.ConvertAll(plan.Data.Model.Core.Parameters, name => Array.IndexOf(Space.Names, name)))]);

    public Term Term(NoisePlan plan, ResidualBlock[] blocks) => Term(
        plan.Data,
        plan.Around(plan.Data.Model.Core.Within(Space.Lower.At(blocks[0].Map), Space.Upper.At(blocks[0].Map))),
        blocks);

    public Term Term(ModelData part, ResidualModel model, ResidualBlock[] blocks)
    {
        Loss loss = LossOf(part);
        if (loss.IsRobust && part.Model.FitsDeviation)
        {
            throw Refusal.Of($"Under the loss {loss}, a deviation has no likelihood to fit its parameters by. State the noise instead, as in: sigma y = 0.1*fitted.");
        }

        if (Options.Interval >= IntervalMethod.Sandwich && loss.Kind is LossKind.Absolute or LossKind.Trimmed)
        {
            throw Refusal.Of($"Sandwich and serial intervals need a smooth loss, which {loss} is not. Use huber or mm, or the bootstrap.");
        }

        return new(
            model,
            Array.ConvertAll(blocks, block => (model.IsClosed ? block : OnCourse(block)).Weighty(model)),
            loss,
            ScaleOf(part));
    }

    public Loss LossOf(ModelData part) => LossOf(part, Options);

    /// <summary>Null where it is automatic.</summary>
    public double? ScaleOf(ModelData part) =>
        (part.Scale ?? Options.Scale) is { } given ? given.Value : part.Model.Scale;

    /// <summary>Why there are too few rows for the free parameters, or null if there are enough.</summary>
    public string? TooFewRows(params Term[] terms)
    {
        (long rows, long residuals) = (0, Space.Priors.Length);
        foreach (Term term in terms)
        {
            (rows, residuals) = (rows + term.Count, residuals + term.Cells(term.Kept));
        }

        FormattableString? refusal =
            Array.Find(terms, term => term.Count == 0) is { } empty
                ? $"There are no rows to fit{(empty.Blocks[0].Given > 0 ? empty.Model.IsClosed ? ": every weight is 0" : ": no row has both a weight and an observed value" : "")}."
            : residuals >= Space.Dimension && Array.TrueForAll(terms, term => term.Kept > 0) ? null
            : Array.Find(terms, term => term.Kept < term.Count) is { } trimmed
                ? $"{trimmed.Loss} keeps {trimmed.Kept} of the {trimmed.Count} rows, too few for {Space.Dimension} parameters. Raise its keep."
            : (FormattableString)$"There are fewer rows ({rows}) than parameters ({Space.Dimension}). Add rows, or fix some parameters.";
        return refusal is null ? null : FormattableString.Invariant(refusal);
    }

    private ResidualBlock OnCourse(ResidualBlock block) => block with
    {
        Rows = block.Rows.On(new(
            block.Rows.Columns, Course.AccuracyFor(Options.Tolerance), Options.CancellationToken)),
    };

    private static Loss LossOf(ModelData part, FitOptions options) =>
        part.Loss ?? options.Loss ?? part.Model.Loss ?? Loss.L2();
}
