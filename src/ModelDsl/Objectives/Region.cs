namespace ModelDsl.Objectives;

/// <summary>Walls that no point can satisfy together, unless the held parameters change.</summary>
/// <param name="Walls">The constraints and bounds involved.</param>
/// <param name="Held">A coefficient for each held parameter that is involved.</param>
/// <param name="Needed">What the sum of those must reach.</param>
internal sealed record Conflict(Wall[] Walls, Dictionary<int, double> Held, double Needed);

/// <summary>The points that the bounds and the constraints of a space allow.</summary>
internal sealed class Region(ParameterSpace space)
{
    /// <summary>A parameter that can reach this has no limit.</summary>
    private const double Far = 1e200;

    /// <summary>The bounds, then the constraints.</summary>
    public Wall[] Walls { get; } =
    [
        .. Arithmetic.Indices(space.Count)
            .Where(j => space.Free[j] && (double.IsFinite(space.Lower[j]) || double.IsFinite(space.Upper[j])))
            .Select(j => new Wall([j], [1], space.Lower[j], space.Upper[j])),
        .. space.Constraints,
    ];

    public bool Admits(double[] point) => Array.TrueForAll(Walls, wall => wall.Admits(point));

    /// <summary>The face of the walls that a point is on, for Jacobian columns of the given lengths.</summary>
    public Face FaceAt(double[] point, double[] norms, Wall? without = null) =>
        new Face(Walls, space.Free, Face.UnitsOf(norms)).With(w => Walls[w] != without && Walls[w].Side(point) != 0);

    /// <summary>
    /// Moves a point into the region, and exactly onto the walls that it touches; or leaves it, and says why there is
    /// no such point. This is the simplex method of Dutertre and de Moura. It changes few parameters, so it is not the
    /// shortest way.
    /// </summary>
    public Conflict? Restore(double[] point)
    {
        var face = new Face(Walls, space.Free, Array.ConvertAll(point, value => Math.Abs(value) + (1 / Far)));
        double[] values = [.. point, .. new double[Walls.Length]];
        var sides = new int[Walls.Length];

        // Bland's rule makes the exchanges end. The count guards against rounding.
        int exchanges = 100 + (10 * Walls.Length * Walls.Length);
        for (int w = 0, quiet = 0; quiet < Walls.Length; w = (w + 1) % Walls.Length, quiet++)
        {
            Dictionary<int, double>? form = sides[w] == 0 ? face.Express(Walls[w]) : null;
            if (form is null || (Measure(form, values) is var value && Walls[w].Side(value) is var side && side == 0))
            {
                continue;
            }

            double excess = Math.Abs(Walls[w].Excess(value.Sum));
            if (face.TryAdd(w))
            {
                (sides[w], values[space.Count + w], quiet) = (side, Walls[w].End(side), 0);
            }
            else if (excess > Wall.Rounding * value.Size && Yielding(form, side, sides) is { } other && exchanges-- > 0)
            {
                face.Exchange(w, form, space.Count + other);
                (sides[other], sides[w], values[space.Count + w]) = (0, side, Walls[w].End(side));
                (w, quiet) = (-1, -1);
            }
            else if (excess > Face.Cancellation * value.Size)
            {
                return Explain(w, side, form, values);
            }
        }

        foreach (int j in face.Tied)
        {
            var bound = new Wall([j], [1], space.Lower[j], space.Upper[j]);
            (double Sum, double Size) value = Measure(face.Form(j), values);
            point[j] = bound.Side(value) is not 0 and var side ? bound.End(side) : value.Sum;
        }

        return null;
    }

    /// <summary>
    /// The least value, or for the side 1 the greatest, that a parameter has in the region. Each conflict at a value
    /// beyond that gives a nearer one to try.
    /// </summary>
    /// <param name="parameter">A free one.</param>
    /// <param name="side">−1 or 1.</param>
    /// <param name="inside">A point of the region.</param>
    public double Limit(int parameter, int side, double[] inside)
    {
        var rest = new Region(space.Holding(parameter));
        double limit = side < 0 ? space.Lower[parameter] : space.Upper[parameter];
        while (true)
        {
            double[] point = [.. inside];
            point[parameter] = Math.Clamp(limit, -Far, Far);
            if (rest.Restore(point) is not { } conflict || !conflict.Held.Remove(parameter, out double coefficient))
            {
                return limit;
            }

            double nearer = (conflict.Needed - Measure(conflict.Held, point).Sum) / coefficient;
            if (!(side * nearer < side * limit))
            {
                return limit;
            }

            // Adding 0 takes the sign from a zero.
            limit = nearer + 0.0;
        }
    }

    private static (double Sum, double Size) Measure(Dictionary<int, double> form, double[] values) =>
        new Wall([.. form.Keys], [.. form.Values], 0, 0).Measure(values);

    /// <summary>The first wall of the face that a point can leave so as to take a form back from a side.</summary>
    private int? Yielding(Dictionary<int, double> form, int side, int[] sides) => form
        .Where(term => term.Key - space.Count is >= 0 and var w && !Walls[w].IsEquality
            && term.Value * sides[w] * side > 0)
        .Min(term => (int?)term.Key - space.Count);

    private Conflict Explain(int wall, int side, Dictionary<int, double> form, double[] values)
    {
        var others = form.Where(term => term.Key >= space.Count).ToDictionary();
        return new(
            Walls.At([.. others.Keys.Select(variable => variable - space.Count).Append(wall).Order()]),
            form.Where(term => term.Key < space.Count).ToDictionary(),
            Walls[wall].End(side) - Measure(others, values).Sum);
    }
}
