using System.Runtime.CompilerServices;
using ModelDsl.Models;
using ModelDsl.Objectives;
using ModelDsl.Passes;
using ModelDsl.Results;
using ModelDsl.Solvers;
using ModelDsl.Vectors;
using ModelDsl.Verdicts;

namespace ModelDsl.Batches;

/// <summary>
/// Gauss-Newton with step halving, with a curve in each lane, so that the small matrices are vectorised too. A lane
/// that has converged stays where it is until the others have, and so no curve depends on its neighbours.
/// </summary>
internal readonly unsafe ref struct LaneSolver<T>
    where T : unmanaged, ILanes<T>
{
    private const int MostPasses = 30;
    private const int BlockRows = 64;

    private readonly LaneBatch _batch;
    private readonly Kernel _kernel;
    private readonly LaneSystem<T> _system;
    private readonly int _rows;
    private readonly T* _x;
    private readonly T* _y;
    private readonly T* _residuals;

    /// <summary>1/σ for each row; null without sigmas or weights.</summary>
    private readonly T* _precision;

    private readonly T* _point;

    /// <summary>The step that led to the point, by free parameter.</summary>
    private readonly T* _taken;

    private readonly T* _invariants;
    private readonly T* _scratch;
    private readonly T* _output;

    private LaneSolver(LaneBatch batch, ref Arena<T> arena)
    {
        (_batch, _kernel, _rows) = (batch, batch.Data.Model.Kernel, batch.Order.Length);
        _system = new(batch.Free, _kernel.ParameterCount + 1, ref arena);
        _x = arena.Take(_rows);
        _y = arena.Take(_rows);
        _residuals = arena.Take(_rows);
        _precision = batch.Data.Weighting == Weighting.None ? null : arena.Take(_rows);
        _point = arena.Take(_kernel.ParameterCount);
        _taken = arena.Take(_kernel.ParameterCount);
        _invariants = arena.Take(_kernel.InvariantCount);
        _scratch = arena.Take(BlockRows * _kernel.ScratchCount);
        _output = arena.Take((BlockRows * (_kernel.ParameterCount + 1)) + Tiles.Slack);
        for (int i = 0; i < _rows; i++)
        {
            new Span<double>(_x + i, T.Count).Fill(batch.Data.X[batch.Order[i]]);
        }
    }

    public static void Fit(LaneBatch batch, int start, int end)
    {
        Kernel kernel = batch.Data.Model.Kernel;
        int width = kernel.ParameterCount + 1;
        var arena = new Arena<T>(
            LaneSystem<T>.Size(width) + (4 * batch.Order.Length) + (2 * width) + kernel.InvariantCount
            + (BlockRows * (kernel.ScratchCount + width)) + Tiles.Slack);
        var solver = new LaneSolver<T>(batch, ref arena);
        for (int first = start; first < end; first += T.Count)
        {
            solver.Solve(first, Math.Min(T.Count, end - first));
        }

        arena.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int first, int count)
    {
        Load(first, count);
        T total = TotalSquares(out T level, out T typical);
        int limit = Math.Min(MostPasses, _batch.Options.MaxIterations);
        (T lastCost, T lastFall, T iterations, T done) = (double.PositiveInfinity, 0.0, 0.0, 0.0);
        T cost;
        for (int pass = 0; ; pass++)
        {
            Pass();
            cost = _system.Solve();

            // The tests are those of the main loop, with costs in units of the sum of squares.
            T misfit = T.Sqrt(cost);
            T magnitude = _system.Measure(_point, misfit * Math.Sqrt(1.0 / _rows), out T step, out T reach);
            T rounding = (level + misfit + magnitude) * Linearization.Epsilon;
            T fall = _system.Fall;
            T rate = T.Sqrt(fall / lastFall);
            T error = step * T.IfLess(rate, 0.96, T.MaxNative(Minimizer.LeastError, rate * 4.0 / (1.0 - rate)), 1.0);
            T tolerance = _batch.Options.Tolerance;
            T small = T.IfLessOrEqual(error, tolerance, T.IfLessOrEqual(fall, tolerance * cost, 1.0, 0.0), 0.0);
            T safe = T.IfLess(step, 1e-9, 1.0, T.IfLess(step * reach, misfit * 1e-3, 1.0, 0.0));
            T lower = T.IfLessOrEqual(cost, T.MultiplyAdd(rounding * 8.0, misfit + rounding, lastCost), 1.0, 0.0);
            done = T.MaxNative(done, lower * safe * T.IfLessOrEqual(fall, rounding * rounding, 1.0, small));
            if (T.LessMask(done, 1.0) == 0 || pass >= limit)
            {
                break;
            }

            Move(done, lower);
            iterations += lower * (1.0 - done);
            lastFall = T.IfLess(0.0, lower, fall, 0.0);
            lastCost = T.IfLess(0.0, lower, cost, lastCost);
        }

        T rss = T.MaxNative(0.0, cost - _system.Fall);
        T freedom = _rows - _batch.Free.Length;
        T scale = T.Sqrt(rss / freedom);
        bool known = _batch.Data.Weighting == Weighting.Sigma;

        // Whatever might earn a warning or a second search is left to the single fit, by a margin.
        done = T.IfLess(1.0 - (Differences() / (cost * 2.0)), 0.85 * ResidualPattern.Threshold(_rows), done, 0.0);
        done = T.IfLess(scale * scale * _rows, total * Verdict.WeakFit, done, 0.0);
        done = known ? T.IfLess(rss, freedom * 2.0, done, 0.0) : done;
        T deviation = known ? 1.0 : scale;
        Span<T> head = [rss, rss * 0.5, scale, deviation * typical, total];
        Store(first, count, T.LessMask(0.0, done * Finish()), head, deviation, iterations);
    }

    /// <summary>Spare lanes repeat the last curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(int first, int count)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            int curve = first + Math.Min(lane, count - 1);
            Scatter(_batch.Data.Observed(curve).Span, (double*)_y + lane);
            if (_precision is not null)
            {
                Scatter(_batch.Data.Spread(curve).Span, (double*)_precision + lane);
            }
        }

        for (int i = 0; _precision is not null && i < _rows; i++)
        {
            _precision[i] = _batch.Data.Weighting == Weighting.Sigma ? 1.0 / _precision[i] : T.Sqrt(_precision[i]);
        }

        for (int j = 0; j < _batch.Start.Length; j++)
        {
            (_point[j], _taken[j]) = (_batch.Start[j], 0.0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(ReadOnlySpan<double> values, double* lane)
    {
        foreach (int row in _batch.Order)
        {
            *lane = values[row];
            lane += T.Count;
        }
    }

    /// <summary>Also gives the length of the observed vector, and the root mean square of the sigmas.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T TotalSquares(out T level, out T typical)
    {
        T weights = 0.0, sum = 0.0, squares = 0.0, variances = 0.0;
        for (int i = 0; i < _rows; i++)
        {
            T weight = _precision is null ? 1.0 : _precision[i] * _precision[i];
            T offset = _y[i] - _y[0];
            weights += weight;
            sum += weight * offset;
            squares += weight * offset * offset;
            variances += _precision is null ? weight : 1.0 / weight;
        }

        level = T.Abs(_y[0] + (sum / weights)) * T.Sqrt(weights);
        typical = T.Sqrt(variances / _rows);
        return squares - (sum / weights * sum);
    }

    /// <summary>Fills the normal equations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass()
    {
        int width = _kernel.ParameterCount + 1;
        var invariants = new Span<T>(_invariants, _kernel.InvariantCount);
        _kernel.Prepare(new ReadOnlySpan<T>(_point, width - 1), invariants);
        _system.Clear();
        for (int start = 0; start < _rows; start += BlockRows)
        {
            int count = Math.Min(BlockRows, _rows - start);
            var scratch = new Span<T>(_scratch, count * _kernel.ScratchCount);
            ReadOnlySpan<nint> columns = [(nint)(_x + start), (nint)(_y + start)];
            _kernel.Differentiate(new Block<T>(count, columns, invariants, new(_output, count * width), scratch));
            for (int i = 0; _precision is not null && i < count; i++)
            {
                for (int k = 0; k < width; k++)
                {
                    _output[(i * width) + k] *= _precision[start + i];
                }
            }

            _system.Add(_output, count);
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

    /// <summary>The sum of squared differences between the last pass's successive residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Differences()
    {
        KeepResiduals((_rows - 1) / BlockRows * BlockRows);
        T sum = 0.0;
        for (T* residual = _residuals + 1, end = _residuals + _rows; residual < end; residual++)
        {
            sum += (*residual - residual[-1]) * (*residual - residual[-1]);
        }

        return sum;
    }

    /// <summary>Where the cost fell, takes the next step; where it rose, takes back half of the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(T done, T lower)
    {
        for (int k = 0; k < _batch.Free.Length; k++)
        {
            T half = _taken[k] * 0.5;
            T* value = _point + _batch.Free[k];
            _taken[k] = T.IfLess(0.0, lower, _system.Step[k], half);
            *value = T.IfLess(0.0, done, *value, *value + T.IfLess(0.0, lower, _system.Step[k], -half));
        }
    }

    /// <summary>Takes the last step, and returns 1 where that leaves all parameters inside their bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Finish()
    {
        T inside = 1.0;
        for (int k = 0; k < _batch.Free.Length; k++)
        {
            int j = _batch.Free[k];
            _point[j] += _system.Step[k];
            inside = T.IfLess(
                _batch.Space.Lower[j], _point[j], T.IfLess(_point[j], _batch.Space.Upper[j], inside, 0.0), 0.0);
        }

        return inside;
    }

    /// <summary>
    /// Lays out the numbers of an <see cref="Outcome"/> in vectors, and writes each settled lane of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int first, int count, uint settled, ReadOnlySpan<T> head, T deviation, T iterations)
    {
        int parameters = _kernel.ParameterCount;
        T* numbers = _output;
        head.CopyTo(new(numbers, Outcome.ValuesAt));
        new ReadOnlySpan<T>(_point, parameters).CopyTo(new(numbers + Outcome.ValuesAt, parameters));
        T* factor = numbers + Outcome.ValuesAt + parameters;
        _system.Invert(factor, deviation);
        T vague = 0.0;
        for (int j = 0; j < parameters; j++)
        {
            T variance = 0.0;
            for (T* end = factor + parameters; factor < end; factor++)
            {
                variance = T.MultiplyAdd(*factor, *factor, variance);
            }

            vague += T.IfLess(_point[j] * _point[j] * (Verdict.Vague * Verdict.Vague), variance, 1.0, 0.0);
        }

        settled &= T.LessMask(vague, 2.0);
        for (int lane = 0; lane < count; lane++)
        {
            if ((settled & (1u << lane)) != 0)
            {
                Span<double> target = _batch.Numbers.AsSpan((first + lane) * _batch.Stride, _batch.Stride);
                double* from = (double*)numbers + lane;
                for (int k = 0; k < target.Length; k++, from += T.Count)
                {
                    target[k] = *from;
                }

                _batch.Passes[first + lane] = (byte)(((double*)&iterations)[lane] + 1);
            }
        }
    }
}
