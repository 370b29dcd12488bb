using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Fitting;

/// <summary>The names that stand for several columns: that of <c>--each</c>, or those with replicates.</summary>
internal sealed class ColumnSets
{
    /// <summary>What <c>--each y</c> binds its name to: the columns that have no other job.</summary>
    private const string Rest = "";

    private readonly Table _table;
    private readonly string? _each;
    private readonly Dictionary<string, string> _chosen;
    private readonly Dictionary<string, Column[]> _sets = [];
    private readonly List<string> _notes = [];

    private ColumnSets(Table table, Dictionary<string, string> chosen, string? each) =>
        (_table, _chosen, _each) = (table, chosen, each);

    /// <summary>The columns that are listed for some name.</summary>
    public IEnumerable<Column> Listed => _sets.Values.SelectMany(set => set);

    /// <summary>What <c>--column</c> and <c>--each</c> say of each name.</summary>
    public static Dictionary<string, string> Chosen(Arguments arguments)
    {
        Dictionary<string, string> chosen = arguments.Assignments(Flags.Column);
        return Each(arguments) is [var name, var columns] && !chosen.TryAdd(name, columns)
            ? throw new InputException($"--each and --column both name {name}. Keep one, as in --each {name}=2..9.")
            : chosen;
    }

    public static string? EachName(Arguments arguments) => Each(arguments)?[0];

    /// <summary>Null if every name stands for one column.</summary>
    public static ColumnSets? Of(Table table, Arguments arguments)
    {
        if (!arguments.Has(Flags.Column) && !arguments.Has(Flags.Each))
        {
            return null;
        }

        var sets = new ColumnSets(table, Chosen(arguments), EachName(arguments));
        foreach ((string name, string text) in sets._chosen)
        {
            if (name == sets._each || (IsList(text) && table.Find(text) is null))
            {
                sets.Add(name, text);
            }
        }

        return sets._sets.Count > 0 ? sets : null;
    }

    public bool Has(string name) => _sets.ContainsKey(name);

    /// <summary>Fills in the columns of the names that have sets, and that of the one name that may be left.</summary>
    /// <param name="names">The model's data names.</param>
    /// <param name="columns">The column of each, as far as known.</param>
    /// <param name="others">The columns of sigmas, weights and labels.</param>
    public void Fill(string[] names, Column?[] columns, Column?[] others)
    {
        // In a formula for a sigma, a data name comes before a header.
        others = Array.FindAll(others, c => !_sets.Keys.Contains(c?.Name, StringComparer.OrdinalIgnoreCase));
        bool takesRest = _each is not null && _chosen[_each] == Rest;
        List<Column> free = ColumnBinder.Numeric(_table, [.. columns, .. others, .. Listed]);
        int[] unbound = [.. Enumerable.Range(0, names.Length).Where(i => columns[i] is null && !Has(names[i]))];
        if (unbound is [var only] && (free.Count == 1 || (takesRest && free.Count > 1)))
        {
            columns[only] = free[0];
        }

        if (takesRest)
        {
            _sets[_each!] = Remaining([.. columns, .. others]);
        }

        if (columns.Concat(others).Intersect(Listed).FirstOrDefault() is { } busy)
        {
            string name = _sets.First(set => set.Value.Contains(busy)).Key;
            throw new InputException(
                $"{Option(name)}: column \"{busy.Name}\" of {_table.Name} has another job in this fit. Leave it out.");
        }

        for (int i = 0; i < names.Length; i++)
        {
            // This column is in no table. It equals no other, and so marks the places that take the set.
            columns[i] ??= _sets.GetValueOrDefault(names[i]) is [var first, ..]
                ? first with { Name = _chosen[names[i]], Kind = ColumnKind.Number }
                : null;
        }
    }

    /// <summary>Gives the names of a binding their sets.</summary>
    public ColumnBinding Complete(ColumnBinding binding) => binding with
    {
        Names = [.. binding.Names.Select(WithSet)],
        NoiseColumns = [.. binding.NoiseColumns.Select(WithSet)],
        SetsAreGroups = _each is not null,
        Notes = _notes,
    };

    private static string[]? Each(Arguments arguments) => arguments.Text(Flags.Each) switch
    {
        null => null,
        var text when !text.Contains('=') => [text.Trim(), Rest],
        var text => Arguments.SplitAssignment(text)
            ?? throw new InputException($"--each {text}: write it as --each y or --each y=2..9."),
    };

    private static bool IsList(string text) => text.Contains(',') || text.Contains("..", StringComparison.Ordinal);

    private BoundName WithSet(BoundName name) => name with { Set = _sets.GetValueOrDefault(name.Name) };

    private string Option(string name) =>
        $"{(name == _each ? "--each" : "--column")} {name}{(_chosen[name] == Rest ? "" : "=")}{_chosen[name]}";

    private void Add(string name, string text)
    {
        string place = Option(name);
        Column[] set = text == Rest ? []
            : _table.Find(text) is { } index ? [_table.Columns[index]]
            : [.. text.Split(',', StringSplitOptions.TrimEntries).SelectMany(item => Span(item, place))];
        if (set.Length != set.Distinct().Count())
        {
            throw new InputException($"{place} names a column twice.");
        }

        if (Array.Find(set, column => column.Kind == ColumnKind.Time) is { } dated)
        {
            throw new InputException($"{place}: column \"{dated.Name}\" holds dates, but these must all be numbers.");
        }

        foreach ((string other, Column[] earlier) in _sets)
        {
            if (_each is not null || earlier.Length != set.Length || earlier.Intersect(set).Any())
            {
                throw new InputException($"{Option(other)} and {place} do not go together: " + (_each is null
                    ? "replicates are paired in order, so give each name as many columns, and its own."
                    : "with --each, every other name takes one column."));
            }
        }

        _sets[name] = set;
    }

    private IEnumerable<Column> Span(string item, string place)
    {
        if (_table.Find(item) is not null || item.Split("..", StringSplitOptions.TrimEntries) is not [var from, var to])
        {
            return [ColumnBinder.Find(_table, item, place)];
        }

        int first = ColumnBinder.Find(_table, from, place).Index;
        int last = to == "" ? _table.Columns.Count - 1 : ColumnBinder.Find(_table, to, place).Index;
        return first <= last
            ? _table.Columns.Take(first..(last + 1))
            : throw new InputException($"{place}: the range runs backwards. Write it as {to}..{from}.");
    }

    /// <summary>An empty column counts if it has a header: without one it may be a stray separator.</summary>
    private Column[] Remaining(Column?[] taken)
    {
        ILookup<bool, Column> isCurve = _table.Columns.Except(taken.OfType<Column>()).ToLookup(column =>
            column.Kind == ColumnKind.Number
            || (column.Kind == ColumnKind.Empty && (!_table.HasHeader || column.Name != $"{column.Index + 1}")));
        if (isCurve[false].Any())
        {
            string names = PlainText.Shorten(string.Join(", ", isCurve[false].Select(c => $"\"{c.Name}\"")), 200);
            _notes.Add($"--each {_each} leaves out the columns that hold no numbers: {names}.");
        }

        return isCurve[true].Any()
            ? [.. isCurve[true]]
            : throw new InputException($"--each {_each}: {_table.Name} has no column of numbers left for {_each}.");
    }
}
