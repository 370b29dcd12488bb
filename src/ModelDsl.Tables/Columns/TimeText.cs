namespace ModelDsl.Tables.Columns;

/// <summary>
/// Dates and times. The framework's parsers fill in what is absent from today's date and settle day and month by
/// culture, and both would be guesses.
/// </summary>
internal static class TimeText
{
    private const long NanosecondsPerSecond = 1_000_000_000;
    private const long NanosecondsPerDay = 86_400 * NanosecondsPerSecond;

    private static readonly string[] Months =
    [
        "january", "february", "march", "april", "may", "june", "july", "august", "september", "october",
        "november", "december",
    ];

    /// <summary>Reads a trimmed cell. An <paramref name="order"/> of zero takes whichever gives a date.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char order, out Moment moment)
    {
        moment = default;
        if (text.Length is < 4 or > 64)
        {
            return false;
        }

        if (TryParseElapsed(text, out moment))
        {
            return true;
        }

        var rest = text;
        if (!TakeDate(ref rest, order, out moment))
        {
            return false;
        }

        if (rest.IsEmpty)
        {
            return true;
        }

        _ = Take(ref rest, 'T') || Take(ref rest, ',');
        rest = rest.TrimStart();
        if (!TakeClock(ref rest, out long nanoseconds) || nanoseconds > NanosecondsPerDay)
        {
            return false;
        }

        long offset = 0;
        if (!rest.IsEmpty && !TryParseZone(rest.TrimStart(), out offset))
        {
            return false;
        }

        var clock = Moment.FromEpoch(nanoseconds, TimeForm.Clock);
        long ticks = moment.Ticks + clock.Ticks - offset;
        var form = rest.IsEmpty ? TimeForm.Local : TimeForm.Utc;
        moment = moment with { Ticks = ticks, Form = form, Nanoseconds = clock.Nanoseconds };
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;
    }

    /// <summary>Whether this is a date with a year of two digits, which leaves the order of its parts open.</summary>
    public static bool HasShortYear(ReadOnlySpan<char> text) =>
        TakeNumber(ref text, out _) is 1 or 2 && text is ['/' or '-' or '.', ..] && text[0] is var separator
        && Take(ref text, separator) && (TakeNumber(ref text, out _) is 1 or 2 || TakeMonth(ref text, out _))
        && Take(ref text, separator) && TakeNumber(ref text, out _) == 2 && text is [] or [' ', ..];

    public static bool IsWholeDays(ReadOnlySpan<char> text) => TakeNumber(ref text, out _) > 0 && text is " days";

    /// <summary>
    /// A clock, with days before it as pandas, Python and .NET write them: "1 days 02:00:00", "1 day, 2:00:00" and
    /// "1.02:00:00". In the first two a minus sign belongs to the days alone.
    /// </summary>
    private static bool TryParseElapsed(ReadOnlySpan<char> text, out Moment moment)
    {
        moment = default;
        int sign = Take(ref text, '-') ? -1 : 1;
        var rest = text;
        bool hasDays = TakeNumber(ref rest, out int days) is >= 1 and <= 4;
        int clockSign = sign;
        if (hasDays && (rest.StartsWith(" day") || rest.StartsWith("d ")))
        {
            if (rest is " days")
            {
                moment = new(sign * days * TimeSpan.TicksPerDay, TimeForm.Clock);
                return true;
            }

            clockSign = rest[0] == ' ' ? 1 : sign;
            text = rest[(rest[0] == ' ' ? 4 : 1)..].TrimStart("s, +");
        }
        else if (hasDays && rest is ['.', _, _, ':', _, _, ':', ..])
        {
            text = rest[1..];
        }
        else
        {
            days = 0;
        }

        if (!TakeClock(ref text, out long clock) || !text.IsEmpty)
        {
            return false;
        }

        moment = Moment.FromEpoch((sign * days * NanosecondsPerDay) + (clockSign * clock), TimeForm.Clock);
        return true;
    }

    private static bool TakeDate(ref ReadOnlySpan<char> text, char order, out Moment date)
    {
        date = default;
        int year;
        int day;
        if (TakeMonth(ref text, out int month))
        {
            return Take(ref text, ' ') && TakeNumber(ref text, out day) is 1 or 2
                && (Take(ref text, ',') | Take(ref text, ' ')) && TakeNumber(ref text, out year) == 4
                && TryDate(year, month, day, out date);
        }

        int digits = TakeNumber(ref text, out int first);
        if (digits is not (1 or 2 or 4) || text is not ['-' or '/' or '.' or ' ', ..])
        {
            return false;
        }

        char separator = text[0];
        text = text[1..];
        bool named = TakeMonth(ref text, out int second);
        if (!named && (separator == ' ' || TakeNumber(ref text, out second) is not (1 or 2)))
        {
            return false;
        }

        if (digits == 4 && separator == '-' && text.IsEmpty && first >= 1000)
        {
            return TryDate(first, second, 1, out date);
        }

        if (!Take(ref text, separator))
        {
            return false;
        }

        if (digits == 4)
        {
            return TakeNumber(ref text, out day) is 1 or 2 && TryDate(first, second, day, out date);
        }

        int yearDigits = TakeNumber(ref text, out year);
        if (yearDigits == 2 && order != '\0')
        {
            year += year < 69 ? 2000 : 1900; // as POSIX has it
        }
        else if (yearDigits != 4)
        {
            return false;
        }

        if (named || first == second)
        {
            return TryDate(year, second, first, out date);
        }

        bool dayFirst = order == '\0' ? second <= 12 : order == 'd';
        bool valid = dayFirst ? TryDate(year, second, first, out date) : TryDate(year, first, second, out date);
        if (order == '\0')
        {
            date = date with { Order = dayFirst ? 'd' : 'm', IsAmbiguous = first <= 12 && second <= 12 };
        }

        return valid;
    }

    private static bool TryDate(int year, int month, int day, out Moment date)
    {
        bool valid = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        date = valid ? new(new DateTime(year, month, day).Ticks, TimeForm.Local) : default;
        return valid;
    }

    private static bool TakeClock(ref ReadOnlySpan<char> text, out long nanoseconds)
    {
        nanoseconds = 0;
        if (TakeNumber(ref text, out int hours) is < 1 or > 6 || !Take(ref text, ':')
            || TakeNumber(ref text, out int minutes) != 2 || minutes > 59)
        {
            return false;
        }

        if (Take(ref text, ':'))
        {
            if (TakeNumber(ref text, out int seconds) != 2 || seconds > 60)
            {
                return false;
            }

            nanoseconds = seconds * NanosecondsPerSecond;
            if (text is ['.' or ',', >= '0' and <= '9', ..])
            {
                text = text[1..];
                for (long place = NanosecondsPerSecond / 10; text is [>= '0' and <= '9', ..]; place /= 10)
                {
                    nanoseconds += (text[0] - '0') * place;
                    text = text[1..];
                }
            }
        }

        if (text.TrimStart() is ['A' or 'a' or 'P' or 'p', 'M' or 'm', ..] suffix)
        {
            if (hours > 12)
            {
                return false;
            }

            hours = (hours % 12) + (suffix[0] is 'P' or 'p' ? 12 : 0);
            text = suffix[2..];
        }

        nanoseconds += ((hours * 60L) + minutes) * 60 * NanosecondsPerSecond;
        return true;
    }

    private static bool TryParseZone(ReadOnlySpan<char> text, out long offset)
    {
        offset = 0;
        if (text is "Z" or "z" or "UTC" or "GMT")
        {
            return true;
        }

        int sign = Take(ref text, '+') ? 1 : Take(ref text, '-') || Take(ref text, '−') ? -1 : 0;
        int digits = TakeNumber(ref text, out int hours);
        int minutes = 0;
        if (digits == 4)
        {
            (hours, minutes) = Math.DivRem(hours, 100);
        }
        else if (digits != 2 || (Take(ref text, ':') && TakeNumber(ref text, out minutes) != 2))
        {
            return false;
        }

        offset = sign * ((hours * 60) + minutes) * TimeSpan.TicksPerMinute;
        return sign != 0 && text.IsEmpty && hours <= 14 && minutes <= 59;
    }

    private static bool TakeMonth(ref ReadOnlySpan<char> text, out int month)
    {
        int length = 0;
        while (length < text.Length && char.IsAsciiLetter(text[length]))
        {
            length++;
        }

        for (month = 1; length >= 3 && month <= 12; month++)
        {
            if (Months[month - 1].AsSpan().StartsWith(text[..length], StringComparison.OrdinalIgnoreCase))
            {
                text = text[length..];
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes up to nine digits, and returns how many.</summary>
    private static int TakeNumber(ref ReadOnlySpan<char> text, out int value)
    {
        value = 0;
        int count = 0;
        for (; count < text.Length && count < 9 && char.IsAsciiDigit(text[count]); count++)
        {
            value = (value * 10) + (text[count] - '0');
        }

        text = text[count..];
        return count;
    }

    private static bool Take(ref ReadOnlySpan<char> text, char expected)
    {
        bool found = !text.IsEmpty && text[0] == expected;
        text = found ? text[1..] : text;
        return found;
    }
}
