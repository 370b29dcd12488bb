using ModelDsl.Evaluation;
using ModelDsl.Fitting;
using ModelDsl.Storage;
using ModelDsl.Verdicts;

namespace ModelDsl;

/// <summary>The fits of all groups of rows.</summary>
public sealed class GroupedResult
{
    internal GroupedResult(Model model, GroupedOutcome outcome)
    {
        (Model, Outcome, Status, Warnings) = (model, outcome, outcome.Status, outcome.Warnings);
        Groups = Array.ConvertAll(outcome.Groups, group => new GroupResult(model, group));
        Joint = outcome.Joint is { } joint ? new(null, joint) : null;
    }

    /// <summary>Converged if every group did; else the status of the first that did not.</summary>
    public FitStatus Status { get; }

    /// <summary>Whether every group reached an optimum.</summary>
    public bool Converged => Status == FitStatus.Converged;

    /// <summary>The groups, in order of first appearance.</summary>
    public IReadOnlyList<GroupResult> Groups { get; }

    /// <summary>In a joint fit, the shared parameters and the totals over all groups; else null.</summary>
    public FitResult? Joint { get; }

    /// <summary>What concerns the whole. Each group's result has its own warnings too.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; }

    internal Model Model { get; }

    internal GroupedOutcome Outcome { get; }

    /// <inheritdoc cref="FitResult.ToJson"/>
    public string ToJson() => new ResultWriter().Write(Outcome);

    /// <summary>Any joint result, then that of each group.</summary>
    public override string ToString() => string.Join(
        Environment.NewLine + Environment.NewLine, Groups.Prepend<object?>(Joint).OfType<object>());
}

/// <summary>The fit of one group of rows.</summary>
public sealed class GroupResult
{
    internal GroupResult(Model model, GroupOutcome group) =>
        (Label, Rows, Result, Error) =
            (group.Label, group.Rows, group.Fit is { } fit ? new(model, fit) : null, group.Error);

    /// <summary>The label that its rows have.</summary>
    public string Label { get; }

    /// <summary>Its rows in the whole data. Row numbers in <see cref="Result"/> index this list.</summary>
    public IReadOnlyList<int> Rows { get; }

    /// <summary>Its fit, shared parameters included; null if it could not be fitted.</summary>
    public FitResult? Result { get; }

    /// <summary>Why it could not be fitted, or null.</summary>
    public string? Error { get; }

    /// <summary>The label, and the result or the error.</summary>
    public override string ToString() => $"Group \"{Label}\". {Result?.ToString() ?? Error}";
}

/// <summary>The fit of a <see cref="Problem"/>. Its rows are those of all terms, laid end to end.</summary>
public sealed class ProblemResult : FitResult
{
    internal ProblemResult(Model? model, Outcome outcome, FitResult[] terms)
        : base(model, outcome) => Terms = terms;

    /// <summary>For each term, its own parameters, scale, outliers, weights and predictor.</summary>
    public IReadOnlyList<FitResult> Terms { get; }
}
