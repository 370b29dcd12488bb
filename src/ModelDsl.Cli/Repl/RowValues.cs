using ModelDsl.Cli.Data;
using ModelDsl.Cli.Terminals;
using ModelDsl.Language.Interactive;

namespace ModelDsl.Cli.Repl;

/// <summary>An expression's value in each row of the loaded table.</summary>
internal sealed class RowValues
{
    /// <param name="workspace">Has the table and the variables.</param>
    /// <param name="formula">With the variables already put in.</param>
    /// <param name="leading">Columns to read as well. They come first in <see cref="Data"/>.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public RowValues(Workspace workspace, Formula formula, BoundName[] leading, CancellationToken cancellation)
    {
        List<BoundName> names = [.. leading];
        foreach (string name in formula.Names.Except(leading.Select(bound => bound.Name)))
        {
            if (workspace.FindColumn(name) is { } column)
            {
                // The fitted values count dates from the fit's origin, whichever rows are missing here.
                DataColumn? fitted =
                    workspace.CurrentFit?.Data.Columns.FirstOrDefault(c => c.Number == column.Index + 1);
                names.Add(new(name, column, fitted?.Time));
            }
        }

        Data = new(workspace.RequireTable(), new(names, names.Count), cancellation);
        Values = formula.Evaluate(
            workspace.Session.Variables,
            Data.Count,
            name => Data.Columns.FirstOrDefault(column => column.Name == name) is { } found ? row =>
                found.Values.Span[row] : null);
    }

    public FitData Data { get; }

    public double[] Values { get; }

    public void SayNotes(Terminal terminal)
    {
        foreach (DataColumn column in Data.Columns.Where(column => column.Time is not null))
        {
            terminal.Note($"{column.Name} counts {column.Time}.");
        }

        foreach (string note in Data.Notes.Append(Data.SkippedRows?.Message).OfType<string>())
        {
            terminal.Note(note);
        }
    }
}
