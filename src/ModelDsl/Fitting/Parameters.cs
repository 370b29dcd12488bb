using ModelDsl.Objectives;
using ModelDsl.Starts;

namespace ModelDsl.Fitting;

/// <summary>Merges the parameters that models declare with the options, and refuses what makes no sense.</summary>
internal static class Parameters
{
    /// <summary>Those of all models, by name. <paramref name="typed"/> is empty, or a whole start.</summary>
    public static (ParameterSpace Space, Start Start) Of(
        ReadOnlySpan<ModelDefinition> models, IEnumerable<PriorDefinition> priors, ReadOnlySpan<double> typed,
        FitOptions options)
    {
        var declared = new List<ParameterDefinition>();
        var allPriors = new List<PriorDefinition>(priors);
        var constraints = new List<Constraint>();
        for (int m = 0; m < models.Length; m++)
        {
            if (!models[..m].Contains(models[m]))
            {
                Merge(declared, models[m], m == 0);
                allPriors.AddRange(models[m].Priors);
                constraints.AddRange(models[m].Constraints);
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
            start.Point[j] = start.Unknown[j] ? space.Clamp(j, prior.Mean) : start.Point[j];
        }

        constraints.AddRange(options.Constraints);
        space = constraints is [] ? space : ConstraintCheck.Apply(constraints, space, start);

        // A prior on a parameter that cannot move says nothing.
        Prior[] acting = space.Priors is [] ? [] : Array.FindAll(space.Priors, prior => space.Free[prior.Parameter]);
        return (space with { Priors = acting }, start);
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

    private static void Merge(List<ParameterDefinition> declared, ModelDefinition model, bool first)
    {
        foreach (ParameterDefinition parameter in model.Parameters)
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
        start.Unknown[j] = given is null && space.Free[j] && options.Search != Search.Off;
        start.Point[j] = space.Clamp(j, given ?? (lower <= 1 && upper >= 1 ? 1
            : double.IsFinite(upper - lower) ? (lower + upper) / 2
            : lower > 1 ? 2 * lower : upper - Math.Max(1, -upper)));
    }
}
