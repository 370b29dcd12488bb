using System.Runtime.InteropServices;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Cells;

/// <summary>Turns columns of ticks into numbers on a <see cref="TimeAxis"/>.</summary>
internal static class TimeColumns
{
    public static TimeAxis?[] ToNumbers(
        Table table, ColumnPlan[] plans, double[][] columns, int count, List<string> notes)
    {
        var axes = new TimeAxis?[plans.Length];
        for (int k = 0; k < plans.Length; k++)
        {
            if (plans[k].IsTime && count > 0)
            {
                axes[k] = plans[k].Axis ?? Choose(plans[k].Form, plans, columns, count, table.Settings.TimeUnit);
            }
        }

        for (int k = 0; k < plans.Length; k++)
        {
            if (axes[k] is not { } axis)
            {
                continue;
            }

            string column = $"{table.Name}, column {TableException.Quote(plans[k].Column.Name)}";
            if (plans[k].Axis is null && !TimeText.TryParse(axis.Origin, '\0', out _))
            {
                throw new TableException($"{column} holds times of over a million hours. Format them as numbers.");
            }

            var start = axis.Start();
            if (start.Form != plans[k].Form)
            {
                throw new TableException(
                    $"{column} holds {Describe(plans[k].Form)}, but the fit counts {axis}, and so needs "
                    + $"{Describe(start.Form)}.");
            }

            var times = Ticks(columns[k].AsSpan(0, count));
            long day = TimeSpan.TicksPerDay * (plans[k].InNanoseconds ? TimeSpan.NanosecondsPerTick : 1);
            if (start.Form == TimeForm.Clock && StepsBackHalfADay(times, day))
            {
                notes.Add($"{column}: the time steps back by over 12 hours. If it passes midnight, add the dates.");
            }

            double unit = axis.TicksPerUnit();
            double pastTick = (double)start.Nanoseconds / TimeSpan.NanosecondsPerTick;
            for (int i = 0; i < times.Length; i++)
            {
                columns[k][i] = plans[k].InNanoseconds
                    ? (double)(times[i] - start.EpochNanoseconds) / (unit * TimeSpan.NanosecondsPerTick)
                    : (times[i] - start.Ticks - pastTick) / unit;
            }
        }

        return axes;
    }

    public static string Describe(TimeForm form) => form switch
    {
        TimeForm.Local => "dates without a time zone",
        TimeForm.Utc => "dates with a time zone",
        _ => "times without a date",
    };

    /// <summary>Columns of one form share their axis, so that a formula may subtract one from another.</summary>
    private static TimeAxis Choose(TimeForm form, ColumnPlan[] plans, double[][] columns, int count, string? unit)
    {
        var earliest = new Moment(long.MaxValue, form);
        bool wholeDays = form != TimeForm.Clock;
        for (int k = 0; k < plans.Length; k++)
        {
            if (!plans[k].IsTime || plans[k].Form != form)
            {
                continue;
            }

            long least = long.MaxValue;
            foreach (long time in Ticks(columns[k].AsSpan(0, count)))
            {
                least = Math.Min(least, time);
                wholeDays &= time % TimeSpan.TicksPerDay == 0 && !plans[k].InNanoseconds;
            }

            var first = plans[k].InNanoseconds ? Moment.FromEpoch(least, form) : new Moment(least, form);
            earliest = first.EpochNanoseconds < earliest.EpochNanoseconds ? first : earliest;
        }

        return TimeAxis.Starting(earliest, unit ?? (wholeDays ? "days" : "seconds"));
    }

    /// <summary>A time past 24 hours shows that the column counts on, and does not start again at midnight.</summary>
    private static bool StepsBackHalfADay(ReadOnlySpan<long> times, long day)
    {
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i - 1] - times[i] > day / 2 && times[i - 1] <= day)
            {
                return true;
            }
        }

        return false;
    }

    private static ReadOnlySpan<long> Ticks(ReadOnlySpan<double> column) => MemoryMarshal.Cast<double, long>(column);
}
