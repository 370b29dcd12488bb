using System.Globalization;
using System.Text;
using ModelDsl.Cli.Errors;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Language.Interactive;
using ModelDsl.Tables;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Cli.Options;

/// <summary>
/// Reads the numbers in options: 2.5, an expression such as 2*pi/12, or a date on the data's time axis.
/// </summary>
internal static class Quantity
{
    /// <param name="text">What was typed.</param>
    /// <param name="place">The option, for a message.</param>
    /// <param name="time">The axis on which a date is counted, if the data have one.</param>
    public static double Parse(string text, string place, TimeAxis? time = null)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value))
        {
            return value;
        }

        if (text is "inf" or "-inf")
        {
            return text == "inf" ? double.PositiveInfinity : double.NegativeInfinity;
        }

        // As an expression, 2024-03-01 would be 2020.
        if (text.Trim() is [_, _, _, _, '-', _, _, '-', ..] date && char.IsAsciiDigit(date[0]) || text.Contains(':'))
        {
            return OnAxis(text, place, time);
        }

        value = Calculate(text);
        string hint = text.Contains(',') ? " Write decimals with a point." : "";
        return double.IsNaN(value) ? throw new InputException($"{place}: \"{text}\" is not a number.{hint}") : value;
    }

    /// <summary>Reads LOW..HIGH. An end that is left out is infinite.</summary>
    public static Interval ParseRange(string text, string place, TimeAxis? time = null)
    {
        if (text.Split("..", StringSplitOptions.TrimEntries) is not [var low, var high] || text.Contains("..."))
        {
            throw new InputException($"{place}: write a range as LOW..HIGH, such as 0..inf or 0.1..0.5.");
        }

        var range = new Interval(
            low == "" ? double.NegativeInfinity : Parse(low, place, time),
            high == "" ? double.PositiveInfinity : Parse(high, place, time));
        return range.Lower <= range.Upper
            ? range
            : throw new InputException($"{place}: the lower end is above the upper. Swap them.");
    }

    private static double Calculate(string text)
    {
        try
        {
            return new Session().Read(text) is { Target: null } formula
                ? formula.Evaluate(new Dictionary<string, double>())
                : double.NaN;
        }
        catch (LanguageException)
        {
            return double.NaN;
        }
    }

    private static double OnAxis(string text, string place, TimeAxis? time)
    {
        if (time is null)
        {
            throw new InputException(
                $"{place}: \"{text}\" is not a number, and the data have no single column of dates.");
        }

        try
        {
            using var cell = new MemoryStream(Encoding.UTF8.GetBytes($"time\n{text}\n"));
            using var table = TableFile.Open(cell, place, new TableOptions { Separator = "tab", Header = "1" });
            return table.Read([new(0, Time: time)]).Numbers(0).Single();
        }
        catch (TableException)
        {
            throw new InputException($"{place}: \"{text}\" is not a date or time like {time.Origin}.");
        }
    }
}
