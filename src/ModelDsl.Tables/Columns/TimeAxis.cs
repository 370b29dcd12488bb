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

    public static TimeAxis Starting(long ticks, TimeForm form, string unit) => new(Format(ticks, form), unit);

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

    /// <summary>The ISO text of a value on this axis, to the millisecond; a plain number past the calendar.</summary>
    public string Format(double value)
    {
        var start = Start();
        double milliseconds = Math.Round(value * TicksPerUnit() / TimeSpan.TicksPerMillisecond);
        long ticks = Math.Abs(milliseconds) < 4e14
            ? start.Ticks + ((long)milliseconds * TimeSpan.TicksPerMillisecond)
            : -1;
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? Format(ticks, start.Form)
            : value.ToString(CultureInfo.InvariantCulture);
    }

    public override string ToString() => $"{Unit} since {Origin}";

    internal static string Format(long ticks, TimeForm form)
    {
        var time = new DateTime(ticks);
        var invariant = CultureInfo.InvariantCulture;
        return form switch
        {
            TimeForm.Clock => (ticks / TimeSpan.TicksPerHour).ToString("00", invariant)
                + time.ToString(":mm:ss.FFFFFFF", invariant),
            TimeForm.Local when ticks % TimeSpan.TicksPerDay == 0 => time.ToString("yyyy-MM-dd", invariant),
            _ => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", invariant) + (form == TimeForm.Utc ? "Z" : ""),
        };
    }
}
