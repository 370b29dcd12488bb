using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// Finds steps within the bounds, by pinning a parameter that would cross one and solving again. Under constraints an
/// <see cref="ActiveSet"/> finds them, since the gradient alone does not tell which bounds hold a parameter.
/// </summary>
internal sealed class StepSolver(Objective objective)
{
    /// <summary>After this many pins, one at a time, all parameters that cross are pinned at once.</summary>
    private const int CarefulRounds = 4;

    private readonly Factorization _factorization = new(objective.Blocks, objective.Space.Count);
    private readonly ParameterSpace _space = objective.Space;
    private readonly bool[] _held = new bool[objective.Space.Count];
    private readonly bool[] _dependent = new bool[objective.Space.Count];
    private readonly double[] _damping = new double[objective.Space.Count];

    /// <summary>Null without constraints.</summary>
    public Confinement? Confinement { get; } = objective.Space.Constraints is [] ? null : new(objective);

    /// <summary>Under constraints, what the last <see cref="Newton"/> step found.</summary>
    public ActiveSet? Active { get; private set; }

    /// <summary>The roots of curvatures that the Jacobian lacks; see <see cref="Folds"/>.</summary>
    public double[] Stiffness { get; } = new double[objective.Space.Count];

    /// <summary>Whether the last <see cref="Newton"/> step left out a dependent parameter.</summary>
    public bool IsDeficient => _dependent.AsSpan().Contains(true);

    /// <summary>The step to the minimum of the quadratic model.</summary>
    public void Newton(Linearization at, double[] step)
    {
        bool isStiff = false;
        for (int j = 0; j < step.Length; j++)
        {
            _held[j] = IsBlocked(at, j);
            isStiff |= Stiffness[j] > 0;
        }

        Active = Solve(at, step, isStiff ? Stiffness : [], objective.Precision);
        for (int j = 0; j < step.Length; j++)
        {
            _dependent[j] = Active?.Factorization.IsDependent(j) ?? (!_held[j] && _factorization.IsDependent(j));
        }
    }

    /// <summary>The step with λ‖Dδ‖²/2 added to the model. <see cref="Newton"/> must have run at this point.</summary>
    public void Damped(Linearization at, double lambda, double[] metric, double[] step)
    {
        for (int j = 0; j < step.Length; j++)
        {
            // A dependent parameter may have moved on another face, before it met a wall.
            _held[j] = (_dependent[j] && (Active?.Step[j] ?? 0) == 0) || IsBlocked(at, j);
            _damping[j] = Math.Max(Math.Sqrt(lambda) * metric[j], Stiffness[j]);
        }

        Solve(at, step, _damping, 0);
    }

    /// <summary>The step to the minimum over some of the parameters.</summary>
    public void Partial(Linearization at, bool[] moving, double[] step)
    {
        for (int j = 0; j < step.Length; j++)
        {
            _held[j] = !moving[j] || IsBlocked(at, j);
        }

        Solve(at, step, [], objective.Precision);
    }

    private bool IsBlocked(Linearization at, int j) => Confinement is null ? at.IsBlocked(j) : !_space.Free[j];

    private ActiveSet? Solve(Linearization at, double[] step, ReadOnlySpan<double> damping, double precision)
    {
        if (Confinement?.Minimize(at, Array.ConvertAll(_held, static held => !held), damping) is { } active)
        {
            active.Step.CopyTo(step, 0);
            return active;
        }

        Array.Clear(step);
        for (int round = 0; ; round++)
        {
            _factorization.Factor(at, _held, step, damping, precision);
            _factorization.Solve(step);
            double first = 1;
            for (int j = 0; j < step.Length; j++)
            {
                first = Math.Min(first, Share(at, step, j));
            }

            if (!(first < 1))
            {
                return null;
            }

            for (int j = 0; j < step.Length; j++)
            {
                double share = Share(at, step, j);
                if (share <= first || (share < 1 && round >= CarefulRounds))
                {
                    (_held[j], step[j]) = (true, (step[j] < 0 ? _space.Lower[j] : _space.Upper[j]) - at.Point[j]);
                }
            }
        }
    }

    /// <summary>How much of its step a parameter can take before it meets a bound.</summary>
    private double Share(Linearization at, double[] step, int j)
    {
        double target = at.Point[j] + step[j];
        return _held[j] || !(target < _space.Lower[j] || target > _space.Upper[j])
            ? 1
            : (_space.Clamp(j, target) - at.Point[j]) / step[j];
    }
}
