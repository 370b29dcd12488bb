using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Cli.Data;

/// <summary>The rows that a file or one of its columns adds to a fit, or the reason why it adds none.</summary>
internal sealed record DataPart
{
    /// <summary>The name of its file, the header of its column, or both; null if it is no group.</summary>
    public string? Label { get; init; }

    /// <summary>Its file and its column, as far as a message needs them to tell it from the others.</summary>
    public string? Place { get; init; }

    /// <summary>The header of its column, if that is one of several for the same curve.</summary>
    public string? Replicate { get; init; }

    public string? Error { get; init; }

    /// <summary>What was read of its file; null with an <see cref="Error"/>.</summary>
    public FitData? Data { get; init; }

    /// <summary>Which of the <see cref="DataColumn.Members"/> it has.</summary>
    public int Member { get; init; }

    /// <summary>Its rows, as indices into <see cref="Data"/>.</summary>
    public int[] Rows { get; init; } = [];

    /// <summary>The rows of <see cref="Data"/> in which its own column is empty.</summary>
    public int[] Gaps { get; init; } = [];

    /// <summary>Whether the trouble lies in a file, or in what the options ask of it.</summary>
    public static bool IsUnreadable(Exception error) => error is TableException or InputException;

    /// <summary>Reads a table as one part, or as one for each column that a name stands for.</summary>
    public static List<DataPart> Read(Table table, ColumnBinding binding, CancellationToken cancellation)
    {
        if (binding.FirstSet is not { } set)
        {
            var data = new FitData(table, binding, cancellation);
            return [new() { Data = data, Rows = [.. Enumerable.Range(0, data.Count)] }];
        }

        List<DataPart> parts = ReadColumns(table, binding, cancellation);
        ILookup<string, Column> byHeader = set.ToLookup(column => column.Name);
        for (int i = 0; i < parts.Count; i++)
        {
            string header = set[i].Name;
            string label = byHeader[header].Count() == 1 ? header : $"{header} (column {set[i].Index + 1})";
            parts[i] = binding.SetsAreGroups ? parts[i] with { Label = label } : parts[i] with { Replicate = label };
        }

        if (!parts.Exists(part => part.Rows.Length > 0))
        {
            throw new InputException(
                parts[0].Error ?? $"{table.Name}: every row lacks a value in a column that is used.");
        }

        return parts;
    }

    /// <summary>The same part, among those of other files.</summary>
    public DataPart In(string file) =>
        this with { Label = Join(file, Label), Place = Place is null ? file : $"{file}, {Place}" };

    /// <summary>The group of a row of <see cref="Data"/>.</summary>
    public string? GroupOf(int row) => LabelWith(Data!.Labels?[row]);

    /// <summary>The group of a row that has this label in its file.</summary>
    public string? LabelWith(string? own) => Join(Label, own);

    /// <summary>The labels of its groups, in order of first appearance.</summary>
    public IEnumerable<string> Groups() =>
        Data?.Labels is null ? [Label!] : Rows.Select(row => GroupOf(row)!).Distinct();

    /// <summary>What it has of some groups; null if that is nothing.</summary>
    public DataPart? Within(HashSet<string> groups) => Data?.Labels is null
        ? groups.Contains(Label!) ? this : null
        : Array.FindAll(Rows, row => groups.Contains(GroupOf(row)!)) is { Length: > 0 } rows
            ? this with { Rows = rows, Gaps = Array.FindAll(Gaps, row => groups.Contains(GroupOf(row)!)) }
            : null;

    private static string? Join(string? outer, string? inner) =>
        outer is null || inner is null ? outer ?? inner : $"{outer}: {inner}";

    /// <summary>One pass reads all columns. Where they are groups, halving finds those with a bad cell.</summary>
    private static List<DataPart> ReadColumns(Table table, ColumnBinding binding, CancellationToken cancellation)
    {
        Column[] set = binding.FirstSet!;
        try
        {
            var data = new FitData(table, binding, cancellation);
            return [.. set.Select((column, member) => OfColumn(data, member, PlaceOf(table, column)))];
        }
        catch (TableException error) when (binding.SetsAreGroups)
        {
            return set.Length == 1 ? [new() { Error = error.Message }] :
            [
                .. ReadColumns(table, binding.Narrow(..(set.Length / 2)), cancellation),
                .. ReadColumns(table, binding.Narrow((set.Length / 2)..), cancellation),
            ];
        }
    }

    private static string PlaceOf(Table table, Column column) =>
        table.HasHeader ? $"column \"{PlainText.Shorten(column.Name, 40)}\"" : $"column {column.Index + 1}";

    private static DataPart OfColumn(FitData data, int member, string place)
    {
        ReadOnlyMemory<double>[] own = [.. data.All.Where(c => c.Members is not null).Select(c => c.Members![member])];
        ILookup<bool, int> isGap = Enumerable.Range(0, data.Count)
            .ToLookup(row => Array.Exists(own, values => double.IsNaN(values.Span[row])));
        if (data.Binding.SetsAreGroups && !isGap[false].Any())
        {
            return new() { Error = $"{data.Source}, {place} has no values." };
        }

        // A model with states needs the inputs and the other observed values of a row with a gap.
        bool keepsGaps = data.Binding.KeepsGaps && data.Inputs.All(input => input.Members is null);
        return new()
        {
            Place = place,
            Data = data,
            Member = member,
            Rows = [.. keepsGaps ? Enumerable.Range(0, data.Count) : isGap[false]],
            Gaps = keepsGaps ? [] : [.. isGap[true]],
        };
    }
}
