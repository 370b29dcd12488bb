namespace ModelDsl.Reports;

/// <summary>The fit of some rows of the data.</summary>
/// <param name="label">Null without groups.</param>
/// <param name="rows">Its rows in the data; null for all.</param>
/// <param name="result">Null if the group could not be fitted.</param>
/// <param name="error">Why it could not.</param>
internal sealed class FittedGroup(string? label, IReadOnlyList<int>? rows, FitResult? result, string? error = null)
{
    public string? Label { get; } = label;

    /// <summary>Its outliers and weights count the group's own rows from 0: see <see cref="DataIndex"/>.</summary>
    public FitResult? Result { get; } = result;

    public string? Error { get; } = error;

    public IReadOnlyList<FitWarning> Warnings { get; set; } = [];

    /// <summary>Its rows, with those of weight 0.</summary>
    public int Count => rows?.Count ?? Result!.Weights.Count;

    /// <summary>The rows that its fit rests on.</summary>
    public int Fitted => Result?.Rows ?? Count;

    /// <summary>Where one of the group's rows stands in the columns of <see cref="IFittedRows"/>.</summary>
    public int DataIndex(int row) => rows?[row] ?? row;

    /// <summary>The group's part of a column of <see cref="IFittedRows"/>. An empty column stays empty.</summary>
    public ReadOnlyMemory<double> Take(ReadOnlyMemory<double> column)
    {
        if (rows is null || column.IsEmpty)
        {
            return column;
        }

        var values = new double[rows.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = column.Span[rows[i]];
        }

        return values;
    }

    /// <summary>The group's part of each column, as the library takes them.</summary>
    public ReadOnlyMemory<double>[] Take(IReadOnlyList<NamedColumn> columns)
    {
        var taken = new ReadOnlyMemory<double>[columns.Count];
        for (int i = 0; i < taken.Length; i++)
        {
            taken[i] = Take(columns[i].Values);
        }

        return taken;
    }
}
