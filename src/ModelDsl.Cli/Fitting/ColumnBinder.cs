using System.Globalization;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Fitting;

/// <summary>Finds the column for each name of a model, from the options and the table's headers.</summary>
internal static class ColumnBinder
{
    /// <summary>Binds by <c>--column</c>, else by name, else by place in a table of two numeric columns.</summary>
    /// <param name="model">The model.</param>
    /// <param name="table">The table.</param>
    /// <param name="arguments">The options.</param>
    /// <param name="pattern">The binding of another file of the same fit, whose headers come before places.</param>
    public static ColumnBinding For(Model model, Table table, Arguments arguments, ColumnBinding? pattern = null)
    {
        var spreads = new SpreadOptions(table, arguments);
        Column? group = Chosen(table, arguments, Flags.By);
        Dictionary<string, string> chosen = ColumnSets.Chosen(arguments);
        ColumnSets? sets = ColumnSets.Of(table, arguments);
        string[] names = [.. model.Inputs, .. model.Observed], all = [.. names, .. model.NoiseColumns];
        var columns = new Column?[all.Length];
        for (int i = 0; i < all.Length; i++)
        {
            columns[i] = sets?.Has(all[i]) == true ? null : Named(table, all[i], chosen) ?? Like(pattern, table, i);
            bool needsHeader = i >= names.Length || all[i][0] == '`'
                || model.Source?.Contains($"`{all[i]}`", StringComparison.Ordinal) == true;
            if (needsHeader && columns[i] is null && sets?.Has(all[i]) != true)
            {
                throw Unbound(table, all[i]);
            }
        }

        sets?.Fill(all, columns, [group, .. spreads.Columns]);
        BoundName[] noise = model.NoiseColumns.Count == 0 ? [] :
            [.. model.NoiseColumns.Select((name, i) => new BoundName(name, columns[names.Length + i]!))];
        Array.Resize(ref columns, names.Length);
        if (sets is null && Array.IndexOf(columns, null) >= 0
            && ByPlace(names.Length, table, arguments, Array.ConvertAll(noise, name => name.Column)) is { } numeric)
        {
            // Beside an unnamed first column, a second one called x may as well be the observed.
            bool doubtful =
                names is ["x", _] && numeric.Count == 2 && columns[0] == numeric[1] && !chosen.ContainsKey("x");
            if (!doubtful)
            {
                FillByPlace(columns, numeric);
            }
        }

        var bound = new BoundName[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            bound[i] = new(names[i], columns[i] ?? throw Unbound(table, names[i], NoInputHint(model)));
            RequireOwnColumn(bound, i, chosen);
        }

        var binding = new ColumnBinding(bound, model.Inputs.Count)
        {
            Sigma = arguments.Has(Flags.Sigma) ? spreads.Only : null,
            Weights = arguments.Has(Flags.Weight) ? spreads.Only : null,
            Spreads = spreads.Bind(bound),
            NoiseColumns = noise,
            Group = group,
            KeepsGaps = model.Core.Kernel.Dynamics is not null,
        };
        binding = sets?.Complete(binding) ?? binding;
        return arguments.Text(Flags.Where) is { } text ? binding with { Where = WhereOption.Bind(text, table, binding) }
            : binding;
    }

    /// <summary>Refuses a <c>--column</c> that binds nothing, which is most likely a slip.</summary>
    public static void RequireUsed(Arguments arguments, IReadOnlyList<string> names)
    {
        foreach (string name in ColumnSets.Chosen(arguments).Keys)
        {
            if (!names.Contains(name))
            {
                string option = name == ColumnSets.EachName(arguments) ? "--each" : "--column";
                throw new InputException(
                    $"{option} {name}: the model takes no data named \"{name}\". It takes {string.Join(", ", names)}.");
            }
        }
    }

    /// <summary>The column that <c>--column</c> gives a name, else the one of that name.</summary>
    public static Column? Named(Table table, string name, Dictionary<string, string> chosen) =>
        chosen.TryGetValue(name, out string? text) ? Find(table, text, $"--column {name}={text}")
        : table.HasHeader && table.Find(name) is { } index ? table.Columns[index]
        : null;

    /// <summary>The columns of numbers or dates, but for those that already have a job.</summary>
    public static List<Column> Numeric(Table table, params Column?[] taken)
    {
        List<Column> columns = [.. table.Columns];
        columns.RemoveAll(column =>
            column.Kind is not (ColumnKind.Number or ColumnKind.Time) || Array.IndexOf(taken, column) >= 0);
        return columns;
    }

    /// <summary>The numeric columns, if there is just one for each of so few names that places can tell.</summary>
    public static List<Column>? ByPlace(int names, Table table, Arguments arguments, params Column?[] taken)
    {
        // A formula for a weight may well use the observed column.
        (var spreads, Column? group) = (new SpreadOptions(table, arguments), Chosen(table, arguments, Flags.By));
        List<Column>[] choices =
            [Numeric(table, [group, .. taken, .. spreads.Columns]), Numeric(table, [group, spreads.Only, .. taken])];
        return names is 1 or 2 ? Array.Find(choices, numeric => numeric.Count == names) : null;
    }

    public static InputException Unbound(Table table, string name, string hint = "") => new(
        $"{table.Name} has no column for {name}. {Describe(table)} Choose one with --column {name}=COLUMN.{hint}");

    /// <summary>The column with a name's header in another file. If that is the name itself, it must be here.</summary>
    private static Column? Like(ColumnBinding? pattern, Table table, int name) =>
        pattern is null || !table.HasHeader || name >= pattern.Names.Count ? null
        : pattern.Names[name] is var other && table.Find(other.Column.Name) is { } index ? table.Columns[index]
        : other.Name.Equals(other.Column.Name, StringComparison.OrdinalIgnoreCase) ? throw Unbound(table, other.Name)
        : null;

    private static void FillByPlace(Column?[] columns, List<Column> numeric)
    {
        List<Column> free = numeric.FindAll(column => Array.IndexOf(columns, column) < 0);
        if (free.Count == Array.FindAll(columns, column => column is null).Length)
        {
            for (int i = 0, next = 0; i < columns.Length; i++)
            {
                columns[i] ??= free[next++];
            }
        }
    }

    /// <summary>Two names on one column fit a column to itself, as x and X would. It must be asked for.</summary>
    private static void RequireOwnColumn(BoundName[] bound, int index, Dictionary<string, string> chosen)
    {
        BoundName last = bound[index];
        foreach (BoundName other in bound.AsSpan(0, index))
        {
            if (other.Column == last.Column && !(chosen.ContainsKey(other.Name) && chosen.ContainsKey(last.Name)))
            {
                throw new InputException($"{other.Name} and {last.Name} would both be column \"{last.Column.Name}\". "
                    + $"Bind each: --column {other.Name}=COLUMN --column {last.Name}=COLUMN.");
            }
        }
    }

    private static string NoInputHint(Model model) => model.Inputs.Count > 0 || model.Parameters.Count < 2
        ? ""
        : $" The formula has no input either: {string.Join(", ", model.Parameters.Take(8))} are all parameters."
            + " Call the input x, or bind it with --column too.";

    private static Column? Chosen(Table table, Arguments arguments, Flag flag) =>
        arguments.Text(flag) is { } text ? Find(table, text, $"{flag.Name} {text}") : null;

    /// <summary>Finds a column by its header, else by its 1-based number.</summary>
    public static Column Find(Table table, string text, string place) =>
        table.Find(text) is { } index ? table.Columns[index]
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number >= 1 && number <= table.Columns.Count ? table.Columns[number - 1]
        : throw NoSuchColumn(table, place);

    public static InputException NoSuchColumn(Table table, string place, string? name = null) =>
        new($"{place}: {table.Name} has no such column{(name is null || place.EndsWith(" " + name, StringComparison.Ordinal) ? "" : " as " + name)}. {Describe(table)}");

    private static string Describe(Table table)
    {
        const int Shown = 20;
        int count = table.Columns.Count;
        IEnumerable<string> names = table.Columns.Take(Shown).Select(c => $"\"{PlainText.Shorten(c.Name, 40)}\"");
        return table.HasHeader
            ? $"It has {string.Join(", ", names)}{(count > Shown ? $" and {count - Shown} more" : "")}."
            : $"It has no header, and its columns go by the numbers 1 to {count}.";
    }
}
