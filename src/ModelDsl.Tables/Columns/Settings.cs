using System.Globalization;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Columns;

/// <summary><see cref="TableOptions"/>, checked and parsed. A zero character stands for "detect it".</summary>
internal sealed class Settings(TableOptions options)
{
    public const int NoHeader = 0;

    public char Separator { get; } = options.Separator switch
    {
        null => '\0',
        "comma" => ',',
        "semicolon" => ';',
        "tab" or "\t" or "\\t" => '\t',
        "space" => ' ',
        [var c] when IsSeparator(c) => c,
        var other => throw Invalid("--separator", other, "comma, semicolon, tab, space or a character such as |"),
    };

    public char DecimalMark { get; } = options.Decimal switch
    {
        null => '\0',
        "point" or "." => '.',
        "comma" or "," => ',',
        var other => throw Invalid("--decimal", other, "point or comma"),
    };

    public int? HeaderLine { get; } = options.Header switch
    {
        null => null,
        "none" => NoHeader,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int line) => line,
        var other => throw Invalid("--header", other, "the number of the line with the column names, or none"),
    };

    /// <summary>'d' when the day comes first in a date, 'm' when the month does.</summary>
    public char DateOrder { get; } = options.Dates switch
    {
        null => '\0',
        "dmy" => 'd',
        "mdy" => 'm',
        var other => throw Invalid("--dates", other, "dmy or mdy"),
    };

    public string? TimeUnit { get; } = options.TimeUnit is not { } unit
        ? null
        : TimeAxis.UnitNamed(unit) ?? throw Invalid("--time-unit", unit, "ms, s, min, h or d");

    public string? Encoding { get; } = options.Encoding;

    public string? Sheet { get; } = options.Sheet;

    public int? TableNumber { get; } = options.Table switch
    {
        null => null,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int n) && n > 0 => n,
        var other => throw Invalid("--table", other, "the number of a table, from 1"),
    };

    public Limits Limits { get; } = options.Limits;

    public static bool IsSeparator(char c) =>
        c == '\t' || (c is >= ' ' and <= '~' and not ('"' or '#' or '.' or '-' or '+') && !char.IsLetterOrDigit(c));

    private static TableException Invalid(string flag, string value, string choices) =>
        new($"{flag} takes {choices}, not {TableException.Quote(value)}.");
}
