using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

public static partial class Lanes
{
    /// <summary>2⁵⁰, or 1.1e15. Up to here, three fused steps reduce an angle to full precision.</summary>
    private const double LargestVectorAngle = 1L << 50;

    /// <summary>The sine.</summary>
    [MethodImpl(Inline)]
    public static T Sin<T>(T x) where T : unmanaged, ILanes<T>
    {
        VectorSinCos(x, out T sin, out _);
        return HasHugeAngle(x) ? MendHugeAngles(x, sin, cosine: false) : sin;
    }

    /// <summary>The cosine.</summary>
    [MethodImpl(Inline)]
    public static T Cos<T>(T x) where T : unmanaged, ILanes<T>
    {
        VectorSinCos(x, out _, out T cos);
        return HasHugeAngle(x) ? MendHugeAngles(x, cos, cosine: true) : cos;
    }

    /// <summary>The sine and the cosine, for little more than the cost of one.</summary>
    [MethodImpl(Inline)]
    public static void SinCos<T>(T x, out T sin, out T cos) where T : unmanaged, ILanes<T>
    {
        VectorSinCos(x, out sin, out cos);
        if (HasHugeAngle(x))
        {
            sin = MendHugeAngles(x, sin, cosine: false);
            cos = MendHugeAngles(x, cos, cosine: true);
        }
    }

    /// <summary>The tangent.</summary>
    [MethodImpl(Call)]
    public static T Tan<T>(T x) where T : unmanaged, ILanes<T>
    {
        SinCos(x, out T sin, out T cos);
        return sin / cos;
    }

    /// <summary>sin x / x, and 1 at 0.</summary>
    [MethodImpl(Call)]
    public static T Sinc<T>(T x) where T : unmanaged, ILanes<T> => T.IfEqual(x, 0.0, 1.0, Sin(x) / x);

    /// <summary>The first derivative of <see cref="Sinc"/>.</summary>
    [MethodImpl(Call)]
    public static T SincSlope<T>(T x) where T : unmanaged, ILanes<T>
    {
        SinCos(x, out T sin, out T cos);
        return T.IfLess(T.Abs(x), 2.0, x * Polynomials.SincSlope(x * x), (cos - sin / x) / x);
    }

    /// <summary>The second derivative of <see cref="Sinc"/>.</summary>
    [MethodImpl(Call)]
    public static T SincCurvature<T>(T x) where T : unmanaged, ILanes<T>
    {
        SinCos(x, out T sin, out T cos);
        T far = T.AddScaled((cos - sin / x) / x, -2, -sin) / x;
        return T.IfLess(T.Abs(x), 2.0, Polynomials.SincCurvature(x * x), far);
    }

    [MethodImpl(Inline)]
    private static void VectorSinCos<T>(T x, out T sin, out T cos) where T : unmanaged, ILanes<T>
    {
        // x = n·π/2 + r, with π/2 in three parts. All are positive, which keeps the sign of a zero.
        T rounded = T.Horner(x, 2 / Math.PI, Rounder);
        T n = rounded - Rounder;
        T r = T.AddScaled(n, -Math.PI / 2, x);
        r = T.AddScaled(n, -6.123233995736765e-17, r);
        r = T.AddScaled(n, -1.0828566739219140e-32, r);

        // Adding 0 to r³ makes its product with the negative polynomial -0, so that sin(-0) is -0.
        T z = r * r;
        T s = T.MultiplyAdd(T.Horner(r, z, 0.0), Polynomials.Sin(z), r);
        T c = T.Horner(Polynomials.Cos(z), z, 1.0);

        // A quarter turn takes (sin, cos) to (cos, -sin); a half turn negates both.
        T quarter = T.ShiftLeft(rounded, 63);
        T half = T.And(T.ShiftLeft(rounded, 62), SignBit);
        sin = T.Xor(T.IfNegative(quarter, c, s), half);
        cos = T.Xor(T.Xor(T.IfNegative(quarter, s, c), quarter), half);
    }

    [MethodImpl(Inline)]
    private static bool HasHugeAngle<T>(T x) where T : unmanaged, ILanes<T> =>
        T.LessMask(LargestVectorAngle, T.Abs(x)) != 0;

    /// <summary>Such angles lie a quarter of a radian apart or more, so no fit needs this to be fast.</summary>
    [MethodImpl(Call)]
    private static T MendHugeAngles<T>(T x, T result, bool cosine) where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            double angle = Unsafe.Add(ref Unsafe.As<T, double>(ref x), lane);
            if (Math.Abs(angle) > LargestVectorAngle)
            {
                Unsafe.Add(ref Unsafe.As<T, double>(ref result), lane) = cosine ? Math.Cos(angle) : Math.Sin(angle);
            }
        }

        return result;
    }
}
