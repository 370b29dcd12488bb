using ModelDsl.Evaluation;

namespace ModelDsl.Tests.Calculus;

/// <summary>Runs a model of one equation, name = curve, at some inputs.</summary>
internal static class Curves
{
    public static double[] Values(Model model, double[] parameters, params double[][] inputs) =>
        [.. Outputs(model, parameters, inputs, derivatives: false).Select(residual => -residual)];

    public static void Follows(Func<double, double> expected, double tolerance, double[] x, double[] actual) =>
        Assert.All(x.Zip(actual), row => Assert.Equal(expected(row.First), row.Second, tolerance));

    /// <summary>Compares the compiled derivatives with five-point differences of values that are run alone.</summary>
    public static void HasItsSlopes(Model model, double[] parameters, params double[][] inputs)
    {
        double[] outputs = Outputs(model, parameters, inputs, derivatives: true);
        for (int j = 0, width = parameters.Length + 1; j < parameters.Length; j++)
        {
            double h = 1e-3 * parameters[j];
            double[][] near = [.. new[] { -2, -1, 1, 2 }.Select(
                k => Values(model, [.. parameters.Select((p, i) => i == j ? p + (k * h) : p)], inputs))];
            double[] expected = [.. inputs[0].Select(
                (_, i) => ((8 * (near[2][i] - near[1][i])) - (near[3][i] - near[0][i])) / (12 * h))];
            double size = expected.Max(Math.Abs);

            Assert.True(size > 1e-3, $"{model.Parameters[j]} hardly matters here, so it is not tested.");
            Assert.All(expected, (slope, i) => Assert.Equal(slope, -outputs[(i * width) + j], 2e-5 * size));
        }
    }

    private static double[] Outputs(Model model, double[] parameters, double[][] inputs, bool derivatives)
    {
        var rows = new Rows([.. inputs, new double[inputs[0].Length]], inputs[0].Length);
        return Evaluator.Widest.Outputs(model.Core.Kernel, rows, parameters, derivatives);
    }
}
