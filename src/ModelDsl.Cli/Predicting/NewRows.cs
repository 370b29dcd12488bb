using System.Text;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Storage;
using ModelDsl.Tables;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Cli.Predicting;

/// <summary>The rows to predict at, and the curves that each belongs to.</summary>
internal sealed class NewRows
{
    private const string Typed = "the command line";

    /// <param name="fit">The saved fit.</param>
    /// <param name="table">The new rows.</param>
    /// <param name="arguments">The options; with <c>--inverse</c> the rows hold the observed.</param>
    /// <param name="terminal">Hears how the table was read.</param>
    public NewRows(StoredFit fit, Table table, Arguments arguments, Terminal terminal)
    {
        bool inverse = arguments.Has(Flags.Inverse);
        IReadOnlyList<StoredColumn> wanted = inverse ? fit.Observed : fit.Inputs;
        ColumnBinder.RequireUsed(arguments, [.. wanted.Select(column => column.Name)]);
        Column? group = fit.GroupColumn is { } by && table.Find(by) is { } index ? table.Columns[index] : null;
        BoundName[] names = [.. wanted.Select(column => Bind(column, fit, table, arguments, group, terminal))];
        if (table.Name == Typed
            && table.Columns.FirstOrDefault(c => c != group && names.All(n => n.Column != c)) is { } stray)
        {
            throw new InputException($"{stray.Name}=…: the prediction has no use for {stray.Name}. Leave it out.");
        }

        Data = Read(table, new(names, inverse ? 0 : names.Length) { Group = group });
        foreach (string note in Data.Notes)
        {
            terminal.Note(note);
        }

        Parts = Data.Labels is null ? EveryCurve(fit) : ByLabel(fit);
        foreach (StoredCurve curve in Data.Labels is null ? fit.Curves : Parts.Select(part => part.Curve))
        {
            AddWarnings(curve);
        }

        if (Data.SkippedRows is { } skipped)
        {
            Warnings.Add(skipped);
        }
    }

    public FitData Data { get; }

    /// <summary>Each curve that is asked for, with the rows that ask.</summary>
    public IReadOnlyList<(StoredCurve Curve, FittedGroup Rows)> Parts { get; }

    /// <summary>What speaks against those curves, and the rows that were skipped.</summary>
    public List<FitWarning> Warnings { get; } = [];

    /// <summary>Whether the fit of every curve that is asked for converged.</summary>
    public bool Converged { get; private set; } = true;

    /// <summary>Makes a table of NAME=VALUE words. A name that is given once holds for every row.</summary>
    public static Table FromWords(IEnumerable<string> words, Arguments arguments)
    {
        var columns = words
            .Select(word => Arguments.SplitAssignment(word)
                ?? throw new InputException($"\"{word}\": give one data file, or else values as NAME=VALUE."))
            .GroupBy(pair => pair[0], pair => pair[1], (name, values) => values.Prepend(name).ToArray())
            .ToArray();
        int lines = columns.Max(column => column.Length);
        if (Array.Find(columns, column => column.Length != 2 && column.Length != lines) is [var name, ..])
        {
            throw new InputException($"Give {name} once, or as often as the other names.");
        }

        IEnumerable<string> rows = Enumerable.Range(0, lines).Select(
            line => string.Join(';', columns.Select(column => Quote(column[Math.Min(line, column.Length - 1)]))));
        using var text = new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', rows)));
        TableOptions options = Flags.TableOptions(arguments);
        return TableFile.Open(
            text, Typed, options with { Separator = "semicolon", Header = "1", Decimal = options.Decimal ?? "point" });

        static string Quote(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    /// <summary>The reader's messages speak of lines and headers, which typed values do not have.</summary>
    private static FitData Read(Table table, ColumnBinding binding)
    {
        try
        {
            return new(table, binding);
        }
        catch (TableException) when (table.Name == Typed)
        {
            IEnumerable<string> forms =
                binding.Names.Select(name => $"{name.Column.Name}={name.Time?.Origin ?? "1.5"}");
            throw new InputException($"A value cannot be read. Write each as in {string.Join(' ', forms)}.");
        }
    }

    private static BoundName Bind(
        StoredColumn wanted, StoredFit fit, Table table, Arguments arguments, Column? group, Terminal terminal)
    {
        Dictionary<string, string> chosen = arguments.Assignments(Flags.Column);
        Column? column = chosen.ContainsKey(wanted.Name)
            ? ColumnBinder.Named(table, wanted.Name, chosen)
            : Find(wanted);
        if (column is null)
        {
            bool inverse = arguments.Has(Flags.Inverse);
            List<Column> numeric = ColumnBinder.Numeric(table, group);
            bool hasOtherSide = (inverse ? fit.Inputs : fit.Observed).Any(other => Find(other) is not null);
            if (hasOtherSide || table.Name == Typed || (inverse ? fit.Observed : fit.Inputs).Count > 1
                || numeric.Count != 1 && !(numeric.Count == 2 && !table.HasHeader))
            {
                string hint = !hasOtherSide ? "" : inverse ? " To predict forward, leave out --inverse."
                    : " To find the input that gives a measured value, add --inverse.";
                throw table.Name == Typed
                    ? new InputException(
                        $"The prediction needs a value for {wanted.Name}: add {wanted.Name.Trim('`')}=VALUE.{hint}")
                    : ColumnBinder.Unbound(table, wanted.Name, hint);
            }

            column = inverse ? numeric[^1] : numeric[0];
            terminal.Note($"{wanted.Name} is taken from column {column.Index + 1} of {table.Name}.");
        }

        return column.Kind == ColumnKind.Time && wanted.Origin is null
            ? throw new InputException($"{table.Name} has dates for {wanted.Name}, but the fit was made on numbers.")
            : new(wanted.Name, column, StoredFit.TimeOf(wanted));

        Column? Find(StoredColumn stored) =>
            (stored.Header is null ? null : ColumnBinder.Named(table, stored.Header, []))
            ?? ColumnBinder.Named(table, stored.Name, []);
    }

    private (StoredCurve, FittedGroup)[] EveryCurve(StoredFit fit)
    {
        var all = new FittedGroup(null, [.. Enumerable.Range(0, Data.Count)], null);
        return [.. fit.Curves.Where(curve => curve.Fit is not null).Select(curve => (curve, all))];
    }

    private (StoredCurve, FittedGroup)[] ByLabel(StoredFit fit)
    {
        ILookup<string?, StoredCurve> curves = fit.Curves.ToLookup(curve => curve.Label);
        return
        [
            .. Enumerable.Range(0, Data.Count).GroupBy(row => Data.Labels![row]).Select(rows =>
            {
                string place = $"{Data.Source} row {Data.RowNumber(rows.First())}";
                IEnumerable<string> known = fit.Curves.Select(other => $"\"{other.Label}\"");
                StoredCurve curve = curves[rows.Key].FirstOrDefault() ?? throw new InputException(
                    $"{place}: the fit has no group \"{rows.Key}\". "
                    + $"It has {PlainText.Shorten(string.Join(", ", known), 200)}.");
                return (curve, new FittedGroup(rows.Key, [.. rows], null));
            }),
        ];
    }

    private void AddWarnings(StoredCurve curve)
    {
        string subject = curve.Label is null ? "The fit" : $"The fit of group \"{curve.Label}\"";
        if (!curve.Converged)
        {
            Converged = false;
            string trouble = curve.Fit is null ? "failed, so it predicts nothing" : "did not converge";
            Warnings.Add(new("not_converged", $"{subject} {trouble}."));
        }

        Warnings.AddRange(curve.Warnings.Where(warning => warning.Code != "rows_skipped")
            .Select(warning => warning.At(null, $"{subject} had this warning: ")));
    }
}
