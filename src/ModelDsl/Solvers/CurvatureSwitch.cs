namespace ModelDsl.Solvers;

/// <summary>
/// Decides when steps use the loss's own curvature. That converges quadratically near an optimum, but far from one it
/// is often not positive definite, which costs a second pass; so under Auto each failure doubles the wait.
/// </summary>
internal sealed class CurvatureSwitch(Hessian choice)
{
    private int _wait;
    private int _penalty;

    public bool IsOn { get; private set; }

    public void Restart(bool near) =>
        (IsOn, _wait, _penalty) = (choice == Hessian.Triggs || (choice == Hessian.Auto && near), 0, 1);

    public void Failed()
    {
        (IsOn, _wait) = (false, _penalty);
        _penalty = choice == Hessian.Auto ? Math.Min(2 * _penalty, 16) : 1;
    }

    /// <param name="curved">Whether the curvature could be used at the new point.</param>
    /// <param name="near">Whether the step was small.</param>
    public void Stepped(bool curved, bool near)
    {
        if (IsOn && !curved && choice == Hessian.Auto)
        {
            Failed();
        }
        else if (!IsOn && --_wait <= 0)
        {
            IsOn = choice == Hessian.Triggs || (choice == Hessian.Auto && near);
        }
    }
}
