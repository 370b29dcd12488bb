using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>Where a minimisation ended. Nothing that runs later changes it.</summary>
/// <remarks>The obstacle is a point that the solver wanted to go to last, but where the model is not finite.</remarks>
internal sealed record Solution(
    Objective Objective, Linearization At, Stop Stop, int Iterations, bool IsDeficient, double[]? Obstacle)
{
    public double[] Point => At.Point;

    public double Cost => At.Cost;
}
