using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic.Library;
using ModelDsl.Language.Interactive;

namespace ModelDsl.Cli.Repl;

/// <summary>Expressions, variables and definitions.</summary>
internal sealed class Calculator(Workspace workspace, Terminal terminal, CancellationToken cancellation)
{
    /// <summary>As many as a double always holds, so that 0.1 + 0.2 is 0.3.</summary>
    private const int Digits = 15;

    private Session Session => workspace.Session;

    public void Enter(string text)
    {
        if (LibraryEntry.IsReference(text))
        {
            throw IsModel(LibraryEntry.Find(text).Reference);
        }

        switch (Session.Classify(text))
        {
            case EntryKind.Definitions:
                workspace.Define(new(text));
                break;
            case EntryKind.Assignment:
                Assign(Session.Read(text));
                break;
            case EntryKind.Expression when !Session.Variables.ContainsKey(text.Trim())
                && Session.FindModel(text.Trim()) is not null:
                throw IsModel(text.Trim());
            case EntryKind.Expression:
                Print(Session.Read(text).With(Session.Variables));
                break;
        }
    }

    /// <summary>Prints the derivative, and below it what that comes to with the variables' values.</summary>
    public void Differentiate(string subject)
    {
        int space = subject.AsSpan().LastIndexOfAny(" \t\n,");
        string name = subject[(space + 1)..];
        if (space < 0 || Editing.Tokens(name) is not [(TokenKind.Name, _, _)])
        {
            throw new InputException("Write the expression and then the name, as in :diff a*exp(-k*x) k.");
        }

        Formula derivative = Session.Read(subject[..space].TrimEnd(',', ' ')).Differentiate(name);
        string general = derivative.Simplify(), here = Text(derivative.With(Session.Variables));
        terminal.Out.WriteLine(general);
        if (derivative.Names.Any(Session.Variables.ContainsKey))
        {
            terminal.Out.WriteLine($"= {here}");
        }
    }

    public void ListVariables()
    {
        if (workspace.Table is { } table)
        {
            terminal.Out.WriteLine(PlainText.Line($"{table.Name}: {Loader.Columns(table)}"));
        }

        foreach ((string name, double value) in Session.Variables.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            bool fitted = workspace.IsFitted(name);
            terminal.Out.WriteLine(
                $"{name} = {Numbers.Rounded(value, fitted ? 7 : Digits)}{(fitted ? "  # fitted" : "")}");
        }

        foreach (string definition in Session.DefinitionTexts)
        {
            terminal.Out.WriteLine(PlainText.Lines(definition));
        }

        if (!workspace.Names.Any())
        {
            terminal.Note("Nothing is loaded or defined yet.");
        }
    }

    private static InputException IsModel(string name) => new($"{name} is a model. Fit it with :fit {name}.");

    private void Assign(Formula formula)
    {
        string name = formula.Target!;
        IReadOnlyList<string> free = formula.With(Session.Variables).Names;
        if (free.FirstOrDefault(used => workspace.FindColumn(used) is not null) is { } column)
        {
            throw new InputException(
                $"{name} cannot be set: {column} has a value for each row, and a variable holds one. "
                + "To fit the equation, put :fit before it.");
        }

        double value = formula.Evaluate(Session.Variables);
        if (workspace.FindColumn(name) is not null && !Session.Variables.ContainsKey(name))
        {
            terminal.Note($"{name} now hides its column in expressions, until the next :fit or :load.");
        }

        workspace.Set(name, value);
    }

    private void Print(Formula formula)
    {
        if (formula.Names.Count == 0 || formula.Names.Any(name => workspace.FindColumn(name) is null))
        {
            terminal.Out.WriteLine(Text(formula));
            return;
        }

        const int Head = 10, Tail = 5;
        var rows = new RowValues(workspace, formula, [], cancellation);
        FitData data = rows.Data;
        Grid grid = new Grid().Number("row");
        formula.Names.ToList().ForEach(name => grid.Number(name));
        grid.Number("value");
        bool shorten = terminal.OutputIsTerminal && data.Count > 2 * (Head + Tail);
        for (int i = 0; i < data.Count; i++)
        {
            if (shorten && i == Head)
            {
                grid.Add("…");
                i = data.Count - Tail;
            }

            grid.Add([$"{data.RowNumber(i)}", .. data.Columns.Select(column => column.Text(i)),
                Numbers.Rounded(rows.Values[i], 7)]);
        }

        grid.Write(terminal.Out);
        rows.SayNotes(terminal);
    }

    private string Text(Formula formula) => formula.Names.Count > 0 ? formula.Simplify()
        : formula.Evaluate(Session.Variables) is var value && double.IsNaN(value) ? "NaN"
        : Numbers.Rounded(value, Digits);
}
