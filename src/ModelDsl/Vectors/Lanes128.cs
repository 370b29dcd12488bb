using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.Intrinsics.Vector128;

namespace ModelDsl.Vectors;

/// <summary>Two doubles.</summary>
internal readonly struct Lanes128 : ILanes<Lanes128>
{
    private readonly Vector128<double> _v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes128(Vector128<double> v) => _v = v;

    public static int Count => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lanes128(double value) => new(Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left._v + right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left._v - right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left._v * right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left._v / right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 value) => new(-value._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) => new(FusedMultiplyAdd(a._v, b._v, c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Horner(Lanes128 p, Lanes128 x, double c) => new(FusedMultiplyAdd(p._v, x._v, Create(c)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Horner(Lanes128 p, Lanes128 x, double c3, double c2, double c1, double c0) =>
        new(FusedMultiplyAdd(FusedMultiplyAdd(FusedMultiplyAdd(FusedMultiplyAdd(
            p._v, x._v, Create(c3)), x._v, Create(c2)), x._v, Create(c1)), x._v, Create(c0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 AddScaled(Lanes128 a, double b, Lanes128 c) => new(FusedMultiplyAdd(a._v, Create(b), c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 x) => new(Vector128.Sqrt(x._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Abs(Lanes128 x) => new(Vector128.Abs(x._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Round(Lanes128 x) => new(Vector128.Round(x._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.Min(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.Max(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MinNative(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MaxNative(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfLess(Lanes128 a, Lanes128 b, Lanes128 p, Lanes128 q) =>
        new(ConditionalSelect(LessThan(a._v, b._v), p._v, q._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfLessOrEqual(Lanes128 a, Lanes128 b, Lanes128 p, Lanes128 q) =>
        new(ConditionalSelect(LessThanOrEqual(a._v, b._v), p._v, q._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfEqual(Lanes128 a, Lanes128 b, Lanes128 p, Lanes128 q) =>
        new(ConditionalSelect(Vector128.Equals(a._v, b._v), p._v, q._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Chain(Lanes128 a, Lanes128 b) =>
        new(ConditionalSelect(
            Vector128.Equals(a._v, Vector128<double>.Zero) | Vector128.Equals(b._v, Vector128<double>.Zero),
            Vector128<double>.Zero,
            a._v * b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 And(Lanes128 x, ulong bits) => new(x._v & Create(bits).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Xor(Lanes128 a, Lanes128 b) => new(a._v ^ b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 ShiftLeft(Lanes128 x, int count) => new((x._v.AsUInt64() << count).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 ShiftRight(Lanes128 x, int count) => new((x._v.AsUInt64() >>> count).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 AddBits(Lanes128 x, ulong bits) => new((x._v.AsUInt64() + Create(bits)).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Scale(Lanes128 x, Lanes128 n) =>
        Avx512F.VL.IsSupported ? new(Avx512F.VL.Scale(x._v, n._v)) : Lanes.ScaleInSteps(x, n);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfNegative(Lanes128 x, Lanes128 p, Lanes128 q) =>
        new(ConditionalSelect(IsNegative(x._v), p._v, q._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes128 x) => Vector128.Sum(x._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint LessMask(Lanes128 a, Lanes128 b) => LessThan(a._v, b._v).ExtractMostSignificantBits();
}
