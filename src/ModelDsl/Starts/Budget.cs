using ModelDsl.Evaluation;

namespace ModelDsl.Starts;

/// <summary>The work that a search may still do. It is counted, not timed, so that one seed gives one answer.</summary>
/// <remarks>Its unit is about one arithmetic operation on one row.</remarks>
internal sealed class Budget(double operations, CancellationToken cancellation)
{
    /// <summary>How often a typical root or integral evaluates its body, and a trajectory its rates.</summary>
    private const double InnerEvaluations = 100, RateEvaluations = 500;

    public double Left { get; private set; } = operations;

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool IsSpent => Left <= 0 || IsCancelled;

    public void Spend(double amount) => Left -= amount;

    /// <summary>The cost of one pass with derivatives over some rows, and of the solve that follows it.</summary>
    public static double Pass(ResidualModel model, int rows)
    {
        double p = model.Parameters.Length;
        double formula = model.Graph is { } graph ? 2 * graph.Nodes.Length : 200 * p;
        double sketch = model.Sketch?.AsSpan().Count(' ') ?? 0;
        (double integration, formula) = model.Kernel.Dynamics is null
            ? (0, formula + (InnerEvaluations * sketch))
            : (sketch * (RateEvaluations + (model.Kernel.Dynamics.Signals.Count > 0 ? 6 * rows : 0)) * (2 + (p / 2)),
                formula);
        return 4000 + integration + (3 * p * p * p) + (rows * (formula + (model.Equations * p * p / 2)));
    }
}
