using ModelDsl.Integration;
using ModelDsl.Vectors;

namespace ModelDsl.Tests.Calculus;

/// <summary>Fixed steps on y' = −2·k·t·y², whose solution is 1/(1 + k·t²).</summary>
public class OrderTests
{
    private const double K = 1.3;

    private static readonly Model Witch = Model.Parse("model M(t) { param k; state u = 1; u' = -2*k*t*u^2; y = u }");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Halving_the_step_gains_five_bits(bool stiff)
    {
        (double[] coarse, double[] fine) = (Errors(stiff, 32), Errors(stiff, 64));

        Assert.InRange(Math.Log2(coarse[0] / fine[0]), 4.7, 5.6);
        Assert.InRange(Math.Log2(coarse[1] / fine[1]), 4.7, 5.6);
        Assert.InRange(Math.Log2(coarse[2] / fine[2]), 4.7, 5.6);
    }

    /// <summary>The largest errors of the state, of its sensitivity, and of the path within a step.</summary>
    private static unsafe double[] Errors(bool stiff, int steps)
    {
        using var flow = new Flow<Lanes128>(Witch.Core.Kernel.Dynamics!, [K], true, Trajectory<Lanes128>.Points);
        var stages = new Stages<Lanes128>(flow);
        Stepper<Lanes128> stepper = stiff
            ? new Rosenbrock<Lanes128>(flow, stages)
            : new Tsitouras<Lanes128>(flow, stages);
        flow.Initial(stages.From);
        flow.Rates(0, stages.From, stages.Rate);
        (double h, double[] worst) = (2.0 / steps, new double[3]);
        for (int i = 0; i < steps; i++)
        {
            double end = (i + 1) * h;
            stepper.Try(i * h, h);
            stepper.Accept(end);
            stepper.Trace(h);
            Lanes128 inside = stages.At(0, 0.3, 0.7);
            double[] errors =
            [
                Flow<Lanes128>.Value(stages.To, 0) - Exact(end),
                ((double*)stages.To)[1] + Math.Pow(end * Exact(end), 2),
                Flow<Lanes128>.Value(&inside, 0) - Exact((i + 0.3) * h),
            ];
            worst = [.. worst.Zip(errors, (most, error) => Math.Max(most, Math.Abs(error)))];
            stages.Advance();
        }

        return worst;

        static double Exact(double t) => 1 / (1 + (K * t * t));
    }
}
