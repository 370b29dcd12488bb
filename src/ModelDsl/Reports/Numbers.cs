using System.Globalization;

namespace ModelDsl.Reports;

/// <summary>Numbers as people read them, and as the language reads them back.</summary>
internal static class Numbers
{
    /// <summary>What stands in a table for a figure that has no meaning.</summary>
    public const string Missing = "n/a";

    /// <summary>The shortest text that parses back to the same double.</summary>
    public static string Exact(double value) => Tidy(value, "R");

    /// <summary>Rounds to significant digits.</summary>
    public static string Rounded(double value, int digits = 6)
    {
        // Whole digits are kept up to a size at which counting them is easier than reading an exponent.
        int whole = Math.Abs(value) is >= 1 and < 1e6 ? Exponent(value) + 1 : 0;
        return double.IsNaN(value) ? Missing : Tidy(value, "G" + Math.Max(digits, whole));
    }

    /// <summary>Rounds, but keeps as many digits as it takes to show the first three of the error.</summary>
    public static string Resolved(double value, double error, int digits = 7) => Rounded(
        value,
        error > 0 && double.IsFinite(error) && value != 0 && double.IsFinite(value)
            ? Math.Clamp(Exponent(value) - Exponent(error) + 3, digits, 14)
            : digits);

    /// <summary>"lower .. upper", with a word on an end that is open or is a bound.</summary>
    public static string Range(Interval interval, Func<double, string>? format = null)
    {
        if (double.IsNaN(interval.Lower) && double.IsNaN(interval.Upper))
        {
            return Missing;
        }

        format ??= end => Resolved(end, interval.Upper - interval.Lower, 4);
        return $"{End(interval.Lower, interval.LowerAtBound)} .. {End(interval.Upper, interval.UpperAtBound)}";

        string End(double end, bool atBound) => !double.IsFinite(end)
            ? Rounded(end) + (double.IsNaN(end) ? "" : " (open)")
            : format(end) + (atBound ? " (bound)" : "");
    }

    /// <summary>Rounds to decimal places.</summary>
    public static string Fixed(double value, int places) =>
        double.IsNaN(value) ? Missing : Tidy(Math.Round(value, places), "F" + places);

    public static string Percent(double share) => Rounded(share * 100, 10) + "%";

    /// <summary>"1 row", "2 rows".</summary>
    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few of a list, and how many more there are.</summary>
    public static string FirstOf(IReadOnlyList<int> numbers, int total)
    {
        var first = new string[Math.Min(12, numbers.Count)];
        for (int i = 0; i < first.Length; i++)
        {
            first[i] = numbers[i].ToString(CultureInfo.InvariantCulture);
        }

        return string.Join(", ", first) + (total > first.Length ? $" and {total - first.Length} more" : "");
    }

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static string Tidy(double value, string format)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
        }

        // Adding 0 turns -0 into 0.
        string text = (value + 0.0).ToString(format, CultureInfo.InvariantCulture);
        int mark = text.IndexOf('E', StringComparison.Ordinal);
        return mark < 0 ? text : $"{text[..mark]}e{int.Parse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture)}";
    }
}
