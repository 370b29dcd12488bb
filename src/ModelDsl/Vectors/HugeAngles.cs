using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

/// <summary>
/// Payne and Hanek's reduction, lane by lane, for angles beyond <see cref="Limit"/>. They lie a quarter of a radian
/// apart or more, so no fit needs this to be fast. It is inlined all the same: a call in a kernel's loop, even one
/// that is never made, has the JIT keep vectors on the stack.
/// </summary>
internal static class HugeAngles
{
    /// <summary>2⁵⁰, or 1.1e15. Up to here, three fused steps reduce an angle to full precision.</summary>
    public const double Limit = 1L << 50;

    private const double TwoTo64 = 18446744073709551616.0;

    /// <summary>The bits of 2/π, with the binary point after the first word.</summary>
    private static ReadOnlySpan<ulong> TwoOverPi =>
    [
        0x0000000000000000, 0xA2F9836E4E441529, 0xFC2757D1F534DDC0, 0xDB6295993C439041, 0xFE5163ABDEBBC561,
        0xB7246E3A424DD2E0, 0x06492EEA09D1921C, 0xFE1DEB1CB129A73E, 0xE88235F52EBB4484, 0xE99C7026B45F7E41,
        0x3991D639835339F4, 0x9C845F8BBDF9283B, 0x1FF897FFDE05980F, 0xEF2F118B5A0A6D1F, 0x6D367ECF27CB09B7,
        0x4F463F669E5FEA2D, 0x7527BAC7EBE5F17B, 0x3D0739F78A5292EA, 0x6BFB5FB11F8D5D08, 0x56033046FC7B6BAB,
    ];

    /// <summary>Where a lane is huge, writes it as n·π/2 + r, with n mod 4 in the lowest bits of its turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Reduce<T>(T x, ref T turns, ref T r) where T : unmanaged, ILanes<T>
    {
        // Taking the address of copies leaves the caller's own values in registers.
        T angles = x, newTurns = turns, rests = r;
        for (int lane = 0; lane < sizeof(T) / sizeof(double); lane++)
        {
            double angle = ((double*)&angles)[lane];
            if (Math.Abs(angle) is > Limit and < double.PositiveInfinity)
            {
                // The angle is m·2^e. Bits of 2/π worth 2^(2 - e) or more add only whole turns; take the next 192.
                ulong bits = ((ulong*)&angles)[lane];
                ulong m = (bits & ((1UL << 52) - 1)) | (1UL << 52);
                int first = (int)((bits >> 52) & 0x7FF) - 1075 + 62;
                ulong high = 0, low = 0, carry = 0;
                for (int word = first / 64 + 2; word >= first / 64; word--)
                {
                    ulong window = (TwoOverPi[word] << (first % 64)) | (TwoOverPi[word + 1] >> 1 >> (63 - first % 64));
                    low = high;
                    high = m * window + carry;
                    carry = Math.BigMul(m, window, out _) + (high < carry ? 1UL : 0);
                }

                // The top two bits count quarter turns; the rest is a signed fraction of one, in units of 2^-64.
                long n = (long)((high + (1UL << 61)) >> 62), fraction = (long)((high << 2) | (low >> 62));
                double head = fraction;
                double tail = fraction - (long)head + (long)(low << 2 >> 1) / (TwoTo64 / 2);
                tail = Math.FusedMultiplyAdd(head, 6.123233995736766e-17, tail * (Math.PI / 2));
                double rest = Math.FusedMultiplyAdd(head, Math.PI / 2, tail) / TwoTo64;
                ((long*)&newTurns)[lane] = angle < 0 ? -n : n;
                ((double*)&rests)[lane] = angle < 0 ? -rest : rest;
            }
        }

        turns = newTurns;
        r = rests;
    }
}
