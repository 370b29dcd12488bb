using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// Written with expm1 and log1p, so that nothing cancels near 0.
public static partial class Lanes
{
    /// <summary>From here on, x² ± 1 rounds to x².</summary>
    private const double SquareHidesOne = 1e9;

    /// <summary>The hyperbolic sine.</summary>
    [MethodImpl(Call)]
    public static T Sinh<T>(T x) where T : unmanaged, ILanes<T>
    {
        T size = T.Abs(x);
        T t = Expm1(size);
        return FlipSign(T.IfLess(size, 700.0, (t + t / (t + 1.0)) * 0.5, HalfExp(size)), x);
    }

    /// <summary>The hyperbolic cosine.</summary>
    [MethodImpl(Inline)]
    public static T Cosh<T>(T x) where T : unmanaged, ILanes<T>
    {
        T half = HalfExp(T.Abs(x));
        return half + 0.25 / half;
    }

    /// <summary>The hyperbolic tangent.</summary>
    [MethodImpl(Inline)]
    public static T Tanh<T>(T x) where T : unmanaged, ILanes<T>
    {
        T t = Expm1(T.MinNative(40.0, T.Abs(x + x)));
        return FlipSign(t / (t + 2.0), x);
    }

    /// <summary>The hyperbolic cotangent.</summary>
    [MethodImpl(Inline)]
    public static T Coth<T>(T x) where T : unmanaged, ILanes<T> =>
        FlipSign(2.0 / Expm1(T.MinNative(40.0, T.Abs(x + x))) + 1.0, x);

    /// <summary>The hyperbolic secant.</summary>
    [MethodImpl(Inline)]
    public static T Sech<T>(T x) where T : unmanaged, ILanes<T>
    {
        T small = Exp(-T.Abs(x));
        return (small + small) / T.Horner(small, small, 1.0);
    }

    /// <summary>The inverse hyperbolic sine.</summary>
    [MethodImpl(Call)]
    public static T Asinh<T>(T x) where T : unmanaged, ILanes<T>
    {
        T size = T.Abs(x);
        T excess = size + size * size / (T.Sqrt(T.Horner(size, size, 1.0)) + 1.0);
        return FlipSign(LogOfSumWithRoot(size, excess), x);
    }

    /// <summary>The inverse hyperbolic cosine.</summary>
    [MethodImpl(Call)]
    public static T Acosh<T>(T x) where T : unmanaged, ILanes<T>
    {
        T t = x - 1.0;
        return T.IfLess(x, 1.0, double.NaN, LogOfSumWithRoot(x, t + T.Sqrt(T.MultiplyAdd(t, t, t + t))));
    }

    /// <summary>The inverse hyperbolic tangent.</summary>
    [MethodImpl(Call)]
    public static T Atanh<T>(T x) where T : unmanaged, ILanes<T>
    {
        T size = T.Abs(x);
        return FlipSign(Log1p((size + size) / (1.0 - size)) * 0.5, x);
    }

    /// <summary>e^x / 2 for x ≥ 0, which is finite a little further than e^x.</summary>
    [MethodImpl(Inline)]
    private static T HalfExp<T>(T x) where T : unmanaged, ILanes<T>
    {
        T rest = ReducedExpm1(T.MinNative(711.0, x), out T n);
        return T.Scale(T.Horner(rest, 0.5, 0.5), n);
    }

    /// <summary>log(x + √(x² ± 1)), given that sum less 1. For a large x, whose square may overflow, log 2x.</summary>
    [MethodImpl(Inline)]
    private static T LogOfSumWithRoot<T>(T x, T excess) where T : unmanaged, ILanes<T> =>
        Log1p(T.IfLess(x, SquareHidesOne, excess, x - 1.0)) + T.IfLess(x, SquareHidesOne, 0.0, Ln2);
}
