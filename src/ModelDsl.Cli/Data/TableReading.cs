using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;

namespace ModelDsl.Cli.Data;

/// <summary>One pass over a table, for the columns of a binding.</summary>
internal sealed class TableReading
{
    private readonly Table _table;
    private readonly List<ColumnRequest> _requests = [];

    public TableReading(Table table, ColumnBinding binding, CancellationToken cancellation)
    {
        _table = table;
        List<BoundName> names = [.. binding.Names];
        if (binding is not { Spreads: [], NoiseColumns: [] })
        {
            names.AddRange(binding.Further);
        }

        for (int i = 0; i < names.Count; i++)
        {
            bool mayLack = names[i].Set is not null || (binding.KeepsGaps && i >= binding.InputCount);
            foreach (Column column in names[i].Set ?? [names[i].Column])
            {
                _requests.Add(new(column.Index, Time: names[i].Time) { MayLack = mayLack });
            }
        }

        if ((binding.Sigma ?? binding.Weights) is { } spread)
        {
            names.Add(new(binding.Sigma is null ? "weight" : "sigma", spread));
            _requests.Add(new(spread.Index, binding.Sigma is null ? ColumnUse.NonNegative : ColumnUse.Positive));
        }

        if (binding.Group is { } group)
        {
            _requests.Add(new(group.Index, ColumnUse.Label));
        }

        Rows = table.Read(_requests, cancellation);
        if (Rows.Count == 0)
        {
            throw new InputException(Rows.SkippedCount == 0
                ? $"{table.Name} has no rows of data."
                : $"{table.Name}: every row lacks a value in a column that is used.");
        }

        Columns = new DataColumn[names.Count];
        for (int i = 0, request = 0; i < Columns.Length; request += names[i++].Set?.Length ?? 1)
        {
            Columns[i] = names[i].Set is null ? Take(names[i].Name, request) : TakeSet(names[i], request);
        }

        Labels = binding.Group is null ? null : Rows.Labels(_requests.Count - 1);
    }

    public TableData Rows { get; }

    /// <summary>In the order of <see cref="FitData.All"/>.</summary>
    public DataColumn[] Columns { get; }

    public LabelColumn? Labels { get; }

    private DataColumn Take(string name, int request)
    {
        Column column = _table.Columns[_requests[request].Index];
        string? header = _table.HasHeader ? column.Name : null;
        return new(name, header, column.Index + 1, Rows.Numbers(request), column.Unit, Rows.Time(request));
    }

    private DataColumn TakeSet(BoundName bound, int request)
    {
        Column[] set = bound.Set!;
        string? unit = Array.TrueForAll(set, column => column.Unit == set[0].Unit) ? set[0].Unit : null;
        return new(bound.Name, null, bound.Column.Index + 1, default, unit, null)
        {
            Members = [.. set.Select((_, member) => (ReadOnlyMemory<double>)Rows.Numbers(request + member))],
            Places = bound.Column.Name == ""
                ? "each other column"
                : $"columns {PlainText.Shorten(bound.Column.Name, 60)}",
        };
    }
}
