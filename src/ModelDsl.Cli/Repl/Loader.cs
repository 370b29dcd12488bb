using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic.Library;
using ModelDsl.Tables;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Repl;

/// <summary><c>:load</c>.</summary>
internal sealed class Loader(Workspace workspace, Terminal terminal, CancellationToken cancellation)
{
    /// <summary>The names of a table's columns, with a word on those that hold no numbers.</summary>
    public static string Columns(Table table) => !table.HasHeader
        ? $"{Numbers.Count(table.Columns.Count, "column")} without names"
        : PlainText.Shorten(
            string.Join(", ", table.Columns.Select(column => column.Name + column.Kind switch
            {
                ColumnKind.Text => " (text)",
                ColumnKind.Time => " (dates)",
                ColumnKind.Empty => " (empty)",
                _ => "",
            })),
            1000);

    public void Load(string path, Arguments arguments)
    {
        if (ModelText.IsFitFile(path) || LibraryEntry.IsReference(path))
        {
            IReadOnlyList<string> names = arguments.Words.Count == 0
                ? workspace.Define(ModelText.From(path))
                : throw new InputException("The options of :load are for data. A .fit file takes none.");
            terminal.Out.WriteLine(
                PlainText.Line($"Defined {(names.Count == 0 ? "nothing" : string.Join(", ", names))}."));
            return;
        }

        Table table = TableFile.Open(path, Flags.TableOptions(arguments));
        try
        {
            string rows = Numbers.Count(CountRows(table), "row");
            workspace.Use(table, [path, .. arguments.Words]);
            terminal.Out.WriteLine(PlainText.Line($"{rows}: {Columns(table)}"));
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    private int CountRows(Table table)
    {
        using (ProgressBar.Start(terminal, "Reading"))
        {
            return table.Read([], cancellation).Count;
        }
    }
}
