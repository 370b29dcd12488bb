using ModelDsl.Estimators;
using ModelDsl.Fitting;
using ModelDsl.Objectives;

namespace ModelDsl.Tests.Solving;

public class RefitterTests
{
    [Fact]
    public void A_later_run_leaves_an_earlier_solution_as_it_was()
    {
        double[] x = Grid(0, 6, 50), y = Observe(x, v => Math.Sin(2 * v), 0.05);
        var data = new ModelData(Model.Parse("a*sin(w*x)").Definition, [x, y], default, default, Loss.Huber());
        var setup = Setup.Of([data], [], [], new());
        var refitter = new Refitter(
            new Objective(setup.Space, [setup.Term(new NoisePlan(data), new NoisePlan(data).Rows)], 1), setup.Controls);
        Solution first = refitter.Refine([1, 2]);
        double[] State() => [.. first.Point, .. first.At.Triangles[0], first.Cost, first.Objective.Terms[0].Scale];
        double[] before = State();

        Solution second = refitter.Refine([1, 9]);

        Assert.True(second.Cost > 10 * first.Cost);
        Assert.Equal(before, State());
    }
}
