using ModelDsl.Objectives;
using ModelDsl.Starts;

namespace ModelDsl.Fitting;

/// <summary>Merges the parameters that models declare with the options, and refuses what makes no sense.</summary>
internal static class Parameters
{
    [ThreadStatic]
    private static ParameterSpace? _last;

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
            if (!IsAmong(models[m], models[..m]))
            {
                Merge(declared, models[m], m == 0);
                allPriors.AddRange(models[m].Priors);
                constraints.AddRange(models[m].Constraints);
            }
        }

        int count = declared.Count;
        string[] names = models.Length == 1 ? models[0].Core.Parameters : [.. declared.ConvertAll(each => each.Name)];
        var space = new ParameterSpace(
            names, new double[count], new double[count], new bool[count],
            allPriors is [] ? [] : new Prior[allPriors.Count]);
        var start = new Start(new double[count], new bool[count]);
        RequireKnown(names, options.Start, "start");
        RequireKnown(names, options.Fixed, "fix");
        RequireKnown(names, options.Bounds, "bound");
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

        return (space is { Priors: [], Constraints: [] } ? Shared(space) : WithActingPriors(space), start);
    }

    public static int IndexOf(string[] names, string name, string action) =>
        Array.IndexOf(names, name) is >= 0 and var j
            ? j
            : throw Refusal.Of(
                $"There is no parameter \"{name}\" to {action}. The parameters are: {string.Join(", ", names)}.");

    /// <summary>A prior on a parameter that cannot move says nothing.</summary>
    private static ParameterSpace WithActingPriors(ParameterSpace space) =>
        space with { Priors = Array.FindAll(space.Priors, prior => space.Free[prior.Parameter]) };

    /// <summary>The results of a loop of fits keep one space, which spares the collector most of its work.</summary>
    private static ParameterSpace Shared(ParameterSpace space) => _last =
        _last is { } last && last.Names == space.Names && last.Free.AsSpan().SequenceEqual(space.Free)
        && last.Lower.AsSpan().SequenceEqual(space.Lower) && last.Upper.AsSpan().SequenceEqual(space.Upper)
            ? last
            : space;

    private static void RequireKnown<T>(string[] names, IDictionary<string, T> given, string action)
    {
        if (given.Count == 0)
        {
            return;
        }

        foreach (string name in given.Keys)
        {
            IndexOf(names, name, action);
        }
    }

    /// <summary>On .NET 8, a span can be searched only for a type that is equatable.</summary>
    private static bool IsAmong(ModelDefinition model, ReadOnlySpan<ModelDefinition> others)
    {
        foreach (ModelDefinition other in others)
        {
            if (other == model)
            {
                return true;
            }
        }

        return false;
    }

    private static void Merge(List<ParameterDefinition> declared, ModelDefinition model, bool first)
    {
        for (int k = 0; k < model.Parameters.Count; k++)
        {
            ParameterDefinition parameter = model.Parameters[k];
            int j = first ? -1 : IndexOf(declared, parameter.Name);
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

    private static int IndexOf(List<ParameterDefinition> declared, string name) =>
        declared.FindIndex(other => other.Name == name);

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
