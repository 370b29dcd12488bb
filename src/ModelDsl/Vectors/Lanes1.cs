using System.Runtime.CompilerServices;
using static System.BitConverter;
using static System.Math;

namespace ModelDsl.Vectors;

/// <summary>One double, for processors without vectors and for single values.</summary>
internal readonly struct Lanes1 : ILanes<Lanes1>
{
    private readonly double _v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes1(double v) => _v = v;

    public static int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lanes1(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator +(Lanes1 left, Lanes1 right) => new(left._v + right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator -(Lanes1 left, Lanes1 right) => new(left._v - right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator *(Lanes1 left, Lanes1 right) => new(left._v * right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator /(Lanes1 left, Lanes1 right) => new(left._v / right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator -(Lanes1 value) => new(-value._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new(Fused(a._v, b._v, c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Horner(Lanes1 p, Lanes1 x, double c) => new(Fused(p._v, x._v, c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Horner(Lanes1 p, Lanes1 x, double c3, double c2, double c1, double c0) =>
        new(Fused(Fused(Fused(Fused(
            p._v, x._v, c3), x._v, c2), x._v, c1), x._v, c0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 AddScaled(Lanes1 a, double b, Lanes1 c) => new(Fused(a._v, b, c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Sqrt(Lanes1 x) => new(Math.Sqrt(x._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Abs(Lanes1 x) => new(Math.Abs(x._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Round(Lanes1 x) => new(Math.Round(x._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Min(Lanes1 a, Lanes1 b) => new(Math.Min(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Max(Lanes1 a, Lanes1 b) => new(Math.Max(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 MinNative(Lanes1 a, Lanes1 b) => new(a._v < b._v ? a._v : b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 MaxNative(Lanes1 a, Lanes1 b) => new(a._v > b._v ? a._v : b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 IfLess(Lanes1 a, Lanes1 b, Lanes1 p, Lanes1 q) => a._v < b._v ? p : q;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 IfLessOrEqual(Lanes1 a, Lanes1 b, Lanes1 p, Lanes1 q) => a._v <= b._v ? p : q;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 IfEqual(Lanes1 a, Lanes1 b, Lanes1 p, Lanes1 q) => a._v == b._v ? p : q;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Chain(Lanes1 a, Lanes1 b) => new(a._v == 0 || b._v == 0 ? 0 : a._v * b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 And(Lanes1 x, ulong bits) => new(UInt64BitsToDouble(DoubleToUInt64Bits(x._v) & bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Xor(Lanes1 a, Lanes1 b) =>
        new(UInt64BitsToDouble(DoubleToUInt64Bits(a._v) ^ DoubleToUInt64Bits(b._v)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 ShiftLeft(Lanes1 x, int count) => new(UInt64BitsToDouble(DoubleToUInt64Bits(x._v) << count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 ShiftRight(Lanes1 x, int count) => new(UInt64BitsToDouble(DoubleToUInt64Bits(x._v) >>> count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 AddBits(Lanes1 x, ulong bits) => new(UInt64BitsToDouble(DoubleToUInt64Bits(x._v) + bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Scale(Lanes1 x, Lanes1 n) => Lanes.ScaleInSteps(x, n);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 IfNegative(Lanes1 x, Lanes1 p, Lanes1 q) => double.IsNegative(x._v) ? p : q;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes1 x) => x._v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint LessMask(Lanes1 a, Lanes1 b) => a._v < b._v ? 1u : 0u;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double First(Lanes1 x) => x._v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Join(Lanes1 first, Lanes1 rest) => first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fused(double a, double b, double c) =>
        Fusion.IsAtHand ? FusedMultiplyAdd(a, b, c) : (a * b) + c;
}
