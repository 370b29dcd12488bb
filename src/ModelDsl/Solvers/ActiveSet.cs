using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// The minimum of a quadratic model among walls, by the primal active-set method. It goes to the minimum along the
/// walls that it is on, takes up any that it meets on the way, and leaves those whose multiplier pulls inward.
/// </summary>
internal sealed class ActiveSet
{
    private readonly Wall[] _walls;
    private readonly double[] _point;

    /// <summary>The end of each wall that the step is on, or 0.</summary>
    private readonly int[] _sides;

    /// <summary>How far the sum of each wall may fall and rise from the point.</summary>
    private readonly (double Down, double Up)[] _room;

    /// <param name="objective">Gives the blocks and their precision.</param>
    /// <param name="walls">Those of its region.</param>
    /// <param name="model">Its origin is moved to the minimum.</param>
    /// <param name="point">The origin, which lies in the region.</param>
    /// <param name="moving">The parameters that may change.</param>
    public ActiveSet(Objective objective, Wall[] walls, Quadratic model, double[] point, bool[] moving)
    {
        (_walls, _point, Step, Multipliers) = (walls, point, new double[point.Length], new double[walls.Length]);
        _sides = Array.ConvertAll(walls, wall => wall.IsEquality ? 1 : wall.Side(point));
        _room = [.. walls.Zip(_sides, (wall, side) =>
            (side < 0 ? 0 : wall.Lower - wall.At(point), side > 0 ? 0 : wall.Upper - wall.At(point)))];
        (double[] units, var visited, bool isCareful) = (Face.UnitsOf(model.Norms), new HashSet<string>(), false);
        while (true)
        {
            Face face = new Face(walls, moving, units, objective.Shared).With(w => _sides[w] != 0);
            Factorization = new(model, moving, face, objective.Precision);
            double[] move = Factorization.Solve();
            bool isBlocked = Advance(move, isCareful);
            double[] gradient = model.Shift(move);
            if (isBlocked)
            {
                continue;
            }

            // Coming back to a face is a cycle at a degenerate corner, which Bland's rule ends, or else is rounding.
            int[] pulling = Pulling(face, gradient);
            bool isBack = pulling.Length > 0 && !visited.Add(string.Concat(_sides.Append(isCareful ? 1 : 0)));
            if (pulling is [] || (isBack && isCareful))
            {
                return;
            }

            isCareful |= isBack;
            Array.ForEach(isCareful ? pulling[..1] : pulling, w => _sides[w] = 0);
        }
    }

    public double[] Step { get; }

    /// <summary>For each wall, the derivative of the least cost by the end that it is on.</summary>
    public double[] Multipliers { get; }

    /// <summary>That of the last face.</summary>
    public FaceFactorization Factorization { get; }

    /// <summary>Cuts a move at the first walls in its way, and adds it. Returns whether there were any.</summary>
    private bool Advance(double[] move, bool isCareful)
    {
        double[] shares = Array.ConvertAll(Arithmetic.Indices(_walls.Length), w => Share(w, move));
        double first = shares.Append(1).Min();
        int[] met = first < 1 ? Array.FindAll(Arithmetic.Indices(_walls.Length), w => shares[w] == first) : [];
        met = isCareful && met.Length > 1 ? met[..1] : met;
        Array.ForEach(met, w => _sides[w] = Math.Sign(_walls[w].At(move)));
        for (int j = 0; j < move.Length; j++)
        {
            Step[j] += move[j] *= first;
        }

        foreach (int w in met.Where(w => _walls[w].Source is null))
        {
            int j = _walls[w].Parameters[0];
            Step[j] = _walls[w].End(_sides[w]) - _point[j];
        }

        return met.Length > 0;
    }

    /// <summary>How much of a move can be taken before it meets a wall.</summary>
    private double Share(int w, double[] move)
    {
        (double rate, double size) = _walls[w].Measure(move);
        return _sides[w] == 0 && Math.Abs(rate) > Wall.Rounding * size
            && ((rate < 0 ? _room[w].Down : _room[w].Up) - _walls[w].At(Step)) / rate is < 1 and var share
            ? Math.Max(0, share)
            : 1;
    }

    /// <summary>Finds the multipliers, and returns the walls that it pays to leave.</summary>
    private int[] Pulling(Face face, double[] gradient)
    {
        Array.Clear(Multipliers);
        foreach (int j in face.Tied)
        {
            foreach ((int variable, double share) in face.Form(j).Where(term => term.Key >= gradient.Length))
            {
                Multipliers[variable - gradient.Length] += share * gradient[j];
            }
        }

        return Array.FindAll(
            Arithmetic.Indices(_walls.Length), w => !_walls[w].IsEquality && Multipliers[w] * _sides[w] > 0);
    }
}
