using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic.Emit;
using ModelDsl.Language;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Data;

/// <summary>The condition of <c>--where</c>.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Formula">Compiled.</param>
/// <param name="Columns">The column behind each of its names.</param>
internal sealed record RowFilter(string Text, RowFormula Formula, Column[] Columns)
{
    /// <summary>Judges every row. One that lacks a number or a date of the condition is skipped.</summary>
    /// <param name="table">The table.</param>
    /// <param name="axisOf">Gives the axis on which the fit counts a column of dates, if it does.</param>
    /// <param name="notes">Gets a word on each text that no row has, which is likely a slip.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public RowChoice Choose(
        Table table, Func<Column, TimeAxis?> axisOf, List<string> notes, CancellationToken cancellation)
    {
        TableData rows = table.Read(
        [
            .. Columns.Select((column, k) => Formula.Tests[k] is null || column.Kind == ColumnKind.Time
                ? new ColumnRequest(column.Index, Time: axisOf(column))
                : new(column.Index, ColumnUse.Label) { MayLack = true }),
        ], cancellation);
        if (rows.Count == 0)
        {
            return new(0);
        }

        double[][] columns = [.. Columns.Select((_, k) => Values(table, rows, k, notes))];
        double[] truths = Assembler.Run(Formula.Kernel, columns, rows.Count);
        var choice = new RowChoice(rows.LineNumber(rows.Count - 1));
        for (int i = 0; i < rows.Count; i++)
        {
            choice[rows.LineNumber(i)] = truths[i] is 0 or double.NaN ? Verdict.LeftOut : Verdict.Kept;
        }

        return choice;
    }

    /// <summary>A column's numbers, or its differences from a text: 0 where they are equal.</summary>
    private double[] Values(Table table, TableData rows, int k, List<string> notes)
    {
        if (Formula.Tests[k] is not { } test)
        {
            return [.. rows.Numbers(k)];
        }

        if (rows.Time(k) is { } axis)
        {
            double time = axis.ValueOf(test.Text, table.Settings.DateOrder) ?? throw new InputException(
                $"--where {Text}: \"{test.Text}\" is no time like those of {test.Column}. "
                + $"Write it as in {axis.Origin}.");
            return [.. rows.Numbers(k).Select(value => value - time)];
        }

        LabelColumn labels = rows.Labels(k);
        int id = labels.Names.ToList().IndexOf(test.Text is "NA" ? "" : test.Text.Trim());
        if (id < 0)
        {
            IEnumerable<string> some = labels.Names.Take(8).Select(name => $"\"{PlainText.Shorten(name, 40)}\"");
            notes.Add($"No row of {table.Name} has \"{test.Text}\" for {test.Column}. It has {string.Join(", ", some)}"
                + (labels.Names.Count > 8 ? " and others." : "."));
        }

        return Array.ConvertAll(labels.Ids, own => own == id ? 0.0 : 1.0);
    }
}
