using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Commands;

/// <summary><c>modeldsl peek</c>.</summary>
internal static class PeekCommand
{
    private const int MostRows = 100, MostColumns = 200, MostPassed = 40, MostFaults = 5;

    public static Verb Verb { get; } = new()
    {
        Name = "peek",
        Operands = "DATA",
        FewestOperands = 1,
        MostOperands = 1,
        Summary = "Shows how a file is read.",
        Details = "It lists the columns with their types and units, the first rows, and the lines that are passed "
            + "over. It reads every column of numbers or dates to its end, and names any cell that a fit would refuse.",
        Groups = [new("Output", Flags.Rows), Flags.Reading],
        Examples = ["modeldsl peek spectrum.txt", "modeldsl peek run.xlsx --sheet 2 --rows 20"],
        Run = Run,
    };

    private static int Run(Arguments arguments, Terminal terminal)
    {
        int count = Math.Min(MostRows, arguments.Integer(Flags.Rows, 0) ?? 5);
        using Table table = FitCommand.OpenTable(arguments.Operands[0], arguments, terminal);
        using Interruption interruption = terminal.CatchInterrupt();
        Column[] columns = [.. table.Columns.Take(MostColumns)];
        var survey = new TableSurvey(table, columns, MostFaults, interruption.Token);
        Preview preview = table.Preview(count);

        string rows = survey.Rows is { } known ? $"{Numbers.Count(known, "row")} of " : "";
        terminal.Out.WriteLine(PlainText.Line(
            $"{table.Name}: {table.Format}; {rows}{Numbers.Count(table.Columns.Count, "column")}"));
        Write(terminal, Columns(table, columns, survey), table.Columns.Count - columns.Length, "column");
        Write(terminal, Rows(columns, preview.Rows, terminal.Width), 0, "row");
        Write(terminal, Passed(preview.PassedOver), preview.PassedOver.Count - MostPassed, "line");
        survey.Notes.ForEach(terminal.Note);
        survey.Faults.ForEach(fault => terminal.Say("warning: " + PlainText.Line(fault)));
        return ExitCode.Success;
    }

    private static void Write(Terminal terminal, Grid grid, int hidden, string noun)
    {
        if (grid.Rows.Count > 0)
        {
            terminal.Out.WriteLine();
            grid.Write(terminal.Out);
            terminal.Out.Write(hidden > 0 ? $"and {Numbers.Count(hidden, $"more {noun}")}{terminal.Out.NewLine}" : "");
        }
    }

    private static Grid Columns(Table table, Column[] columns, TableSurvey survey)
    {
        Grid grid = new Grid().Number("column").Text("name").Text("type").Text("unit").Text("values");
        foreach (Column column in columns)
        {
            string type = column.Kind switch
            {
                ColumnKind.Number => "number",
                ColumnKind.Time => "time",
                ColumnKind.Text => "text",
                _ => "empty",
            };
            grid.Add(
                $"{column.Index + 1}", table.HasHeader ? PlainText.Shorten(column.Name, 60) : "", type,
                PlainText.Shorten(column.Unit ?? "", 30), survey.Summaries.GetValueOrDefault(column, ""));
        }

        return grid;
    }

    /// <summary>As many columns as the window holds.</summary>
    private static Grid Rows(Column[] columns, IReadOnlyList<PreviewRow> rows, int width)
    {
        static string Cut(string text) => PlainText.Shorten(text, 30);
        int filled = 6;
        Column[] shown =
        [
            .. columns.TakeWhile((column, i) => (filled += 2 + rows.Select(row => row.Cells[i]).Append(column.Name)
                .Max(text => PlainText.Width(Cut(text)))) < Math.Max(width, 120) - 4),
        ];
        Grid grid = new Grid().Number("line");
        foreach (Column column in shown)
        {
            _ = column.Kind == ColumnKind.Number ? grid.Number(Cut(column.Name)) : grid.Text(Cut(column.Name));
        }

        grid.Text(shown.Length < columns.Length ? "..." : "");
        grid.Rows.AddRange(rows.Select(row => (string[])[$"{row.Line}", .. row.Cells.Take(shown.Length).Select(Cut)]));
        return grid;
    }

    /// <summary>Of many, the first and the last, since those border on the data.</summary>
    private static Grid Passed(IReadOnlyList<PassedLine> lines)
    {
        Grid grid = new Grid().Number("line").Text("passed over as").Text("text");
        foreach (PassedLine line in lines.Where((_, i) => i < MostPassed / 2 || i >= lines.Count - (MostPassed / 2)))
        {
            string role = line.Role switch
            {
                LineRole.Preamble => "text above",
                LineRole.Comment => "comment",
                LineRole.Names => "names",
                LineRole.Units => "units",
                LineRole.Totals => "totals",
                _ => "text below",
            };
            grid.Add(
                $"{line.Line}", role, PlainText.Shorten(line.Text.Replace('\t', ' ').Replace("\0", "").Trim(), 80));
        }

        return grid;
    }
}
