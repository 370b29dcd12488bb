using ModelDsl.Evaluation;

namespace ModelDsl.Starts;

/// <summary>The work that a search may still do. It is counted, not timed, so that one seed gives one answer.</summary>
/// <remarks>Its unit is about one arithmetic operation on one row.</remarks>
internal sealed class Budget(double operations, CancellationToken cancellation)
{
    public double Left { get; private set; } = operations;

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool IsSpent => Left <= 0 || IsCancelled;

    public void Spend(double amount) => Left -= amount;

    /// <summary>The cost of one pass with derivatives over some rows, and of the solve that follows it.</summary>
    public static double Pass(ResidualModel model, int rows)
    {
        double p = model.Parameters.Length;
        double formula = model.Graph is { } graph ? 2 * graph.Nodes.Length : 200 * p;
        return 4000 + (3 * p * p * p) + (rows * (formula + (model.Equations * p * p / 2)));
    }
}
