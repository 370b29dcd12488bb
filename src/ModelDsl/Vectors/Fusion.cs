using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ModelDsl.Vectors;

/// <summary>Fused multiply-add, and what stands in for it. The runtime's emulation is a hundred times slower.</summary>
internal static class Fusion
{
    /// <summary>
    /// A constant to the compiler. Native AOT has it false on x64, unless it is told of the processor.
    /// </summary>
    public static bool IsAtHand
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
    }

    /// <summary>a*b + c, with the product unrounded on any processor, for where the two nearly cancel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Cancel<T>(T a, T b, T c) where T : unmanaged, ILanes<T> =>
        IsAtHand ? T.MultiplyAdd(a, b, c) : CancelInParts(a, b, c);

    /// <summary>Dekker's product, from halves that are cut by a mask.</summary>
    private static T CancelInParts<T>(T a, T b, T c) where T : unmanaged, ILanes<T>
    {
        const ulong Upper = 0xFFFF_FFFF_F800_0000, HalfOfLower = 0x400_0000;
        T product = a * b;
        T aHigh = T.And(a, Upper), aLow = a - aHigh, bHigh = T.And(T.AddBits(b, HalfOfLower), Upper), bLow = b - bHigh;
        T error = (aHigh * bHigh) - product + (aLow * bHigh) + (aHigh * bLow) + (aLow * bLow);

        // A zero error would lose the sign of a zero, and one that has overflowed is of no use.
        T sum = product + c, size = T.Abs(error);
        return T.IfLess(0.0, size, T.IfLess(size, double.MaxValue, sum + error, sum), sum);
    }
}
