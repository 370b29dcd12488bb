using System.Globalization;

namespace ModelDsl.Pictures.Figures;

/// <summary>A mark at a position along an axis. A minor one has no label.</summary>
internal sealed record Tick(double Position, string? Label);

/// <summary>Chooses round values to mark on an axis.</summary>
internal static class Ticks
{
    /// <summary>In rising order, with at most about <paramref name="most"/> labels.</summary>
    public static List<Tick> Of(Ruler ruler, int most)
    {
        most = Math.Max(2, most);
        List<Tick> ticks = ruler.IsLog && ruler.Length > 1 ? Decades(ruler, most)
            : ruler.Time is { } time && Dates(ruler, time, most) is { Count: > 1 } dates ? dates
            : Even(ruler, most);
        ticks.RemoveAll(tick => tick.Position is not (>= 0 and <= 1));
        return ticks;
    }

    /// <summary>The least of 1, 2 and 5 times a power of ten that is no less than a given step.</summary>
    private static double Round(double step)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return power * (step / power) switch { <= 1.0001 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    private static List<Tick> Even(Ruler ruler, int most)
    {
        (double from, double to) = (ruler.ValueAt(0), ruler.ValueAt(1));
        double step = Round((to - from) / most);
        step = Math.Floor(to / step) - Math.Ceiling(from / step) < 1 ? Round(step / 2.6) : step;
        step = ruler.IsWhole ? Math.Max(1, step) : step;
        List<Tick> ticks = [];
        double first = Math.Ceiling(from / step);
        for (int i = 0; i <= 3 * most && (first + i) * step <= to; i++)
        {
            // Just the digits that tell one tick from the next, so that 3 × 0.1 reads 0.3.
            double value = (first + i) * step;
            int digits = value == 0 ? 1 : (int)(Math.Log10(Math.Abs(value / step)) + 2.001);
            ticks.Add(new(ruler.Position(value), Numbers.Rounded(value, Math.Clamp(digits, 1, 16))));
        }

        return ticks;
    }

    private static List<Tick> Decades(Ruler ruler, int most)
    {
        List<Tick> ticks = [];
        int stride = (int)Math.Ceiling(ruler.Length / most);
        int first = (int)Math.Max(-324, Math.Floor(Math.Log10(ruler.ValueAt(0))));
        for (int decade = first; decade <= first + ruler.Length + 1; decade++)
        {
            for (int digit = 1; digit <= (ruler.Length < 8 ? 9 : 1); digit++)
            {
                bool labelled = digit == 1 ? decade % stride == 0
                    : digit is 2 or 5 && (3 * ruler.Length <= most + 1 || ruler.Length < 2);
                double value = digit * Math.Pow(10, decade);
                if (labelled || ruler.Length < 40)
                {
                    ticks.Add(new(ruler.Position(value), labelled ? Numbers.Rounded(value, 1) : null));
                }
            }
        }

        return ticks;
    }

    private static List<Tick> Dates(Ruler ruler, DateScale time, int most)
    {
        const long Day = TimeSpan.TicksPerDay;
        long origin = time.Origin;
        double unit = time.Unit;
        double from = Math.Max(0, origin + (ruler.ValueAt(0) * unit));
        double to = Math.Min(DateTime.MaxValue.Ticks, origin + (ruler.ValueAt(1) * unit));
        double least = (to - from) / most;
        List<Tick> ticks = [];
        if (least < TimeSpan.TicksPerMillisecond)
        {
            return ticks;
        }

        if (least > 14 * Day && !time.IsClock)
        {
            int months = (least / (30.5 * Day)) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 3 => 3,
                <= 6 => 6,
                var more => 12 * (int)Math.Max(1, Round(more / 12)),
            };
            (int firstYear, int lastYear) = (new DateTime((long)from).Year, new DateTime((long)to - 1024).Year);
            for (int month = 12 * firstYear / months * months; month < 12 * (lastYear + 1); month += months)
            {
                Add(new DateTime(Math.Max(1, month / 12), (month % 12) + 1, 1).Ticks, months < 12 ? "yyyy-MM" : "yyyy");
            }

            return ticks;
        }

        long step = ClockStep(least / TimeSpan.TicksPerSecond);
        string clock = step % TimeSpan.TicksPerMinute == 0 ? ":mm" : ":mm:ss.FFF";
        for (long at = (long)from / step * step; at < to - 1024; at += step)
        {
            string hours = time.IsClock ? $"'{at / TimeSpan.TicksPerHour:00}'" : "HH";
            Add(at, at % Day == 0 && !time.IsClock ? "yyyy-MM-dd" : hours + clock);
        }

        return ticks;

        void Add(long at, string format) => ticks.Add(
            new(ruler.Position((at - origin) / unit), new DateTime(at).ToString(format, CultureInfo.InvariantCulture)));
    }

    private static long ClockStep(double seconds)
    {
        int[] steps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
        double step = seconds < 0.5 ? Round(seconds)
            : seconds <= steps[^1] ? Array.Find(steps, candidate => candidate >= seconds)
            : 86_400 * (seconds / 86_400) switch { <= 1 => 1, <= 2 => 2, <= 7 => 7, <= 14 => 14, var n => Round(n) };
        return (long)Math.Round(step * TimeSpan.TicksPerSecond);
    }
}
