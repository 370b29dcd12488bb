using System.Globalization;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Cells;

/// <summary>Decides each column's decimal mark and date order from all its cells, or asks the user to.</summary>
internal sealed class Conventions(Table table)
{
    public List<string> Notes { get; } = new(table.Notes);

    public static string MarkName(char mark) => mark == '.' ? "point" : "comma";

    /// <summary>Records the decisions in the plans. Returns whether some cells were read against them.</summary>
    public bool Settle(ColumnPlan[] plans, Evidence[] columns)
    {
        var file = new Evidence();
        file.Append(table.Marks);
        for (int k = 0; k < plans.Length; k++)
        {
            file.Append(columns[k]);
        }

        bool again = false;
        for (int k = 0; k < plans.Length; k++)
        {
            again |= plans[k].IsTime ? SettleDates(plans[k], columns[k]) : SettleMark(plans[k], columns[k], file);
            again |= plans[k].InNanoseconds = columns[k][Clue.Nanoseconds] is not null;
        }

        return again;
    }

    private static string Reading(Witness cell, char mark)
    {
        _ = NumberText.TryParse(cell.Text, mark, out var numeral);
        return numeral.Value.ToString(CultureInfo.InvariantCulture);
    }

    private static string DateReading(Witness cell, char order)
    {
        _ = TimeText.TryParse(cell.Text, order, out var moment);
        return new DateTime(moment.Ticks).ToString("d MMMM yyyy", CultureInfo.InvariantCulture);
    }

    private static char ProvenMark(Evidence evidence) => (evidence[Clue.Point], evidence[Clue.Comma]) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => '\0',
    };

    private bool SettleMark(ColumnPlan plan, Evidence column, Evidence file)
    {
        if (column[Clue.Point] is { } point && column[Clue.Comma] is { } comma)
        {
            throw Conflict(plan, point, "has a decimal point", comma, "has a decimal comma");
        }

        if ((column[Clue.PointOrThousands] ?? column[Clue.CommaOrThousands]) is not { } open)
        {
            return false;
        }

        char mark = ProvenMark(column);
        mark = mark != '\0' ? mark : MarkFromContext(column, file);
        if (mark == '\0')
        {
            throw table.Error(
                open.Line,
                plan.Column,
                $"{open.Quoted} could be {Reading(open, '.')} or {Reading(open, ',')}. Use --decimal point for the "
                + "first, or --decimal comma for the second.");
        }

        plan.DecimalMark = mark;
        if (column[mark == '.' ? Clue.CommaOrThousands : Clue.PointOrThousands] is not { } grouped)
        {
            return false;
        }

        Notes.Add(
            $"{table.Place(grouped.Line)}: read {grouped.Quoted} as {Reading(grouped, mark)}, because other numbers "
            + $"in the file have a decimal {MarkName(mark)}.");
        return true;
    }

    /// <summary>For a column in which every mark has three digits after it. Zero if two readings remain.</summary>
    private char MarkFromContext(Evidence column, Evidence file)
    {
        bool points = column[Clue.PointOrThousands] is not null;
        if (points && column[Clue.CommaOrThousands] is not null)
        {
            return '\0';
        }

        char written = points ? '.' : ',';
        char proven = ProvenMark(file);
        if (proven != '\0')
        {
            return proven;
        }

        if (points && table.Separator is ',' or ' ' && file[Clue.Comma] is null)
        {
            return '.';
        }

        // Semicolons are used where the comma is the decimal mark. But 980 beside 1,020 looks like thousands.
        char usual = table.Separator == ';' ? ',' : '.';
        return written == usual && column[Clue.Integer] is null && file[Clue.Point] is null ? written : '\0';
    }

    private bool SettleDates(ColumnPlan plan, Evidence column)
    {
        Witness? seen = null;
        for (var form = TimeForm.Local; form <= TimeForm.Clock; form++)
        {
            if (column[Clue.Local + (int)form] is { } cell)
            {
                if (seen is not null)
                {
                    string among = "is among ";
                    throw Conflict(
                        plan, seen, among + TimeColumns.Describe(plan.Form), cell, among + TimeColumns.Describe(form));
                }

                (seen, plan.Form) = (cell, form);
            }
        }

        var (dayFirst, monthFirst) = (column[Clue.DayFirst], column[Clue.MonthFirst]);
        if (dayFirst is not null && monthFirst is not null)
        {
            throw Conflict(plan, dayFirst, "has the day first", monthFirst, "has the month first");
        }

        if (column[Clue.DayOrMonthFirst] is not { } open)
        {
            return false;
        }

        if (dayFirst is null && monthFirst is null)
        {
            throw table.Error(
                open.Line,
                plan.Column,
                $"{open.Quoted} could be {DateReading(open, 'd')} or {DateReading(open, 'm')}. Use --dates dmy for "
                + "the first, or --dates mdy for the second.");
        }

        plan.DateOrder = dayFirst is null ? 'm' : 'd';
        return dayFirst is null;
    }

    private TableException Conflict(ColumnPlan plan, Witness one, string oneIs, Witness other, string otherIs) =>
        one.Line > other.Line
            ? Conflict(plan, other, otherIs, one, oneIs)
            : table.Error(
                other.Line,
                plan.Column,
                $"{other.Quoted} {otherIs}, but {one.Quoted} on line {one.Line} {oneIs}. "
                + "Write the whole column in one way.");
}
