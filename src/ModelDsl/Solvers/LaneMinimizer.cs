using System.Runtime.CompilerServices;
using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Solvers;

/// <summary>
/// Gauss-Newton within bounds for the fits of <see cref="LaneRows{T, TRow}"/>, so that the small matrices are
/// vectorised too. A lane that has ended stays where it is until the others have, so none depends on its neighbours.
/// </summary>
internal sealed unsafe class LaneMinimizer<T, TRow>
    where T : unmanaged, ILanes<T>
    where TRow : unmanaged, ILanes<TRow>
{
    private readonly ParameterSpace _space;
    private readonly bool _isBounded;

    /// <summary>The step that led to the point, by free parameter.</summary>
    private readonly T* _taken;

    /// <summary>Takes <see cref="Size"/> values from the rows.</summary>
    public LaneMinimizer(LaneRows<T, TRow> rows, ParameterSpace space, int[] free)
    {
        (Rows, _space, Free) = (rows, space, free);
        System = new(free, space.Count + 1, rows.Sums, rows.Take(LaneSystem<T>.Size(space.Count + 1)));
        Point = rows.Take(space.Count);
        _taken = rows.Take(space.Count);
        foreach (int j in free)
        {
            _isBounded |= double.IsFinite(space.Lower[j]) || double.IsFinite(space.Upper[j]);
        }
    }

    public LaneRows<T, TRow> Rows { get; }

    public int[] Free { get; }

    public LaneSystem<T> System { get; }

    public T* Point { get; }

    /// <summary>The length of the observed vector, on which rounding depends.</summary>
    public T Level { get; set; }

    /// <summary>The steps that each fit has taken.</summary>
    public T Iterations { get; set; }

    /// <summary>The length of the rounding error of the residuals, at the last step that was proposed.</summary>
    public T Rounding { get; private set; }

    /// <summary>1 where that step meets the tolerance, and is not merely lost in rounding.</summary>
    public T IsSmall { get; private set; }

    public static int Size(int parameters) => LaneSystem<T>.Size(parameters + 1) + (2 * parameters);

    /// <summary>
    /// Least squares from the point. Returns 1 in each lane that converges. The last step is taken, but the rows and
    /// the system are those from before it.
    /// </summary>
    /// <param name="tolerance">The relative accuracy to reach. From 0.01 on, the last step need not be safe.</param>
    /// <param name="passes">The most passes after the first.</param>
    /// <param name="halvings">How often a fit may take back half of a step before it is given up.</param>
    /// <param name="common">The first pass, if all fits share it. None ends there.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Run(double tolerance, int passes, int halvings, CommonPass<T, TRow>? common = null)
    {
        T lastSquares = double.PositiveInfinity, lastFall = 0.0, done = 0.0, ended = 0.0, left = halvings;
        T isRough = tolerance >= 0.01 ? 1.0 : 0.0;
        for (int pass = 0; ; pass++)
        {
            if (pass == 0 && common is not null)
            {
                common.Reduce(Point);
            }
            else
            {
                Rows.Differentiate(Point);
                Rows.Reduce(weighs: false);
            }

            T arrived = Propose(lastFall, tolerance), squares = System.Squares;
            arrived = pass == 0 && common is not null
                ? 0.0
                : T.MaxNative(arrived, T.IfLess(System.Fall, squares * 0.5, isRough, 0.0));
            T noise = Rounding * 8.0 * (T.Sqrt(squares) + Rounding);
            T lower = T.IfLessOrEqual(squares, lastSquares + noise, 1.0, 0.0);
            done = T.IfLess(0.0, ended, done, lower * arrived);
            left = T.IfLess(0.0, lower, T.IfLess(System.Fall, double.PositiveInfinity, left, -1.0), left - 1.0);
            ended = T.MaxNative(T.MaxNative(ended, done), T.IfLess(left, 0.0, 1.0, 0.0));
            if (T.LessMask(ended, 1.0) == 0 || pass >= passes)
            {
                Move(1.0 - T.MaxNative(done, lower * (1.0 - ended)), 1.0);
                return done;
            }

            Move(ended, lower);
            Iterations += lower * (1.0 - ended);
            lastFall = T.IfLess(0.0, lower, System.Fall, 0.0);
            lastSquares = T.IfLess(0.0, lower, squares, lastSquares);
        }
    }

    /// <summary>Gives the linear parameters their best values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLinear(bool[] linear)
    {
        Rows.Differentiate(Point);
        Rows.Reduce(weighs: false);
        for (int k = 0; k < Free.Length; k++)
        {
            (System.Held[k], System.Pins[k]) = (linear[Free[k]] ? 0.0 : 1.0, 0.0);
        }

        System.Solve(holds: true);
        Move(0.0, 1.0);
    }

    /// <summary>Finds the step from the sums of the rows. Returns 1 where it is the last that is needed.</summary>
    /// <param name="lastFall">What the step before was to gain, or 0 if that was no Newton step.</param>
    /// <param name="tolerance">The relative accuracy to reach.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Propose(T lastFall, double tolerance)
    {
        if (_isBounded)
        {
            SolveWithinBounds();
        }
        else
        {
            System.Solve(holds: false);
        }

        T squares = System.Squares, norm = T.Sqrt(squares);
        T magnitude = System.Measure(Point, T.Sqrt(squares / Rows.Count), out T step, out T reach);
        Rounding = (Level + norm + magnitude) * Arithmetic.Epsilon;
        var test = new Convergence<T>(
            step, reach, System.Fall * 0.5, lastFall * 0.5, squares * 0.5, norm, Rounding, tolerance);
        IsSmall = test.IsSmall;
        return test.IsSafe * test.HasArrived;
    }

    /// <summary>
    /// Where a fit goes on, takes the next step if the cost fell, and else takes back half of the last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(T ended, T fell)
    {
        for (int k = 0; k < Free.Length; k++)
        {
            T value = Point[Free[k]], half = _taken[k] * 0.5, step = T.IfLess(0.0, fell, System.Step[k], -half);
            T next = value + step;
            if (_isBounded)
            {
                (T lower, T upper) = (_space.Lower[Free[k]], _space.Upper[Free[k]]);
                next = T.IfLessOrEqual(step, lower - value, lower, T.IfLessOrEqual(upper - value, step, upper, next));
            }

            _taken[k] = T.IfLess(0.0, fell, next - value, half);
            Point[Free[k]] = T.IfLess(0.0, ended, value, next);
        }
    }

    /// <summary>Factorises with no parameter held, as the covariance needs.</summary>
    public void Release()
    {
        if (_isBounded)
        {
            System.Solve(holds: false);
        }
    }

    /// <summary>Holds what the gradient presses against a bound, and then pins what the step takes past one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveWithinBounds()
    {
        for (int k = 0; k < Free.Length; k++)
        {
            T edge = T.IfLess(0.0, System.Gradient(k), _space.Lower[Free[k]], _space.Upper[Free[k]]);
            (System.Held[k], System.Pins[k]) = (T.IfEqual(Point[Free[k]], edge, 1.0, 0.0), 0.0);
        }

        System.Solve(holds: true);
        T crosses = 0.0;
        for (int k = 0; k < Free.Length; k++)
        {
            (T down, T up) = (_space.Lower[Free[k]] - Point[Free[k]], _space.Upper[Free[k]] - Point[Free[k]]);
            T step = System.Step[k], past = T.IfLess(step, down, 1.0, T.IfLess(up, step, 1.0, 0.0));
            System.Pins[k] = T.IfLess(step, down, down, T.IfLess(up, step, up, 0.0));
            System.Held[k] += past;
            crosses += past;
        }

        if (T.LessMask(0.0, crosses) != 0)
        {
            System.Solve(holds: true);
        }
    }
}
