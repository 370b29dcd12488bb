using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

/// <summary>
/// The functions of the language on vectors of any width, for generated code. Each gives the same bits at every
/// width, whatever the other lanes hold, and follows IEEE 754 for NaN, infinities, signed zeros and subnormals.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Lanes
{
    /// <summary>For what kernels spend their time in: it becomes part of the caller's loop.</summary>
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For long and rare functions: a call, optimised from its first use.</summary>
    private const MethodImplOptions Call = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    private const ulong SignBit = 1UL << 63;

    /// <summary>a*b + c with one rounding.</summary>
    [MethodImpl(Inline)]
    public static T MultiplyAdd<T>(T a, T b, T c) where T : unmanaged, ILanes<T> => T.MultiplyAdd(a, b, c);

    /// <summary>The product of the chain rule: a*b, but 0 where either is 0, even if the other is not finite.</summary>
    [MethodImpl(Inline)]
    public static T Chain<T>(T a, T b) where T : unmanaged, ILanes<T> => T.Chain(a, b);

    /// <summary>The square root.</summary>
    [MethodImpl(Inline)]
    public static T Sqrt<T>(T x) where T : unmanaged, ILanes<T> => T.Sqrt(x);

    /// <summary>The absolute value.</summary>
    [MethodImpl(Inline)]
    public static T Abs<T>(T x) where T : unmanaged, ILanes<T> => T.Abs(x);

    /// <summary>1 above zero, -1 below it; a zero or NaN stays as it is.</summary>
    [MethodImpl(Inline)]
    public static T Sign<T>(T x) where T : unmanaged, ILanes<T> => T.IfLess(0.0, T.Abs(x), FlipSign<T>(1.0, x), x);

    /// <summary>The smaller of two, or NaN if either is.</summary>
    [MethodImpl(Inline)]
    public static T Min<T>(T a, T b) where T : unmanaged, ILanes<T> => T.Min(a, b);

    /// <summary>The larger of two, or NaN if either is.</summary>
    [MethodImpl(Inline)]
    public static T Max<T>(T a, T b) where T : unmanaged, ILanes<T> => T.Max(a, b);

    /// <summary>p where a &lt; b, else q.</summary>
    [MethodImpl(Inline)]
    public static T IfLess<T>(T a, T b, T p, T q) where T : unmanaged, ILanes<T> => T.IfLess(a, b, p, q);

    /// <summary>p where a ≤ b, else q.</summary>
    [MethodImpl(Inline)]
    public static T IfLessOrEqual<T>(T a, T b, T p, T q) where T : unmanaged, ILanes<T> => T.IfLessOrEqual(a, b, p, q);

    /// <summary>p where a = b, else q.</summary>
    [MethodImpl(Inline)]
    public static T IfEqual<T>(T a, T b, T p, T q) where T : unmanaged, ILanes<T> => T.IfEqual(a, b, p, q);

    /// <summary>The value of a <see cref="Jet"/>, in all lanes.</summary>
    [MethodImpl(Inline)]
    public static T Head<T>(T jet) where T : unmanaged, ILanes<T> => T.First(jet);

    /// <summary>A value in lane 0, and its derivatives in the other lanes.</summary>
    [MethodImpl(Inline)]
    public static T Jet<T>(T value, T slopes) where T : unmanaged, ILanes<T> => T.Join(value, slopes);

    /// <summary>x, negated where the sign bit of <paramref name="sign"/> is set.</summary>
    [MethodImpl(Inline)]
    private static T FlipSign<T>(T x, T sign) where T : unmanaged, ILanes<T> => T.Xor(x, T.And(sign, SignBit));
}
