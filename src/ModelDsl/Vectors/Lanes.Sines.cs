using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

public static partial class Lanes
{
    /// <summary>The sine.</summary>
    [MethodImpl(Inline)]
    public static T Sin<T>(T x) where T : unmanaged, ILanes<T>
    {
        SinCos(x, out T sin, out _);
        return sin;
    }

    /// <summary>The cosine.</summary>
    [MethodImpl(Inline)]
    public static T Cos<T>(T x) where T : unmanaged, ILanes<T>
    {
        SinCos(x, out _, out T cos);
        return cos;
    }

    /// <summary>The sine and the cosine, for little more than the cost of one.</summary>
    [MethodImpl(Inline)]
    public static void SinCos<T>(T x, out T sin, out T cos) where T : unmanaged, ILanes<T>
    {
        // x = n·π/2 + r, with π/2 in three parts. All are positive, which keeps the sign of a zero.
        T rounded = T.Horner(x, 2 / Math.PI, Rounder);
        T n = rounded - Rounder;
        T r = Fusion.IsAtHand
            ? T.AddScaled(n, -6.123233995736765e-17, T.AddScaled(n, -Math.PI / 2, x))
            : Fusion.Cancel(n, -6.123233995736765e-17, Fusion.Cancel(n, -Math.PI / 2, x));
        r = T.AddScaled(n, -1.082856673921914e-32, r);
        if (T.LessMask(HugeAngles.Limit, T.Abs(x)) != 0)
        {
            HugeAngles.Reduce(x, ref rounded, ref r);
        }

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
}
