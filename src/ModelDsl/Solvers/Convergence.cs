using System.Runtime.CompilerServices;

namespace ModelDsl.Solvers;

/// <summary>The test for convergence, on one fit in each lane. A verdict is 1 where it holds, else 0.</summary>
internal readonly struct Convergence<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The error left by a step, as a share of it, however fast the steps before it shrank.</summary>
    private const double LeastError = 0.05;

    /// <summary>Steps that shrink more slowly than this say nothing of the error that is left.</summary>
    private const double SlowestRate = 0.96;

    /// <summary>A relative step whose square is lost in rounding.</summary>
    private const double NegligibleStep = 1e-9;

    /// <summary>The share of the residual that a step's second-order term may be.</summary>
    private const double MostBend = 1e-3;

    /// <param name="step">The Newton step, relative to the parameters.</param>
    /// <param name="reach">Σ|δ|·‖J‖ of that step.</param>
    /// <param name="fall">The fall in cost that it predicts.</param>
    /// <param name="lastFall">That of the last step if it was a Newton step, else 0.</param>
    /// <param name="cost">The cost at the point.</param>
    /// <param name="norm">The length of the residual vector.</param>
    /// <param name="rounding">The length of its rounding error.</param>
    /// <param name="tolerance">The relative accuracy to reach.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Convergence(T step, T reach, T fall, T lastFall, T cost, T norm, T rounding, T tolerance)
    {
        // If steps shrink by a factor κ, the error after this one is κ/(1 − κ) of it; 4 is a margin.
        T rate = T.Sqrt(fall / lastFall);
        Error = step * T.IfLess(rate, SlowestRate, T.MaxNative(LeastError, rate * 4.0 / (1.0 - rate)), 1.0);
        IsSafe = T.IfLess(step, NegligibleStep, 1.0, T.IfLess(step * reach, norm * MostBend, 1.0, 0.0));
        IsSmall = T.IfLessOrEqual(Error, tolerance, T.IfLessOrEqual(T.Abs(fall), tolerance * cost, IsSafe, 0.0), 0.0);
        HasArrived =
            T.IfLessOrEqual(0.0, fall, T.IfLessOrEqual(fall, rounding * rounding * 0.5, 1.0, IsSmall), IsSmall);
    }

    /// <summary>The relative error that the step is expected to leave.</summary>
    public T Error { get; }

    /// <summary>Whether the step can be taken without evaluating it.</summary>
    public T IsSafe { get; }

    /// <summary>Whether the tolerance is met.</summary>
    public T IsSmall { get; }

    /// <summary>Whether it is met, or rounding hides any further gain.</summary>
    public T HasArrived { get; }
}
