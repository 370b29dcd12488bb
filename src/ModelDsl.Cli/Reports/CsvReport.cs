using ModelDsl.Cli.Data;
using ModelDsl.Cli.Formatting;
using ModelDsl.Storage;

namespace ModelDsl.Cli.Reports;

/// <summary>A fit as CSV, with a row for each group.</summary>
internal static class CsvReport
{
    private static readonly string[] Suffixes = ["", "_stderr", "_lower", "_upper"];

    private static readonly string[] Figures =
    [
        "dof", "rss", "cost", "scale", "r_squared", "reduced_chi_squared", "aicc", "bic", "outliers",
    ];

    public static void Write(TextWriter writer, FileFit fit)
    {
        var csv = new CsvWriter(writer);
        string[] names = [.. fit.Model.Parameters, .. fit.Model.Definition.DerivedNames];
        csv.Header(
            fit.IsGrouped ? ["group", "status", "rows"] : ["status", "rows"],
            names.SelectMany(name => Suffixes.Select(suffix => name + suffix)),
            [.. Figures, "warnings"]);
        foreach (FittedGroup group in fit.Groups)
        {
            csv.TextIfAny(group.Label).Text(JsonOutput.NameOf(group.Result?.Status)).Number(group.Fitted);
            if (group.Result is { } result)
            {
                WriteResult(csv, result);
            }
            else
            {
                for (int i = 0; i < (names.Length * Suffixes.Length) + Figures.Length; i++)
                {
                    csv.Text("");
                }
            }

            IReadOnlyList<FitWarning> warnings = fit.IsGrouped ? group.Warnings : fit.Warnings;
            csv.Text(warnings.Count == 0 ? "" : string.Join(' ', warnings.Select(w => w.Code).Distinct())).EndRow();
        }
    }

    private static void WriteResult(CsvWriter csv, FitResult result)
    {
        WriteEstimates(csv, result.Outcome.Estimates());
        WriteEstimates(csv, result.Outcome.Derived());
        csv.Number(result.DegreesOfFreedom).Number(result.Rss).Number(result.Cost).Number(result.Scale)
            .Number(result.RSquared).Number(result.ReducedChiSquared).Number(result.Aicc).Number(result.Bic)
            .Number(result.Outliers.Count);
    }

    private static void WriteEstimates(CsvWriter csv, Estimate[] estimates)
    {
        foreach (Estimate estimate in estimates)
        {
            csv.Number(estimate.Value).Number(estimate.StandardError).Ends(estimate.Interval);
        }
    }
}
