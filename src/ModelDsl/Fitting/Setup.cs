using ModelDsl.Models;
using ModelDsl.Objectives;
using ModelDsl.Passes;

namespace ModelDsl.Fitting;

/// <summary>A point within the bounds, and which of its values are only stand-ins for a missing start.</summary>
internal sealed record Start(double[] Point, bool[] Unknown)
{
    public bool IsComplete => !Unknown.AsSpan().Contains(true);
}

/// <summary>Merges what the models declare with the options, and refuses what makes no sense.</summary>
internal static class Setup
{
    public static FitOptions Checked(FitOptions? options)
    {
        options ??= FitOptions.Default;
        ArgumentNullException.ThrowIfNull(options.Solver);
        Refusal.Level(options.Level);
        return options switch
        {
            { Tolerance: not (>= 0 and < 1) } =>
                throw Refusal.Of($"The tolerance must be at least 0 and below 1, but is {options.Tolerance}."),
            { MaxIterations: < 0 } => throw Refusal.Of($"The iteration limit cannot be {options.MaxIterations}."),
            { Threads: < 1 } => throw Refusal.Of($"At least one thread is needed, not {options.Threads}."),
            { BootstrapSamples: < 20 } =>
                throw Refusal.Of($"A bootstrap needs at least 20 samples, not {options.BootstrapSamples}."),
            _ => options,
        };
    }

    /// <summary>
    /// The parameters of all models, merged by name. <paramref name="typed"/> is empty, or a whole start.
    /// </summary>
    public static (ParameterSpace Space, Start Start) Parameters(
        ReadOnlySpan<Model> models,
        IReadOnlyList<PriorDefinition> priors,
        ReadOnlySpan<double> typed,
        FitOptions options)
    {
        var declared = new List<ParameterDefinition>();
        var allPriors = new List<PriorDefinition>(priors);
        for (int m = 0; m < models.Length; m++)
        {
            if (!models[..m].Contains(models[m]))
            {
                Merge(declared, models[m], m == 0);
                allPriors.AddRange(models[m].Definition.Priors);
            }
        }

        int count = declared.Count;
        string[] names = [.. declared.ConvertAll(parameter => parameter.Name)];
        var space = new ParameterSpace(
            names, new double[count], new double[count], new bool[count], new Prior[allPriors.Count]);
        var start = new Start(new double[count], new bool[count]);
        RequireKnown(names, options.Start.Keys, "start");
        RequireKnown(names, options.Fixed.Keys, "fix");
        RequireKnown(names, options.Bounds.Keys, "bound");
        for (int j = 0; j < count; j++)
        {
            Place(space, start, j, declared[j], typed.IsEmpty ? null : typed[j], options);
        }

        for (int i = 0; i < allPriors.Count; i++)
        {
            PriorDefinition prior = allPriors[i];
            int j = IndexOf(names, prior.Parameter, "put a prior on");
            space.Priors[i] = double.IsFinite(prior.Mean)
                ? new(j, prior.Mean, Refusal.Positive(prior.Sigma, $"The sigma of the prior on {names[j]}"))
                : throw Refusal.Of($"The prior on {names[j]} must be finite, but is {prior.Mean}.");
            start.Point[j] = start.Unknown[j] && options.Search != Search.Off
                ? space.Clamp(j, prior.Mean)
                : start.Point[j];
        }

        return (space, start);
    }

    public static Term Term(Model model, Slice[] slices, FitOptions options, Loss? loss = null, Scale? scale = null) =>
        new(
            model,
            slices,
            LossOf(model, options, loss),
            (scale ?? options.Scale) is { } given ? given.Value : model.Definition.Scale);

    public static Loss LossOf(Model model, FitOptions options, Loss? loss = null) =>
        loss ?? options.Loss ?? model.Definition.Loss ?? Loss.L2();

    /// <summary>All the model's parameters, in its own order.</summary>
    public static Slice Whole(Model model, Rows rows)
    {
        var map = new int[model.Parameters.Count];
        for (int j = 0; j < map.Length; j++)
        {
            map[j] = j;
        }

        return new(rows, map);
    }

    public static int Threads(FitOptions options, Model model, Loss? loss = null) => options.Threads
        ?? (model is CustomModel || LossOf(model, options, loss).Shape is { CallsUser: true }
            ? 1 : Environment.ProcessorCount);

    public static Objective Objective(ParameterSpace space, Term[] terms, int threads) =>
        TooFewRows(space, terms) is { } refusal ? throw new ArgumentException(refusal) : new(space, terms, threads);

    /// <summary>Why there are too few rows for the free parameters, or null if there are enough.</summary>
    public static string? TooFewRows(ParameterSpace space, Term[] terms)
    {
        (long rows, long residuals) = (0, space.Priors.Length);
        foreach (Term term in terms)
        {
            (rows, residuals) = (rows + term.Count, residuals + ((long)term.Kept * term.Model.Equations));
        }

        FormattableString? refusal =
            Array.Exists(terms, term => term.Count == 0) ? $"There are no rows to fit."
            : residuals >= space.FreeCount && Array.TrueForAll(terms, term => term.Kept > 0) ? null
            : Array.Find(terms, term => term.Kept < term.Count) is { } trimmed
                ? $"{trimmed.Loss} keeps {trimmed.Kept} of the {trimmed.Count} rows, too few for {space.FreeCount} parameters. Raise its keep."
            : (FormattableString)$"There are fewer rows ({rows}) than parameters ({space.FreeCount}). Add rows, or fix some parameters.";
        return refusal is null ? null : FormattableString.Invariant(refusal);
    }

    public static int IndexOf(string[] names, string name, string action) =>
        Array.IndexOf(names, name) is >= 0 and var j
            ? j
            : throw Refusal.Of(
                $"There is no parameter \"{name}\" to {action}. The parameters are: {string.Join(", ", names)}.");

    private static void RequireKnown(string[] names, ICollection<string> given, string action)
    {
        foreach (string name in given)
        {
            IndexOf(names, name, action);
        }
    }

    private static void Merge(List<ParameterDefinition> declared, Model model, bool first)
    {
        foreach (ParameterDefinition parameter in model.Definition.Parameters)
        {
            int j = first ? -1 : declared.FindIndex(other => other.Name == parameter.Name);
            if (j < 0)
            {
                declared.Add(parameter);
                continue;
            }

            declared[j] = new(
                parameter.Name,
                declared[j].Start ?? parameter.Start,
                Math.Max(declared[j].Lower, parameter.Lower),
                Math.Min(declared[j].Upper, parameter.Upper));
        }
    }

    private static void Place(
        ParameterSpace space, Start start, int j, ParameterDefinition parameter, double? typed, FitOptions options)
    {
        string name = parameter.Name;
        bool bounded = options.Bounds.TryGetValue(name, out (double Lower, double Upper) bounds);
        (double lower, double upper) = bounded ? bounds : (parameter.Lower, parameter.Upper);
        if (!(lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity))
        {
            throw Refusal.Of($"The bounds of {name} leave no room: {lower}..{upper}.");
        }

        bool isFixed = options.Fixed.TryGetValue(name, out double value);
        double? given = isFixed || options.Start.TryGetValue(name, out value) ? value : typed;
        if (given is { } asked)
        {
            (lower, upper) = isFixed && !bounded ? (asked, asked) : (lower, upper);
            if (!(double.IsFinite(asked) && asked >= lower && asked <= upper))
            {
                string what = isFixed ? "fixed value" : "start";
                throw double.IsFinite(asked)
                    ? Refusal.Of($"The {what} of {name}, {asked}, lies outside its bounds {lower}..{upper}.")
                    : Refusal.Of($"The {what} of {name} must be finite, but is {asked}.");
            }
        }

        (space.Lower[j], space.Upper[j], space.Free[j]) = (lower, upper, !isFixed && lower < upper);
        given ??= parameter.Start;
        start.Unknown[j] = given is null && space.Free[j];
        start.Point[j] = space.Clamp(j, given ?? (lower <= 1 && upper >= 1 ? 1
            : double.IsFinite(upper - lower) ? (lower + upper) / 2
            : lower > 1 ? 2 * lower : upper - Math.Max(1, -upper)));
    }
}
