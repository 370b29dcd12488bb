using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Optimization;

namespace ModelDsl.Benchmarks.Peers;

/// <summary>Math.NET's Levenberg-Marquardt, on its managed linear algebra.</summary>
internal sealed class MathNetPeer : IPeer
{
    /// <summary>The model at x. Unless the span is empty, it also receives the derivatives.</summary>
    private delegate double Curve(double[] p, double x, Span<double> slopes);

    public string Name => "Math.NET";

    public bool HasLosses => false;

    public string? Missing => null;

    public PeerRun Fit(Workload workload, double tolerance, int repeats)
    {
        Control.UseSingleThread();
        double[] values = [], times = new double[repeats];
        for (int i = 0; i < repeats; i++)
        {
            times[i] = Timing.Once(() => values = Solve(workload, tolerance));
        }

        return new(values, times);
    }

    private static double[] Solve(Workload workload, double tolerance)
    {
        Curve curve = workload.Name switch { "peaks" => Peaks, "batch" => Bell, _ => Cosine };
        var x = new DenseVector(workload.X);
        var start = new DenseVector([.. workload.Start.Select(p => p.Value)]);
        var solver = new LevenbergMarquardtMinimizer(
            initialMu: 1e-10, gradientTolerance: 0, stepTolerance: tolerance, functionTolerance: 0, 200);
        List<double> values = [];
        for (int first = 0; first < workload.Y.Length; first += x.Count)
        {
            IObjectiveModel objective = ObjectiveFunction.NonlinearModel(
                (p, _) => Evaluate(curve, p.ToArray(), workload.X),
                (p, _) => Jacobian(curve, p.ToArray(), workload.X),
                x,
                new DenseVector(workload.Y[first..(first + x.Count)]));
            values.AddRange(solver.FindMinimum(objective, start).MinimizingPoint);
        }

        return [.. values];
    }

    private static DenseVector Evaluate(Curve curve, double[] p, double[] x)
    {
        double[] values = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            values[i] = curve(p, x[i], []);
        }

        return new(values);
    }

    private static DenseMatrix Jacobian(Curve curve, double[] p, double[] x)
    {
        double[] columns = new double[x.Length * p.Length];
        Span<double> slopes = stackalloc double[p.Length];
        for (int i = 0; i < x.Length; i++)
        {
            curve(p, x[i], slopes);
            for (int j = 0; j < p.Length; j++)
            {
                columns[j * x.Length + i] = slopes[j];
            }
        }

        return new(x.Length, p.Length, columns);
    }

    private static double Cosine(double[] p, double x, Span<double> slopes)
    {
        if (slopes.IsEmpty)
        {
            return p[0] * Math.Cos(p[1] * x + p[2]) + p[3];
        }

        (double sin, double cos) = Math.SinCos(p[1] * x + p[2]);
        (slopes[0], slopes[1], slopes[2], slopes[3]) = (cos, -p[0] * sin * x, -p[0] * sin, 1);
        return p[0] * cos + p[3];
    }

    private static double Peaks(double[] p, double x, Span<double> slopes)
    {
        double decay = Math.Exp(-p[1] * x);
        if (!slopes.IsEmpty)
        {
            (slopes[0], slopes[1]) = (decay, -p[0] * x * decay);
        }

        return p[0] * decay + Peak(p, 2, 1, x, slopes) + Peak(p, 5, 1, x, slopes);
    }

    private static double Bell(double[] p, double x, Span<double> slopes)
    {
        if (!slopes.IsEmpty)
        {
            slopes[3] = 1;
        }

        return Peak(p, 0, 0.5, x, slopes) + p[3];
    }

    /// <summary>height·exp(-rate·u²) with u = (x - middle)/width, from three parameters in that order.</summary>
    private static double Peak(double[] p, int first, double rate, double x, Span<double> slopes)
    {
        double u = (x - p[first + 1]) / p[first + 2], shape = Math.Exp(-rate * u * u);
        if (!slopes.IsEmpty)
        {
            double byMiddle = 2 * rate * p[first] * shape * u / p[first + 2];
            (slopes[first], slopes[first + 1], slopes[first + 2]) = (shape, byMiddle, byMiddle * u);
        }

        return p[first] * shape;
    }
}
