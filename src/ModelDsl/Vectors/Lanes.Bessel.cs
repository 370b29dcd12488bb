using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// Near 0, J and I are polynomials in x², to which Y and K add a logarithm. Further out each is a wave or an
// exponential, times a polynomial in 1/x, over √x.
public static partial class Lanes
{
    private const double WavesFrom = 4, GrowthFrom = 8, DecayFrom = 1;

    /// <summary>The Bessel function J₀.</summary>
    [MethodImpl(Call)]
    public static T Besselj0<T>(T x) where T : unmanaged, ILanes<T> =>
        T.IfLess(T.Abs(x), WavesFrom, InnerJ0(x), Hankel(0, T.Abs(x), out _));

    /// <summary>The Bessel function J₁.</summary>
    [MethodImpl(Call)]
    public static T Besselj1<T>(T x) where T : unmanaged, ILanes<T> =>
        T.IfLess(T.Abs(x), WavesFrom, InnerJ1(x), FlipSign(Hankel(1, T.Abs(x), out _), x));

    /// <summary>The Bessel function of the second kind Y₀.</summary>
    [MethodImpl(Call)]
    public static T Bessely0<T>(T x) where T : unmanaged, ILanes<T>
    {
        _ = Hankel(0, x, out T outer);
        T inner = T.AddScaled(InnerJ0(x) * Log(x), 2 / Math.PI, Polynomials.Bessely0(CentredSquare(x)));
        return T.IfLess(x, WavesFrom, inner, outer);
    }

    /// <summary>The Bessel function of the second kind Y₁.</summary>
    [MethodImpl(Call)]
    public static T Bessely1<T>(T x) where T : unmanaged, ILanes<T>
    {
        _ = Hankel(1, x, out T outer);
        T rest = T.AddScaled(T.Chain(InnerJ1(x), Log(x)), 2 / Math.PI, x * Polynomials.Bessely1(CentredSquare(x)));
        return T.IfLess(x, 0.0, double.NaN, T.IfLess(x, WavesFrom, rest - 2 / Math.PI / T.Abs(x), outer));
    }

    /// <summary>The modified Bessel function I₀.</summary>
    [MethodImpl(Call)]
    public static T Besseli0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T size = T.MinNative(800.0, T.Abs(x));
        T outer = ExpExtended(size, 0.0, Polynomials.ScaledBesseli0(16.0 / size - 1.0) / T.Sqrt(size));
        return T.IfLess(size, GrowthFrom, InnerI0(x), outer);
    }

    /// <summary>The modified Bessel function I₁.</summary>
    [MethodImpl(Call)]
    public static T Besseli1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T size = T.MinNative(800.0, T.Abs(x));
        T outer = ExpExtended(size, 0.0, Polynomials.ScaledBesseli1(16.0 / size - 1.0) / T.Sqrt(size));
        return T.IfLess(size, GrowthFrom, InnerI1(x), FlipSign(outer, x));
    }

    /// <summary>The modified Bessel function of the second kind K₀.</summary>
    [MethodImpl(Call)]
    public static T Besselk0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T root = T.Sqrt(T.MinNative(800.0, x));
        T outer = ExpExtended(-x, 0.0, Polynomials.ScaledBesselk0(2.0 / root - 1.0) / root);
        return T.IfLess(x, DecayFrom, T.MultiplyAdd(-InnerI0(x), Log(x), Polynomials.Besselk0(x * x)), outer);
    }

    /// <summary>The modified Bessel function of the second kind K₁.</summary>
    [MethodImpl(Call)]
    public static T Besselk1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T root = T.Sqrt(T.MinNative(800.0, x));
        T outer = ExpExtended(-x, 0.0, Polynomials.ScaledBesselk1(2.0 / root - 1.0) / root);
        T rest = T.MultiplyAdd(x, Polynomials.Besselk1(x * x), T.Chain(InnerI1(x), Log(x)));
        return T.IfLess(x, 0.0, double.NaN, T.IfLess(x, DecayFrom, rest + 1.0 / T.Abs(x), outer));
    }

    [MethodImpl(Inline)]
    private static T CentredSquare<T>(T x) where T : unmanaged, ILanes<T> => T.Horner(x * 0.125, x, -1.0);

    [MethodImpl(Inline)]
    private static T InnerJ0<T>(T x) where T : unmanaged, ILanes<T> =>
        T.Horner(Polynomials.Besselj0(CentredSquare(x)), x * x, 1.0);

    [MethodImpl(Inline)]
    private static T InnerJ1<T>(T x) where T : unmanaged, ILanes<T> =>
        x * T.Horner(Polynomials.Besselj1(CentredSquare(x)), x * x, 0.5);

    [MethodImpl(Inline)]
    private static T InnerI0<T>(T x) where T : unmanaged, ILanes<T> =>
        T.Horner(Polynomials.Besseli0(x * x), x * x, 1.0);

    [MethodImpl(Inline)]
    private static T InnerI1<T>(T x) where T : unmanaged, ILanes<T> =>
        x * T.Horner(Polynomials.Besseli1(x * x), x * x, 0.5);

    /// <summary>J, and with it Y, of order 0 or 1, for an x from <see cref="WavesFrom"/> on.</summary>
    [MethodImpl(Call)]
    private static T Hankel<T>(int order, T x, out T y) where T : unmanaged, ILanes<T>
    {
        T inverse = 1.0 / x, t = T.Horner(inverse * 32.0, inverse, -1.0);
        T p = order == 0 ? Polynomials.HankelReal0(t) : Polynomials.HankelReal1(t);
        T q = inverse * (order == 0 ? Polynomials.HankelImaginary0(t) : Polynomials.HankelImaginary1(t));

        // Subtracting π/4 or 3π/4 from a large x would round, so the sine and cosine are turned instead.
        SinCos(T.IfEqual(x, double.PositiveInfinity, 0.0, x), out T sin, out T cos);
        T along = order == 0 ? sin + cos : sin - cos, across = order == 0 ? sin - cos : -(sin + cos);
        T size = InverseRootPi / T.Sqrt(x);
        y = T.Chain(size, T.MultiplyAdd(p, across, q * along));
        return T.Chain(size, T.MultiplyAdd(p, along, -(q * across)));
    }
}
