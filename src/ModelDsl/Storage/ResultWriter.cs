using System.Text.Json;
using ModelDsl.Evaluation;
using ModelDsl.Fitting;

namespace ModelDsl.Storage;

/// <summary>A name of the model, the header of its column in a file, and for dates how they are counted.</summary>
internal sealed record StoredColumn(string Name, string? Header = null, string? Origin = null, string? Unit = null);

/// <summary>
/// Writes a fit as JSON. This is a stored format: keys may be added, but none may change. It holds no path and no
/// clock time, so that one fit always gives the same bytes. Its properties say where the rows came from.
/// </summary>
internal sealed class ResultWriter
{
    /// <summary>The inputs, then the observed; null for data that came from no file.</summary>
    public StoredColumn[]? Columns { get; init; }

    public string GroupColumn { get; init; } = "group";

    public int RowsSkipped { get; init; }

    /// <summary>What there is to say of the data, after the warnings of the fit.</summary>
    public FitWarning[] Remarks { get; init; } = [];

    /// <summary>The number, from 1, of the row with an index.</summary>
    public Func<int, int> RowNumber { get; init; } = static index => index + 1;

    /// <summary>A warning on the row with an index, as it is stored.</summary>
    public Func<FitWarning, int, FitWarning> Locate { get; init; } = static (warning, index) => warning.At(index + 1);

    public string Write(Outcome fit) => JsonOutput.Document(json =>
    {
        WriteStatus(json, fit.Summary.Stop.Status, [.. fit.Summary.Warnings, .. Remarks], null);
        WriteCurve(json, fit, null);
        WriteSetup(json, fit.Summary.Model, fit.Summary.Method, fit.Summary.Loss);
    });

    public string Write(GroupedOutcome fits) => JsonOutput.Document(json =>
    {
        WriteStatus(json, fits.Status, [.. fits.Warnings, .. Remarks], null);
        json.WriteString("by", GroupColumn);
        if (fits.Joint is { } joint)
        {
            WriteFigures(json, joint);
        }

        json.WriteStartArray("groups");
        foreach ((string label, int[] rows, Outcome? fit, string? error) in fits.Groups)
        {
            json.WriteStartObject();
            json.WriteString("group", label);
            WriteStatus(json, fit?.Summary.Stop.Status, fit?.Summary.Warnings ?? [], rows);
            if (fit is null)
            {
                WriteEstimates(json, error, [], [], rows.Length);
            }
            else
            {
                WriteCurve(json, fit.Value, rows);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        WriteSetup(
            json, fits.Model, fits.Method, Array.Find(fits.Groups, group => group.Fit is not null)?.Fit?.Summary.Loss);
    });

    private static void WriteEstimates(
        Utf8JsonWriter json, string? message, Estimate[] parameters, Estimate[] derived, int rows)
    {
        json.WriteString("message", message);
        json.WriteEstimates("parameters", parameters);
        json.WriteEstimates("derived", derived);
        json.WriteNumber("rows", rows);
    }

    private static void WriteFigures(Utf8JsonWriter json, Outcome fit)
    {
        WriteEstimates(json, fit.Summary.Stop.Describe(), fit.Estimates(), fit.Derived(), fit.Summary.Rows);
        json.WriteNumber("dof", fit.Summary.DegreesOfFreedom);
        json.WriteFigure("rss", fit.Rss);
        json.WriteFigure("cost", fit.Cost);
        json.WriteFigure("scale", fit.Scale);
        json.WriteNumber("iterations", fit.Iterations);
        json.WriteFigure("r_squared", fit.RSquared);
        json.WriteFigure("reduced_chi_squared", fit.ReducedChiSquared);
        json.WriteFigure("deviance", fit.Deviance);
        json.WriteFigure("log_likelihood", fit.LogLikelihood);
        json.WriteFigure("aicc", fit.Aicc);
        json.WriteFigure("bic", fit.Bic);
        json.WriteMatrix("covariance", fit.Uncertainty.Covariance());
        json.WriteMatrix("correlation", fit.Uncertainty.Correlation());
    }

    private void WriteStatus(Utf8JsonWriter json, FitStatus? status, FitWarning[] warnings, int[]? rows)
    {
        json.WriteString("status", JsonOutput.NameOf(status));
        json.WriteWarnings(Array.ConvertAll(warnings, w => w.Row is { } row ? Locate(w, rows?[row] ?? row) : w));
    }

    private void WriteCurve(Utf8JsonWriter json, Outcome fit, int[]? rows)
    {
        WriteFigures(json, fit);
        json.WriteFigures(
            "outliers", Array.ConvertAll(fit.Summary.Outliers, row => (double)RowNumber(rows?[row] ?? row)));
        if (fit.Summary.Model is not { } model)
        {
            return;
        }

        json.WriteStartObject("predictor");
        json.WriteMatrix("factor", fit.Uncertainty.Factor());
        json.WriteNumber("rank", fit.Summary.Rank);
        json.WriteFigure("dof", fit.Summary.Freedom);
        json.WriteFigure("noise", fit.Noise);
        if (fit.Summary.Noise is { } noise && model.Likelihood is null)
        {
            json.WriteStartArray("noises");
            foreach ((double[] values, double[] noises) in noise.Curves)
            {
                json.WriteStartObject();
                json.WriteFigures("fitted", values);
                json.WriteFigures("noise", noises);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        json.WriteStartObject("ranges");
        for (int c = 0; c < model.Inputs.Count; c++)
        {
            json.WriteFigures(model.Inputs[c], fit.Summary.Ranges[c].Lower, fit.Summary.Ranges[c].Upper);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void WriteSetup(Utf8JsonWriter json, ModelDefinition? model, Method method, Loss? loss)
    {
        json.WriteNumber("rows_skipped", RowsSkipped);
        json.WriteString("loss", loss?.ToString());
        json.WriteString("weighting",
            method.Weighting switch { Weighting.Sigma => "sigma", Weighting.Weights => "weight", _ => "none" });
        json.WriteString("interval_method", method.Interval.ToString().ToLowerInvariant());
        json.WriteFigure("level", method.Level);
        json.WriteString("model", model?.Source);
        WriteColumns(json, "inputs", model?.Inputs ?? [], 0);
        WriteColumns(json, "observed", model?.Observed ?? [], model?.Inputs.Count ?? 0);
    }

    private void WriteColumns(Utf8JsonWriter json, string key, IReadOnlyList<string> names, int first)
    {
        json.WriteStartObject(key);
        for (int c = 0; c < names.Count; c++)
        {
            json.WriteStartObject(names[c]);
            json.WriteString("column", Columns?[first + c].Header);
            if (Columns?[first + c] is { Origin: not null } dates)
            {
                json.WriteString("origin", dates.Origin);
                json.WriteString("unit", dates.Unit);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
