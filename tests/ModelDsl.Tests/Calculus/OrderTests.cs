using ModelDsl.Integration;
using ModelDsl.Vectors;

namespace ModelDsl.Tests.Calculus;

/// <summary>Fixed steps on y' = −2·k·t·y², whose solution is 1/(1 + k·t²).</summary>
public class OrderTests
{
    private const double K = 1.3;

    private static readonly Model Witch = Model.Parse("model M(t) { param k; state u = 1; u' = -2*k*t*u^2; y = u }");

    [Theory]
    [InlineData(false, 5)]
    [InlineData(true, 4)]
    public void Halving_the_step_gains_what_the_order_promises(bool stiff, int order)
    {
        (double[] coarse, double[] fine) = (Errors(stiff, 32), Errors(stiff, 64));

        Assert.InRange(Math.Log2(coarse[0] / fine[0]), order - 0.3, order + 0.6);
        Assert.InRange(Math.Log2(coarse[1] / fine[1]), order - 0.3, order + 0.6);
        Assert.InRange(Math.Log2(coarse[2] / fine[2]), order - 0.3, order + 0.6);
    }

    /// <summary>The largest errors of the state, of its sensitivity, and of the path within a step.</summary>
    private static unsafe double[] Errors(bool stiff, int steps)
    {
        using var flow = new Flow<Lanes1>(Witch.Core.Kernel.Dynamics!, [K], true, Trajectory<Lanes1>.Points);
        var stages = new Stages<Lanes1>(flow);
        Stepper<Lanes1> stepper = stiff
            ? new Rosenbrock<Lanes1>(flow, stages)
            : new DormandPrince<Lanes1>(flow, stages);
        flow.Initial(stages.From);
        flow.Load(stages.From);
        flow.Rates(0, stages.Rate);
        (double h, double[] worst) = (2.0 / steps, new double[3]);
        for (int i = 0; i < steps; i++)
        {
            double end = (i + 1) * h;
            stepper.Try(i * h, h);
            stepper.Accept(end);
            stepper.Trace(h);
            Lanes1 inside = stages.At(0, 0.3, 0.7);
            double[] errors =
            [
                Flow<Lanes1>.Value(stages.To, 0) - Exact(end),
                Flow<Lanes1>.Value(stages.To, 1) + Math.Pow(end * Exact(end), 2),
                Flow<Lanes1>.Value(&inside, 0) - Exact((i + 0.3) * h),
            ];
            worst = [.. worst.Zip(errors, (most, error) => Math.Max(most, Math.Abs(error)))];
            stages.Advance();
        }

        return worst;

        static double Exact(double t) => 1 / (1 + (K * t * t));
    }
}
