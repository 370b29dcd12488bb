using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Vectors;

public static partial class Lanes
{
    /// <summary>Below this, a rounded quotient is so near the exact one that its remainder is a double.</summary>
    private const double LargestQuotient = 1L << 50;

    /// <summary>The largest whole number that is not above x.</summary>
    [MethodImpl(Inline)]
    public static T Floor<T>(T x) where T : unmanaged, ILanes<T>
    {
        T nearest = T.Round(x);
        return T.IfLess(x, nearest, nearest - 1.0, nearest);
    }

    /// <summary>The smallest whole number that is not below x.</summary>
    [MethodImpl(Inline)]
    public static T Ceil<T>(T x) where T : unmanaged, ILanes<T> => -Floor(-x);

    /// <summary>The nearest whole number, with halves away from zero.</summary>
    [MethodImpl(Inline)]
    public static T Round<T>(T x) where T : unmanaged, ILanes<T>
    {
        T size = T.Abs(x), nearest = T.Round(size);
        return FlipSign(T.IfEqual(size - nearest, 0.5, nearest + 1.0, nearest), x);
    }

    /// <summary>x - y·⌊x/y⌋ with at most one rounding. It has the sign of y.</summary>
    [MethodImpl(Call)]
    public static T Mod<T>(T x, T y) where T : unmanaged, ILanes<T>
    {
        T quotient = T.Round(x / y);
        T rest = T.IfEqual(quotient, 0.0, x, Fusion.Cancel(-quotient, y, x));
        if (T.LessMask(LargestQuotient, T.Abs(quotient)) != 0)
        {
            rest = Remainders(x, y);
        }

        rest = T.IfLess(FlipSign(rest, y), 0.0, rest + y, rest);
        return FlipSign(T.Abs(rest), y);
    }

    [MethodImpl(Call)]
    private static T Remainders<T>(T x, T y) where T : unmanaged, ILanes<T>
    {
        Span<double> rests = MemoryMarshal.Cast<T, double>(new Span<T>(ref x));
        Span<double> divisors = MemoryMarshal.Cast<T, double>(new Span<T>(ref y));
        for (int lane = 0; lane < rests.Length; lane++)
        {
            rests[lane] %= divisors[lane];
        }

        return x;
    }
}
