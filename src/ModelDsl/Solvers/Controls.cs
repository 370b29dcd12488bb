namespace ModelDsl.Solvers;

/// <summary>The options that steer a minimisation.</summary>
internal sealed record Controls(
    Solver Solver,
    Hessian Hessian,
    double Tolerance,
    int MaxIterations,
    bool MaySearch,
    int Seed,
    Action<Iteration>? OnIteration,
    IProgress<double>? Progress,
    CancellationToken CancellationToken,
    double Effort = 1)
{
    public bool IsCancelled => CancellationToken.IsCancellationRequested;

    /// <summary>The same, with no word to the caller.</summary>
    public Controls Quiet() => this with { OnIteration = null, Progress = null };

    /// <summary>For a fit that serves another: quiet, and by the standard solver.</summary>
    public Controls Inner(double tolerance, int iterations) => new(
        Solver.LevenbergMarquardt(), Hessian.Auto, Math.Max(tolerance, Tolerance), iterations, MaySearch, Seed,
        OnIteration: null, Progress: null, CancellationToken);
}
