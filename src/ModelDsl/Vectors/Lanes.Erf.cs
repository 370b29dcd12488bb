using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

public static partial class Lanes
{
    private const double InverseRootPi = 0.5641895835477563, InverseRootTwoPi = 0.3989422804014327;

    /// <summary>The error function.</summary>
    [MethodImpl(Call)]
    public static T Erf<T>(T x) where T : unmanaged, ILanes<T>
    {
        // erf rounds to 1 from 6 on; stopping there keeps subnormal tails out of the arithmetic.
        T size = T.MinNative(6.0, T.Abs(x));
        return T.IfLess(size, 1.0, CentralErf(x), FlipSign(1.0 - TailErfc(size), x));
    }

    /// <summary>1 - erf x, accurate in the tail.</summary>
    [MethodImpl(Call)]
    public static T Erfc<T>(T x) where T : unmanaged, ILanes<T>
    {
        T size = T.MinNative(28.0, T.Abs(x));
        T tail = TailErfc(size);
        return T.IfLess(size, 0.5, 1.0 - CentralErf(x), T.IfLess(x, 0.0, 2.0 - tail, tail));
    }

    /// <summary>exp(x²) erfc x, which does not underflow in the tail.</summary>
    [MethodImpl(Call)]
    public static T Erfcx<T>(T x) where T : unmanaged, ILanes<T>
    {
        // It overflows below -26.7.
        T low = T.Max(-27.0, T.Min(x, 0.5));
        T near = T.LessMask(x, 0.5) == 0 ? low : ExpExtended(low * low, ProductError(low, low), Erfc(low));

        // The asymptotic series Σ (2n - 1)!! wⁿ / (x √π), whose next term is below 1e-17 from 28 on.
        T w = -0.5 / (x * x), sum = 1.0;
        for (int odd = 11; odd > 0; odd -= 2)
        {
            sum = T.MultiplyAdd(w * (double)odd, sum, 1.0);
        }

        return T.IfLess(x, 0.5, near, T.IfLess(x, 28.0, TailErfcx(x), InverseRootPi * sum / x));
    }

    /// <summary>The standard normal distribution function, accurate in the lower tail.</summary>
    [MethodImpl(Call)]
    public static T Normcdf<T>(T x) where T : unmanaged, ILanes<T>
    {
        // The exponent comes from x itself: the rounding of x/√2 would grow x²-fold in it.
        const double RootHalf = 0.7071067811865476;
        T size = T.MinNative(39.0, T.Abs(x)), half = size * -0.5;
        T tail = ExpExtended(half * size, ProductError(half, size), TailErfcx(size * RootHalf) * 0.5);
        return T.IfLess(size, 0.71, T.Horner(CentralErf(x * RootHalf), 0.5, 0.5), T.IfLess(x, 0.0, tail, 1.0 - tail));
    }

    /// <summary>erf x for |x| ≤ 1.</summary>
    [MethodImpl(Inline)]
    private static T CentralErf<T>(T x) where T : unmanaged, ILanes<T> => T.MultiplyAdd(x, Polynomials.Erf(x * x), x);

    /// <summary>erfc x for ½ ≤ x ≤ 28.</summary>
    [MethodImpl(Inline)]
    private static T TailErfc<T>(T x) where T : unmanaged, ILanes<T> =>
        ExpExtended(-(x * x), -ProductError(x, x), TailErfcx(x));

    /// <summary>exp(x²) erfc x for ½ ≤ x ≤ 28.</summary>
    [MethodImpl(Inline)]
    private static T TailErfcx<T>(T x) where T : unmanaged, ILanes<T> =>
        (Polynomials.Erfc((x - 4.0) / (x + 4.0)) + 1.0) / T.Horner(x, 2.0, 1.0);
}
