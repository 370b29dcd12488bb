using ModelDsl.Objectives;
using ModelDsl.Solvers;

namespace ModelDsl.Estimators;

/// <summary>One way from a start to an optimum: the stage that it is at, its point, and the steps so far.</summary>
internal sealed class Descent(Minimizer minimizer, Objective objective, Controls controls, double[] start, bool near)
{
    public Controls Controls => controls;

    /// <summary>Whether the start was the optimum of a sample.</summary>
    public bool StartedNear => near;

    /// <summary>What the last minimisation knew of the point.</summary>
    public Minimizer Minimizer => minimizer;

    public Objective Objective { get; private set; } = objective;

    public double[] Point { get; } = [.. start];

    /// <summary>NaN before the first minimisation.</summary>
    public double Cost { get; private set; } = double.NaN;

    public int Iterations { get; private set; }

    public void Restage(Converter<Term, Term> stage) => Objective = Objective.Restaged(stage);

    /// <summary>Goes on from the point at the present stage, until the count of steps reaches a limit.</summary>
    public Stop Minimize(double tolerance, bool isNear = false, int limit = int.MaxValue) =>
        Follow(minimizer, minimizer.Run(Objective, Point, tolerance, isNear, Iterations, limit));

    /// <summary>Goes on with other parameters free.</summary>
    public void MinimizeWithin(ParameterSpace space)
    {
        var other = new Minimizer(Objective.Copy(space), controls);
        Follow(other, other.Run(other.Objective, Point, controls.Tolerance, taken: Iterations));
    }

    /// <summary>Goes to a point that was found by other means.</summary>
    public void MoveTo(double[] point, double cost)
    {
        point.CopyTo(Point, 0);
        Cost = cost;
    }

    /// <summary>Counts such a move as a step, and tells the caller of it.</summary>
    public void CountStep(double relativeStep)
    {
        Iterations++;
        controls.OnIteration?.Invoke(new(Iterations, Cost, 0, relativeStep, [.. Point]));
    }

    public Solution End(Stop stop, double[]? obstacle = null) =>
        new(Objective, minimizer.Current.CopyAt(Point, Cost), stop, Iterations, minimizer.Steps.IsDeficient, obstacle);

    private Stop Follow(Minimizer loop, Stop stop)
    {
        MoveTo(loop.Current.Point, loop.Current.Cost);
        Iterations = loop.Iterations;
        return stop;
    }
}
