namespace ModelDsl.Cli.Data;

/// <summary>A fit with its data: all that reports and pictures need. Its texts are raw, so escape them.</summary>
internal sealed class FinishedFit
{
    public required Model Model { get; init; }

    /// <summary>The model as the user wrote it: a formula, or the lines of a definition.</summary>
    public string Formula => Model.Source ?? Model.Name;

    public required FitData Data { get; init; }

    public required FitOptions Options { get; init; }

    /// <summary>One for each group; without groups just one, without a label.</summary>
    public required IReadOnlyList<FittedGroup> Groups { get; init; }

    /// <summary>With <c>--shared</c>, the shared parameters and the totals over all groups.</summary>
    public FitResult? Joint => Grouped?.Joint;

    /// <summary>With groups, all of them in the library's form.</summary>
    public GroupedResult? Grouped { get; init; }

    public required FitStatus Status { get; init; }

    /// <summary>The warnings on the whole fit, in the file's terms. Each group has its own besides.</summary>
    public required IReadOnlyList<FitWarning> Warnings { get; init; }

    /// <summary>The shell command that gives this fit again.</summary>
    public required string Command { get; init; }

    public FittedNoise Noise => field ??= new(Model, Data, Options);

    public bool IsGrouped => Data.GroupColumn is not null;

    /// <summary>The result of a fit without groups.</summary>
    public FitResult? Only => IsGrouped ? null : Groups[0].Result;
}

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

    /// <summary>Where one of the group's rows stands in the columns of <see cref="FitData"/>.</summary>
    public int DataIndex(int row) => rows?[row] ?? row;

    /// <summary>The group's part of a column of <see cref="FitData"/>. An empty column stays empty.</summary>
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
    public ReadOnlyMemory<double>[] Take(IReadOnlyList<DataColumn> columns)
    {
        var taken = new ReadOnlyMemory<double>[columns.Count];
        for (int i = 0; i < taken.Length; i++)
        {
            taken[i] = Take(columns[i].Values);
        }

        return taken;
    }
}
