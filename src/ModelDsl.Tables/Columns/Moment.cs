namespace ModelDsl.Tables.Columns;

internal enum TimeForm
{
    /// <summary>A date, or a date and time, in no stated zone.</summary>
    Local,

    /// <summary>A date and time with a zone, moved to UTC.</summary>
    Utc,

    /// <summary>A time of day or a duration, with no date.</summary>
    Clock,
}

/// <summary>A point in time, in the ticks of <see cref="DateTime"/>.</summary>
/// <param name="Order">'d' or 'm' if it was read with the day or the month first; zero if that cannot matter.</param>
/// <param name="IsAmbiguous">Day and month could be swapped.</param>
internal readonly record struct Moment(long Ticks, TimeForm Form, char Order = '\0', bool IsAmbiguous = false)
{
    /// <summary>The nanoseconds after the tick, from 0 to 99.</summary>
    public byte Nanoseconds { get; init; }

    /// <summary>The nanoseconds since 1970, or since zero for a time without a date.</summary>
    public Int128 EpochNanoseconds => ((Int128)(Ticks - Epoch(Form)) * TimeSpan.NanosecondsPerTick) + Nanoseconds;

    public static Moment FromEpoch(Int128 nanoseconds, TimeForm form)
    {
        long ticks = (long)(nanoseconds / TimeSpan.NanosecondsPerTick);
        long rest = (long)(nanoseconds - ((Int128)ticks * TimeSpan.NanosecondsPerTick));
        return rest < 0
            ? new(Epoch(form) + ticks - 1, form) { Nanoseconds = (byte)(rest + TimeSpan.NanosecondsPerTick) }
            : new(Epoch(form) + ticks, form) { Nanoseconds = (byte)rest };
    }

    /// <summary>The nearest whole millisecond.</summary>
    public Moment ToMilliseconds()
    {
        const long Step = TimeSpan.TicksPerMillisecond;
        return new(Math.Min(Ticks + (Step / 2), DateTime.MaxValue.Ticks) / Step * Step, Form);
    }

    public static long Epoch(TimeForm form) => form == TimeForm.Clock ? 0 : DateTime.UnixEpoch.Ticks;
}
