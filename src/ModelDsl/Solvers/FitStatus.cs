namespace ModelDsl;

/// <summary>Why a fit ended.</summary>
public enum FitStatus
{
    /// <summary>It reached an optimum.</summary>
    Converged,

    /// <summary>It ran out of iterations.</summary>
    IterationLimit,

    /// <summary>No step lowers the cost, though the point is no optimum; or no row has any weight.</summary>
    Stalled,

    /// <summary>The model or the data are not finite, so no step could be taken.</summary>
    NotFinite,

    /// <summary>The caller cancelled it.</summary>
    Cancelled,
}
