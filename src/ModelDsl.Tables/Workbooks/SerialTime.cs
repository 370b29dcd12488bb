using System.Text.RegularExpressions;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Workbooks;

/// <summary>What a number format makes of a count of days.</summary>
internal enum TimeStyle
{
    None,
    Date,

    /// <summary>Hours, minutes or seconds, and no year.</summary>
    Clock,

    /// <summary>Hours that run on past 24, as in [h]:mm.</summary>
    Elapsed,
}

/// <summary>Excel's dates and times, which are numbers of days that a format marks.</summary>
internal static partial class SerialTime
{
    /// <summary>Up to so many days, a number that is shown as a clock is a duration, and not a date in 1909.</summary>
    private const double LongestDuration = 3650;

    private const double LastDay = 2_958_465;

    /// <summary>The built-in formats of ECMA-376, part 1, 18.8.30, with the East Asian and the Thai ones.</summary>
    public static TimeStyle StyleOf(int id) => id switch
    {
        46 or 79 => TimeStyle.Elapsed,
        (>= 18 and <= 21) or 32 or 33 or 45 or 47 or 75 or 76 or 78 or 80 => TimeStyle.Clock,
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => TimeStyle.Date,
        _ => TimeStyle.None,
    };

    public static TimeStyle StyleOf(string format)
    {
        string code = Literal().Replace(format, "").Split(';')[0].ToLowerInvariant();
        return code.AsSpan().ContainsAny("0#?@") || !code.AsSpan().ContainsAny("ymdhs") ? TimeStyle.None
            : code.Contains('[') ? TimeStyle.Elapsed
            : code.Contains('y') || !code.AsSpan().ContainsAny('h', 's') ? TimeStyle.Date
            : TimeStyle.Clock;
    }

    /// <summary>A <see cref="Moment"/>, or the number itself if it is none. Dates are good to a millisecond.</summary>
    public static object Read(double days, TimeStyle style, bool from1904)
    {
        if (style == TimeStyle.None || !(Math.Abs(days) < LastDay - 1462))
        {
            return days;
        }

        long step = style == TimeStyle.Elapsed ? TimeSpan.TicksPerMicrosecond : TimeSpan.TicksPerMillisecond;
        long ticks = (long)Math.Round(days * (TimeSpan.TicksPerDay / step), MidpointRounding.AwayFromZero) * step;
        if (style == TimeStyle.Elapsed || (style == TimeStyle.Clock && days < LongestDuration)
            || (days is >= 0 and < 1 && !from1904))
        {
            return new Moment(ticks, TimeForm.Clock);
        }

        // The calendar of 1900 has a 29 February, its day 60, which never was.
        ticks += Epoch(from1904, isEarly: days is >= 0 and < 60).Ticks;
        return ticks >= 0 ? new Moment(ticks, TimeForm.Local) : days;
    }

    /// <summary>The number behind a date that a library has made.</summary>
    public static double Days(DateTime time, bool from1904) =>
        (time - Epoch(from1904, isEarly: time < new DateTime(1900, 3, 1) && time >= new DateTime(1899, 12, 31)))
        .TotalDays;

    private static DateTime Epoch(bool from1904, bool isEarly) =>
        from1904 ? new(1904, 1, 1) : new(1899, 12, isEarly ? 31 : 30);

    /// <summary>Quoted and escaped text, colours, locales, and the fraction of a second.</summary>
    [GeneratedRegex(
        @"""[^""]*""|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]{0,40}\]|(?<=s\]?)[.,]0+|general", RegexOptions.IgnoreCase)]
    private static partial Regex Literal();
}
