using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>Where a minimisation ended. Nothing that runs later changes it.</summary>
/// <param name="Objective">At its last stage, with the scales that were settled on.</param>
/// <param name="At">The point, its cost and its quadratic model.</param>
/// <param name="Stop">Why it ended.</param>
/// <param name="Iterations">The steps taken.</param>
/// <param name="IsDeficient">Whether the rows that have weight leave some parameter undetermined.</param>
/// <param name="Obstacle">A point that the solver wanted to go to last, but where the model is not finite.</param>
internal sealed record Solution(
    Objective Objective, Linearization At, Stop Stop, int Iterations, bool IsDeficient, double[]? Obstacle)
{
    public double[] Point => At.Point;

    public double Cost => At.Cost;
}
