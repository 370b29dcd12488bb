using System.Runtime.CompilerServices;
using ModelDsl.Evaluation;

namespace ModelDsl.Solvers;

/// <summary>
/// Gauss-Newton with step halving, with a curve in each lane, so that the small matrices are vectorised too. A lane
/// that has converged stays where it is until the others have, and so no curve depends on its neighbours.
/// </summary>
internal readonly unsafe ref struct LaneMinimizer<T>
    where T : unmanaged, ILanes<T>
{
    private const int MostPasses = 30;
    private const int BlockRows = 64;

    private readonly Kernel _kernel;
    private readonly int[] _free;
    private readonly int _rows;
    private readonly T* _residuals;

    /// <summary>The step that led to the point, by free parameter.</summary>
    private readonly T* _taken;

    private readonly T* _invariants;
    private readonly T* _scratch;
    private readonly T* _output;

    /// <summary>Takes <see cref="Size"/> vectors from the arena.</summary>
    public LaneMinimizer(Kernel kernel, int[] free, int rows, ref Arena<T> arena)
    {
        (_kernel, _free, _rows) = (kernel, free, rows);
        System = new(free, kernel.ParameterCount + 1, ref arena);
        _residuals = arena.Take(rows);
        Point = arena.Take(kernel.ParameterCount);
        _taken = arena.Take(kernel.ParameterCount);
        _invariants = arena.Take(kernel.InvariantCount);
        _scratch = arena.Take(BlockRows * kernel.ScratchCount);
        _output = arena.Take((BlockRows * (kernel.ParameterCount + 1)) + NormalEquations.Slack);
    }

    public LaneSystem<T> System { get; }

    /// <summary>After a run, the point reached.</summary>
    public T* Point { get; }

    public static int Size(Kernel kernel, int rows) =>
        LaneSystem<T>.Size(kernel.ParameterCount + 1) + rows + (2 * kernel.ParameterCount) + kernel.InvariantCount
        + (BlockRows * (kernel.ScratchCount + kernel.ParameterCount + 1)) + NormalEquations.Slack;

    /// <summary>Returns 1 in each lane that converges, with its sum of squares before the last step.</summary>
    /// <remarks>The data are rows of x, then of y, and the level is the length of y. A precision is 1/σ.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Run(T* data, T* precision, T level, double[] start, Controls controls, out T squares, out T iterations)
    {
        for (int j = 0; j < start.Length; j++)
        {
            (Point[j], _taken[j]) = (start[j], 0.0);
        }

        (T lastSquares, T lastFall, iterations, T done) = (double.PositiveInfinity, 0.0, 0.0, 0.0);
        for (int pass = 0; ; pass++)
        {
            Pass(data, precision);
            squares = System.Solve();
            (T norm, T fall) = (T.Sqrt(squares), System.Fall * 0.5);
            T magnitude = System.Measure(Point, norm * Math.Sqrt(1.0 / _rows), out T step, out T reach);
            T rounding = (level + norm + magnitude) * Arithmetic.Epsilon;
            var test =
                new Convergence<T>(step, reach, fall, lastFall, squares * 0.5, norm, rounding, controls.Tolerance);
            T lower = T.IfLessOrEqual(squares, T.MultiplyAdd(rounding * 8.0, norm + rounding, lastSquares), 1.0, 0.0);
            done = T.MaxNative(done, lower * test.IsSafe * test.HasArrived);
            if (T.LessMask(done, 1.0) == 0 || pass >= Math.Min(MostPasses, controls.MaxIterations))
            {
                Move(0.0, 1.0);
                return done;
            }

            Move(done, lower);
            iterations += lower * (1.0 - done);
            lastFall = T.IfLess(0.0, lower, fall, 0.0);
            lastSquares = T.IfLess(0.0, lower, squares, lastSquares);
        }
    }

    /// <summary>The sum of squared differences between the last pass's successive residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Differences()
    {
        KeepResiduals((_rows - 1) / BlockRows * BlockRows);
        T sum = 0.0;
        for (T* residual = _residuals + 1, end = _residuals + _rows; residual < end; residual++)
        {
            sum += (*residual - residual[-1]) * (*residual - residual[-1]);
        }

        return sum;
    }

    /// <summary>Fills the normal equations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(T* data, T* precision)
    {
        int width = _kernel.ParameterCount + 1;
        var invariants = new Span<T>(_invariants, _kernel.InvariantCount);
        _kernel.Prepare(new ReadOnlySpan<T>(Point, width - 1), invariants);
        System.Clear();
        for (int start = 0; start < _rows; start += BlockRows)
        {
            int count = Math.Min(BlockRows, _rows - start);
            var scratch = new Span<T>(_scratch, count * _kernel.ScratchCount);
            ReadOnlySpan<nint> columns = [(nint)(data + start), (nint)(data + _rows + start)];
            _kernel.Differentiate(new Block<T>(count, columns, invariants, new(_output, count * width), scratch));
            for (int i = 0; precision is not null && i < count; i++)
            {
                for (int k = 0; k < width; k++)
                {
                    _output[(i * width) + k] *= precision[start + i];
                }
            }

            System.Add(_output, count);
            if (start + count < _rows)
            {
                KeepResiduals(start);
            }
        }
    }

    /// <summary>Saves those of the block that begins at a row, before the next block overwrites them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepResiduals(int start)
    {
        int width = _kernel.ParameterCount + 1;
        T* from = _output + width - 1;
        for (T* to = _residuals + start, end = _residuals + Math.Min(_rows, start + BlockRows); to < end; from += width)
        {
            *to++ = *from;
        }
    }

    /// <summary>Where the cost fell, takes the next step; where it rose, takes back half of the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(T done, T lower)
    {
        for (int k = 0; k < _free.Length; k++)
        {
            T half = _taken[k] * 0.5;
            T* value = Point + _free[k];
            _taken[k] = T.IfLess(0.0, lower, System.Step[k], half);
            *value = T.IfLess(0.0, done, *value, *value + T.IfLess(0.0, lower, System.Step[k], -half));
        }
    }
}
