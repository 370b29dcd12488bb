using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Tables.Cells;

/// <summary>Parses <c>-12.5e3</c> to the nearest double. Most of the time of reading a table is spent here.</summary>
internal static class PlainNumber
{
    // Within this range no part of the product below overflows or turns subnormal.
    private const int LargestExponent = 250;
    private const int MostDigits = 19;

    /// <summary>Each power of ten as the sum of two doubles, good to about 95 bits.</summary>
    private static readonly double[] Powers = PowersOfTen();

    /// <summary>Takes a sign, digits around one <paramref name="mark"/>, and an exponent; nothing else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (text.IsEmpty)
        {
            return false;
        }

        int negative = text[0] == '-' ? 1 : 0;
        int i = negative | (text[0] == '+' ? 1 : 0);
        int first = i;
        ulong digits = 0;
        for (; (uint)i < (uint)text.Length && (uint)(text[i] - '0') <= 9; i++)
        {
            digits = (digits * 10) + (uint)(text[i] - '0');
        }

        int count = i - first;
        int exponent = 0;
        if ((uint)i < (uint)text.Length && text[i] == mark)
        {
            int fraction = ++i;
            for (; i + 4 <= text.Length && TryFourDigits(text, i, out uint four); i += 4)
            {
                digits = (digits * 10_000) + four;
            }

            for (; (uint)i < (uint)text.Length && (uint)(text[i] - '0') <= 9; i++)
            {
                digits = (digits * 10) + (uint)(text[i] - '0');
            }

            exponent = fraction - i;
            count -= exponent;
        }

        if (count == 0 || (i < text.Length && !TryAddExponent(text[i..], ref exponent)))
        {
            return false;
        }

        if ((count > MostDigits && SignificantDigits(text[first..i], mark) > MostDigits)
            || !TryScale(digits, exponent, out value))
        {
            value = ParseExactly(text[first..], mark);
        }

        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) | ((long)negative << 63));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryFourDigits(ReadOnlySpan<char> text, int start, out uint value)
    {
        ref char place = ref Unsafe.Add(ref MemoryMarshal.GetReference(text), start);
        ulong lanes = Unsafe.ReadUnaligned<ulong>(ref Unsafe.As<char, byte>(ref place)) - 0x0030_0030_0030_0030;

        // The product gathers 1000a + 100b + 10c + d in its top lane. A lane above 9 carries into the mask.
        value = (uint)((lanes * 0x03E8_0064_000A_0001) >> 48);
        return BitConverter.IsLittleEndian && ((lanes | (lanes + 0x0006_0006_0006_0006)) & 0xFFF0_FFF0_FFF0_FFF0) == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAddExponent(ReadOnlySpan<char> text, ref int exponent)
    {
        if (text.Length < 2 || (text[0] | 0x20) != 'e')
        {
            return false;
        }

        int first = text[1] is '-' or '+' ? 2 : 1;
        int power = 0;
        for (int i = first; i < text.Length; i++)
        {
            if ((uint)(text[i] - '0') > 9)
            {
                return false;
            }

            power = power < 100_000_000 ? (power * 10) + (text[i] - '0') : power;
        }

        exponent += text[1] == '-' ? -power : power;
        return first < text.Length;
    }

    /// <summary>
    /// Forms digits × 10^exponent as a double and a correction. If rounding gives the same double at both ends of
    /// the correction's error bound, that is the nearest one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryScale(ulong digits, int exponent, out double value)
    {
        value = 0;
        if ((uint)(exponent + LargestExponent) > 2 * LargestExponent)
        {
            return false;
        }

        ulong dropped = digits >> 53 == 0 ? 0 : digits & 0x7FF;
        double high = digits - dropped;
        double low = (long)dropped;
        double power = Powers[2 * (exponent + LargestExponent)];
        double powerLow = Powers[(2 * (exponent + LargestExponent)) + 1];
        double product = high * power;
        double correction = Math.FusedMultiplyAdd(high, power, -product) + (high * powerLow) + (low * power);
        double bound = product * 1e-25;
        value = product + (correction + bound);
        return value == product + (correction - bound);
    }

    private static int SignificantDigits(ReadOnlySpan<char> text, char mark)
    {
        int count = 0;
        foreach (char c in text)
        {
            count += c == mark || (c == '0' && count == 0) ? 0 : 1;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ParseExactly(ReadOnlySpan<char> text, char mark) => double.Parse(
        mark == '.' ? text : text.ToString().Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture);

    private static double[] PowersOfTen()
    {
        double[] powers = new double[2 * ((2 * LargestExponent) + 1)];
        const int One = 2 * LargestExponent;
        powers[One] = 1;
        for (int step = 2; step <= One; step += 2)
        {
            double high = powers[One + step - 2];
            double product = high * 10;
            Store(One + step, product, Math.FusedMultiplyAdd(high, 10, -product) + (powers[One + step - 1] * 10));

            high = powers[One - step + 2];
            double quotient = high / 10;
            Store(One - step, quotient, (Math.FusedMultiplyAdd(-quotient, 10, high) + powers[One - step + 3]) / 10);
        }

        return powers;

        void Store(int at, double high, double low)
        {
            powers[at] = high + low;
            powers[at + 1] = low - (powers[at] - high);
        }
    }
}
