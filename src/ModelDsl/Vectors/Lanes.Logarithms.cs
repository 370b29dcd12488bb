using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

// Every logarithm writes x = 2^k (1 + f) with √½ ≤ 1 + f < √2. Then log(1 + f) = 2 atanh s, for s = f/(2 + f).
public static partial class Lanes
{
    /// <summary>The natural logarithm.</summary>
    [MethodImpl(Inline)]
    public static T Log<T>(T x) where T : unmanaged, ILanes<T>
    {
        T f = Decompose(x, out T k) - 1.0;
        return LogEdges(x, ReducedLog(f, k));
    }

    /// <summary>log(1 + x), accurate near 0.</summary>
    [MethodImpl(Inline)]
    public static T Log1p<T>(T x) where T : unmanaged, ILanes<T>
    {
        // The rounded sum only picks k; f comes from x itself.
        T sum = x + 1.0;
        _ = DecomposeNormal(sum, out T k);
        T scale = T.Scale(1.0, -k);
        T log = ReducedLog(T.MultiplyAdd(x, scale, scale - 1.0), k);
        return T.IfEqual(x, 0.0, x, LogEdges(sum, log));
    }

    /// <summary>The logarithm to base 2, exact for its powers.</summary>
    [MethodImpl(Inline)]
    public static T Log2<T>(T x) where T : unmanaged, ILanes<T> => LogTimes(x, Log2E, 2.0355273740931033e-17);

    /// <summary>The logarithm to base 10, exact for its powers.</summary>
    [MethodImpl(Inline)]
    public static T Log10<T>(T x) where T : unmanaged, ILanes<T> =>
        LogTimes(x, 0.4342944819032518, 1.098319650216765e-17);

    [MethodImpl(Call)]
    private static T LogTimes<T>(T x, double factor, double factorLow) where T : unmanaged, ILanes<T>
    {
        T log = LogExtended(x, out T low);
        T rest = T.AddScaled(log, factorLow, low * factor);
        return LogEdges(
            x, Fusion.IsAtHand ? T.AddScaled(log, factor, rest) : (log * factor) + (ProductError(log, factor) + rest));
    }

    /// <summary>k ln 2 + log(1 + f).</summary>
    [MethodImpl(Inline)]
    private static T ReducedLog<T>(T f, T k) where T : unmanaged, ILanes<T>
    {
        // 2s = f - s·f keeps the rounding of s out of the leading term.
        T s = f / (f + 2.0);
        T z = s * s;
        T tail = T.MultiplyAdd(s, T.MultiplyAdd(z, Polynomials.Log(z), -f), T.AddScaled(k, Ln2Low, f));
        return T.AddScaled(k, Ln2High, tail);
    }

    /// <summary>log x as the sum of two doubles, good to 64 bits, for a positive and finite x.</summary>
    [MethodImpl(Inline)]
    private static T LogExtended<T>(T x, out T low) where T : unmanaged, ILanes<T>
    {
        const double TwoThirds = 2.0 / 3, TwoThirdsLow = 3.700743415417188e-17;
        T f = Decompose(x, out T k) - 1.0;
        T divisor = AddExactly(2.0, f, out T divisorLow);
        T inverse = 1.0 / divisor;
        T s = f * inverse;
        T sLow = T.MultiplyAdd(-s, divisorLow, Fusion.Cancel(-s, divisor, f)) * inverse;

        // 2 atanh s = 2s + s³q, with q = ⅔ + s² P(s²).
        T z = s * s;
        T cube = s * z;
        T cubeLow = T.MultiplyAdd(s, ProductError(s, s), ProductError(s, z));
        T p = Polynomials.LogExtended(z);
        T q = T.Horner(p, z, TwoThirds);
        T qLow = Fusion.Cancel(p, z, TwoThirds - q) + TwoThirdsLow;
        T tailLow = T.MultiplyAdd(cube, qLow, T.MultiplyAdd(cubeLow, q, ProductError(cube, q)));

        // The slope of 2 atanh s is 2/(1 - s²).
        tailLow = T.MultiplyAdd(sLow + sLow, T.Horner(z + 1.0, z, 1.0), tailLow);
        T log = AddExactly(AddExactly(k * Ln2High, s + s, out T firstError), cube * q, out T secondError);
        low = T.AddScaled(k, Ln2Low, firstError + secondError + tailLow);
        return log;
    }

    /// <summary>Replaces the logarithm where x is zero, negative, infinite or NaN.</summary>
    [MethodImpl(Inline)]
    private static T LogEdges<T>(T x, T log) where T : unmanaged, ILanes<T> =>
        T.IfLess(
            0.0, x,
            T.IfLess(x, double.PositiveInfinity, log, x),
            T.IfEqual(x, 0.0, double.NegativeInfinity, double.NaN));

    /// <summary>The m between √½ and √2 for which a positive x is m·2^k.</summary>
    [MethodImpl(Inline)]
    private static T Decompose<T>(T x, out T k) where T : unmanaged, ILanes<T>
    {
        const double Tiny = 1e-300, TwoTo54 = 1L << 54;
        T fraction = DecomposeNormal(T.IfLess(x, Tiny, x * TwoTo54, x), out T exponent);
        k = T.IfLess(x, Tiny, exponent - 54.0, exponent);
        return fraction;
    }

    /// <summary><see cref="Decompose"/> for an x that is not subnormal.</summary>
    [MethodImpl(Inline)]
    private static T DecomposeNormal<T>(T x, out T k) where T : unmanaged, ILanes<T>
    {
        const ulong One = 0x3FF0000000000000, RootHalf = 0x3FE6A09E667F3BCD, TwoTo52 = 0x4330000000000000;

        // The offset carries into the exponent field just when the significand reaches √2.
        T shifted = T.AddBits(x, One - RootHalf);
        k = T.AddBits(T.ShiftRight(shifted, 52), TwoTo52) - ((1L << 52) + 1023.0);
        return T.AddBits(T.And(shifted, (1UL << 52) - 1), RootHalf);
    }
}
