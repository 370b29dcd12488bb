using ModelDsl.Cli.Formatting;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Data;

/// <summary>A column of a file that stands behind one of a model's names.</summary>
/// <param name="Name">The name in the model.</param>
/// <param name="Header">The column's name in the file; null if the file names no columns.</param>
/// <param name="Number">The column's 1-based place in the file.</param>
/// <param name="Values">A value for each row that is used.</param>
/// <param name="Unit">What the file's row of units says, if it has one.</param>
/// <param name="Time">How dates became these numbers; null for a column of numbers.</param>
internal sealed record DataColumn(
    string Name, string? Header, int Number, ReadOnlyMemory<double> Values, string? Unit, TimeAxis? Time)
    : NamedColumn(Name, Header, Values, Unit)
{
    /// <summary>The values of each column of a set, until they are stacked.</summary>
    public ReadOnlyMemory<double>[]? Members { get; init; }

    /// <summary>Where the values come from, if that is more than one column.</summary>
    public string? Places { get; init; }

    public override string Description => Name.Trim('`') == Header ? Name : $"{Name} = {Place}";

    public override DateScale? Dates =>
        Time is { } time ? new(time.Start().Ticks, time.TicksPerUnit(), time.IsClock, time.ToString()) : null;

    /// <summary><c>column "volts"</c>, or <c>column 2</c>.</summary>
    public string Place => Places ?? (Header is null ? $"column {Number}" : $"column \"{Header}\"");

    /// <summary>The smallest and the largest value.</summary>
    public static Interval RangeOf(ReadOnlySpan<double> values)
    {
        double lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
        foreach (double value in values)
        {
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }

        return new(lowest, highest);
    }

    /// <summary>A value as the file would have it.</summary>
    public string Text(int row) => Time?.Format(Values.Span[row]) ?? Numbers.Exact(Values.Span[row]);

    public void WriteCell(CsvWriter csv, int row) =>
        _ = Time is null ? csv.Number(Values.Span[row]) : csv.Text(Text(row));
}
