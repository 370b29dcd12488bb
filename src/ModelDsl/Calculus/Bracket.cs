using System.Runtime.CompilerServices;

namespace ModelDsl.Calculus;

/// <summary>
/// The search for a root in each lane. A lane that is done keeps its answer, whatever the others still do.
/// </summary>
internal struct Bracket<T>(T low, T high)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of its fields.</summary>
    public const int Size = 12;

    public T Low = T.Min(low, high), High = T.Max(low, high);

    /// <summary>NaN until it is found, and if there is none.</summary>
    public T Root = double.NaN;

    /// <summary>1 where the search goes on, else 0.</summary>
    public T IsOpen = 0.0;

    /// <summary>The newest point, the one across the root from it, and the one that was dropped last.</summary>
    private T _a = double.NaN, _b = double.NaN, _c = double.NaN, _fa = double.NaN, _fb = double.NaN, _fc = double.NaN;

    /// <summary>
    /// The lesser size of the body at the first two points. A sign change with more is a pole or a jump.
    /// </summary>
    private T _first = double.NaN;

    /// <summary>A width that counts as 0 around a root at 0.</summary>
    private T _floor = 0.0;

    /// <summary>An end, or a finite stand-in for it. Where the body was NaN at an end, it moves in a little.</summary>
    public readonly T End(int side, double reach)
    {
        (T end, T other, T last, double outward) = side == 0 ? (Low, High, _fa, -1) : (High, Low, _fb, 1.0);
        other = T.IfLess(T.Abs(other), double.PositiveInfinity, other, 0.0);
        T step = T.Max(T.Abs(end) * Arithmetic.Epsilon, T.Abs(end - other) * 1e-60);
        T finite = reach == 1 ? end : T.IfEqual(last, last, side == 0 ? _a : _b, end - (step * outward));
        return T.IfLess(
            T.Abs(end), double.PositiveInfinity, finite, other + (T.Max(T.Abs(other), 1.0) * (outward * reach)));
    }

    /// <summary>
    /// Takes the value at an end. Returns the lanes in which other ends might still give a sign change.
    /// </summary>
    public uint Take(int side, T x, T f)
    {
        if (side == 0)
        {
            (_c, _fc) = (_a, _fa);
            (_a, _fa) = (T.IfLess(0.0, IsOpen, _a, x), T.IfLess(0.0, IsOpen, _fa, f));
            return 0;
        }

        // An end that has moved in is not tried again.
        T moved = T.IfEqual(_a, _c, T.IfEqual(x, _b, 0.0, 1.0), 1.0);
        (_b, _fb, _c, _fc) = (T.IfLess(0.0, IsOpen, _b, x), T.IfLess(0.0, IsOpen, _fb, f), double.NaN, double.NaN);
        IsOpen = T.IfLessOrEqual(Lanes.Sign(_fa) * Lanes.Sign(_fb), 0.0, 1.0, 0.0);
        (_first, _floor) = (T.Min(T.Abs(_fa), T.Abs(_fb)), T.Abs(_b - _a) * 1e-70);
        return T.LessMask(IsOpen, T.IfEqual(_a + _b, _a + _b, moved, 0.0));
    }

    /// <summary>Ends the lanes that have arrived, and gives the next point of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Next()
    {
        T best = T.IfLess(T.Abs(_fa), T.Abs(_fb), _a, _b), least = T.Min(T.Abs(_fa), T.Abs(_fb));
        T margin = T.MultiplyAdd(T.Abs(best), Arithmetic.Epsilon, _floor) / T.Abs(_b - _a);
        Root = T.IfLess(0.0, IsOpen, T.IfLessOrEqual(least, _first, best, double.NaN), Root);
        IsOpen = T.IfLess(margin, 0.5, T.IfLess(0.0, least, IsOpen, 0.0), 0.0);

        T place = (_a - _b) / (_c - _b), height = (_fa - _fb) / (_fc - _fb);
        T share = (_fa / (_fb - _fa) * (_fc / (_fb - _fc)))
            + ((_c - _a) / (_b - _a) * (_fa / (_fc - _fa)) * (_fb / (_fc - _fb)));
        share = T.IfLess(
            height * height, place, T.IfLess((1.0 - height) * (1.0 - height), 1.0 - place, share, 0.5), 0.5);
        share = T.IfEqual(share, share, T.Min(T.Max(share, margin), 1.0 - margin), 0.5);
        return T.IfLess(0.0, IsOpen, T.MultiplyAdd(share, _b - _a, _a), best);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Narrow(T x, T f)
    {
        T product = Lanes.Sign(f) * Lanes.Sign(_fa);
        (_c, _fc) = (T.IfLess(0.0, product, _a, _b), T.IfLess(0.0, product, _fa, _fb));
        (_b, _fb) = (T.IfLess(0.0, product, _b, _a), T.IfLess(0.0, product, _fb, _fa));
        (_a, _fa) = (x, f);
    }
}
