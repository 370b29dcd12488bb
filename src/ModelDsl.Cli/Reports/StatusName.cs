namespace ModelDsl.Cli.Reports;

/// <summary>How JSON and CSV spell the end of a fit. These words are stored, so they never change.</summary>
internal static class StatusName
{
    /// <summary>A group without a result could not be fitted at all.</summary>
    public static string Of(FitResult? result) => result is null ? "failed" : Of(result.Status);

    public static string Of(FitStatus status) => status switch
    {
        FitStatus.Converged => "converged",
        FitStatus.IterationLimit => "iteration_limit",
        FitStatus.Stalled => "stalled",
        FitStatus.NotFinite => "not_finite",
        FitStatus.Cancelled => "cancelled",
        _ => "failed",
    };
}
