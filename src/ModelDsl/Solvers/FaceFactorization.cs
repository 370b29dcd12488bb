using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// Minimises a quadratic model along a <see cref="Face"/>. The column of each tied parameter is added to those of the
/// parameters that it follows, which leaves an ordinary <see cref="Factorization"/>, block by block.
/// </summary>
internal sealed class FaceFactorization
{
    private readonly Face? _face;
    private readonly bool[] _held;
    private readonly Factorization _factorization;

    /// <param name="at">The quadratic model.</param>
    /// <param name="moving">The parameters that may change.</param>
    /// <param name="face">Null for no walls.</param>
    /// <param name="precision">The relative error within which a column counts as dependent on others.</param>
    public FaceFactorization(Quadratic at, bool[] moving, Face? face, double precision)
    {
        (_face, _held) = (face, Array.ConvertAll(moving, static moves => !moves));
        face?.Tied.ForEach(j => _held[j] = true);
        Quadratic reduced = face is null ? at : Reduce(at, face);
        _factorization = new(reduced.Blocks, moving.Length);
        _factorization.Factor(reduced, _held, new double[moving.Length], [], precision);
    }

    /// <summary>Whether a parameter is neither held nor tied, and so has a column.</summary>
    public bool IsLoose(int parameter) => !_held[parameter];

    public bool IsDependent(int parameter) => IsLoose(parameter) && _factorization.IsDependent(parameter);

    /// <summary>The step to the minimum.</summary>
    public double[] Solve()
    {
        var step = new double[_held.Length];
        _factorization.Solve(step);
        _face?.Extend(step);
        return step;
    }

    /// <inheritdoc cref="Factorization.Direction"/>
    public void Direction(int parameter, Range blocks, int[] wanted, double[] direction)
    {
        if (_face is null)
        {
            _factorization.Direction(parameter, blocks, wanted, direction);
            return;
        }

        int[] needed = WithLeaders(wanted, _face);
        var loose = new double[needed.Length];
        _factorization.Direction(parameter, blocks, needed, loose);
        foreach ((int i, int j) in wanted.Index())
        {
            direction[i] = _face.IsTied(j)
                ? _face.Leaders(j).Sum(leader => leader.Value * loose[Array.IndexOf(needed, leader.Key)])
                : loose[i];
        }
    }

    private static int[] WithLeaders(int[] parameters, Face face) =>
        [.. parameters.Union(parameters.Where(face.IsTied).SelectMany(face.Leaders).Select(leader => leader.Key))];

    private static Quadratic Reduce(Quadratic at, Face face)
    {
        var reduced = new Quadratic(
            Array.ConvertAll(at.Blocks, block => block with { Map = WithLeaders(block.Map, face) }), at.Norms.Length);
        at.Norms.CopyTo(reduced.Norms, 0);
        at.PriorSlopes.CopyTo(reduced.PriorSlopes, 0);
        at.PriorResiduals.CopyTo(reduced.PriorResiduals, 0);

        // A column keeps the length of its parts, so that one in which they cancel shows as dependent.
        foreach (int j in face.Tied)
        {
            foreach ((int leader, double share) in face.Leaders(j))
            {
                reduced.Norms[leader] = double.Hypot(reduced.Norms[leader], share * at.Norms[j]);
            }
        }

        for (int s = 0; s < at.Blocks.Length; s++)
        {
            ReduceBlock(at, face, reduced, s);
        }

        return reduced;
    }

    /// <summary>The prior of a tied parameter becomes a row of the first block that has it.</summary>
    private static void ReduceBlock(Quadratic at, Face face, Quadratic reduced, int s)
    {
        (int[] map, int[] wider) = (at.Blocks[s].Map, reduced.Blocks[s].Map);
        double[][] rows = Array.ConvertAll(map, _ => new double[wider.Length + 1]);
        foreach ((int k, int j) in map.Index())
        {
            var prior = new double[wider.Length + 1];
            foreach ((int leader, double share) in face.IsTied(j) ? face.Leaders(j) : [new(j, 1)])
            {
                int column = Array.IndexOf(wider, leader);
                prior[column] = share * reduced.PriorSlopes[j];
                for (int i = 0; i <= k; i++)
                {
                    rows[i][column] += share * at.Triangles[s][(i * (map.Length + 1)) + k];
                }
            }

            rows[k][^1] = at.Triangles[s][(k * (map.Length + 1)) + map.Length];
            if (face.IsTied(j))
            {
                (prior[^1], reduced.PriorSlopes[j]) = (at.PriorResiduals[j], 0);
                Triangle.AddRow(reduced.Triangles[s], prior);
            }
        }

        Array.ForEach(rows, row => Triangle.AddRow(reduced.Triangles[s], row));
    }
}
