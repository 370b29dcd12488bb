using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Terminals;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Cli.Data;

/// <summary>Reads the columns and the rows of a binding.</summary>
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

        TableData? all = null;
        RowChoice? choice = null;
        if (binding.Where is { } where)
        {
            // Dates count from the same origin as they would without the condition.
            all = ReadAll(cancellation);
            _requests = [.. _requests.Select((request, k) => request with { Time = request.Time ?? all?.Time(k) })];
            choice = where.Choose(
                table, column => _requests.Find(request => request.Index == column.Index)?.Time, Notes, cancellation);
        }

        Rows = table.Read(_requests, choice, cancellation);
        Notes.InsertRange(0, Rows.Notes);
        if (Rows.Count == 0)
        {
            throw new InputException(Rows switch
            {
                { LeftOutCount: > 0 } => $"--where {binding.Where!.Text} leaves no row of {table.Name} to use."
                    + string.Concat(Notes.Select(note => " " + note)),
                { SkippedCount: 0 } => $"{table.Name} has no rows of data.",
                _ => $"{table.Name}: every row lacks a value in a column that is used.",
            });
        }

        Columns = Take(names, k => Rows.Numbers(k));
        Labels = binding.Group is null ? null : Rows.Labels(_requests.Count - 1);
        LeftOut = all is null ? null : TakeLeftOut(names, all, choice!);
    }

    public TableData Rows { get; }

    /// <summary>In the order of <see cref="FitData.All"/>.</summary>
    public DataColumn[] Columns { get; }

    public LabelColumn? Labels { get; }

    public LeftOutRows? LeftOut { get; }

    /// <summary>The choices that were made in reading.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>
    /// Every row, as far as it can be read. Null if rows that may be left out are at odds with others.
    /// </summary>
    private TableData? ReadAll(CancellationToken cancellation)
    {
        try
        {
            return _table.Read(_requests.ConvertAll(r => r with { MayLack = true, IsLenient = true }), cancellation);
        }
        catch (TableException)
        {
            return null;
        }
    }

    private LeftOutRows TakeLeftOut(List<BoundName> names, TableData all, RowChoice choice)
    {
        int[] rows = [.. Enumerable.Range(0, all.Count).Where(i => choice[all.LineNumber(i)] == Verdict.LeftOut)];
        LabelColumn? labels = Labels is null ? null : all.Labels(_requests.Count - 1);
        return new(
            Take(names, k => Array.ConvertAll(rows, i => all.Numbers(k)[i])),
            Array.ConvertAll(rows, i => labels?.Names[labels.Ids[i]]));
    }

    private DataColumn[] Take(List<BoundName> names, Func<int, ReadOnlyMemory<double>> values)
    {
        var columns = new DataColumn[names.Count];
        for (int i = 0, request = 0; i < columns.Length; request += names[i++].Set?.Length ?? 1)
        {
            columns[i] = names[i].Set is null
                ? Take(names[i].Name, request, values(request))
                : TakeSet(names[i], request, values);
        }

        return columns;
    }

    private DataColumn Take(string name, int request, ReadOnlyMemory<double> values)
    {
        Column column = _table.Columns[_requests[request].Index];
        string? header = _table.HasHeader ? column.Name : null;
        bool isInHeader = column.Name.AsSpan(column.BareName.Length).Contains(column.Unit, StringComparison.Ordinal);
        return new(name, header, column.Index + 1, values, isInHeader ? null : column.Unit, Rows.Time(request));
    }

    private static DataColumn TakeSet(BoundName bound, int request, Func<int, ReadOnlyMemory<double>> values)
    {
        Column[] set = bound.Set!;
        string? unit = Array.TrueForAll(set, column => column.Unit == set[0].Unit) ? set[0].Unit : null;
        return new(bound.Name, null, bound.Column.Index + 1, default, unit, null)
        {
            Members = [.. set.Select((_, member) => values(request + member))],
            Places = bound.Column.Name == ""
                ? "each other column"
                : $"columns {PlainText.Shorten(bound.Column.Name, 60)}",
        };
    }
}
