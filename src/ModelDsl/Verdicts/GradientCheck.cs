using ModelDsl.Evaluation;

namespace ModelDsl.Verdicts;

/// <summary>Compares a hand-written gradient with finite differences.</summary>
internal static class GradientCheck
{
    private const int MostRows = 200;

    /// <summary>No one step suits every function, so a derivative is right if it agrees with any of these.</summary>
    private static readonly double[] Steps = [1e-3, 6e-6, 1e-8, 1e-11];

    public static List<FitWarning> Run(ResidualModel model, Rows rows, double[] parameters)
    {
        int count = Math.Min(rows.Count, MostRows);
        int[] chosen = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * rows.Count / count))];
        double[] given = Evaluator.Widest.Outputs(model.Kernel, rows.Gather(chosen), parameters, derivatives: true);
        double[][][] measured = Array.ConvertAll(Steps, step => Array.ConvertAll(chosen, row =>
        {
            var gradient = new double[parameters.Length];
            ((FunctionKernel)model.Kernel).Differences(
                rows.Row(row).AsSpan(0, model.Inputs.Count), parameters, gradient, step);
            return gradient;
        }));
        var warnings = new List<FitWarning>();
        for (int j = 0; j < parameters.Length && count > 0; j++)
        {
            double size = measured[1].Max(gradient => double.IsFinite(gradient[j]) ? Math.Abs(gradient[j]) : 0);
            (double miss, int worst) = chosen.Select((_, i) => (Miss(i), i)).Max();
            if (miss > 1e-4 * size)
            {
                warnings.Add(
                    Warnings.WrongGradient(model.Parameters[j], chosen[worst], Given(worst), measured[1][worst][j]));
            }

            // The kernel gives the derivatives of the residual, y − f.
            double Given(int i) => 0 - given[(i * (parameters.Length + 1)) + j];

            double Miss(int i) => !double.IsFinite(measured[1][i][j]) ? 0
                : !double.IsFinite(Given(i)) ? double.PositiveInfinity
                : measured.Select(all => Math.Abs(all[i][j] - Given(i))).Where(double.IsFinite).Min();
        }

        return warnings;
    }
}
