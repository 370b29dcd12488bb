using System.Runtime.CompilerServices;

namespace ModelDsl.NoiseModels;

/// <summary>
/// The search for one uncertain input of one explicit equation, which fits in registers and is six times as fast. In
/// sigmas, with the shift u, the residual r and its slope g, it finds a zero of u + rg by secants.
/// </summary>
internal readonly unsafe ref struct SingleFootSearch<T> : IFootSearch<T>
    where T : unmanaged, ILanes<T>
{
    private const double Tolerance = 1e-10, Short = 1e-3;

    private readonly SpreadLayout _layout;
    private readonly T* _given, _sigma, _typical, _shifted;
    private readonly State* _states;
    private readonly int _count;

    /// <inheritdoc cref="FootSearch{T}(SpreadLayout, T**, T**, T*, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SingleFootSearch(SpreadLayout layout, T** given, T** shifted, T* room, int count)
    {
        (_layout, _count) = (layout, count);
        _given = given[layout.Moved[0]];
        _sigma = given[layout.MovedSigmas[0]];
        _typical = given[layout.Typical];
        _shifted = shifted[layout.Moved[0]] = room;
        _states = (State*)(room + count);
        T* own = given[layout.Own[0]];
        for (int i = 0; i < count; i++)
        {
            T both = 1.0 / (T.IfEqual(_sigma[i], 0.0, 1.0, _sigma[i]) * own[i]);
            _shifted[i] = _given[i];
            _states[i].InputPrecision = T.IfEqual(_sigma[i], 0.0, 0.0, both * own[i]);
            _states[i].Precision = T.IfEqual(_sigma[i], 0.0, both, both * _sigma[i]);
            _states[i].Active = 1.0;
        }
    }

    public static bool Suits(SpreadLayout layout) => layout is { Moved.Length: 1, Own: [>= 0] };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(T* slopes, bool isFirst)
    {
        (int width, int moved, uint moving) = (_layout.Curve.ColumnCount + 1, _layout.Moved[0], 0);
        for (int i = 0; i < _count; i++, slopes += width)
        {
            State* s = _states + i;
            T u = (_shifted[i] - _given[i]) * s->InputPrecision, r = slopes[width - 1] * s->Precision;

            // A slope that is not finite marks the end of the curve, which a row does not leave.
            T g = slopes[moved] * _sigma[i] * s->Precision;
            g = T.IfLess(T.Abs(g), double.PositiveInfinity, g, 0.0);
            T square = T.MultiplyAdd(u, u, r * r), pull = T.MultiplyAdd(r, g, u), bend = T.MultiplyAdd(g, g, 1.0);
            if (isFirst)
            {
                (s->Shift, s->Square, s->Pull, s->Bend, s->Side, s->Step) = (u, square, pull, bend, r, -pull / bend);
            }
            else
            {
                // Costs cannot judge a short step. Where the distance bends down, the step is twice the plain one.
                T run = u - s->Shift, rise = (pull - s->Pull) * run, length = run * run;
                T good = s->Active * T.IfLessOrEqual(
                    square, s->Square * T.IfLess(length, square * (Short * Short), 1.01, 1.0), 1.0, 0.0);
                T least = bend * length * 0.0625;
                T step = -pull * T.IfLess(least, rise, length, 2.0) / T.IfLess(least, rise, rise, bend);
                s->Step = T.IfLess(0.0, good, step, s->Step * 0.25);
                s->Shift = T.IfLess(0.0, good, u, s->Shift);
                s->Square = T.IfLess(0.0, good, square, s->Square);
                s->Pull = T.IfLess(0.0, good, pull, s->Pull);
                s->Bend = T.IfLess(0.0, good, bend, s->Bend);
                s->Side = T.IfLess(0.0, good, r - (g * u), s->Side);
            }

            T floor = _given[i] * s->InputPrecision * (2 * Arithmetic.Epsilon);
            T settled = T.AddScaled(s->Square, Tolerance * Tolerance, floor * floor);
            s->Active = T.IfLess(settled, s->Step * s->Step, s->Active, 0.0);
            _shifted[i] = T.MultiplyAdd(s->Shift + s->Step, _sigma[i], _given[i]);
            moving |= T.LessMask(0.0, s->Active);
        }

        return moving != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReturnToBest()
    {
        for (int i = 0; i < _count; i++)
        {
            _shifted[i] = T.MultiplyAdd(_states[i].Shift, _sigma[i], _given[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(T* results, int width)
    {
        for (int i = 0; i < _count; i++, results += width)
        {
            State* s = _states + i;

            // The distance to the tangent keeps its digits where the input has few. At a corner it is too short.
            T unit = _layout.Unit(_typical[i]), shrink = 1.0 / T.Sqrt(s->Bend), distance = s->Side * shrink;
            if (T.LessMask(distance * distance, s->Square * (1 - Short)) != 0)
            {
                T whole = T.Sqrt(s->Square);
                distance = T.IfLess(
                    distance * distance, s->Square * (1 - Short), T.IfLess(s->Side, 0.0, -whole, whole), distance);
            }

            for (int j = 0; j < width - 1; j++)
            {
                results[j] *= unit * s->Precision * shrink;
            }

            results[width - 1] = distance * unit;
        }
    }

    /// <summary>A vector's best point so far, and the step from there.</summary>
    private struct State
    {
        public T InputPrecision, Precision, Active, Shift, Square, Pull, Bend, Side, Step;
    }
}
