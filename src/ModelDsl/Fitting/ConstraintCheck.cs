using ModelDsl.Objectives;
using ModelDsl.Starts;

namespace ModelDsl.Fitting;

/// <summary>Puts constraints on a parameter space, and refuses those that no point can satisfy.</summary>
internal static class ConstraintCheck
{
    /// <summary>A parameter that the equalities leave one value is fixed at it, in the space and the start.</summary>
    public static ParameterSpace Apply(List<Constraint> constraints, ParameterSpace space, Start start)
    {
        space = space with { Constraints = [.. constraints.Select(constraint => Bind(constraint, space.Names))] };
        (var region, double[] inside) = (new Region(space), [.. start.Point]);
        if (region.Restore(inside) is { } conflict)
        {
            throw Refuse(conflict, space, inside);
        }

        // An inequality whose sum the equalities settle holds everywhere, since it holds at one point.
        var face = Face.OfEqualities(space);
        int[] settled = [.. face.Tied.Where(j => !face.Leaders(j).Any())];
        Array.ForEach(settled, j => (start.Point[j], start.Unknown[j]) = (inside[j], false));
        space = space.Holding(settled);
        Wall[] acting = Array.FindAll(space.Constraints, wall => wall.IsEquality
            ? space.Free.At(wall.Parameters).Contains(true)
            : face.Express(wall).Keys.Any(face.IsLoose));
        (double[] least, double[] most) = ([.. space.Lower], [.. space.Upper]);
        foreach (int j in acting.SelectMany(wall => wall.Parameters).Distinct().Where(j => space.Free[j]))
        {
            least[j] = Math.Min(inside[j], region.Limit(j, -1, inside));
            most[j] = Math.Max(inside[j], region.Limit(j, 1, inside));
        }

        return space with { Constraints = acting, Least = least, Most = most };
    }

    private static Wall Bind(Constraint? constraint, string[] names)
    {
        var terms = (constraint ?? throw Refusal.Of($"A constraint is null.")).Coefficients
            .Select(term => (Parameter: Parameters.IndexOf(names, term.Key, "constrain"), Coefficient: term.Value))
            .Where(term => term.Coefficient != 0)
            .ToList();
        int[] parameters = [.. terms.Select(term => term.Parameter)];
        return new(parameters, [.. terms.Select(term => term.Coefficient)], constraint.Lower, constraint.Upper)
        {
            Source = constraint,
        };
    }

    private static ArgumentException Refuse(Conflict conflict, ParameterSpace space, double[] point)
    {
        FormattableString[] parts =
        [
            .. conflict.Walls.Where(wall => wall.Source is not null)
                .Select(wall => (FormattableString)$"the constraint {wall.Source}"),
            .. conflict.Walls.Where(wall => wall.Source is null).Select(wall =>
                (FormattableString)$"the bounds {wall.Lower}..{wall.Upper} of {space.Names[wall.Parameters[0]]}"),
            .. conflict.Held.Keys.Order().Select(j => (FormattableString)$"{space.Names[j]} fixed at {point[j]}"),
        ];
        string all = string.Join("; ", parts.Select(FormattableString.Invariant));
        return Refusal.Of($"These cannot all hold: {all}. Drop or loosen one of them.");
    }
}
