using System.Runtime.CompilerServices;

namespace ModelDsl.NoiseModels;

/// <summary>
/// The search for one uncertain input of one explicit equation, which needs no matrices and is far faster. In
/// sigmas, with the shift u, the residual r and its slope g, it finds a zero of u + rg by Newton steps, with g′ from a secant.
/// </summary>
internal readonly unsafe struct SingleFootSearch<T> : IFootSearch<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// A step below this share of the distance is taken unseen, which leaves an error of about its square.
    /// </summary>
    private const double Tolerance = 1e-4;

    private const double Short = 1e-3;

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
            T floor = _given[i] * _states[i].InputPrecision * (2 * Arithmetic.Epsilon);
            _states[i].Floor = floor * floor;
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
            if (!isFirst && T.LessMask(0.0, s->Active) == 0)
            {
                continue;
            }

            T u = (_shifted[i] - _given[i]) * s->InputPrecision, r = slopes[width - 1] * s->Precision;

            // A slope that is not finite marks the end of the curve, which a row does not leave.
            T g = slopes[moved] * _sigma[i] * s->Precision;
            g = T.IfLess(T.Abs(g), double.PositiveInfinity, g, 0.0);
            T square = T.MultiplyAdd(u, u, r * r), pull = T.MultiplyAdd(r, g, u), bend = T.MultiplyAdd(g, g, 1.0);
            if (isFirst)
            {
                s->Shift = s->Turn = 0.0;
                s->Square = square;
                s->Slope = g;
                s->Side = r;
                s->Step = -pull / bend;
            }
            else
            {
                // Costs cannot judge a short step. Where the distance bends down, the step is twice the plain one.
                T run = u - s->Shift, change = T.MultiplyAdd(r, g - s->Slope, bend * run), length = run * run;
                T allowed = s->Active * s->Square * T.IfLess(length, square * (Short * Short), 1.01, 1.0);
                T least = bend * length * 0.0625, rise = change * run, share =
                    -pull / T.IfLess(least, rise, change, bend);
                s->Step = T.IfLess(
                    square, allowed, share * T.IfLess(least, rise, run, 2.0), T.IfLess(
                        0.0, s->Active, s->Step * 0.25, s->Step));
                s->Turn = T.IfLess(
                    square, allowed, T.IfLess(least, rise, share * (g - s->Slope), 0.0), T.IfLess(
                        0.0, s->Active, 0.0, s->Turn));
                s->Shift = T.IfLess(square, allowed, u, s->Shift);
                s->Square = T.IfLess(square, allowed, square, s->Square);
                s->Slope = T.IfLess(square, allowed, g, s->Slope);
                s->Side = T.IfLess(square, allowed, r - (g * u), s->Side);
            }

            T settled = T.AddScaled(s->Square, Tolerance * Tolerance, s->Floor);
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
            // Only a step that a secant foresaw is safe to take: any other may have met an end of the curve.
            State* s = _states + i;
            s->Turn = T.IfLess(0.0, s->Active, 0.0, s->Turn);
            _shifted[i] = T.MultiplyAdd(s->Shift + T.IfEqual(s->Turn, 0.0, 0.0, s->Step), _sigma[i], _given[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(T* results, int width)
    {
        for (int i = 0; i < _count; i++, results += width)
        {
            State* s = _states + i;

            // The distance to the tangent keeps its digits where the input has few. At a corner it is too short.
            T unit = _layout.Unit(_typical[i]), shrink = 1.0 / T.Sqrt(T.MultiplyAdd(s->Slope, s->Slope, 1.0));
            T distance = s->Side * shrink;
            if (T.LessMask(distance * distance, s->Square * (1 - Short)) != 0)
            {
                T whole = T.Sqrt(s->Square);
                distance = T.IfLess(
                    distance * distance, s->Square * (1 - Short), T.IfLess(s->Side, 0.0, -whole, whole), distance);
            }

            T factor = unit * s->Precision * shrink * (1.0 - (s->Slope * s->Turn * shrink * shrink));
            for (int j = 0; j < width - 1; j++)
            {
                results[j] *= factor;
            }

            results[width - 1] = distance * unit;
        }
    }

    /// <summary>A vector's best point so far, the step from there, and by how much that will turn the slope.</summary>
    private struct State
    {
        public T InputPrecision, Precision, Floor, Active, Shift, Square, Slope, Side, Step, Turn;
    }
}
