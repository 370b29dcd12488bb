using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;
using Scaling = System.Runtime.Intrinsics.X86.Avx512F;

namespace ModelDsl.Vectors;

/// <summary>512 bits of doubles. The build makes the narrower vectors from this file.</summary>
internal readonly struct Lanes512 : ILanes<Lanes512>
{
    private readonly Vector512<double> _v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes512(Vector512<double> v) => _v = v;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lanes512(double value) => new(Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left._v + right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left._v - right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left._v * right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left._v / right._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 value) => new(-value._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) => new(Fused(a._v, b._v, c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Horner(Lanes512 p, Lanes512 x, double c) => new(Fused(p._v, x._v, Create(c)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Horner(Lanes512 p, Lanes512 x, double c3, double c2, double c1, double c0) =>
        new(Fused(Fused(Fused(Fused(
            p._v, x._v, Create(c3)), x._v, Create(c2)), x._v, Create(c1)), x._v, Create(c0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 AddScaled(Lanes512 a, double b, Lanes512 c) => new(Fused(a._v, Create(b), c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 x) => new(Vector512.Abs(x._v));

#if NET9_0_OR_GREATER
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Round(Lanes512 x) => new(Vector512.Round(x._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.Min(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.Max(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MinNative(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MaxNative(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a._v, b._v));
#else
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Round(Lanes512 x)
    {
        // From 2^52 on, doubles are whole numbers.
        Vector512<double> size = Vector512.Abs(x._v), whole = Create(4503599627370496.0);
        return new(ConditionalSelect(LessThan(size, whole), (size + whole - whole) | (size ^ x._v), x._v));
    }

    // The Min and Max of .NET 8 are the processor's own. Taken both ways round, one of them keeps a NaN or a -0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.Min(a._v, b._v) | Vector512.Min(b._v, a._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => Xor(Min(Xor(a, -0.0), Xor(b, -0.0)), -0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MinNative(Lanes512 a, Lanes512 b) => new(Vector512.Min(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MaxNative(Lanes512 a, Lanes512 b) => new(Vector512.Max(a._v, b._v));
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 a, Lanes512 b, Lanes512 p, Lanes512 q) =>
        new(ConditionalSelect(LessThan(a._v, b._v), p._v, q._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfLessOrEqual(Lanes512 a, Lanes512 b, Lanes512 p, Lanes512 q) =>
        new(ConditionalSelect(LessThanOrEqual(a._v, b._v), p._v, q._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfEqual(Lanes512 a, Lanes512 b, Lanes512 p, Lanes512 q) =>
        new(ConditionalSelect(Vector512.Equals(a._v, b._v), p._v, q._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Chain(Lanes512 a, Lanes512 b) =>
        new(ConditionalSelect(
            Vector512.Equals(a._v, Vector512<double>.Zero) | Vector512.Equals(b._v, Vector512<double>.Zero),
            Vector512<double>.Zero,
            a._v * b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 And(Lanes512 x, ulong bits) => new(x._v & Create(bits).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Xor(Lanes512 a, Lanes512 b) => new(a._v ^ b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ShiftLeft(Lanes512 x, int count) => new((x._v.AsUInt64() << count).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ShiftRight(Lanes512 x, int count) => new((x._v.AsUInt64() >>> count).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 AddBits(Lanes512 x, ulong bits) => new((x._v.AsUInt64() + Create(bits)).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Scale(Lanes512 x, Lanes512 n) =>
        Scaling.IsSupported ? new(Scaling.Scale(x._v, n._v)) : Lanes.ScaleInSteps(x, n);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfNegative(Lanes512 x, Lanes512 p, Lanes512 q) =>
        new(ConditionalSelect(LessThan(x._v.AsInt64(), Vector512<long>.Zero).AsDouble(), p._v, q._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes512 x) => Vector512.Sum(x._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint LessMask(Lanes512 a, Lanes512 b) => (uint)LessThan(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double First(Lanes512 x) => x._v.ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Join(Lanes512 first, Lanes512 rest) =>
        new(ConditionalSelect(CreateScalar(-1L).AsDouble(), first._v, rest._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Fused(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Fusion.IsAtHand ? FusedMultiplyAdd(a, b, c) : (a * b) + c;
}
