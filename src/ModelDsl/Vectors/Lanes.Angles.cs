using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// Every inverse of a circular function is the angle of some point: k·π/4 + atan t, with |t| ≤ tan(π/8).
public static partial class Lanes
{
    /// <summary>The inverse tangent.</summary>
    [MethodImpl(Inline)]
    public static T Atan<T>(T x) where T : unmanaged, ILanes<T>
    {
        T t = ReduceSlope(T.Abs(x), 1.0, out T k);
        return FlipSign(ReducedAtan(t, k), x);
    }

    /// <summary>The angle of the point (x, y), from -π to π.</summary>
    [MethodImpl(Call)]
    public static T Atan2<T>(T y, T x) where T : unmanaged, ILanes<T>
    {
        T rise = T.Abs(y), run = T.Abs(x);
        T scale = SafeScale(T.MaxNative(rise, run));
        T t = ReduceSlope(rise * scale, run * scale, out T k);

        // Two zeros lie on the axis and two infinities on the diagonal. Their quotient would be NaN.
        t = T.IfEqual(rise, run, 0.0, t);
        k = T.IfEqual(rise, run, Sign(rise), k);
        return FlipSign(ReducedAtan(FlipSign(t, x), T.IfNegative(x, 4.0 - k, k)), y);
    }

    /// <summary>The inverse sine.</summary>
    [MethodImpl(Inline)]
    public static T Asin<T>(T x) where T : unmanaged, ILanes<T> => Atan2(x, T.Sqrt(Fusion.Cancel(-x, x, 1.0)));

    /// <summary>The inverse cosine.</summary>
    [MethodImpl(Inline)]
    public static T Acos<T>(T x) where T : unmanaged, ILanes<T> => Atan2(T.Sqrt(Fusion.Cancel(-x, x, 1.0)), x);

    /// <summary>The tangent t of what is left of the angle of (run, rise) after k eighths of a turn.</summary>
    [MethodImpl(Inline)]
    private static T ReduceSlope<T>(T rise, T run, out T k) where T : unmanaged, ILanes<T>
    {
        T flat = run * 0.41421356237309503, steep = run * 2.414213562373095;
        k = T.IfLess(rise, flat, 0.0, T.IfLess(rise, steep, 1.0, 2.0));
        return T.IfLess(rise, flat, rise, T.IfLess(rise, steep, rise - run, -run))
            / T.IfLess(rise, flat, run, T.IfLess(rise, steep, rise + run, rise));
    }

    /// <summary>k·π/4 + atan t.</summary>
    [MethodImpl(Inline)]
    private static T ReducedAtan<T>(T t, T k) where T : unmanaged, ILanes<T>
    {
        T z = t * t;
        T tail = T.MultiplyAdd(t * z, Polynomials.Atan(z), k * 3.061616997868383e-17);
        return T.AddScaled(k, Math.PI / 4, t + tail);
    }
}
