using System.Globalization;
using System.Runtime.CompilerServices;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Cells;

/// <summary>
/// Converts the cells of one column for one batch of rows. Each becomes a double: the number itself, a label's index,
/// or the bits of a time's ticks. The methods that add a cell return false when it is missing.
/// </summary>
internal sealed class CellReader(Table table, ColumnPlan plan) : ICells
{
    private const string Infinite = "is infinite, and cannot be fitted. Empty the cell to skip the row.";

    private readonly bool isNumber = !plan.IsTime && plan.Use != ColumnUse.Label;
    private readonly double least = plan.Use switch
    {
        ColumnUse.Positive => double.Epsilon,
        ColumnUse.NonNegative => 0,
        _ => double.MinValue,
    };

    private Dictionary<string, int>? labelIds;

    // Until a cell proves the decimal mark, only whole numbers take the fast route.
    private char provenMark = plan.DecimalMark;
    private bool hasSeenNumber;
    private int lastLabel;

    public int Index { get; } = plan.Column.Index;

    public double[] Values { get; private set; } = new double[256];

    public List<string> Labels { get; private set; } = [];

    public Evidence Evidence { get; private set; } = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAddPlain(ReadOnlySpan<char> text, int row)
    {
        if (hasSeenNumber && PlainNumber.TryParse(text, provenMark, out double value)
            && value >= least && value <= double.MaxValue)
        {
            Values[row] = value;
            return true;
        }

        return false;
    }

    /// <summary>Takes a label that this batch has had, with any quotes. Mostly it is that of the row before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAddKnownLabel(ReadOnlySpan<char> text, int row)
    {
        text = text is ['"', .. var inner, '"'] ? inner : text;
        if (labelIds is null || (!text.SequenceEqual(Labels[lastLabel]) && !TryFindLabel(text)))
        {
            return false;
        }

        Values[row] = lastLabel;
        return !text.Contains('"');
    }

    public bool Add(ReadOnlySpan<char> text, int row, int line)
    {
        text = text.Trim();
        if (plan.Use == ColumnUse.Label)
        {
            return AddLabel(text, row);
        }

        if (NumberText.IsMissing(text))
        {
            return false;
        }

        if (plan.IsTime)
        {
            return TimeText.TryParse(text, plan.DateOrder, out var moment)
                ? Add(moment, text, row, line)
                : plan.IsLenient ? false
                : throw Error(line, text, WhyNoTime(text));
        }

        if (!NumberText.TryParse(text, plan.DecimalMark, out var numeral))
        {
            return plan.IsLenient ? false : throw Error(line, text, WhyNoNumber(text, line));
        }

        Evidence.Add(numeral, line, text);
        provenMark = provenMark == '\0' && !numeral.IsAmbiguous ? numeral.Mark : provenMark;
        hasSeenNumber = provenMark != '\0' || numeral.Mark == '\0';
        return Store(numeral.Value, text, row, line);
    }

    public bool Add(double value, int row, int line) => !double.IsNaN(value) && (isNumber
        ? Store(value, [], row, line)
        : Add(value.ToString(CultureInfo.InvariantCulture), row, line));

    public bool Add(Moment moment, int row, int line) =>
        plan.IsTime && Evidence[Clue.Local + (int)moment.Form] is not null
            ? Add(moment, [], row, line)
            : Add(TimeAxis.Format(moment), row, line);

    /// <summary>Takes a double, a <see cref="Moment"/>, text or null, and says if the row is still complete.</summary>
    public bool Take(object? value, int row, int line) => value switch
    {
        double number => Add(number, row, line),
        Moment moment => Add(moment, row, line),
        _ => Add((string?)value, row, line),
    } || AddGap(row);

    /// <summary>Takes a missing cell. Returns whether its row is complete all the same.</summary>
    public bool AddGap(int row)
    {
        Values[row] = double.NaN;
        return plan.MayLack && (plan.Use != ColumnUse.Label || StoreLabel([], row));
    }

    public void Grow(int capacity)
    {
        double[] larger = new double[capacity];
        Values.CopyTo(larger, 0);
        Values = larger;
    }

    /// <summary>Hands over the batch and forgets it, so that the next does not depend on its thread.</summary>
    public BatchColumn Finish()
    {
        var column = new BatchColumn(Values, Labels, Evidence);
        (Labels, Evidence, labelIds, lastLabel) = ([], new(), null, 0);
        (provenMark, hasSeenNumber) = (plan.DecimalMark, false);
        return column;
    }

    private bool Add(Moment moment, ReadOnlySpan<char> text, int row, int line)
    {
        Evidence.Add(moment, line, text);
        Values[row] = BitConverter.Int64BitsToDouble(plan.InNanoseconds ? Nanoseconds(moment, line) : moment.Ticks);
        return true;
    }

    private bool TryFindLabel(ReadOnlySpan<char> text) =>
        labelIds!.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out lastLabel);

    private long Nanoseconds(Moment moment, int line) => Int128.Abs(moment.EpochNanoseconds) <= long.MaxValue
        ? (long)moment.EpochNanoseconds
        : throw Error(
            line,
            TimeAxis.Format(moment),
            "is outside the years 1678 to 2261, to which a column with nanoseconds is limited. Round the column.");

    /// <summary>Na is sodium, and Nan a name.</summary>
    private bool AddLabel(ReadOnlySpan<char> text, int row) =>
        (!NumberText.IsMissing(text) || text is "Na" or "Nan") && StoreLabel(text, row);

    private bool StoreLabel(ReadOnlySpan<char> text, int row)
    {
        labelIds ??= [];
        if (!TryFindLabel(text))
        {
            lastLabel = Labels.Count;
            Labels.Add(text.ToString());
            labelIds.Add(Labels[lastLabel], lastLabel);
        }

        Values[row] = lastLabel;
        return true;
    }

    private bool Store(double value, ReadOnlySpan<char> text, int row, int line)
    {
        if (value >= least && value <= double.MaxValue)
        {
            Values[row] = value;
            return true;
        }

        string problem = !double.IsFinite(value) ? Infinite
            : plan.Use == ColumnUse.Positive ? "is not positive, as a sigma must be. Correct the cell, "
                + "or empty it to skip the row."
            : "is negative, which a weight cannot be.";
        return plan.IsLenient
            ? false
            : throw Error(line, text.IsEmpty ? value.ToString(CultureInfo.InvariantCulture) : text, problem);
    }

    private string WhyNoNumber(ReadOnlySpan<char> text, int line)
    {
        if (NumberText.IsInfinite(text))
        {
            return Infinite;
        }

        if (plan.DecimalMark != '\0' && NumberText.TryParse(text, '\0', out _))
        {
            return $"is not a number with a decimal {Conventions.MarkName(plan.DecimalMark)}. Check --decimal.";
        }

        if (text.Equals(plan.Column.Name, StringComparison.Ordinal))
        {
            return "is not a number: the header comes again here. Remove the row.";
        }

        if (TimeText.TryParse(text, 'd', out _) || TimeText.TryParse(text, 'm', out _))
        {
            return "is a date or time where a number is needed.";
        }

        if (plan.Column.Kind == ColumnKind.Text)
        {
            return "is not a number, and nor is most of the column. Choose another with --column.";
        }

        if (line <= 100 && char.IsLetter(text[0]))
        {
            return "is not a number. Correct it, write NA for a missing value, or use "
                + $"--header {line} if this row holds the column names.";
        }

        return text[^1] == '%'
            ? "is not a number: it could be a percentage or a fraction. Remove the % sign."
            : "is not a number. Correct it, or write NA for a missing value.";
    }

    private string WhyNoTime(ReadOnlySpan<char> text) => plan.DateOrder switch
    {
        '\0' when TimeText.HasShortYear(text) =>
            "has a year of two digits, and could be day-month-year or month-day-year. "
            + "Say which with --dates dmy or --dates mdy.",
        not '\0' when TimeText.TryParse(text, '\0', out _) =>
            $"is not a date with the {(plan.DateOrder == 'd' ? "day" : "month")} first. Check --dates.",
        _ => "is not a date or time like the rest of the column. Write it as 2024-01-31 or 2024-01-31T14:30:00.",
    };

    private TableException Error(int line, ReadOnlySpan<char> text, string problem) =>
        table.Error(line, plan.Column, $"{TableException.Quote(text)} {problem}");
}
