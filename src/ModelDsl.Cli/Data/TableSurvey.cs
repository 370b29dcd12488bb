using ModelDsl.Cli.Formatting;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Cli.Data;

/// <summary>What reading each column of numbers or dates to its end shows.</summary>
internal sealed class TableSurvey
{
    private readonly Table _table;
    private readonly int _mostFaults;
    private readonly CancellationToken _cancellation;

    public TableSurvey(Table table, Column[] columns, int mostFaults, CancellationToken cancellation)
    {
        (_table, _mostFaults, _cancellation) = (table, mostFaults, cancellation);
        Notes.AddRange(table.Notes);

        // A fault in the shape of a row would be met again in every column.
        Read([]);
        if (Rows is not null)
        {
            // A missing date has its whole row skipped, so each of those columns is read alone.
            Read(Array.FindAll(columns, column => column.Kind == ColumnKind.Number));
            Array.ForEach(Array.FindAll(columns, column => column.Kind == ColumnKind.Time), column => Read([column]));
        }
    }

    /// <summary>Null if they cannot be counted.</summary>
    public int? Rows { get; private set; }

    /// <summary>The range of each column that could be read, and what it lacks.</summary>
    public Dictionary<Column, string> Summaries { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>The first faulty cell of each of the first few columns that have one.</summary>
    public List<string> Faults { get; } = [];

    private static string Summary(TableData data, int request)
    {
        ArraySegment<double> values = data.Numbers(request);
        int missing = data.SkippedCount + values.Count(double.IsNaN);
        (double lowest, double highest) = DataColumn.RangeOf(values);
        string range = lowest > highest ? "none"
            : $"{Numbers.Rounded(lowest)} to {Numbers.Rounded(highest)} {data.Time(request)}".TrimEnd();
        return missing == 0 ? range : $"{range}; {missing} missing";
    }

    /// <summary>One pass reads all the columns. After a fault, halving finds those that have one.</summary>
    private void Read(Column[] columns)
    {
        try
        {
            if (Faults.Count < _mostFaults && (columns.Length > 0 || Rows is null))
            {
                TableData data = _table.Read(
                    Array.ConvertAll(columns, column => new ColumnRequest(column.Index) { MayLack = true }),
                    _cancellation);
                Rows ??= data.Count;
                Notes.AddRange([.. data.Notes.Except(Notes)]);
                foreach ((int k, Column column) in columns.Index())
                {
                    Summaries[column] = Summary(data, k);
                }
            }
        }
        catch (TableException) when (columns.Length > 1)
        {
            Read(columns[..(columns.Length / 2)]);
            Read(columns[(columns.Length / 2)..]);
        }
        catch (TableException fault)
        {
            Faults.Add(fault.Message);
            Array.ForEach(columns, column => Summaries[column] = "cannot be read");
        }
    }
}
