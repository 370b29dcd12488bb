namespace ModelDsl.Cli.Errors;

/// <summary>What the process tells its caller.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int NotConverged = 1;
    public const int BadInput = 2;

    /// <summary>EX_SOFTWARE of sysexits.h: the fault is ours.</summary>
    public const int InternalError = 70;

    /// <summary>128 + SIGINT, as shells report it.</summary>
    public const int Interrupted = 130;

    public static int Of(FitStatus status) => status switch
    {
        FitStatus.Converged => Success,
        FitStatus.Cancelled => Interrupted,
        _ => NotConverged,
    };
}
