using System.Runtime.CompilerServices;

namespace ModelDsl.NoiseModels;

/// <summary>
/// The search for any columns and equations. In sigmas, let u be the shift, F the residuals there, G
/// their slopes by u, and S the residuals' own sigmas. With w = F − Gu and LLᵀ = GGᵀ + S², the nearest point of the
/// tangent is at −GᵀL⁻ᵀL⁻¹w, and L⁻¹w is the distance to it. The part of that step along the curve is stretched by a
/// secant, and a step that ends further away is taken back.
/// </summary>
internal readonly unsafe struct FootSearch<T> : IFootSearch<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// Steps as shares of the distance: at which to stop, at which rounding may, and too short to judge.
    /// </summary>
    private const double Tolerance = 1e-10, Stall = 1e-7, Short = 1e-3;

    /// <summary>The places of a vector's single figures.</summary>
    private const int Merit = 0, Stride = 1, LastSize = 2, Active = 3, Floor = 4, Figures = 5;

    private readonly SpreadLayout _layout;
    private readonly T** _given;
    private readonly T* _shifted, _states, _work;
    private readonly int _count, _k, _e, _size;

    /// <param name="layout">Says which columns move.</param>
    /// <param name="given">The columns.</param>
    /// <param name="shifted">A copy of those addresses, in which the moving ones are replaced.</param>
    /// <param name="room">Holds <see cref="Size"/> values for each vector.</param>
    /// <param name="count">The number of vectors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FootSearch(SpreadLayout layout, T** given, T** shifted, T* room, int count)
    {
        _given = given;
        (_layout, _count, _k, _e) = (layout, count, layout.Moved.Length, layout.Own.Length);
        _size = StateSize(_k, _e);
        _shifted = room;
        _states = room + (_k * count);
        _work = _states + (_size * count);
        new Span<T>(_states, _size * count).Clear();
        for (int k = 0; k < _k; k++)
        {
            shifted[layout.Moved[k]] = _shifted + (k * count);
        }

        for (int i = 0; i < count; i++)
        {
            T* state = _states + (i * _size);
            (state[Stride], state[Active]) = (1.0, 1.0);
            for (int k = 0; k < _k; k++)
            {
                T value = _shifted[(k * count) + i] = given[layout.Moved[k]][i], sigma =
                    given[layout.MovedSigmas[k]][i];
                Precisions(state)[k] = T.IfEqual(sigma, 0.0, 0.0, 1.0 / sigma);
                state[Floor] += T.Abs(value) * Precisions(state)[k] * Arithmetic.Epsilon;
            }

            for (int e = 0; e < _e; e++)
            {
                Precisions(state)[_k + e] = layout.Own[e] < 0 ? 0.0 : 1.0 / given[layout.Own[e]][i];
            }
        }
    }

    public static int Size(SpreadLayout layout)
    {
        (int k, int e) = (layout.Moved.Length, layout.Own.Length);
        return k + StateSize(k, e) + (3 * k) + (e * (k + e + 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(T* slopes, bool isFirst)
    {
        uint moving = 0;
        for (int i = 0; i < _count; i++)
        {
            T* state = _states + (i * _size);
            if (T.LessMask(0.0, state[Active]) != 0)
            {
                Linearize(i, state, slopes + (i * _e * (_layout.Curve.ColumnCount + 1)), out T merit, out T distance);
                Step(i, state, merit, distance, isFirst);
                moving |= T.LessMask(0.0, state[Active]);
            }
        }

        return moving != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReturnToBest()
    {
        for (int i = 0; i < _count; i++)
        {
            for (int k = 0; k < _k; k++)
            {
                Move(i, k, Best(_states + (i * _size))[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(T* results, int width)
    {
        for (int i = 0; i < _count; i++, results += _e * width)
        {
            T* distances = Distances(_states + (i * _size)), factor = distances + _e;
            T unit = _layout.Unit(_given[_layout.Typical][i]);
            for (int e = 0; e < _e; e++)
            {
                for (int j = 0; j < width - 1; j++)
                {
                    T sum = results[(e * width) + j] * unit;
                    for (int f = 0; f < e; f++)
                    {
                        sum -= factor[(e * _e) + f] * results[(f * width) + j];
                    }

                    results[(e * width) + j] = sum * factor[(e * _e) + e];
                }

                results[(e * width) + width - 1] = distances[e] * unit;
            }
        }
    }

    private static int StateSize(int k, int e) => Figures + (4 * k) + (e * (e + 2));

    private static T* Best(T* state) => state + Figures;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Pick(T chosen, T yes, T no) => T.IfLess(0.0, chosen, yes, no);

    private T* Steps(T* state) => state + Figures + _k;

    private T* Tangents(T* state) => state + Figures + (2 * _k);

    private T* Precisions(T* state) => state + Figures + (3 * _k);

    /// <summary>L⁻¹w at the best point. After it comes L, with the reciprocals of its diagonal.</summary>
    private T* Distances(T* state) => state + Figures + (4 * _k) + _e;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int i, int k, T shift) =>
        _shifted[(k * _count) + i] = _given[_layout.Moved[k]][i] + (shift * _given[_layout.MovedSigmas[k]][i]);

    /// <summary>Leaves in the work room u, the steps onto the curve and along it, L⁻¹w, and L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearize(int i, T* state, T* slopes, out T merit, out T distance)
    {
        (int n, int m, int width) = (_k, _e, _layout.Curve.ColumnCount + 1);
        T* u = _work, onto = u + n, along = onto + n, w = along + n, factor = w + m, off = factor + (m * m);
        T* g = off + m, pull = g + (m * n), offPull = pull + m, precisions = Precisions(state);
        T squares = 0.0, gap = 0.0;
        for (int k = 0; k < n; k++)
        {
            u[k] = (_shifted[(k * _count) + i] - _given[_layout.Moved[k]][i]) * precisions[k];
            (squares, onto[k], along[k]) = (squares + (u[k] * u[k]), 0.0, -u[k]);
        }

        for (int e = 0; e < m; e++)
        {
            int own = _layout.Own[e];
            T residual = slopes[(e * width) + width - 1], scaled = residual * precisions[n + e];
            T linear = residual, miss = own < 0 ? residual : 0.0, pivot =
                own < 0 ? 0.0 : _given[own][i] * _given[own][i];
            squares += scaled * scaled;
            for (int k = 0; k < n; k++)
            {
                // A slope that is not finite marks the end of the curve, which a row does not leave.
                T slope = slopes[(e * width) + _layout.Moved[k]] * _given[_layout.MovedSigmas[k]][i];
                g[(e * n) + k] = slope = T.IfLess(T.Abs(slope), double.PositiveInfinity, slope, 0.0);
                (linear, pivot) = (linear - (slope * u[k]), pivot + (slope * slope));
            }

            for (int f = 0; f < e; f++)
            {
                T sum = Dot(g + (e * n), g + (f * n), n) - Dot(factor + (e * m), factor + (f * m), f);
                factor[(e * m) + f] = sum *= factor[(f * m) + f];
                (pivot, linear, miss) = (pivot - (sum * sum), linear - (sum * w[f]), miss - (sum * off[f]));
            }

            T reciprocal = factor[(e * m) + e] = 1.0 / T.Sqrt(pivot);
            (w[e], off[e]) = (linear * reciprocal, miss * reciprocal);
            gap += off[e] * off[e];
        }

        for (int e = m - 1; e >= 0; e--)
        {
            T whole = w[e], part = off[e];
            for (int f = e + 1; f < m; f++)
            {
                (whole, part) = (whole - (factor[(f * m) + e] * pull[f]), part - (factor[(f * m) + e] * offPull[f]));
            }

            (pull[e], offPull[e]) = (whole * factor[(e * m) + e], part * factor[(e * m) + e]);
            for (int k = 0; k < n; k++)
            {
                onto[k] -= g[(e * n) + k] * offPull[e];
                along[k] -= g[(e * n) + k] * (pull[e] - offPull[e]);
            }
        }

        gap = T.LessMask(0.0, gap) == 0 ? gap : T.Sqrt(gap);
        distance = T.Sqrt(squares) + gap;
        merit = distance + gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int i, T* state, T merit, T distance, bool isFirst)
    {
        int n = _k;
        T* u = _work, onto = u + n, along = onto + n, w = along + n, steps = Steps(state), tangents = Tangents(state);
        T size = Dot(onto, onto, n) + Dot(along, along, n), square = merit * merit, active = state[Active];
        T isShort = T.IfLess(
            Dot(steps, steps, n), square * (Short * Short), T.IfLess(merit, state[Merit] * 1.01, 1.0, 0.0), 0.0);
        T good = isFirst ? 1.0 : active * T.IfLessOrEqual(merit, state[Merit], 1.0, isShort);

        // Where the step along the curve has not shrunk, the distance bends down, and the next step is longer.
        T before = Dot(tangents, tangents, n), turn = before - Dot(tangents, along, n);
        T stride = state[Stride] * T.IfLess(before * 0.125, turn, before / turn, T.IfEqual(before, 0.0, 1.0, 2.0));
        state[Stride] = stride = Pick(good, T.MinNative(stride, 16.0), state[Stride] * 0.25);

        // At a corner or an end of the curve no tangent passes through the nearest point.
        T unsettled = T.IfLess(square * (Short * Short), size, 1.0, 0.0), correction = 1.0;
        if (!isFirst && T.LessMask(0.0, unsettled) != 0)
        {
            T linear = Dot(w, w, _e);
            correction = Pick(unsettled * linear, distance / T.Sqrt(linear), 1.0);
        }

        T* kept = Distances(state);
        for (int e = 0; e < _e * (_e + 1); e++)
        {
            kept[e] = Pick(good, e < _e ? w[e] * correction : w[e], kept[e]);
        }

        for (int k = 0; k < n; k++)
        {
            Best(state)[k] = Pick(good, u[k], Best(state)[k]);
            tangents[k] = Pick(good, along[k], tangents[k]);
            steps[k] = Pick(good, onto[k] + (stride * along[k]), steps[k] * 0.25);
            Move(i, k, Best(state)[k] + steps[k]);
        }

        state[Merit] = merit = Pick(good, merit, state[Merit]);
        T least = (merit * Tolerance) + state[Floor];
        T stalls = isFirst
            ? 0.0
            : good * T.IfLess(size, square * (Stall * Stall), T.IfLess(size, state[LastSize], 0.0, 1.0), 0.0);
        state[Active] = T.IfLess(least * least, Pick(good, size, Dot(steps, steps, n)), active - stalls, 0.0);
        state[LastSize] = Pick(good, size, state[LastSize]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(T* a, T* b, int count)
    {
        T sum = 0.0;
        for (int k = 0; k < count; k++)
        {
            sum = T.MultiplyAdd(a[k], b[k], sum);
        }

        return sum;
    }
}
