using ModelDsl.Cli.Data;
using ModelDsl.Cli.Formatting;

namespace ModelDsl.Cli.Reports;

/// <summary>Each fitted row as CSV, in the file's order: its data, fitted value, residual and final weight.</summary>
internal static class ResidualReport
{
    public static void Write(TextWriter writer, FileFit fit)
    {
        FitData data = fit.Data;
        int equations = fit.Model.Equations;

        // For each equation the fitted value and the residual, then the weight and whether the row is an outlier.
        var figures = new double[(2 * equations) + 2][];
        for (int i = 0; i < figures.Length; i++)
        {
            Array.Fill(figures[i] = new double[data.Count], double.NaN);
        }

        foreach (FittedGroup group in fit.Groups.Where(group => group.Result is not null))
        {
            Fill(figures, fit, group);
        }

        DataColumn[] columns = data.All;
        StackedRows? replicates = data.Stack is { HasReplicates: true } ? data.Stack : null;
        string?[] places = ["row", fit.IsGrouped ? "group" : null, replicates is null ? null : "replicate"];
        IEnumerable<string> perEquation = Enumerable.Range(1, equations)
            .SelectMany(e => equations == 1 ? ["fitted", "residual"] : new[] { $"fitted_{e}", $"residual_{e}" });
        var csv = new CsvWriter(writer);
        csv.Header(
            [.. places.OfType<string>()],
            columns.Select(column => column.Title),
            [.. perEquation, "weight", "outlier"]);
        for (int row = 0; row < data.Count; row++)
        {
            csv.Number(data.RowNumber(row)).TextIfAny(data.Labels?[row]);
            csv.TextIfAny(replicates?.Find(row).Part.Replicate);
            foreach (DataColumn column in columns)
            {
                column.WriteCell(csv, row);
            }

            foreach (double[] figure in figures)
            {
                csv.Number(figure[row]);
            }

            csv.EndRow();
        }
    }

    private static void Fill(double[][] figures, FileFit fit, FittedGroup group)
    {
        FitResult result = group.Result!;
        Predictor predictor = result.Predictor;
        int equations = fit.Model.Equations;
        ReadOnlyMemory<double>[] columns = group.Take(fit.Data.Columns);
        double[] residuals = fit.Model.Residuals(columns, [.. predictor.Parameters]);
        for (int e = 0; e < equations; e++)
        {
            double[] fitted = Fitted(predictor, columns[..fit.Model.Inputs.Count], e);
            for (int i = 0; i < group.Count; i++)
            {
                // A model without inputs has one value for all rows.
                figures[2 * e][group.DataIndex(i)] = fitted is [] ? double.NaN : fitted[i % fitted.Length];
                figures[(2 * e) + 1][group.DataIndex(i)] = residuals[(i * equations) + e];
            }
        }

        IReadOnlyList<double> weights = result.Weights;
        for (int i = 0; i < group.Count; i++)
        {
            figures[^2][group.DataIndex(i)] = weights[i];
            figures[^1][group.DataIndex(i)] = 0;
        }

        foreach (int outlier in result.Outliers)
        {
            figures[^1][group.DataIndex(outlier)] = 1;
        }
    }

    private static double[] Fitted(Predictor predictor, ReadOnlyMemory<double>[] inputs, int equation)
    {
        try
        {
            return predictor.Values(inputs, equation);
        }
        catch (ArgumentException)
        {
            // An implicit equation has a residual, but no fitted value.
            return [];
        }
    }
}
