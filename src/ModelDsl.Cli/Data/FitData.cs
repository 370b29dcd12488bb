using ModelDsl.Cli.Formatting;
using ModelDsl.Fitting;
using ModelDsl.Numerics;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Data;

/// <summary>
/// The rows that have a value in every column in use: those of one table, or of several files or columns, stacked.
/// An index counts those rows from 0.
/// </summary>
internal sealed class FitData : IFittedRows
{
    private readonly TableData? _rows;

    /// <summary>Reads the columns of a binding. Those of a set stay side by side.</summary>
    public FitData(Table table, ColumnBinding binding, CancellationToken cancellation = default)
    {
        var reading = new TableReading(table, binding, cancellation);
        (Source, Binding, _rows, All) = (table.Name, binding, reading.Rows, reading.Columns);
        (Count, Skipped, Notes) = (_rows.Count, _rows.SkippedCount, reading.Notes);
        (LeftOut, LeftOutCount) = (reading.LeftOut, _rows.LeftOutCount);
        if (reading.Labels is { } labels)
        {
            GroupColumn = table.HasHeader ? binding.Group!.Name : "group";
            Labels = new NumberedLabels(labels.Names, labels.Ids);
        }
    }

    /// <summary>Stacks some parts.</summary>
    /// <param name="parts">The parts, of which there may be none.</param>
    /// <param name="pattern">Gives the binding and the kinds of the columns.</param>
    /// <param name="source">What to call the whole.</param>
    /// <param name="groupColumn">What to call the labels; null if there are no groups.</param>
    public FitData(List<DataPart> parts, FitData pattern, string source, string? groupColumn)
    {
        Stack = new(parts);
        (Source, Binding, GroupColumn) = (source, pattern.Binding, groupColumn);
        (Count, Skipped, Labels) = (Stack.Count, Stack.Skipped, groupColumn is null ? null : Stack.Labels());
        (LeftOut, LeftOutCount) = (LeftOutRows.Stack(parts), parts.Sum(part => part.Data?.LeftOutCount ?? 0));
        All = [.. pattern.All.Select(Stack.Stack)];
        Notes = [.. Stack.Readings.SelectMany(data => data.Notes.Concat(data.Binding.Notes)).Distinct()];
    }

    /// <summary>No rows, for a model's names.</summary>
    public FitData(Model model)
    {
        string[] names = [.. model.Inputs, .. model.Observed];
        Binding = new([.. names.Select((n, i) => new BoundName(n, new(i, n, ColumnKind.Number)))], model.Inputs.Count);
        All = [.. names.Select((name, i) => new DataColumn(name, name, i + 1, default, null, null))];
        (Source, Notes) = ("", []);
    }

    /// <summary>The file's name as the user gave it, "standard input", or the number of files.</summary>
    public string Source { get; }

    public int Count { get; }

    /// <summary>Where the rows came from; null if they are those of one table.</summary>
    public StackedRows? Stack { get; }

    /// <summary>The <see cref="Columns"/>, the <see cref="Further"/> ones, then any sigmas or weights.</summary>
    public DataColumn[] All { get; }

    /// <summary>The inputs, then the observed, in the model's order.</summary>
    public IReadOnlyList<DataColumn> Columns => field ??= All[..Binding.Names.Count];

    public IReadOnlyList<DataColumn> Inputs => field ??= All[..Binding.InputCount];

    public IReadOnlyList<DataColumn> Observed => field ??= All[Binding.InputCount..Binding.Names.Count];

    public ColumnBinding Binding { get; }

    /// <summary>The columns that only formulas for sigmas or weights use.</summary>
    public IReadOnlyList<DataColumn> Further => All[Binding.Names.Count..^((Sigma ?? Weights) is null ? 0 : 1)];

    /// <summary>Absolute standard deviations, from <c>--sigma</c>.</summary>
    public DataColumn? Sigma => Binding.Sigma is null ? null : All[^1];

    /// <summary>Relative weights, from <c>--weight</c>.</summary>
    public DataColumn? Weights => Binding.Weights is null ? null : All[^1];

    /// <summary>The name of the column of <c>--by</c>, or a word for other labels.</summary>
    public string? GroupColumn { get; }

    /// <summary>Each row's group.</summary>
    public IReadOnlyList<string>? Labels { get; }

    /// <summary>How many rows lacked a value.</summary>
    public int Skipped { get; }

    /// <summary>The numbers of the first few of them, in one table.</summary>
    public IReadOnlyList<int> FirstSkipped => _rows!.SkippedRows;

    /// <summary>How many rows <c>--where</c> left out.</summary>
    public int LeftOutCount { get; }

    /// <summary>Those rows, as far as they can be read.</summary>
    public LeftOutRows? LeftOut { get; }

    /// <summary>The choices that were made in reading the file.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The warning on skipped rows, if there are any.</summary>
    public FitWarning? SkippedRows => Skipped == 0 ? null : new(
        "rows_skipped",
        $"{Numbers.Count(Skipped, "row")} with a missing value {(Skipped == 1 ? "was skipped: row" : "were skipped: rows")} {Stack?.NameSkipped() ?? Numbers.FirstOf(FirstSkipped, Skipped)}.");

    IReadOnlyList<NamedColumn> IFittedRows.Columns => Columns;

    IReadOnlyList<NamedColumn> IFittedRows.Inputs => Inputs;

    string? IFittedRows.NoiseSource => (Sigma ?? Weights)?.Place
        ?? (Binding.Spreads is [] ? null : string.Join(", ", Binding.Spreads.Select(spread => spread.Text)));

    string? IFittedRows.Condition => Binding.Where?.Text;

    IReadOnlyList<string?> IFittedRows.LeftOutGroups => LeftOut?.Groups ?? [];

    double[] IFittedRows.LeftOutValues(NamedColumn column) =>
        Array.Find(LeftOut!.Columns, own => own.Name == column.Name)!.Values.ToArray();

    ReadOnlyMemory<double>[] IFittedRows.AsFitted() => Values(Binding);

    /// <summary>The 1-based data row in the file, where skipped rows count too.</summary>
    public int RowNumber(int index) => _rows?.RowNumber(index) ?? StackedRowNumber(index);

    /// <summary>The lowest and the highest of those numbers.</summary>
    public (int First, int Last) RowRange() => Stack is null
        ? (RowNumber(0), RowNumber(Count - 1))
        : (Enumerable.Range(0, Count).Min(RowNumber), Enumerable.Range(0, Count).Max(RowNumber));

    /// <summary>The first of some rows, in the terms of their files.</summary>
    public string NameRows(List<int> indices) =>
        Stack?.Name(indices) ?? Numbers.FirstOf([.. indices.Select(RowNumber).Order()], indices.Count);

    /// <summary>Reads a table, and stacks the columns of any set.</summary>
    public static FitData Read(Table table, ColumnBinding binding, CancellationToken cancellation = default) =>
        binding.FirstSet is null ? new(table, binding, cancellation) : Read(table, binding, null, cancellation);

    /// <summary>Does the same, but keeps only the groups that <paramref name="choose"/> picks.</summary>
    public static FitData Read(
        Table table, ColumnBinding binding, Func<List<string>, List<string>>? choose, CancellationToken cancellation)
    {
        List<DataPart> parts = DataPart.Read(table, binding, cancellation);
        FitData first = parts.Find(part => part.Data is not null)!.Data!;
        if (choose is not null)
        {
            HashSet<string> groups = [.. choose([.. parts.SelectMany(part => part.Groups()).Distinct()])];
            parts = [.. parts.Select(part => part.Within(groups)).OfType<DataPart>()];
        }

        string? by = !binding.SetsAreGroups ? first.GroupColumn : binding.Group is null ? "column" : "group";
        return new(parts, first, table.Name, by);
    }

    /// <summary>The values of each column, as the library takes them.</summary>
    public ReadOnlyMemory<double>[] Values() => new FittedGroup(null, null, null).Take(Columns);

    /// <summary>The columns that a fit takes, for the binding of this or of one of several compared models.</summary>
    public ReadOnlyMemory<double>[] Values(ColumnBinding binding) => binding == Binding && binding.NoiseColumns is []
        ? Values()
        : [.. binding.Names.Concat(binding.NoiseColumns).Select(name => Values(name.Column))];

    public ReadOnlyMemory<double> Values(Column column) =>
        Columns.Concat(Further).First(own => own.Number == column.Index + 1).Values;

    /// <summary>The text of the library's refusal, with any row in the file's terms.</summary>
    public string Locate(ArgumentException refusal) =>
        Refusal.RowOf(refusal) is var (index, text) ? Place(index) + text : refusal.Message;

    /// <summary>Puts the library's warnings in the file's terms.</summary>
    /// <param name="warnings">What the library said.</param>
    /// <param name="group">Whose rows they count, if not all.</param>
    public List<FitWarning> Locate(IReadOnlyList<FitWarning> warnings, FittedGroup? group = null) =>
        warnings.Count == 0 ? [] : [.. warnings.Select(
            warning => warning.Row is { } row ? Locate(warning, group?.DataIndex(row) ?? row) : warning)];

    /// <summary>A warning on one row, which names that and holds its 1-based number.</summary>
    public FitWarning Locate(FitWarning warning, int index) =>
        warning.At(RowNumber(index), Place(index));

    private int StackedRowNumber(int index)
    {
        (DataPart part, int row) = Stack!.Find(index);
        return part.Data!.RowNumber(row);
    }

    private string Place(int index, string? part = null) => Stack?.Find(index) is var (owner, row)
        ? owner.Data!.Place(row, owner.Place)
        : $"Row {RowNumber(index)} (line {_rows!.LineNumber(index)}){(part is null ? "" : " of " + part)}: ";
}
