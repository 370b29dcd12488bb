using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Formatting;
using ModelDsl.Numerics;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Data;

/// <summary>The rows of a table that have a value in every column in use. An index counts those rows from 0.</summary>
internal sealed class FitData
{
    private readonly Table _table;
    private readonly TableData _rows;
    private readonly List<ColumnRequest> _requests = [];

    /// <summary>Reads the columns of a binding.</summary>
    public FitData(Table table, ColumnBinding binding, CancellationToken cancellation = default)
    {
        (_table, Binding) = (table, binding);
        foreach (BoundName bound in binding.Names)
        {
            bool mayLack = binding.KeepsGaps && _requests.Count >= binding.InputCount;
            _requests.Add(new(bound.Column.Index, Time: bound.Time) { MayLack = mayLack });
        }

        BoundName[] further = binding is { Spreads: [], NoiseColumns: [] } ? [] : [.. binding.Further];
        int[] requests = Array.ConvertAll(further, bound => Request(bound.Column, ColumnUse.Number));
        int sigma = Request(binding.Sigma, ColumnUse.Positive);
        int weights = Request(binding.Weights, ColumnUse.NonNegative);
        int group = Request(binding.Group, ColumnUse.Label);
        _rows = table.Read(_requests, cancellation);
        if (Count == 0)
        {
            throw new InputException(Skipped == 0
                ? $"{Source} has no rows of data."
                : $"{Source}: every row lacks a value in a column that is used.");
        }

        var columns = new DataColumn[binding.Names.Count];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Take(binding.Names[i].Name, i)!;
        }

        (Columns, Inputs, Observed) = (columns, columns[..binding.InputCount], columns[binding.InputCount..]);
        (Sigma, Weights) = (Take("sigma", sigma), Take("weight", weights));
        Further = further is [] ? [] : [.. further.Zip(requests, (bound, request) => Take(bound.Name, request)!)];
        if (group >= 0)
        {
            GroupColumn = table.HasHeader ? binding.Group!.Name : "group";
            LabelColumn labels = _rows.Labels(group);
            Labels = Array.ConvertAll(labels.Ids, id => labels.Names[id]);
        }
    }

    /// <summary>The file's name as the user gave it, or "standard input".</summary>
    public string Source => _table.Name;

    public int Count => _rows.Count;

    /// <summary>The inputs, then the observed, in the model's order.</summary>
    public IReadOnlyList<DataColumn> Columns { get; }

    public IReadOnlyList<DataColumn> Inputs { get; }

    public IReadOnlyList<DataColumn> Observed { get; }

    public ColumnBinding Binding { get; }

    /// <summary>The columns that only formulas for sigmas or weights use.</summary>
    public IReadOnlyList<DataColumn> Further { get; }

    /// <summary>Absolute standard deviations, from <c>--sigma</c>.</summary>
    public DataColumn? Sigma { get; }

    /// <summary>Relative weights, from <c>--weight</c>.</summary>
    public DataColumn? Weights { get; }

    /// <summary>The name of the column of <c>--by</c>.</summary>
    public string? GroupColumn { get; }

    /// <summary>Each row's group.</summary>
    public IReadOnlyList<string>? Labels { get; }

    /// <summary>How many rows lacked a value.</summary>
    public int Skipped => _rows.SkippedCount;

    /// <summary>The choices that were made in reading the file.</summary>
    public IReadOnlyList<string> Notes => _rows.Notes;

    /// <summary>The warning on skipped rows, if there are any.</summary>
    public FitWarning? SkippedRows => Skipped == 0 ? null : new(
        "rows_skipped",
        $"{Numbers.Count(Skipped, "row")} with a missing value {(Skipped == 1 ? "was skipped: row" : "were skipped: rows")} {Numbers.FirstOf(_rows.SkippedRows, Skipped)}.");

    /// <summary>The 1-based data row in the file, where skipped rows count too.</summary>
    public int RowNumber(int index) => _rows.RowNumber(index);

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
        [.. warnings.Select(
            warning => warning.Row is { } row ? Locate(warning, group?.DataIndex(row) ?? row) : warning)];

    /// <summary>A warning on one row, which names that and holds its 1-based number.</summary>
    public FitWarning Locate(FitWarning warning, int index) =>
        warning.At(RowNumber(index), Place(index));

    private string Place(int index) => $"Row {RowNumber(index)} (line {_rows.LineNumber(index)}): ";

    private int Request(Column? column, ColumnUse use)
    {
        if (column is null)
        {
            return -1;
        }

        _requests.Add(new(column.Index, use) { MayLack = Binding.KeepsGaps && use == ColumnUse.Number });
        return _requests.Count - 1;
    }

    private DataColumn? Take(string name, int request)
    {
        if (request < 0)
        {
            return null;
        }

        Column column = _table.Columns[_requests[request].Index];
        string? header = _table.HasHeader ? column.Name : null;
        return new(name, header, column.Index + 1, _rows.Numbers(request), column.Unit, _rows.Time(request));
    }
}
