using System.Text.Json;
using ModelDsl.Cli.Data;

namespace ModelDsl.Cli.Reports;

/// <summary>
/// A fit as JSON. This is a stored format, which <c>predict</c> reads back: keys may be added, but none may
/// change. It holds no path and no clock time, so that one fit always gives the same bytes.
/// </summary>
internal static class JsonReport
{
    public static void Write(TextWriter writer, FinishedFit fit) => JsonOutput.Print(writer, json =>
    {
        json.WriteString("status", StatusName.Of(fit.Status));
        WriteWarnings(json, fit.Warnings);
        if (fit.IsGrouped)
        {
            WriteGroups(json, fit);
        }
        else
        {
            WriteGroup(json, fit, fit.Groups[0]);
        }

        WriteSetup(json, fit);
    });

    public static void WriteWarnings(Utf8JsonWriter json, IReadOnlyList<Notice> warnings)
    {
        json.WriteStartArray("warnings");
        foreach (Notice warning in warnings)
        {
            json.WriteStartObject();
            json.WriteString("code", warning.Code);
            json.WriteString("message", warning.Message);
            json.WriteNames("parameters", warning.Parameters);
            if (warning.Row is { } row)
            {
                json.WriteNumber("row", row);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteEstimates(Utf8JsonWriter json, string name, IReadOnlyList<Estimate> estimates)
    {
        json.WriteStartObject(name);
        foreach (Estimate estimate in estimates)
        {
            json.WriteStartObject(estimate.Name);
            json.WriteEstimate(estimate);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteGroups(Utf8JsonWriter json, FinishedFit fit)
    {
        json.WriteString("by", fit.Data.GroupColumn);
        if (fit.Joint is { } joint)
        {
            WriteResult(json, joint);
        }

        json.WriteStartArray("groups");
        foreach (FittedGroup group in fit.Groups)
        {
            json.WriteStartObject();
            json.WriteString("group", group.Label);
            json.WriteString("status", StatusName.Of(group.Result));
            WriteWarnings(json, group.Warnings);
            WriteGroup(json, fit, group);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteGroup(Utf8JsonWriter json, FinishedFit fit, FittedGroup group)
    {
        if (group.Result is not { } result)
        {
            json.WriteString("message", group.Error);
            WriteEstimates(json, "parameters", []);
            WriteEstimates(json, "derived", []);
            json.WriteNumber("rows", group.Count);
            return;
        }

        WriteResult(json, result);
        int[] rows = group.OutlierRows(fit.Data);
        var outliers = new double[rows.Length];
        Array.Copy(rows, outliers, rows.Length);
        json.WriteFigures("outliers", outliers);

        Predictor predictor = result.Predictor;
        json.WriteStartObject("predictor");
        json.WriteMatrix("factor", predictor.CovarianceFactor);
        json.WriteNumber("rank", predictor.Rank);
        json.WriteFigure("dof", predictor.DegreesOfFreedom);
        json.WriteFigure("noise", predictor.Noise);
        json.WriteStartObject("ranges");
        foreach (DataColumn input in fit.Data.Inputs)
        {
            Interval range = DataColumn.RangeOf(group.Take(input.Values).Span);
            json.WriteFigures(input.Name, range.Lower, range.Upper);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteResult(Utf8JsonWriter json, FitResult result)
    {
        json.WriteString("message", result.Message);
        WriteEstimates(json, "parameters", result.Estimates);
        WriteEstimates(json, "derived", result.Derived);
        json.WriteNumber("rows", result.Rows);
        json.WriteNumber("dof", result.DegreesOfFreedom);
        json.WriteFigure("rss", result.Rss);
        json.WriteFigure("cost", result.Cost);
        json.WriteFigure("scale", result.Scale);
        json.WriteNumber("iterations", result.Iterations);
        json.WriteFigure("r_squared", result.RSquared);
        json.WriteFigure("reduced_chi_squared", result.ReducedChiSquared);
        json.WriteFigure("aicc", result.Aicc);
        json.WriteFigure("bic", result.Bic);
        json.WriteMatrix("covariance", result.Covariance);
        json.WriteMatrix("correlation", result.Correlation);
    }

    private static void WriteSetup(Utf8JsonWriter json, FinishedFit fit)
    {
        FitData data = fit.Data;
        json.WriteNumber("rows_skipped", data.Skipped);
        json.WriteString("loss", Sections.FirstResult(fit)?.Loss.ToString());
        json.WriteString("weighting", data.Sigma is not null ? "sigma" : data.Weights is not null ? "weight" : "none");
        json.WriteString("interval_method", fit.Options.Interval switch
        {
            IntervalMethod.Profile => "profile",
            IntervalMethod.Bootstrap => "bootstrap",
            _ => "wald",
        });
        json.WriteFigure("level", fit.Options.Level);
        json.WriteString("model", fit.Model.Source);
        WriteColumns(json, "inputs", data.Inputs);
        WriteColumns(json, "observed", data.Observed);
    }

    private static void WriteColumns(Utf8JsonWriter json, string name, IReadOnlyList<DataColumn> columns)
    {
        json.WriteStartObject(name);
        foreach (DataColumn column in columns)
        {
            json.WriteStartObject(column.Name);
            json.WriteString("column", column.Header);
            if (column.Time is { } time)
            {
                json.WriteString("origin", time.Origin);
                json.WriteString("unit", time.Unit);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
