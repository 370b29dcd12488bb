namespace ModelDsl;

/// <summary>The state of a fit after one step.</summary>
public sealed class Iteration
{
    internal Iteration(int number, double cost, double damping, double step, double[] parameters) =>
        (Number, Cost, Damping, Step, Parameters) = (number, cost, damping, step, parameters);

    /// <summary>Counts from 1.</summary>
    public int Number { get; }

    /// <summary>The cost at the new point, at the scale of that moment.</summary>
    public double Cost { get; }

    /// <summary>The damping λ of the step; the step length for Gauss-Newton; the rate for gradient descent.</summary>
    public double Damping { get; }

    /// <summary>The largest relative change of a parameter.</summary>
    public double Step { get; }

    /// <summary>The new point, in the order of the parameters.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>The number, the cost and the size of the step.</summary>
    public override string ToString() => FormattableString.Invariant($"Step {Number}: cost {Cost:G10}, size {Step:G3}");
}
