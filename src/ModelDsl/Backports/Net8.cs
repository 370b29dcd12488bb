using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Vector = System.Numerics.Vector;
using VectorOfDoubles = System.Numerics.Vector<double>;

namespace ModelDsl.Backports;

/// <summary>What later versions of .NET have built in. Only the build for .NET 8 compiles this folder.</summary>
internal static class Net8
{
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));

    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(this IEnumerable<T> items, Func<T, TKey> key) =>
        items.GroupBy(key, (value, equal) => KeyValuePair.Create(value, equal.Count()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> FusedMultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
        Fma.IsSupported ? Fma.MultiplyAdd(a, b, c) : AdvSimd.Arm64.FusedMultiplyAdd(c, a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> FusedMultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Fma.IsSupported ? Fma.MultiplyAdd(a, b, c) : Vector256.Create(
            FusedMultiplyAdd(a.GetLower(), b.GetLower(), c.GetLower()),
            FusedMultiplyAdd(a.GetUpper(), b.GetUpper(), c.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> FusedMultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Avx512F.IsSupported ? Avx512F.FusedMultiplyAdd(a, b, c) : Vector512.Create(
            FusedMultiplyAdd(a.GetLower(), b.GetLower(), c.GetLower()),
            FusedMultiplyAdd(a.GetUpper(), b.GetUpper(), c.GetUpper()));

    extension(double)
    {
        public static double MinNative(double a, double b) => a < b ? a : b;

        public static double MaxNative(double a, double b) => a > b ? a : b;
    }

    extension(Vector)
    {
        public static VectorOfDoubles MinNative(VectorOfDoubles a, VectorOfDoubles b) => Vector.Min(a, b);

        public static VectorOfDoubles MaxNative(VectorOfDoubles a, VectorOfDoubles b) => Vector.Max(a, b);
    }
}
