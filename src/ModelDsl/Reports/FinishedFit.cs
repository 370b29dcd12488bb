namespace ModelDsl.Reports;

/// <summary>A fit with its data: all that reports and pictures need. Its texts are raw, so escape them.</summary>
internal class FinishedFit(IFittedRows data)
{
    public required Model Model { get; init; }

    /// <summary>The model as the user wrote it: a formula, or the lines of a definition.</summary>
    public string Formula => Model.Source ?? Model.Name;

    public IFittedRows Data { get; } = data;

    public required FitOptions Options { get; init; }

    /// <summary>One for each group; without groups just one, without a label.</summary>
    public required IReadOnlyList<FittedGroup> Groups { get; init; }

    /// <summary>In a joint fit, the shared parameters and the totals over all groups.</summary>
    public FitResult? Joint => Grouped?.Joint;

    /// <summary>With groups, all of them in the library's form.</summary>
    public GroupedResult? Grouped { get; init; }

    public required FitStatus Status { get; init; }

    /// <summary>The warnings on the whole fit, in the file's terms. Each group has its own besides.</summary>
    public required IReadOnlyList<FitWarning> Warnings { get; init; }

    /// <summary>The shell command that gives this fit again; null for a fit made in C#.</summary>
    public string? Command { get; init; }

    public FittedNoise Noise => field ??= new(Model, Data, Options);

    public bool IsGrouped => Data.GroupColumn is not null;

    /// <summary>The result of a fit without groups.</summary>
    public FitResult? Only => IsGrouped ? null : Groups[0].Result;
}
