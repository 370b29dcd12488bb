using System.Globalization;
using System.Runtime.CompilerServices;

namespace ModelDsl.Cli.Formatting;

/// <summary>
/// Writes a double as .NET does, with the fewest digits that read back the same, but several times as fast. It is
/// Giulietti's Schubfach method, for the sizes at which 128 bits hold its products exactly.
/// </summary>
internal static class ShortestDigits
{
    /// <summary>Room for any double.</summary>
    public const int Longest = 32;

    private const ulong HiddenBit = 1UL << 52;

    private static readonly ulong[] Fives = PowersOfFive();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<char> Format(double value, Span<char> room)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value), fraction = bits & (HiddenBit - 1);
        bool isCount = (uint)value == value && !double.IsNegative(value);
        if (!isCount && (fraction == 0 || Math.Abs(value) is not (> 1e-10 and < 1e15)))
        {
            value.TryFormat(room, out int length, default, CultureInfo.InvariantCulture);
            return room[..length];
        }

        (ulong digits, int decimals) =
            isCount ? ((uint)value, 0) : Digits(fraction | HiddenBit, 1075 - (int)((bits >> 52) & 0x7FF));
        for (; decimals > 0 && digits % 10 == 0; decimals--)
        {
            digits /= 10;
        }

        int at = room.Length;
        if (Math.Abs(value) < 1e-4 && !isCount)
        {
            int after = digits.ToString(CultureInfo.InvariantCulture).Length - 1, exponent = decimals - after;
            (at, decimals) = (at - 4, after);
            ((ReadOnlySpan<char>)['E', '-', (char)('0' + (exponent / 10)), (char)('0' + (exponent % 10))])
                .CopyTo(room[at..]);
        }

        int written = 0;
        for (; written + 4 <= decimals; written += 4)
        {
            (digits, ulong four) = Math.DivRem(digits, 10_000);
            WriteFour((uint)four, room.Slice(at -= 4, 4));
        }

        for (; digits > 0 || written <= decimals; written++, digits /= 10)
        {
            if (written == decimals && written > 0)
            {
                room[--at] = '.';
            }

            room[--at] = (char)('0' + (digits % 10));
        }

        room[at - 1] = '-';
        return room[(value < 0 ? at - 1 : at)..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteFour(uint number, Span<char> room)
    {
        uint high = number / 100, low = number - (100 * high);
        room[3] = (char)('0' + (low % 10));
        room[2] = (char)('0' + (low / 10));
        room[1] = (char)('0' + (high % 10));
        room[0] = (char)('0' + (high / 10));
    }

    /// <summary>For whole·2^−halvings, the digits and how many of them follow the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Digits, int Decimals) Digits(ulong whole, int halvings)
    {
        // With so many decimals, the values that round to this double span from 1 to 10 units. All are in quarters.
        int decimals = -((-halvings * 315_653) >> 20);
        (ulong five, int shift, ulong odd) = (Fives[decimals], halvings - decimals, whole & 1);
        ulong least = Scale((4 * whole) - 2, five, shift) + odd, most = Scale((4 * whole) + 2, five, shift) - odd;
        ulong exact = Scale(4 * whole, five, shift), below = exact / 4, tens = below / 10 * 10;
        bool isNearer = exact + (below & 1) <= (4 * below) + 2;
        return (least <= 4 * tens ? tens
            : 4 * (tens + 10) <= most ? tens + 10
            : least <= 4 * below && (isNearer || 4 * (below + 1) > most) ? below
            : below + 1, decimals);
    }

    /// <summary>A product that is shifted right, and made odd if that loses any bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scale(ulong value, ulong factor, int shift)
    {
        ulong high = Math.BigMul(value, factor, out ulong low);
        return (high << (64 - shift)) | (low >> shift) | (low << (64 - shift) == 0 ? 0 : 1UL);
    }

    private static ulong[] PowersOfFive()
    {
        var powers = new ulong[28];
        for (int n = 0; n < powers.Length; n++)
        {
            powers[n] = n == 0 ? 1 : 5 * powers[n - 1];
        }

        return powers;
    }
}
