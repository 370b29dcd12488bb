using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Fitting;

/// <summary>Where a minimisation ended.</summary>
/// <param name="Objective">In its final state, with the scales that were settled on.</param>
/// <param name="At">The point and its cost. The estimator that made it reuses it in its next run.</param>
/// <param name="Stop">Why it ended.</param>
/// <param name="Iterations">The steps taken.</param>
/// <param name="IsDeficient">Whether the rows that have weight leave some parameter undetermined.</param>
/// <param name="Obstacle">A point that the solver wanted to go to last, but where the model is not finite.</param>
/// <param name="Workspace">The estimator's, for whoever has the solution once the estimator is done.</param>
internal sealed record Solution(
    Objective Objective,
    Linearization At,
    Stop Stop,
    int Iterations,
    bool IsDeficient,
    double[]? Obstacle,
    Factorization Workspace)
{
    public double[] Point => At.Point;

    public double Cost => At.Cost;
}
