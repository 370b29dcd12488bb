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
            var start = axis.Start();
            if (start.Form != plans[k].Form)
            {
                throw new TableException(
                    $"{column} holds {Describe(plans[k].Form)}, but the fit counts {axis}, and so needs "
                    + $"{Describe(start.Form)}.");
            }

            var ticks = Ticks(columns[k].AsSpan(0, count));
            if (start.Form == TimeForm.Clock && StepsBackHalfADay(ticks))
            {
                notes.Add($"{column}: the time steps back by over 12 hours. If it passes midnight, add the dates.");
            }

            double unit = axis.TicksPerUnit();
            for (int i = 0; i < ticks.Length; i++)
            {
                columns[k][i] = (ticks[i] - start.Ticks) / unit;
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
        long earliest = long.MaxValue;
        bool wholeDays = form != TimeForm.Clock;
        for (int k = 0; k < plans.Length; k++)
        {
            foreach (long ticks in Ticks(plans[k].IsTime && plans[k].Form == form ? columns[k].AsSpan(0, count) : []))
            {
                earliest = Math.Min(earliest, ticks);
                wholeDays &= ticks % TimeSpan.TicksPerDay == 0;
            }
        }

        return TimeAxis.Starting(earliest, form, unit ?? (wholeDays ? "days" : "seconds"));
    }

    private static bool StepsBackHalfADay(ReadOnlySpan<long> ticks)
    {
        for (int i = 1; i < ticks.Length; i++)
        {
            if (ticks[i - 1] - ticks[i] > TimeSpan.TicksPerDay / 2)
            {
                return true;
            }
        }

        return false;
    }

    private static ReadOnlySpan<long> Ticks(ReadOnlySpan<double> column) => MemoryMarshal.Cast<double, long>(column);
}
