using ModelDsl.Tables.Columns;

namespace ModelDsl.Tables.Cells;

/// <summary>The columns and the rows of one pass over a table.</summary>
internal sealed record ScanPlan(ColumnPlan[] Columns, RowChoice? Choice);

/// <summary>How one requested column is to be converted. A zero character means that its cells must tell.</summary>
internal sealed class ColumnPlan(Column column, ColumnRequest request, Settings settings)
{
    public Column Column => column;

    public ColumnUse Use => request.Use;

    public bool MayLack => request.MayLack && !IsTime;

    public bool IsLenient => request.IsLenient;

    public TimeAxis? Axis => request.Time;

    public bool IsTime { get; } = request.Use == ColumnUse.Number && column.Kind == ColumnKind.Time;

    public char DecimalMark { get; set; } = settings.DecimalMark;

    public char DateOrder { get; set; } = settings.DateOrder;

    public TimeForm Form { get; set; }

    /// <summary>Whether times are held as nanoseconds, which span only 584 years, and not as ticks.</summary>
    public bool InNanoseconds { get; set; }
}
