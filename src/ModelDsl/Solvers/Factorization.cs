using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// Minimises a quadratic model. Each block eliminates the parameters that only it uses, and passes what is left on to
/// one system for the shared ones, so the work grows linearly with the number of blocks.
/// </summary>
internal sealed class Factorization
{
    private const int Shared = -1;
    private readonly ResidualBlock[] _blocks;
    private readonly Elimination[] _own;
    private readonly Elimination _shared;

    /// <summary>The one block that uses a parameter, or <see cref="Shared"/>.</summary>
    private readonly int[] _owner;

    /// <summary>The column of each parameter in the system that eliminates it.</summary>
    private readonly int[] _column;

    /// <summary>What each column was divided by.</summary>
    private readonly double[] _units;

    private readonly double[] _unknowns;
    private readonly int _height;
    private double _precision;

    public Factorization(ResidualBlock[] blocks, int count)
    {
        _blocks = blocks;
        (_owner, _column, _units, _unknowns) = (new int[count], new int[count], new double[count], new double[count]);
        _own = new Elimination[_blocks.Length];
        var seen = new bool[count];
        for (int s = 0; s < _blocks.Length; s++)
        {
            int[] map = _blocks[s].Map;
            _own[s] = new(map.Length, map.Length);
            _height += map.Length;
            foreach (int j in map)
            {
                (_owner[j], seen[j]) = (seen[j] ? Shared : s, true);
            }
        }

        _shared = new(_owner.AsSpan().Count(Shared), _height);
    }

    /// <summary>Factorises for the parameters that are not held.</summary>
    /// <param name="at">The quadratic model.</param>
    /// <param name="held">The parameters whose step is given.</param>
    /// <param name="step">Holds the step of those.</param>
    /// <param name="damping">If not empty, adds (damping[j]·δⱼ)²/2 for each parameter.</param>
    /// <param name="precision">The relative error within which a column counts as dependent on others.</param>
    public void Factor(Quadratic at, bool[] held, double[] step, ReadOnlySpan<double> damping, double precision)
    {
        _precision = precision;
        int shared = 0;
        for (int j = 0; j < held.Length; j++)
        {
            double unit = Math.Max(at.Norms[j], damping.IsEmpty ? 0 : damping[j]);
            _units[j] = unit > 1e-300 ? unit : 1;
            if (_owner[j] == Shared && !held[j])
            {
                _shared.Parameters[_column[j] = shared++] = j;
            }
        }

        _shared.Reset(shared, shared, shared == 0 ? 0 : _height);
        for (int s = 0, row = 0; s < _blocks.Length; row += _own[s++].Height)
        {
            Elimination system = Load(s, at.Triangles[s], held, step);
            Eliminate(system, at, damping, precision);
            for (int c = system.Leading; shared > 0 && c <= system.Columns; c++)
            {
                system.Body(c).CopyTo(
                    _shared.Body(c == system.Columns ? shared : _column[system.Parameters[c]])[row..]);
            }
        }

        Eliminate(_shared, at, damping, precision);
    }

    /// <summary>Writes the step of each parameter that is not held; 0 for a dependent one.</summary>
    public void Solve(double[] step)
    {
        Solve(_shared, step);
        foreach (Elimination system in _own)
        {
            Solve(system, step);
        }
    }

    /// <summary>Whether the column of a parameter that is not held adds nothing to those before it.</summary>
    public bool IsDependent(int parameter) => System(parameter).Pivot(_column[parameter]) == 0;

    /// <summary>
    /// A column of R⁻¹ for a parameter that is not held. For a dependent one, a direction in which the residuals do
    /// not change, as long as it can be while its rounding error stays well below the columns of R⁻¹.
    /// </summary>
    /// <remarks>It writes a value for each wanted parameter: shared ones, or those of the given blocks.</remarks>
    public void Direction(int parameter, Range blocks, ReadOnlySpan<int> wanted, Span<double> direction)
    {
        Elimination home = System(parameter);
        foreach (int j in wanted)
        {
            _unknowns[j] = 0;
        }

        foreach (int j in _shared.Parameters.AsSpan(0, _shared.Columns))
        {
            _unknowns[j] = 0;
        }

        _unknowns[parameter] = IsDependent(parameter)
            ? 0.01 / (_precision * home.Amplification(_column[parameter]))
            : 1 / home.Pivot(_column[parameter]);
        home.BackSubstitute(_unknowns, _column[parameter], homogeneous: true);
        foreach (Elimination system in home == _shared ? _own.AsSpan(blocks) : [])
        {
            system.BackSubstitute(_unknowns, system.Leading, homogeneous: true);
        }

        for (int i = 0; i < wanted.Length; i++)
        {
            direction[i] = _unknowns[wanted[i]] / _units[wanted[i]];
        }
    }

    private Elimination System(int parameter) => _owner[parameter] == Shared ? _shared : _own[_owner[parameter]];

    /// <summary>Copies a block's triangle: its own columns, then the shared; held ones go to the right.</summary>
    private Elimination Load(int s, double[] triangle, bool[] held, double[] step)
    {
        (Elimination system, int[] map) = (_own[s], _blocks[s].Map);
        (int own, int all) = (0, 0);
        foreach (int j in map)
        {
            own += !held[j] && _owner[j] == s ? 1 : 0;
            all += held[j] ? 0 : 1;
        }

        system.Reset(own, all, map.Length);
        Span<double> right = system.Body(all);
        int width = map.Length + 1;
        for (int k = 0, nextOwn = 0, nextShared = own; k < map.Length; k++)
        {
            int j = map[k];
            right[k] += triangle[(k * width) + map.Length];
            Span<double> target = right;
            if (!held[j])
            {
                int column = _owner[j] == s ? _column[j] = nextOwn++ : nextShared++;
                system.Parameters[column] = j;
                target = system.Body(column);
            }

            double factor = held[j] ? step[j] : 1 / _units[j];
            for (int i = 0; i <= k; i++)
            {
                target[i] += triangle[(i * width) + k] * factor;
            }
        }

        return system;
    }

    private void Eliminate(Elimination system, Quadratic at, ReadOnlySpan<double> damping, double precision)
    {
        for (int c = 0; c < system.Leading; c++)
        {
            int j = system.Parameters[c];
            double prior = at.PriorSlopes[j] / _units[j];
            double damper = damping.IsEmpty ? 0 : damping[j] / _units[j];
            double diagonal = Math.Sqrt((prior * prior) + (damper * damper));
            system.Top(c)[c] = diagonal;
            system.Top(c)[^1] = diagonal == 0 ? 0 : prior * at.PriorResiduals[j] / diagonal;
        }

        system.Eliminate(precision);
    }

    private void Solve(Elimination system, double[] step)
    {
        system.BackSubstitute(_unknowns, system.Leading, homogeneous: false);
        foreach (int j in system.Parameters.AsSpan(0, system.Leading))
        {
            step[j] = _unknowns[j] / _units[j];
        }
    }
}
