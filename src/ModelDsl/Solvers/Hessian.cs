namespace ModelDsl;

/// <summary>How the curvature of a robust loss enters a step. All choices lead to the same optimum.</summary>
public enum Hessian
{
    /// <summary>Reweighted steps while far from the optimum, Triggs steps near it.</summary>
    Auto,

    /// <summary>Iteratively reweighted least squares: the loss's own curvature is dropped.</summary>
    Irls,

    /// <summary>The loss's curvature is kept, except where that gives no descent.</summary>
    Triggs,
}
