using System.Globalization;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Columns;

/// <summary>How dates and times became numbers: the count of <paramref name="Unit"/> since an ISO origin.</summary>
internal sealed record TimeAxis(string Origin, string Unit)
{
    /// <summary>Whether it holds times without a date.</summary>
    public bool IsClock => Start().Form == TimeForm.Clock;

    /// <summary>The long name of a unit, or null if it is none.</summary>
    public static string? UnitNamed(string name) => name switch
    {
        "ms" or "milliseconds" => "milliseconds",
        "s" or "seconds" => "seconds",
        "min" or "minutes" => "minutes",
        "h" or "hours" => "hours",
        "d" or "days" => "days",
        _ => null,
    };

    public static TimeAxis Starting(Moment origin, string unit) => new(Format(origin), unit);

    public long TicksPerUnit() => UnitNamed(Unit) switch
    {
        "milliseconds" => TimeSpan.TicksPerMillisecond,
        "seconds" => TimeSpan.TicksPerSecond,
        "minutes" => TimeSpan.TicksPerMinute,
        "hours" => TimeSpan.TicksPerHour,
        "days" => TimeSpan.TicksPerDay,
        _ => throw new TableException($"{TableException.Quote(Unit)} is not a unit of time."),
    };

    public Moment Start() => TimeText.TryParse(Origin, '\0', out var start) && start.Order == '\0'
        ? start
        : throw new TableException($"The time origin {TableException.Quote(Origin)} is not an ISO date or time.");

    /// <summary>
    /// The value of a date or time; null if the text is none, or not of this form, or has two readings.
    /// </summary>
    /// <remarks>One without a zone counts as UTC on an axis that is in UTC.</remarks>
    public double? ValueOf(string text, char order)
    {
        var start = Start();
        return TimeText.TryParse(text.AsSpan().Trim(), order, out var moment) && !moment.IsAmbiguous
            && (moment.Form == start.Form || (moment.Form, start.Form) is (TimeForm.Local, TimeForm.Utc))
            ? (double)(moment.EpochNanoseconds - start.EpochNanoseconds) / TimeSpan.NanosecondsPerTick / TicksPerUnit()
            : null;
    }

    /// <summary>The ISO text of a value on this axis, to the millisecond; a plain number past the calendar.</summary>
    public string Format(double value)
    {
        var start = Start();
        double milliseconds = Math.Round(value * TicksPerUnit() / TimeSpan.TicksPerMillisecond);
        long ticks = Math.Abs(milliseconds) < 4e14
            ? start.Ticks + ((long)milliseconds * TimeSpan.TicksPerMillisecond)
            : -1;
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? Format(new Moment(ticks, start.Form))
            : value.ToString(CultureInfo.InvariantCulture);
    }

    public override string ToString() => $"{Unit} since {Origin}";

    internal static string Format(Moment moment)
    {
        if (moment.Ticks < 0)
        {
            int borrowed = moment.Nanoseconds > 0 ? 1 : 0;
            byte rest = (byte)((borrowed * TimeSpan.NanosecondsPerTick) - moment.Nanoseconds);
            return "-" + Format(moment with { Ticks = -moment.Ticks - borrowed, Nanoseconds = rest });
        }

        var time = new DateTime(moment.Ticks);
        var invariant = CultureInfo.InvariantCulture;
        string clock = moment.Nanoseconds == 0
            ? time.ToString(":mm:ss.FFFFFFF", invariant)
            : time.ToString(":mm:ss.fffffff", invariant) + moment.Nanoseconds.ToString("00", invariant);
        return moment.Form switch
        {
            TimeForm.Clock => (moment.Ticks / TimeSpan.TicksPerHour).ToString("00", invariant) + clock,
            TimeForm.Local when moment.Ticks % TimeSpan.TicksPerDay == 0 && moment.Nanoseconds == 0 =>
                time.ToString("yyyy-MM-dd", invariant),
            _ => time.ToString("yyyy-MM-ddTHH", invariant) + clock + (moment.Form == TimeForm.Utc ? "Z" : ""),
        };
    }
}
