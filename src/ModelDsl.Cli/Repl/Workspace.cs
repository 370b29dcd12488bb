using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Dynamic.Emit;
using ModelDsl.Language.Interactive;
using ModelDsl.Language.Syntax;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Repl;

/// <summary>All that the REPL remembers. It changes only after an entry has succeeded.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly HashSet<string> _fitted = [];
    private Table? _fittedTable;

    /// <summary>The definitions and the variables.</summary>
    public Session Session { get; } = new() { Runner = Assembler.Run };

    public Table? Table { get; private set; }

    /// <summary>The path of the table and the options that it was read with.</summary>
    public IReadOnlyList<string> TableWords { get; private set; } = [];

    /// <summary>Every file that was loaded. None may be written over.</summary>
    public List<string> Inputs { get; } = [];

    /// <summary>The formula, or the name of the model, that was last fitted or defined.</summary>
    public string? LastModel { get; private set; }

    /// <summary>The fit of <see cref="LastModel"/>, if it has one.</summary>
    public FileFit? LastFit { get; private set; }

    /// <summary>The last fit, unless other data were loaded since.</summary>
    public FileFit? CurrentFit => _fittedTable == Table ? LastFit : null;

    public IEnumerable<string> Names =>
    [
        .. Session.Variables.Keys, .. Session.FunctionNames, .. Session.ModelNames,
        .. Table?.Columns.Select(NameOf) ?? [],
    ];

    public Table RequireTable() => Table ?? throw new InputException("No data is loaded. Start with :load FILE.");

    /// <summary>Whether a variable got its value from a fit, and not from the user.</summary>
    public bool IsFitted(string name) => _fitted.Contains(name);

    /// <summary>
    /// The column of that name, with or without its unit, else the one that the last fit bound to it.
    /// </summary>
    public Column? FindColumn(string name) =>
        Table is null ? null
        : Table.HasHeader && Table.Columns.Any(c => c.Name == name.Trim('`') || c.BareName == name)
            && Table.Find(name) is { } index ? Table.Columns[index]
        : CurrentFit?.Data.Columns.FirstOrDefault(column => column.Name == name) is { } bound
            ? Table.Columns[bound.Number - 1]
        : null;

    public void Set(string name, double value)
    {
        Session.Variables[name] = value;
        _fitted.Remove(name);
    }

    /// <summary>Adds the definitions of an entry or a file, and returns their names.</summary>
    public IReadOnlyList<string> Define(ModelText text)
    {
        IReadOnlyList<string> names = Session.Define(text.Text, text.Path);
        if (text.Path is not null)
        {
            Inputs.Add(text.Path);
        }

        if (names.LastOrDefault(Session.ModelNames.Contains) is { } model)
        {
            (LastModel, LastFit) = (model, null);
        }

        return names;
    }

    /// <summary>Takes over a table. Its columns replace any variables of their names.</summary>
    public void Use(Table table, IReadOnlyList<string> words)
    {
        Table?.Dispose();
        (Table, TableWords) = (table, words);
        Inputs.Add(words[0]);
        foreach (Column column in table.Columns)
        {
            Session.Variables.Remove(column.BareName);
        }
    }

    /// <summary>Keeps a fit, and makes variables of the values that hold for all its rows.</summary>
    public void Remember(string model, FileFit fit)
    {
        (LastModel, LastFit, _fittedTable) = (model, fit, Table);
        FitResult? result = fit.Only ?? fit.Joint;
        Estimate[] estimates = result is null ? [] : [.. result.Estimates, .. result.Derived];

        // What an earlier fit left under the names of this one's data or of its groups' own parameters is stale.
        foreach (string name in fit.Data.Columns.Select(column => column.Name)
            .Concat(fit.Model.Parameters.Where(IsFitted)))
        {
            Session.Variables.Remove(name);
        }

        foreach (Estimate estimate in estimates)
        {
            bool stillTheUsers = estimate.IsFixed && Session.Variables.ContainsKey(estimate.Name);
            Session.Variables[estimate.Name] = estimate.Value;
            if (!stillTheUsers)
            {
                _fitted.Add(estimate.Name);
            }
        }
    }

    public void Dispose() => Table?.Dispose();

    /// <summary>What a formula calls a column.</summary>
    private static string NameOf(Column column) =>
        Spellings.FindNonLetter(column.BareName) < 0 ? column.BareName : $"`{column.Name}`";
}
