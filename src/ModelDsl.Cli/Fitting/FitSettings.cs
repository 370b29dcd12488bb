using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Language;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Fitting;

/// <summary>Turns the options of a command into those of the library.</summary>
internal static class FitSettings
{
    private static readonly Flag[] ByParameter = [Flags.Start, Flags.Fix, Flags.Bound];

    /// <summary>The settings that depend on neither model nor data, so that a slip in them shows at once.</summary>
    public static FitOptions General(Arguments arguments, bool hasFiles = false)
    {
        var defaults = new FitOptions();
        IntervalMethod interval =
            arguments.Choice(Flags.Interval) switch
            {
                "profile" => IntervalMethod.Profile,
                "bootstrap" => IntervalMethod.Bootstrap,
                "sandwich" => IntervalMethod.Sandwich,
                "serial" => IntervalMethod.Serial,
                _ => IntervalMethod.Wald,
            };
        arguments.RequireFor(Flags.Samples, interval == IntervalMethod.Bootstrap, "--interval bootstrap");
        bool hasGroups = hasFiles || arguments.Has(Flags.By) || arguments.Has(Flags.Each);
        arguments.RequireFor(Flags.Shared, hasGroups, "--by, --each or several files");
        arguments.RequireFor(Flags.Shard, hasGroups, "groups to share out: --by, --each or several files");
        return new()
        {
            Scale = arguments.Text(Flags.Scale) switch
            {
                null => null,
                "auto" => Scale.Auto,
                _ => (Scale?)arguments.Number(Flags.Scale)!.Value,
            },
            Hessian = arguments.Choice(Flags.Hessian) switch
            {
                "irls" => Hessian.Irls,
                "triggs" => Hessian.Triggs,
                _ => Hessian.Auto,
            },
            Search = arguments.Choice(Flags.Search) switch
            {
                "off" => Search.Off,
                "always" => Search.Always,
                _ => Search.Auto,
            },
            Solver = ChooseSolver(arguments),
            MaxIterations = arguments.Integer(Flags.MaxIterations, 0) ?? defaults.MaxIterations,
            Tolerance = arguments.Number(Flags.Tolerance) ?? defaults.Tolerance,
            Seed = arguments.Integer(Flags.Seed, int.MinValue) ?? defaults.Seed,
            Threads = arguments.Integer(Flags.Threads, 1),
            Interval = interval,
            Level = Level(arguments) ?? defaults.Level,
            BootstrapSamples = arguments.Integer(Flags.Samples, 1) ?? defaults.BootstrapSamples,
        };
    }

    public static double? Level(Arguments arguments) => arguments.Number(Flags.Level) switch
    {
        null => null,
        > 0 and < 1 and double level => level,
        _ => throw new InputException(
            $"--level takes a share between 0 and 1, such as 0.95, not {arguments.Text(Flags.Level)}."),
    };

    /// <summary>
    /// Adds the weights, and the starts, fixed values, bounds and constraints of those parameters that the model has.
    /// </summary>
    public static FitOptions For(
        Model model, ColumnBinding binding, FitData data, Arguments arguments, FitOptions general)
    {
        FitOptions options = general with
        {
            Sigma = data.Sigma?.Values ?? default,
            Weights = data.Weights?.Values ?? default,
            Constraints = arguments.Has(Flags.Constraint) ? ConstraintsOf(model, arguments) : [],
        };
        foreach (BoundSpread spread in binding.Spreads)
        {
            ReadOnlyMemory<double>[] sources = Array.ConvertAll(spread.Columns, data.Values);
            options.Spreads[spread.Name] =
                spread.Formula is null ? Spread.Of(sources[0], spread.IsWeight) : Spread.Of(spread.Formula, sources);
        }

        TimeAxis? time = OnlyTimeAxis(data);
        foreach (Flag flag in ByParameter)
        {
            foreach ((string name, string text) in arguments.Assignments(flag))
            {
                string place = $"{flag.Name} {name}={text}";
                if (!model.Parameters.Contains(name))
                {
                    continue;
                }

                if (flag == Flags.Bound)
                {
                    Interval range = Quantity.ParseRange(text, place, time);
                    options.Bounds[name] = (range.Lower, range.Upper);
                }
                else
                {
                    (flag == Flags.Fix ? options.Fixed : options.Start)[name] = Quantity.Parse(text, place, time);
                }
            }
        }

        return options;
    }

    /// <summary>The names that options treat as parameters.</summary>
    public static List<string> NamedParameters(Arguments arguments)
    {
        List<string> names = arguments.Names(Flags.Shared);
        foreach (Flag flag in ByParameter)
        {
            names.AddRange(arguments.Assignments(flag).Keys);
        }

        names.AddRange(
            arguments.Has(Flags.Constraint) ? Constraints(arguments).SelectMany(c => c.Coefficients.Keys) : []);
        return names;
    }

    /// <summary>Refuses an option that names a parameter which is not among these.</summary>
    public static void RequireKnown(Arguments arguments, IReadOnlyList<string> parameters)
    {
        foreach (string name in NamedParameters(arguments))
        {
            if (!parameters.Contains(name))
            {
                Flag flag = Array.Find(ByParameter, flag => arguments.Assignments(flag).ContainsKey(name))
                    ?? (arguments.Names(Flags.Shared).Contains(name) ? Flags.Shared : Flags.Constraint);
                throw new InputException($"{flag.Name} {name}: there is no parameter \"{name}\"; "
                    + (Spelling.Suggest(name, parameters) ?? $"there are {string.Join(", ", parameters.Take(30))}."));
            }
        }
    }

    private static IEnumerable<Constraint> Constraints(Arguments arguments) => arguments.Names(Flags.Constraint)
        .SelectMany(text => ConstraintFormula.Parse(text, Flags.Constraint.Name))
        .Select(bound => new Constraint(bound.Terms.ToDictionary(), bound.Lower, bound.Upper));

    /// <summary>Among compared models, a constraint goes to those that have all its parameters.</summary>
    private static Constraint[] ConstraintsOf(Model model, Arguments arguments) =>
        [.. Constraints(arguments).Where(constraint => constraint.Coefficients.Keys.All(model.Parameters.Contains))];

    /// <summary>Refuses a constraint that no one of some compared models can take.</summary>
    public static void RequireConstrained(Arguments arguments, IEnumerable<Model> models)
    {
        if (Constraints(arguments).FirstOrDefault(constraint =>
            !models.Any(model => constraint.Coefficients.Keys.All(model.Parameters.Contains))) is { } idle)
        {
            throw new InputException($"--constraint {idle}: no model has all of these parameters.");
        }
    }

    private static TimeAxis? OnlyTimeAxis(FitData data)
    {
        List<DataColumn> dated = [.. data.Columns];
        dated.RemoveAll(column => column.Time is null);
        return dated is [var only] ? only.Time : null;
    }

    private static Solver ChooseSolver(Arguments arguments)
    {
        string name = arguments.Choice(Flags.Solver);
        arguments.RequireFor(Flags.Lambda, name == "marquardt", "--solver marquardt");
        arguments.RequireFor(Flags.Nu, name == "marquardt", "--solver marquardt");
        arguments.RequireFor(Flags.LearningRate, name == "gd", "--solver gd");
        return name switch
        {
            "marquardt" => Solver.Marquardt(arguments.Number(Flags.Lambda) ?? 1, arguments.Number(Flags.Nu) ?? 2),
            "gn" => Solver.GaussNewton(),
            "gd" => Solver.GradientDescent(arguments.Number(Flags.LearningRate)),
            _ => Solver.LevenbergMarquardt(),
        };
    }
}
