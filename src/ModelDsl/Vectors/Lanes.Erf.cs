using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

public static partial class Lanes
{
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

    /// <summary>erf x for |x| ≤ 1.</summary>
    [MethodImpl(Inline)]
    private static T CentralErf<T>(T x) where T : unmanaged, ILanes<T> => T.MultiplyAdd(x, Polynomials.Erf(x * x), x);

    /// <summary>erfc x for ½ ≤ x ≤ 28.</summary>
    [MethodImpl(Inline)]
    private static T TailErfc<T>(T x) where T : unmanaged, ILanes<T>
    {
        T factor = (Polynomials.Erfc((x - 4.0) / (x + 4.0)) + 1.0) / T.Horner(x, 2.0, 1.0);
        return ExpExtended(-(x * x), -ProductError(x, x), factor);
    }
}
