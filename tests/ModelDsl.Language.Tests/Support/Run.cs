using ModelDsl.Evaluation;
using ModelDsl.Language.Interactive;
using ModelDsl.Models;
using ModelDsl.Vectors;

namespace ModelDsl.Language.Tests.Support;

/// <summary>Runs text through the calculator or through a kernel.</summary>
internal static class Run
{
    /// <summary>An evaluator for each vector width, the scalar one first.</summary>
    public static Evaluator[] Evaluators { get; } =
        [new Evaluator<Lanes1>(), new Evaluator<Lanes128>(), new Evaluator<Lanes256>(), new Evaluator<Lanes512>()];

    public static double Calculate(string text, params (string Name, double Value)[] variables) =>
        new Session().Read(text).Evaluate(variables.ToDictionary(v => v.Name, v => v.Value));

    /// <summary>
    /// For each row of x, with y = 0: the derivatives of the residual if asked for, then the residual.
    /// </summary>
    public static double[] Outputs(
        Evaluator evaluator, Kernel kernel, double[] x, double[] parameters, bool derivatives) =>
        evaluator.Outputs(kernel, new Rows([x, new double[x.Length]], x.Length), parameters, derivatives);

    /// <summary>The derivatives of a formula's right side at one x, then its value.</summary>
    public static double[] Gradient(string formula, double x, params double[] parameters) =>
        [.. Outputs(Evaluator.Widest, Model.Parse(formula).Core.Kernel, [x], parameters, derivatives: true).Select(
            v => 0 - v)];

    /// <summary>The bits of each number, with all NaNs alike.</summary>
    public static long[] Bits(IEnumerable<double> values) =>
        [.. values.Select(v => BitConverter.DoubleToInt64Bits(double.IsNaN(v) ? double.NaN : v))];

    public static void AssertClose(double expected, double actual, double tolerance, string what = "") => Assert.True(
        expected.Equals(actual)
            || (double.IsFinite(expected) && Math.Abs(expected - actual) <= tolerance * Math.Abs(expected)),
        $"{what}: expected {expected:R}, got {actual:R}");
}
